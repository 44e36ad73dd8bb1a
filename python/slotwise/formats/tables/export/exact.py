"""A problem as tables with a row for each event, and its settings as a table."""

from collections.abc import Iterable
from dataclasses import asdict, fields
from typing import Any

from slotwise.formats.tables.meaning.exact.cells import write_name
from slotwise.formats.tables.meaning.exact.columns import COLUMNS
from slotwise.formats.tables.meaning.exact.reading import HELD
from slotwise.formats.tables.meaning.rules.amounts import UNITS
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.weights import DEFAULTS
from slotwise.model import Limit, Link, Problem, Week
from slotwise.model.time import clock_text

Rows = list[dict[str, Any]]


def exact_tables(problem: Problem) -> dict[str, Rows]:
    week = problem.week
    sectioning = []
    for course in problem.courses:
        sectioning += _rows([course], week)
        sectioning += [
            {"course": write_name(course.name)} | row for row in _rows(course.sections, week)
        ]
    tables = {
        "events": _rows(problem.events, week),
        "rooms": _rows(problem.rooms, week),
        "teachers": _rows(problem.teachers, week),
        "cohorts": _rows(problem.cohorts, week),
        "students": [{"student": write_name(name)} for name in problem.students],
        "sectioning": sectioning,
        "rules": _rows([*problem.links, *problem.limits], week),
        "travel": _rows(problem.travel, week),
        "week": [_slot(slot, week) for slot in range(week.slots)],
    }
    more = {
        "period": week.minutes if week.bells else None,
        "weeks": week.weeks if week.weeks > 1 else None,
    }
    filled = {name: _filled(rows, name) for name, rows in tables.items() if rows}
    released: dict[str, Rows] = {"rooms": [], "enrolments": [], "courses": [], "teachers": []}
    return (
        filled
        | {name: rows for name, rows in released.items() if name not in filled}
        | {"settings": settings_rows(problem, more)}
    )


def settings_rows(problem: Problem, more: dict[str, Any]) -> Rows:
    """The settings that differ from those of tables with none."""
    usual = {"preference": DEFAULTS["preference"]}
    weights = asdict(problem.weights).items()
    values = {"name": problem.name, "clash_cost": problem.clash_cost, **more}
    values |= {
        f"weights.{rule}": weight for rule, weight in weights if weight != usual.get(rule, 0)
    }
    if term := problem.term:
        values |= {
            "term.start": str(term.start),
            "term.end": str(term.end),
            "term.timezone": term.timezone,
            "term.holidays": "; ".join(map(str, sorted(term.holidays))),
            "term.swaps": "; ".join(f"{date} as {day}" for date, day in dict(term.swaps).items()),
        }
    return [
        {"setting": key, "value": value} for key, value in values.items() if value not in ("", None)
    ]


def _rows(parts: Iterable[Any], week: Week) -> Rows:
    """A row for each part, with the fields that are not at their defaults."""
    rows = []
    defaults = {kind: {field.name: field.default for field in fields(kind)} for kind in COLUMNS}
    for part in parts:
        usual = defaults[type(part)]
        row = {
            column: cell.write(value, week)
            for column, (field, cell) in COLUMNS[type(part)].items()
            if (value := getattr(part, field)) != usual[field] or column == "session"
        }
        if isinstance(part, Link | Limit) and UNITS[part.kind] == "minutes":
            row["amount"] = f"{part.amount} min"
        rows.append(row)
    return rows


def _slot(slot: int, week: Week) -> dict[str, Any]:
    time = week.time_at(slot)
    row = {
        "day": write_name(time.days[0]),
        "start": clock_text(time.start),
        "end": clock_text(time.end),
    }
    if week.period_names:
        row["period"] = write_name(week.period_names[slot % week.periods])
    return row | {"break": "yes"} if slot in week.closed else row


def _filled(rows: Rows, name: str) -> Rows:
    """The rows, all with every column that any has."""
    used = {column for row in rows for column in row}.union(SCHEMAS[name].required)
    return [
        {column: row.get(column, "") for column in HELD[name] if column in used} for row in rows
    ]
