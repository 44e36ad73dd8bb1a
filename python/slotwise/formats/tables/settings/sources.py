"""What the settings say of where each table is, and of how it is written."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from slotwise.formats.tables.schema import Schema
from slotwise.formats.tables.settings.values import Section, as_text, as_texts
from slotwise.formats.tables.text import cells


@dataclass(frozen=True)
class Source:
    """What the settings say of one table. Whatever they leave out is looked for."""

    files: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    encoding: str | None = None
    columns: Mapping[str, list[str]] = field(default_factory=dict)
    ignore: Collection[str] = ()
    absent: bool = False


def read_days(days: Section) -> dict[str, str]:
    spellings = {day: days.get(day, as_texts, list[str]()) for day in days.values}
    return {cells.key(word): day for day, words in spellings.items() for word in words}


def read_source(top: Section, schema: Schema) -> Source:
    if top.values.get(schema.name) is False and not schema.needed:
        return Source(absent=True)
    table = top.section(schema.name, ("file", "sheet", "encoding", "columns", "ignore"))
    columns = table.section("columns", schema.columns)
    return Source(
        files=table.get("file", as_texts, []),
        sheets=table.get("sheet", as_texts, []),
        encoding=table.get("encoding", as_text, None),
        columns={column: columns.get(column, as_texts, []) for column in columns.values},
        ignore=table.get("ignore", as_texts, []),
    )
