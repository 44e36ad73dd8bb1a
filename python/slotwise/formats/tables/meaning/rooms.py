"""The rooms and teachers tables, and the features that rooms offer and courses need."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.limits import MAX_SEATS
from slotwise.model import Room, Teacher


def read_rooms(tables: Sequence[Table], grid: Grid) -> list[Room]:
    rooms: dict[str, tuple[Room, Row]] = {}
    spelled: dict[str, str] = {}
    for table in tables:
        marked = offered_columns(table)
        for row in table:
            offered = [*row.each("features", cells.items), *marked_features(row, marked)]
            room = Room(
                row.name("room"),
                row.whole("capacity", 0, MAX_SEATS),
                [spelled.setdefault(cells.key(feature), feature) for feature in offered],
                grid.slots(row, "unavailable"),
            )
            if not room.name:
                continue
            first, first_row = rooms.setdefault(cells.key(room.name), (room, row))
            if first is not room:
                report_repeat(row, first_row, "room", replace(room, name=first.name) == first)
    return [room for room, _ in rooms.values()]


def read_teachers(tables: Sequence[Table], grid: Grid) -> list[Teacher]:
    """A teacher may have several rows, whose absences add up."""
    spelled: dict[str, str] = {}
    away: dict[str, set[int]] = {}
    for row in rows_of(tables):
        slots = grid.slots(row, "unavailable")
        if name := row.name("teacher"):
            away.setdefault(spelled.setdefault(cells.key(name), name), set()).update(slots)
    return [Teacher(name, slots) for name, slots in away.items()]


def rows_of(tables: Sequence[Table]) -> Iterator[Row]:
    return (row for table in tables for row in table)


def report_repeat(row: Row, first: Row, column: str, same: bool) -> None:
    where = first.at()
    if first.table is row.table:
        where = where.removeprefix(f"{row.table.sheet.place}, ")
    if same:
        row.note(column, f"skipped, since it repeats {where}")
    else:
        row.error(column, f"{quoted(row[column])} is also in {where}, with other details")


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
    table.spare = [index for index in table.spare if index not in features]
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
