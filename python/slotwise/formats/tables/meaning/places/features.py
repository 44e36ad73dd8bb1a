"""The features that rooms offer and courses need, where each has a column of marks."""

from collections.abc import Iterator

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names


def offered_columns(table: Table) -> dict[int, str]:
    """Take the spare columns of the rooms that hold only marks, as features."""
    return _take(
        table, {i: table.header.texts[i] for i in table.spare_columns() if _marks(table, i)}
    )


def needed_columns(table: Table, offered: Names, room_headers: Names) -> dict[int, str]:
    """Take the spare columns of the courses that are headed by a feature of the rooms."""
    found = {}
    for index in table.spare_columns():
        header = table.header.texts[index]
        if feature := offered.find(header):
            found[index] = feature
        elif _marks(table, index) and (header in room_headers or offered.nearest(header, 0.8)):
            table.log.error(
                table.sheet.at(table.header.row, table.label(index)),
                f"no room is marked with this feature{offered.hint(header) or '.'} "
                "If it is no feature, list it under `ignore` in the settings",
            )
    return _take(table, found)


def _marks(table: Table, index: int) -> bool:
    header = table.header.texts[index]
    marks = {cells.ticked(text, header) for text in set(table.texts(index))} if header else set()
    return True in marks and None not in marks


def _take(table: Table, features: dict[int, str]) -> dict[int, str]:
    table.take(list(features))
    if features:
        table.log.note(table.sheet.place, f"read columns {listed(features.values())} as features")
    return features


def marked_features(row: Row, columns: dict[int, str]) -> Iterator[str]:
    for index, feature in columns.items():
        text = row.table.texts(index)[row.position]
        if mark := cells.ticked(text, feature):
            yield feature
        elif mark is None:
            cause = f"{quoted(text)} is no mark; write x, yes or 1, or leave it empty"
            row.table.log.error(row.table.at(row.position, index), cause)
