"""An earlier timetable, by name alone, so that it outlives changes to the problem."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.errors import InputError
from slotwise.model.groups import Memberships, memberships
from slotwise.model.parts import Event
from slotwise.model.problem import Problem
from slotwise.model.time import Time, clock_text
from slotwise.model.timetable import Enrolled, Timetable
from slotwise.model.week import Week


class Place(NamedTuple):
    """When and where a session is, as people write it."""

    day: str
    start: str
    room: str

    @classmethod
    def of(cls, week: Week, time: Time, room: str = "") -> "Place":
        """A time of a week, in a room or in none."""
        days = sorted(time.days, key=week.day_index.__getitem__)
        return cls("/".join(days), clock_text(week.shown(time)[0]), room)

    def __str__(self) -> str:
        return f"{self.day} {self.start}" + (f" in {self.room!r}" if self.room else "")


@dataclass(frozen=True)
class Earlier:
    """What is known of an earlier timetable.

    Attributes:
        sessions: The events, each with its place or None.
        groups, sections: Who was in which.
        times: By position in `sessions`, the whole time, which tells apart those of one place.
    """

    sessions: Sequence[tuple[Event, Place | None]]
    groups: Memberships = field(default_factory=dict)
    sections: Enrolled = field(default_factory=dict)
    times: Mapping[int, Time] = field(default_factory=dict)

    @classmethod
    def of(cls, timetable: Timetable) -> "Earlier":
        """What a timetable holds."""
        problem = timetable.problem
        rooms = [*(room.name for room in problem.rooms), ""]
        rows = zip(problem.events, timetable.times, timetable.rooms.tolist(), strict=True)
        sessions = [
            (e, Place.of(problem.week, time, rooms[room]) if time else None)
            for e, time, room in rows
        ]
        times = {index: time for index, time in enumerate(timetable.times) if time}
        return cls(sessions, memberships(problem), dict(timetable.sections), times)

    def as_before(self, session: int, week: Week, times: Iterable[Time]) -> list[Time]:
        """Those of an event's times that would leave it where a session was.

        They have its days and its start; and its weeks, and then its end, if any has.
        """
        place, old = self.sessions[session][1], self.times.get(session)
        days = {*place.day.split("/"), place.day} if place else set()
        alike = [
            time
            for time in times
            if place and time.days[0] in days and Place.of(week, time)[:2] == place[:2]
        ]
        if old and len(alike) > 1:
            alike = [time for time in alike if week.weeks_of(time) == week.weeks_of(old)] or alike
            alike = [time for time in alike if time.end == old.end] or alike
        return alike

    def matches(self, problem: Problem) -> list[int | None]:
        """For each of the problem's events, its position in `sessions`; None if it is new.

        Events match by name, or else by course, activity, group and session, since a name
        changes when a course gains a second session or group.
        """
        by_name = {event.name: index for index, (event, _) in enumerate(self.sessions)}
        matches = [by_name.get(event.name) for event in problem.events]
        taken, spare = set(matches), defaultdict(list)
        for index, (event, _) in reversed(list(enumerate(self.sessions))):
            if index not in taken:
                spare[_role(event)].append(index)
        for position, event in enumerate(problem.events):
            if matches[position] is None and spare[_role(event)]:
                matches[position] = spare[_role(event)].pop()
        return matches

    def require_any_of(self, problem: Problem) -> None:
        """Refuse a problem that has nothing to do with this timetable."""
        if self.sessions and problem.events and set(self.matches(problem)) == {None}:
            raise InputError("the timetable to keep has none of this problem's events")

    def places(self, problem: Problem) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Each event's old slot and room: -1 if it had none, one past the last if it is gone."""
        week, nowhere = problem.week, (-1, -1)
        slots = {Place.of(week, week.time_at(slot))[:2]: slot for slot in range(week.slots)}

        def numbers(place: Place) -> tuple[int, int]:
            room = problem.room_index.get(place.room, len(problem.rooms))
            return slots.get(place[:2], week.slots), room

        old = (None if at is None else self.sessions[at][1] for at in self.matches(problem))
        table = np.array([numbers(place) if place else nowhere for place in old], dtype=np.int32)
        return table.reshape(-1, 2)[:, 0], table.reshape(-1, 2)[:, 1]


def _role(event: Event) -> tuple[str, str, int, int]:
    return event.course, event.activity, event.group or 1, event.session
