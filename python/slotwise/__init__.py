"""A fast university course timetabler."""

from slotwise._core import VERSION as __version__
from slotwise.checker import Report, check
from slotwise.errors import InputError
from slotwise.formats import read, read_timetable
from slotwise.generate import generate
from slotwise.model import Event, Problem, Room, Teacher, Term, Timetable, Week, Weights
from slotwise.solve import Config, Interrupted, Progress, Result, solve

__all__ = [
    "Config",
    "Event",
    "InputError",
    "Interrupted",
    "Problem",
    "Progress",
    "Report",
    "Result",
    "Room",
    "Teacher",
    "Term",
    "Timetable",
    "Week",
    "Weights",
    "__version__",
    "check",
    "generate",
    "read",
    "read_timetable",
    "solve",
]
