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
    courses: Any = None,
    enrolments: Any = None,
    teachers: Any = None,
    cohorts: Any = None,
    students: Any = None,
    availability: Any = None,
    absences: Any = None,
    week: Any = None,
    breaks: Any = None,
    patterns: Any = None,
    travel: Any = None,
    rules: Any = None,
    events: Any = None,
    sectioning: Any = None,
    settings: Any = None,
    weights: Weights | Mapping[str, int] | None = None,
    term: Term | Mapping[str, Any] | None = None,
    period: int | None = None,
    step: int | None = None,
    unlisted_courses: str = "check",
    allow_clashes: bool = False,
    strict: bool = False,
    name: str = "",
) -> Problem:
    """Build a problem from the tables that a workbook would hold, in names and written times.

    Each table is a list of dicts, a dict of columns, or a data frame. A cell that takes a list
    may be a Python list. `docs/spreadsheets.md` describes the columns.

    >>> from_tables(
    ...     rooms=[{"room": "Hall", "capacity": 80}],
    ...     courses=[{"course": "Logic", "teacher": "Lee", "cohort": "Year 1", "sessions": 2}],
    ... )
    <Problem: 2 events, 1 rooms, 0 students, 5 days of 9 periods>

    Args:
        rooms: The rooms and what they offer.
        courses: What is taught, by whom and to whom. It or `enrolments` is needed.
        enrolments: Which student takes which course.
        teachers, cohorts, students: Who there is, and what each asks of their days.
        availability, absences: When people and rooms can or cannot be had, as a list or a grid.
        week: The teaching hours or the bells.
        breaks: Hours of those in which nothing is taught.
        patterns: The meeting patterns that are allowed.
        travel: The minutes between buildings.
        rules: Any links and limits.
        events, sectioning: A row for each event and section, as `to_tables` may give them.
        settings: Any settings, such as `{"defaults": False}`, or a table of `setting` and
            `value`. The arguments below overrule them.
        weights: What each dislike costs, by its name.
        term: The term's dates.
        period: The minutes in a length of 1.
        step: The minutes from one possible start to the next.
        unlisted_courses: What to do with a course that only the enrolments name: "include" it,
            "skip" it, or "check" that it is no slip and then include it.
        allow_clashes: Place every class, with as few students clashing as can be found.
        strict: Refuse any column that is not used.
        name: For reports.

    Raises:
        InputError: With every error, each by table, row (from 1) and column.
    """
    given = {name: table for name, table in locals().items() if name in SCHEMAS}
    log = Log(strict)
    options = {
        "weights": asdict(weights) if isinstance(weights, Weights) else weights,
        "term": term,
        "period": period,
        "step": step,
        "unlisted_courses": unlisted_courses,
        "allow_clashes": allow_clashes,
        "name": name,
    }
    stated = parse_settings(options, "from_tables", log)
    if isinstance(settings, Mapping) and "setting" not in settings:
        stated = stated.over(parse_settings(given.pop("settings"), "settings", log))
    tables = given_tables(given, stated, log)
    if not tables["rooms"] or not (tables["courses"] or tables["enrolments"]):
        log.raise_errors()
    return in_own_days(build_problem(tables, stated, "from_tables", log), tables)
