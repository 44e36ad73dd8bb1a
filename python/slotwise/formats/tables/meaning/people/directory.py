"""The names in a table that lists teachers, cohorts or rooms, and their other names."""

from collections import Counter
from collections.abc import Iterable, Sequence

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.rows import rows_of, values_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names


def naming_column(table: Table, columns: Sequence[str], used: Iterable[str]) -> str:
    """Of the columns of names and ids, the one that other tables use most, or else the fullest."""
    present = [column for column in columns if column in table.columns]
    if len(present) < 2:
        return (present or columns)[0]
    keys = {cells.key(item) for text in used for item in (text, *cells.items(text))}
    whole = [c for c in present if all(row[c] for row in table)] or present[:1]
    own = {column: set(map(cells.key, values_of([table], column))) for column in whole}
    return max(whole, key=lambda column: (len(keys & own[column]), len(own[column])))


def other_names(tables: Sequence[Table], column: str, own: Sequence[str]) -> dict[str, str]:
    """Each cell of a column that stands for just one of the names `own`, which has one a row."""
    pairs = {(row[column], name): None for row, name in zip(rows_of(tables), own, strict=True)}
    counts = Counter(cells.key(other) for other, _ in pairs)
    return {other: name for other, name in pairs if other and counts[cells.key(other)] == 1}


class Directory:
    """Finds a thing by its name, or else by its id or full name."""

    def __init__(self, kind: str, names: Iterable[str], others: dict[str, str]) -> None:
        self.names = Names(kind, names)
        self._others = {other: name for other, name in others.items() if other not in self.names}
        self.spellings = Names(kind, [*self.names, *self._others])

    def find(self, text: str) -> str | None:
        name = self.spellings.find(text)
        return name and self._others.get(name, name)

    def require(self, text: str) -> str:
        name = self.spellings.require(text)
        return self._others.get(name, name)
