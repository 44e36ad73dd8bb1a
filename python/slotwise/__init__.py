"""A fast university course timetabler."""

from importlib import import_module
from typing import TYPE_CHECKING

from slotwise._core import VERSION as __version__
from slotwise.checker import Report, Violation, check
from slotwise.errors import InputError
from slotwise.formats import read, read_timetable
from slotwise.formats.earlier import read_earlier
from slotwise.generate import generate, generate_planted
from slotwise.model import Event, Problem, Room, Teacher, Term, Timetable, Week, Weights
from slotwise.solve import Config, Interrupted, Progress, Result, solve

if TYPE_CHECKING:
    from slotwise import kempe
    from slotwise.analysis import Capacity, Explanation, capacity, explain
    from slotwise.formats.tables import from_tables, to_tables

__all__ = [
    "Capacity",
    "Config",
    "Event",
    "Explanation",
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
    "Violation",
    "Week",
    "Weights",
    "__version__",
    "capacity",
    "check",
    "explain",
    "from_tables",
    "generate",
    "generate_planted",
    "kempe",
    "read",
    "read_earlier",
    "read_timetable",
    "solve",
    "to_tables",
]

# Loaded on first use, to keep `import slotwise` quick.
_LAZY = {
    **dict.fromkeys(["Capacity", "Explanation", "capacity", "explain"], "slotwise.analysis"),
    **dict.fromkeys(["from_tables", "to_tables"], "slotwise.formats.tables"),
}


def __getattr__(name: str) -> object:
    if name == "kempe":
        return import_module("slotwise.kempe")
    if name not in _LAZY:
        raise AttributeError(f"module 'slotwise' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
