"""What the readers of all tables do alike."""

import re
from collections.abc import Container, Iterator, Sequence

from slotwise.formats.tables.columns.table import Row, Table


def rows_of(tables: Sequence[Table]) -> Iterator[Row]:
    return (row for table in tables for row in table)


def header_of(table: Table, column: str) -> str:
    """A column's header as it was typed; empty if the table lacks the column."""
    indices = table.columns.get(column)
    return table.header.texts[indices[0]] if indices else ""


def unit_of(table: Table, column: str) -> int | None:
    """The minutes in the unit that a header names, as in `Duration (min)`."""
    header = header_of(table, column).lower()
    words = table.words(column) | set(re.findall(r"[a-z]+", header))
    if words & {"mins", "minute", "minutes"} or re.search(r"\w\W*[ _(]min\W*$", header):
        return 1
    return 60 if words & {"h", "hr", "hrs", "hour", "hours"} else None


def counts_periods(table: Table, column: str) -> bool:
    """Whether a header speaks of periods or slots."""
    return not table.words(column).isdisjoint(("period", "periods", "slot", "slots"))


def unused_name(name: str, taken: Container[str]) -> str:
    """A name with primes added until it is free: a course may itself be called `CS101 lab`."""
    while name in taken:
        name += "'"
    return name


def values_of(tables: Sequence[Table], column: str) -> list[str]:
    """The distinct cells of a column that are not empty."""
    texts = (table.texts(index) for table in tables for index in table.columns.get(column, ()))
    return list(filter(None, dict.fromkeys(text for each in texts for text in each)))


def has_own(table: Table, column: str, other: str) -> bool:
    """Whether a table has a column under another header than that of `other`."""
    return column in table.columns and table.columns[column] != table.columns.get(other)


def seen_from(row: Row, other: Row) -> str:
    """Where another row is, without the sheet if that is the same."""
    place = other.at()
    return place.removeprefix(f"{row.table.sheet.place}, ") if other.table is row.table else place


def differing(row: Row, other: Row) -> set[str]:
    """The columns with a meaning in which two rows differ."""
    columns = row.table.columns.keys() | other.table.columns.keys()
    return {column for column in columns if row[column].lower() != other[column].lower()}
