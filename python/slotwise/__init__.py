"""A fast university course timetabler."""

from typing import TYPE_CHECKING

from slotwise._core import VERSION as __version__
from slotwise.checker import Report, Violation, check
from slotwise.errors import InputError
from slotwise.generator import generate, generate_planted
from slotwise.lazy import on_first_use
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Limit,
    Link,
    Problem,
    Room,
    Section,
    Teacher,
    Term,
    Time,
    Timetable,
    Travel,
    Week,
    Weights,
)
from slotwise.renamed import FormerName

FormerName("slotwise.generate", "slotwise.generator").install()
FormerName("slotwise.solve", "slotwise.solver").install()

if TYPE_CHECKING:
    from slotwise import kempe
    from slotwise.analysis import Capacity, Explanation, capacity, explain
    from slotwise.formats import read, read_timetable
    from slotwise.formats.earlier import read_earlier
    from slotwise.formats.tables import from_tables, to_tables
    from slotwise.solver import Config, Interrupted, Progress, Result, solve
else:
    __getattr__ = on_first_use(
        __name__,
        {
            "analysis": ["Capacity", "Explanation", "capacity", "explain"],
            "formats": ["read", "read_timetable"],
            "formats.earlier": ["read_earlier"],
            "formats.tables": ["from_tables", "to_tables"],
            "solver": ["Config", "Interrupted", "Progress", "Result", "solve"],
        },
        modules=["formats", "kempe"],
    )

__all__ = [
    "Capacity",
    "Cohort",
    "Config",
    "Course",
    "Event",
    "Explanation",
    "InputError",
    "Interrupted",
    "Limit",
    "Link",
    "Problem",
    "Progress",
    "Report",
    "Result",
    "Room",
    "Section",
    "Teacher",
    "Term",
    "Time",
    "Timetable",
    "Travel",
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


def __dir__() -> list[str]:
    return __all__
