"""The rooms table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.classes.activity import kind_of
from slotwise.formats.tables.meaning.people.calendars import Calendar
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.people.directory import Directory, naming_column
from slotwise.formats.tables.meaning.places.features import (
    marked_features,
    means_lab,
    offered_columns,
)
from slotwise.formats.tables.meaning.rows import differing, rows_of, seen_from, values_of
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.vocabulary import is_word
from slotwise.limits import MAX_SEATS
from slotwise.model import Room
from slotwise.model.references import leaves

ONLINE = ("online", "on-line", "virtual", "remote", "zoom", "teams", "web", "distance", "noroom")
NAMING = ("room", "id")
REFERRING = ("room", "rooms", "preferred rooms")


class Rooms:
    """Every room, by name. Rooms that are booked together add to them.

    Attributes:
        types, campuses: Those of the rooms that have one.
        rows: Where each was listed.
    """

    def __init__(self, tables: Sequence[Table], courses: Sequence[Table], days: Days) -> None:
        self.rooms: dict[str, Room] = {}
        self.rows: dict[str, Row] = {}
        self.types: dict[str, str] = {}
        self.campuses: dict[str, str] = {}
        self._spelled: dict[tuple[str, str], str] = {}
        used = [text for column in REFERRING for text in values_of(courses, column)]
        columns = {table: naming_column(table, NAMING, used) for table in tables}
        places = {
            (cells.key(row[columns[row.table]]), _site(row).lower()) for row in rows_of(tables)
        }
        sites = Counter(name for name, _ in places)
        for table in tables:
            calendar, marked = Calendar(table, days, None), offered_columns(table)
            for row in table:
                name = row.name(columns[table])
                if sites[cells.key(name)] > 1:
                    row.note("room", "rooms of one name are told apart by their buildings")
                    name = f"{_site(row)} {name}".strip()
                if name and not is_online(name) and self._add(row, name, marked):
                    calendar.read(row, ("rooms", name))
        self.directory = Directory("room", self.rooms, _other_names(self.rows))
        self._join_parts()

    def sites(self, name: str) -> frozenset[str]:
        """A room's building and campus, as far as it has them."""
        return frozenset(filter(None, (self.rooms[name].building, self.campuses.get(name))))

    def together(self, names: Sequence[str]) -> str:
        """The room that stands for several at once."""
        names = sorted(set(names), key=list(self.rooms).index)
        if len(names) == 1:
            return names[0]
        parts = [self.rooms[name] for name in names]
        room = Room(
            " + ".join(names),
            min(sum(part.capacity for part in parts), MAX_SEATS),
            [feature for part in parts for feature in part.features],
            building=parts[0].building,
            parts=names,
            reserved=True,
        )
        return self.rooms.setdefault(room.name, room).name

    def _add(self, row: Row, name: str, marked: dict[int, str]) -> bool:
        features = row.each("features", lambda text: cells.items(cells.without_bars(text)))
        offered = [*features, *marked_features(row, marked)]
        room = Room(
            self._spell("room", name),
            row.whole("capacity", 0, MAX_SEATS, MAX_SEATS),
            [self._spell("feature", feature) for feature in offered],
            building=self._spell("place", _site(row)),
            reserved=row.read("reserved", _yes_or_no, False),
        )
        if first := self.rows.get(room.name):
            _report_repeat(row, first, name, room == self.rooms[room.name])
            return False
        if not row["capacity"] and "capacity" in row.table.columns:
            row.note("capacity", "a room with no capacity fits any class")
        self.rows[name], self.rooms[name] = row, room
        # `is_lab` gives a room its type. A column `lab` alone may be one feature among many.
        for feature in marked.values():
            if feature in room.features and means_lab(feature) and not kind_of(feature[:3]):
                self.types[name] = "lab"
        for column, found in (("type", self.types), ("campus", self.campuses)):
            if row[column]:
                found[name] = self._spell("feature" if column == "type" else "place", row[column])
        return True

    def _spell(self, kind: str, text: str) -> str:
        return self._spelled.setdefault((kind, cells.key(text)), text)

    def _join_parts(self) -> None:
        def named(text: str) -> list[str]:
            return list(map(self.directory.require, cells.items(text, self.directory.spellings)))

        parts = {name: row.each("parts", named) for name, row in self.rows.items()}
        for name, row in self.rows.items():
            for whole in row.each("part of", named):
                parts[whole].append(name)
        try:
            leaves(parts, "room")
        except InputError as error:
            row = next(row for name, row in self.rows.items() if repr(name) in str(error))
            row.error("part of" if row["part of"] else "parts", str(error))
            return
        self.rooms |= {n: replace(self.rooms[n], parts=own) for n, own in parts.items() if own}


def is_online(text: str) -> bool:
    return cells.key(text) in ONLINE or is_word(text, "online")


def _other_names(rows: dict[str, Row]) -> dict[str, str]:
    """Each room's id and name, with and without its building, where they fit no other."""
    others = [
        (other, name)
        for name, row in rows.items()
        for own in {row[column] for column in NAMING} - {""}
        for other in {own, f"{_site(row)} {own}".strip(), f"{_site(row)}-{own}"}
    ]
    counts = Counter(cells.key(other) for other, _ in others)
    return {other: name for other, name in sorted(others) if counts[cells.key(other)] == 1}


def _site(row: Row) -> str:
    return row["building"] or row["campus"]


def _yes_or_no(text: str) -> bool:
    if (answer := cells.yes_no(text)) is None:
        raise InputError(f"{quoted(text)} is neither yes nor no")
    return answer


def _report_repeat(row: Row, first: Row, name: str, same_room: bool) -> None:
    where, unused = seen_from(row, first), row.differences(first)
    if same_room and not unused and differing(row, first) <= {"room", "capacity", "features"}:
        row.note("room", f"skipped, since it repeats {where}")
    elif unused:
        remedy = "name them apart, or list that column under `ignore` in the settings"
        row.error(
            "room", f"{quoted(name)} is also in {where}, with another {listed(unused)}; {remedy}"
        )
    else:
        row.error("room", f"{quoted(name)} is also in {where}, with other details")
