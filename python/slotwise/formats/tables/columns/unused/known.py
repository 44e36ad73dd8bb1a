"""What the columns that are used say already."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from slotwise.formats.tables.columns import values
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.wording import Words
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names

Tables = Mapping[str, Sequence[Table]]

# What names the things in each table, and the column that would refer to them.
NAMED = {"teachers": "teacher", "rooms": "room", "cohorts": "cohort", "courses": "course"}


class Known:
    """The columns and the names that the tables have."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables

    def has(self, name: str, *columns: str) -> bool:
        tables = self.tables.get(name, ())
        return any(column in table.columns for table in tables for column in columns)

    def named_in(self, seen: Sequence[str]) -> Iterator[str]:
        """The tables whose names most of these cells hold. Small numbers are in any table."""
        items = [item for text in seen for item in cells.items(text)]
        if not values.mostly(values.is_count, items, 0.5):
            for name, names in self._names.items():
                if values.mostly(names.__contains__, items, 0.6):
                    yield name

    def numbered_in(self, words: Words, seen: Sequence[str]) -> Iterator[str]:
        """The tables whose numbers these cells hold, under a header with these words."""
        for name, own in NAMED.items():
            nouns = {own, "section", "class", "batch"} if name == "cohorts" else {own}
            if (
                words & nouns
                and words.isdisjoint(("count", "max", "size"))
                and values.mostly(self._names[name].__contains__, seen)
            ):
                yield name

    def are_room_types(self, seen: Sequence[str]) -> bool:
        return values.mostly(Names("type", self._cells("rooms", "type")).__contains__, seen)

    @cached_property
    def _names(self) -> dict[str, Names]:
        return {
            name: Names(
                own, [*self._cells(name, own, "id", "full name"), *self._cells("courses", own)]
            )
            for name, own in NAMED.items()
        }

    def _cells(self, name: str, *columns: str) -> Iterator[str]:
        for table in self.tables.get(name, ()):
            for index in (i for column in columns for i in table.columns.get(column, ())):
                yield from filter(None, table.distinct(index))
