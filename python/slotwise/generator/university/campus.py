"""A university's rooms. Departments share them by district, and districts lie in a row."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from random import Random

from slotwise.generator.diary import Diary
from slotwise.generator.university.catalogue import Class
from slotwise.generator.university.patterns import MARGIN, WEEK, moments
from slotwise.model import Room, Time, Travel

DEPARTMENTS_A_DISTRICT = 5
BUILDINGS_A_DISTRICT = 3
CAPACITIES = (30, 60, 120, 240)
# The share of the week's 55 hours for which rooms are held, changeovers included.
USE = 0.7
CHANGEOVER = 10
CLOSED_SHARE = 0.15
LISTED_ROOMS = 12

# A district, whether the rooms are labs, and their seats.
Kind = tuple[int, bool, int]


class Campus:
    """Rooms of each kind, as many as the classes fill to `USE`. `diary` has their closures."""

    def __init__(self, classes: Sequence[Class], rng: Random) -> None:
        self.rooms: list[Room] = []
        self.diary = Diary()
        self._by_kind: dict[Kind, list[str]] = defaultdict(list)
        self._districts: dict[str, int] = {}
        minutes = Counter[Kind]()
        for each in classes:
            time = each.options[0].time
            dates = len(time.days) * len(WEEK.weeks_of(time))
            if each.activity != "online":
                minutes[_kind(each)] += dates * (time.end - time.start + CHANGEOVER)
        for kind, needed in minutes.items():
            for _ in range(math.ceil(needed / (USE * WEEK.slots * WEEK.minutes * WEEK.weeks))):
                self._build(kind, [_closure(rng)] if rng.random() < CLOSED_SHARE else [])

    def meant_for(self, each: Class) -> Sequence[str]:
        """The rooms of a class's own district and size."""
        return self._by_kind[_kind(each)]

    def extend_for(self, each: Class) -> str:
        """Build another room for a class that found none free."""
        return self._build(_kind(each), [])

    def choices(self, each: Class, rng: Random) -> dict[str | None, int]:
        """Its planted room and some others, which cost more if they are larger or further."""
        if each.room is None:
            return {None: 0}
        district, is_lab, seats = _kind(each)
        costs = {
            room: 4 * abs(other - district) + (size > seats)
            for other in (district, district - 1, district + 1)
            for size in (seats, 2 * seats)
            for room in self._by_kind.get((other, is_lab, size), ())
        }
        nearest = sorted(costs, key=lambda room: costs[room] + 6 * rng.random())[:LISTED_ROOMS]
        return {room: costs[room] for room in sorted({*nearest, each.room})}

    def travel(self) -> list[Travel]:
        """Five minutes within a district, and ten more for each district further."""
        return [
            Travel(first, second, min(5 + 10 * abs(here - there), MARGIN))
            for (first, here), (second, there) in combinations(self._districts.items(), 2)
        ]

    def _build(self, kind: Kind, busy: list[Time]) -> str:
        district, is_lab, seats = kind
        number = len(self.rooms) + 1
        building = f"B{district * BUILDINGS_A_DISTRICT + number % BUILDINGS_A_DISTRICT + 1}"
        name = f"{building} {'lab' if is_lab else 'room'} {number}"
        self.rooms.append(Room(name, seats, busy=busy, building=building))
        self.diary[name] = sum(map(moments, busy))
        self._by_kind[kind].append(name)
        self._districts[building] = district
        return name


def _kind(each: Class) -> Kind:
    seats = next(seats for seats in CAPACITIES if seats >= each.size)
    return each.department // DEPARTMENTS_A_DISTRICT, each.activity == "lab", seats


def _closure(rng: Random) -> Time:
    start = rng.choice((8, 13)) * 60
    return Time(rng.choice(WEEK.days), start, start + 4 * 60)
