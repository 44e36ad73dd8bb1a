"""The rooms and teachers tables, and the features that rooms offer and courses need."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from slotwise.formats.tables import cells
from slotwise.formats.tables.grid import Grid
from slotwise.formats.tables.log import listed, quoted
from slotwise.formats.tables.names import Names
from slotwise.formats.tables.table import Row, Table
from slotwise.limits import MAX_SEATS
from slotwise.model import Room, Teacher


def read_rooms(tables: Sequence[Table], grid: Grid) -> list[Room]:
    rooms: dict[str, tuple[Room, Row]] = {}
    spelled: dict[str, str] = {}
    for table in tables:
        marked = feature_columns(table)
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


def feature_columns(table: Table, offered: Names | None = None) -> dict[int, str]:
    """Take the columns that each mark one feature: any of marks, or those of `offered` ones."""
    found = {}
    for index in table.spare_columns():
        if not (header := table.header.texts[index]):
            continue
        if offered is None:
            marks = [cells.ticked(text, header) for text in set(table.texts(index))]
            if None not in marks and any(table.texts(index)):
                found[index] = header
        elif feature := offered.find(header):
            found[index] = feature
    table.spare = [index for index in table.spare if index not in found]
    if found:
        table.log.note(table.sheet.place, f"read columns {listed(found.values())} as features")
    return found


def marked_features(row: Row, columns: dict[int, str]) -> Iterator[str]:
    for index, feature in columns.items():
        text = row.table.texts(index)[row.position]
        if mark := cells.ticked(text, feature):
            yield feature
        elif mark is None:
            cause = f"{quoted(text)} is no mark; write x, yes or 1, or leave it empty"
            row.table.log.error(row.table.at(row.position, index), cause)
