"""A fast university course timetabler."""

from slotwise.errors import InputError
from slotwise.model import Event, Problem, Room, Teacher, Term, Timetable, Week, Weights

__all__ = [
    "Event",
    "InputError",
    "Problem",
    "Room",
    "Teacher",
    "Term",
    "Timetable",
    "Week",
    "Weights",
]
