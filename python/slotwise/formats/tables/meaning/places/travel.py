"""The minutes between buildings."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.places.rooms import Rooms
from slotwise.formats.tables.meaning.rows import rows_of, seen_from
from slotwise.formats.tables.text import times
from slotwise.formats.tables.text.log import Log, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model import Travel


def read_travel(tables: Sequence[Table], rooms: Rooms, usual: int | None, log: Log) -> list[Travel]:
    """The travel table's times. `usual` holds between other campuses, or else other buildings."""
    buildings = dict.fromkeys(room.building for room in rooms.rooms.values() if room.building)
    campus_of = {rooms.rooms[name].building: campus for name, campus in rooms.campuses.items()}
    places: dict[str, list[str]] = {name: [name] for name in rooms.rooms}
    for campus in dict.fromkeys(campus_of.values()):
        places[campus] = [building for building in buildings if campus_of.get(building) == campus]
    places |= {building: [building] for building in buildings}
    minutes: dict[frozenset[str], Travel] = {}
    if usual and not buildings:
        log.error("travel_minutes", "no room has a `building` or a `campus` to travel between")
    for a, b in combinations(buildings, 2) if usual else ():
        if not campus_of or campus_of.get(a) != campus_of.get(b):
            minutes[frozenset((a, b))] = Travel(a, b, usual or 0)
    stated = list(_stated(tables, Names("room or building", places), rooms))
    # A row for two buildings overrules one for their campuses.
    for first, second, time in sorted(stated, key=lambda s: -len(places[s[0]] + places[s[1]])):
        for a, b in product(places[first], places[second]):
            minutes[frozenset((a, b))] = Travel(a, b, time)
    return list(minutes.values())


def _stated(tables: Sequence[Table], places: Names, rooms: Rooms) -> Iterator[tuple[str, str, int]]:
    seen: dict[frozenset[str], tuple[int, Row]] = {}
    sites = {room.building for room in rooms.rooms.values()} | {*rooms.campuses.values()}
    for row in rows_of(tables):
        first, second = (row.read(column, places.require, "") for column in ("from", "to"))
        minutes = row.read("minutes", _minutes, None)
        if not (first and second) or minutes is None:
            continue
        if (first in sites) != (second in sites):
            row.error("to", "give two rooms or two buildings, not one of each")
        before, first_row = seen.setdefault(frozenset((first, second)), (minutes, row))
        if before != minutes:
            cause = f"{seen_from(row, first_row)} gives {before} minutes between these"
            row.error("minutes", f"{cause}; the time holds either way, so keep the longer")
        yield first, second, minutes


def _minutes(text: str) -> int:
    if (minutes := round(times.parse_minutes(text, 1))) > 12 * 60:
        raise InputError(f"{quoted(text)} is more than twelve hours")
    return minutes
