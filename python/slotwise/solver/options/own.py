"""The times and rooms that each event could take in an empty timetable."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.checker.columns import Integers, column
from slotwise.checker.people import People, absent_wholes
from slotwise.checker.placement import Placement
from slotwise.checker.places import Places
from slotwise.checker.rules.rooms import closing_parts, seats_needed
from slotwise.model import Cohort, Event, Teacher, Timetable
from slotwise.solver.options.bits import bits_of, flags_of, members
from slotwise.solver.options.sure_sections import least_heads
from slotwise.solver.options.times import Times, union

# In place of a room: whichever suits. No rule on rooms is held against it.
ANY_ROOM = -2


class Spots(NamedTuple):
    """Rows of an event, a time's number, and a room: -1 for none, or `ANY_ROOM`."""

    event: Integers
    time: Integers
    room: Integers

    def at(self, rows: NDArray[Any]) -> "Spots":
        """Some of the rows."""
        return Spots(self.event[rows], self.time[rows], self.room[rows])

    @classmethod
    def joined(cls, parts: Sequence["Spots"]) -> "Spots":
        """The rows of each in turn."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class Options:
    """What is open to each event, given who a timetable puts in its sections.

    Sets of times and of rooms are integers. The bit after the last room stands for no room.

    Attributes:
        seats: For each event, the seats that its room must have.
        rooms: For each event, the rooms that suit it.
        own_times: For each event, the times that its own fields and the week allow.
        absent: For each event, the teachers and cohorts whose absences rule out some of those.
        free_times: For each event, its own times at which those people are there.
        open_times: For each event, its free times at which a suitable room is open.
    """

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.problem = timetable, timetable.problem
        self.people, self.times = People(Placement(timetable)), Times(self.problem)
        events, times = self.problem.events, self.times
        least = map(max, seats_needed(timetable), least_heads(self.problem))
        needs = zip(events, least, strict=True)
        self.seats = [0 if event.overbook else seats for event, seats in needs]
        self.no_room = 1 << len(self.problem.rooms)
        self._suiting: dict[Hashable, int] = {}
        self.rooms = list(map(self.suiting, events, self.seats))

        self.own_times = list(map(self._own_times, events, times.offered))
        self.absent: list[list[Teacher | Cohort]] = [[] for _ in events]
        self.free_times = list(self.own_times)
        for person, theirs in self._people_with_absences():
            missed = times.missed_by(person)
            for event in theirs:
                if self.own_times[event] & missed:
                    self.absent[event].append(person)
                    self.free_times[event] &= ~missed
        parts = closing_parts(self.problem)
        self.closed = [*(union(map(times.missed_by, each)) for each in parts), 0]
        all_closed = {rooms: self._all_closed(rooms) for rooms in set(self.rooms)}
        pairs = zip(self.free_times, self.rooms, strict=True)
        self.open_times = [free & ~all_closed[rooms] for free, rooms in pairs]

    def suiting(self, event: Event, seats: int) -> int:
        """The rooms that the event may take, and that have its features and some seats."""
        key = id(event.rooms), event.room, event.features, seats
        if key not in self._suiting:
            rooms = self.offered_rooms(event) & (bits_of(self._capacities >= seats) | self.no_room)
            for feature in event.features:
                rooms &= self._equipped.get(feature, 0) | self.no_room
            self._suiting[key] = rooms
        return self._suiting[key]

    def offered_rooms(self, event: Event) -> int:
        """The rooms that an event's list and pin allow, whether or not they suit it."""
        index = self.problem.room_index
        listed = sum(self.no_room if name is None else 1 << index[name] for name in event.rooms)
        if event.room is None:
            return listed or self._unreserved
        return (listed or -1) & 1 << index[event.room]

    def room_names(self, rooms: int) -> tuple[str, ...]:
        """The names of a set of rooms."""
        return tuple(self.problem.rooms[room].name for room in members(rooms & ~self.no_room))

    def spots(self, event: int) -> Spots:
        """An event's open times, each in any room."""
        times = members(self.open_times[event])
        return Spots(np.full_like(times, event), times, np.full_like(times, ANY_ROOM))

    def in_rooms(self, spots: Spots, rooms: Integers) -> Spots:
        """Each of some spots in each of some rooms that is open then."""
        count = len(self.times.all)
        is_open = [~flags_of(self.closed[room], count)[spots.time] for room in rooms.tolist()]
        row, which = np.nonzero(np.array(is_open).T)
        room = np.where(rooms == len(self.problem.rooms), -1, rooms)[which]
        return Spots(spots.event[row], spots.time[row], room)

    def placed(self, timetable: Timetable) -> Spots:
        """The places of a valid timetable of the same events."""
        events = np.flatnonzero(timetable.slots >= 0)
        times = column(self.times.number[time] for time in timetable.times if time)
        return Spots(events, times, timetable.rooms[events].astype(np.int64))

    def places(self, spots: Spots) -> Places:
        """Spots as the checker's rules read them. Any room counts as none."""
        return self.times.places.taken(spots.time, np.maximum(spots.room, -1))

    def least(self, values: NDArray[Any], combine: np.ufunc = np.minimum) -> NDArray[Any]:
        """For each event, the least of a value of its open times, or their `combine`; else 0."""
        times, starts, chosen = self.domains
        return np.append(combine.reduceat(values[times], starts), values.dtype.type(0))[chosen]

    @cached_property
    def domains(self) -> tuple[Integers, Integers, Integers]:
        """The distinct sets of open times end to end, where each starts, and each event's.

        An event with none has the position after the last.
        """
        distinct = [times for times in dict.fromkeys(self.open_times) if times]
        lists = list(map(members, distinct))
        sizes, position = column(map(len, lists)), {s: at for at, s in enumerate([*distinct, 0])}
        chosen = column(map(position.__getitem__, self.open_times))
        return np.concatenate([column(()), *lists]), np.cumsum(sizes) - sizes, chosen

    def _own_times(self, event: Event, offered: int) -> int:
        barred = self.times.touching(self.problem.week.closed)
        if event.unavailable:
            barred |= self.times.touching(event.unavailable)
        if event.start is not None:
            offered &= self.times.starting_in(event.start)
        return offered & ~barred if barred else offered

    def _people_with_absences(self) -> list[tuple[Teacher | Cohort, list[int]]]:
        problem, people, wholes = self.problem, self.people, absent_wholes(self.problem)
        found: dict[int, tuple[Teacher | Cohort, set[int]]] = {}
        for event, held in zip(*(each.tolist() for each in people.teachers.holdings), strict=True):
            if (teacher := problem.teachers[held]).unavailable or teacher.busy:
                found.setdefault(id(teacher), (teacher, set()))[1].add(event)
        if wholes:
            rows = np.flatnonzero(people.attendance.holder >= len(problem.students))
            for event, held in zip(*(c[rows].tolist() for c in people.attendance), strict=True):
                for cohort in wholes.get(people.attendees.names[held], ()):
                    found.setdefault(id(cohort), (cohort, set()))[1].add(event)
        return [(person, sorted(events)) for person, events in found.values()]

    def _all_closed(self, rooms: int) -> int:
        closed = -1
        while rooms and closed:
            closed &= self.closed[rooms.bit_length() - 1]
            rooms ^= 1 << rooms.bit_length() - 1
        return closed

    @cached_property
    def _capacities(self) -> Integers:
        return column(room.capacity for room in self.problem.rooms)

    @cached_property
    def _unreserved(self) -> int:
        return sum(1 << at for at, room in enumerate(self.problem.rooms) if not room.reserved)

    @cached_property
    def _equipped(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for index, room in enumerate(self.problem.rooms):
            for feature in room.features:
                found[feature] = found.get(feature, 0) | 1 << index
        return found
