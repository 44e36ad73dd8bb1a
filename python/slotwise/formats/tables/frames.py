"""Tables given in code: lists of dicts, dicts of columns, or data frames."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.columns.headers import find_header, require_columns
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.build import build_problem
from slotwise.formats.tables.schema import SCHEMAS
from slotwise.formats.tables.settings.document import parse_settings
from slotwise.formats.tables.sheets.sheet import Grid, Sheet
from slotwise.formats.tables.text.cells import as_text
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
    given = zip(SCHEMAS.values(), (rooms, enrolments, courses, teachers, week), strict=False)
    tables: dict[str, list[Table]] = {name: [] for name in SCHEMAS}
    for schema, table in given:
        with log.gathering():
            grid = _grid(table, schema.name)
            if any(grid) or schema.needed:
                grid = grid or [list(schema.required)]
                sheet = Sheet(schema.name, schema.name, partial(_rows, grid), "code")
                tables[schema.name] = [Table(require_columns(find_header(sheet, schema)), log)]
    if not tables["rooms"] or not tables["enrolments"]:
        log.raise_errors()
    return build_problem(tables, settings, "from_tables", log)


def _rows(grid: Grid, count: int | None) -> Grid:
    return grid[:count]


def _grid(table: Any, name: str) -> Grid:
    columns = _columns(table, name)
    if len({len(values) for _, values in columns}) > 1:
        lengths = ", ".join(f"{header} has {len(values)}" for header, values in columns)
        raise InputError(f"{name}: the columns differ in length: {lengths}")
    texts = ([as_text(header), *map(_cell, values)] for header, values in columns)
    return list(map(list, zip(*texts, strict=True)))


def _columns(table: Any, name: str) -> list[tuple[object, list[Any]]]:
    if table is None:
        return []
    if hasattr(table, "reset_index") and hasattr(table, "columns"):  # pandas
        if any(level is not None and level not in table.columns for level in table.index.names):
            table = table.reset_index(allow_duplicates=True)
        return [(header, column.tolist()) for header, column in table.items()]
    if hasattr(table, "to_dicts"):  # polars
        table = table.to_dicts()
    if isinstance(table, Mapping):
        if all(map(_is_list, table.values())):
            return [(header, list(values)) for header, values in table.items()]
    elif _is_list(table):
        rows = list(table)
        if all(isinstance(row, Mapping) for row in rows):
            headers = dict.fromkeys(header for row in rows for header in row)
            return [(header, [row.get(header) for row in rows]) for header in headers]
    raise InputError(f"{name}: expected a list of dicts, a dict of columns or a data frame")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _cell(value: Any) -> str:
    if type(value).__name__ in ("NAType", "NaTType"):
        return ""
    return as_text(value.tolist() if hasattr(value, "tolist") else value)
