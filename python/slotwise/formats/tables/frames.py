"""Tables given in code: lists of dicts, dicts of columns, or data frames."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from slotwise.formats.tables.finding.gather import given_tables, in_own_days
from slotwise.formats.tables.meaning.build import build_problem
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.document import parse_settings
from slotwise.formats.tables.text.log import Log
from slotwise.model import Problem, Term, Weights


def from_tables(
    *,
    rooms: Any,
    enrolments: Any,
    courses: Any = None,
    teachers: Any = None,
    week: Any = None,
    weights: Weights | Mapping[str, int] | None = None,
    term: Term | Mapping[str, Any] | None = None,
    period: int | None = None,
    step: int | None = None,
    unlisted_courses: str = "check",
    name: str = "",
) -> Problem:
    """Build a problem from the tables that a workbook would hold, in names and written times.

    Each table is a list of dicts, a dict of columns, or a data frame. A cell that takes a list
    may be a Python list. The other arguments are those of a settings file.

    >>> from_tables(
    ...     rooms=[{"room": "Hall", "capacity": 80}],
    ...     enrolments={"student": ["Ada", "Bo"], "course": [["Logic", "Sets"], "Logic"]},
    ...     courses=[{"course": "Logic", "sessions": 2, "avoid": "Fri"}],
    ... )
    <Problem: 3 events, 1 rooms, 2 students, 5 days of 9 periods>

    Raises:
        InputError: With every error, each by table, row (from 1) and column.
    """
    log = Log()
    options = {
        "weights": asdict(weights) if isinstance(weights, Weights) else weights,
        "term": term,
        "period": period,
        "step": step,
        "unlisted_courses": unlisted_courses,
        "name": name,
    }
    settings = parse_settings(options, "from_tables", log)
    given = zip(SCHEMAS, (rooms, enrolments, courses, teachers, week), strict=False)
    tables = given_tables(dict(given), settings, log)
    if not tables["rooms"] or not tables["enrolments"]:
        log.raise_errors()
    return in_own_days(build_problem(tables, settings, "from_tables", log), tables)
