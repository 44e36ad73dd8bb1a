"""What the settings say of where each table is, and of how it is written."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from slotwise.errors import InputError
from slotwise.formats.tables.columns.dialect import Habits
from slotwise.formats.tables.columns.layout import Layout
from slotwise.formats.tables.columns.reshaping import SHAPES
from slotwise.formats.tables.schema import Schema
from slotwise.formats.tables.settings.values import Section, as_list, as_mapping, as_text, as_texts
from slotwise.formats.tables.sheets.sheet import HEAD_ROWS
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed
from slotwise.model.week import WEEKDAYS
from slotwise.weekdays import OTHER_LANGUAGES, USUAL_LANGUAGES

__all__ = ["HABIT_KEYS", "Habits", "Join", "Source", "read_habits", "read_source"]

T = TypeVar("T")
HABIT_KEYS = ("days", "language", "people", "ignore")
SOURCE_KEYS = (
    *("file", "sheet", "encoding", "rows", "join", "header", "columns", "defaults", "ignore"),
    *("where", "unless", "replace", "fill", "each", "shape"),
)


@dataclass(frozen=True)
class Join:
    """Another file or sheet, whose columns are added to a table's rows."""

    file: str = ""
    sheet: str = ""
    on: list[str] = field(default_factory=list)
    header: int | None = None


@dataclass(frozen=True)
class Source:
    """What the settings say of one table. Whatever they leave out is looked for."""

    files: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    rows: list[Mapping[str, Any]] = field(default_factory=list)
    joins: list[Join] = field(default_factory=list)
    layout: Layout = field(default_factory=Layout)
    absent: bool = False


def read_habits(top: Section) -> Habits:
    days = top.section("days", WEEKDAYS)
    spellings = {day: days.get(day, as_texts, list[str]()) for day in days.values}
    return Habits(
        days={cells.key(word): day for day, words in spellings.items() for word in words},
        language=top.get("language", _language, ""),
        people=top.get("people", as_texts, []),
        ignore=top.get("ignore", as_texts, []),
    )


def read_source(top: Section, schema: Schema) -> Source:
    if top.values.get(schema.name) is False and not schema.needed:
        return Source(absent=True)
    table = top.section(schema.name, SOURCE_KEYS)
    columns = table.section("columns", schema.columns)
    defaults = table.section("defaults", schema.columns)
    anywhere: list[int | None] = [None]
    rows = table.get("header", _header_rows, anywhere)
    layout = Layout(
        header=rows[-1],
        upper_header=rows[0] if len(rows) > 1 else None,
        shape=table.get("shape", partial(_shape, schema), ""),
        each=table.get("each", as_text, ""),
        fill=table.get("fill", as_texts, []),
        columns={column: columns.get(column, as_texts, []) for column in columns.values},
        defaults={column: defaults.get(column, _cell, "") for column in defaults.values},
        ignore=table.get("ignore", as_texts, []),
        where=table.get("where", _each(_values), {}),
        unless=table.get("unless", _each(_values), {}),
        replace=table.get("replace", _each(_each(_cell)), {}),
    )
    return Source(
        files=table.get("file", as_texts, []),
        sheets=table.get("sheet", as_texts, []),
        encoding=table.get("encoding", as_text, None),
        rows=table.get("rows", lambda rows: list(map(as_mapping, as_list(rows))), []),
        joins=[_join(table, value) for value in table.get("join", as_list, list[object]())],
        layout=layout,
    )


def _join(table: Section, value: object) -> Join:
    values = value if isinstance(value, Mapping) else {"file": value}
    join = Section(values, ("file", "sheet", "on", "header"), table.at("join"), table.log)
    found = Join(
        join.get("file", as_text, ""),
        join.get("sheet", as_text, ""),
        join.get("on", as_texts, []),
        join.get("header", _header, None),
    )
    if not (found.file or found.sheet) or len(found.on) > 2:
        example = '{ file = "subjects.csv", on = ["subject_id", "id"] }'
        table.log.error(table.at("join"), f"expected a file's name, or a table like {example}")
    return found


def _each(parse: Callable[[Any], T]) -> Callable[[Any], dict[str, T]]:
    return lambda table: {str(key): parse(value) for key, value in as_mapping(table).items()}


def _values(value: object) -> list[str]:
    return list(map(_cell, as_list(value)))


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return "".join(f"{_cell(item)};" for item in value)
    return str(value).lower() if isinstance(value, bool) else as_text(value)


def _header(value: object) -> int | None:
    if isinstance(value, bool):
        return None if value else 0
    return cells.whole(as_text(value), 0, HEAD_ROWS)


def _header_rows(value: object) -> list[int | None]:
    rows = list(map(_header, as_list(value)))
    if len(rows) != 1 and not (len(rows) == 2 and 0 < (rows[0] or 0) < (rows[1] or 0)):
        raise InputError(f"expected a row, false, or two rows such as [1, 2], not {value!r}")
    return rows


def _shape(schema: Schema, value: object) -> str:
    if schema.name != "enrolments" or value not in SHAPES:
        raise InputError(f"only the enrolments have a shape, which is one of {listed(SHAPES)}")
    return str(value)


def _language(value: object) -> str:
    known = USUAL_LANGUAGES + OTHER_LANGUAGES
    if (language := as_text(value).lower()) not in known:
        raise InputError(f"expected one of {listed(known, len(known))}, not {value!r}")
    return language
