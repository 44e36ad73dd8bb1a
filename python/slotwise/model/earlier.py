"""An earlier timetable, by name alone, so that it outlives changes to the problem."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.model.groups import Memberships, memberships
from slotwise.model.parts import Event
from slotwise.model.problem import Problem
from slotwise.model.timetable import Timetable


class Place(NamedTuple):
    """When and where a session is, as people write it."""

    day: str
    start: str
    room: str

    def __str__(self) -> str:
        return f"{self.day} {self.start} in {self.room!r}"


@dataclass(frozen=True)
class Earlier:
    """Events, each with its place or None, and who was in which group, as far as is known."""

    sessions: Sequence[tuple[Event, Place | None]]
    groups: Memberships = field(default_factory=dict)

    @classmethod
    def of(cls, timetable: Timetable) -> "Earlier":
        """What a timetable holds."""
        places = [
            Place(row["day"], row["start"], row["room"]) if row["start"] else None
            for row in timetable.rows()
        ]
        problem = timetable.problem
        return cls(list(zip(problem.events, places, strict=True)), memberships(problem))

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

    def places(self, problem: Problem) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Each event's old slot and room: -1 if it had none, one past the last if it is gone."""
        week, nowhere = problem.week, (-1, -1)
        slots = {(week.day_of(s), week.clock(s % week.periods)): s for s in range(week.slots)}

        def numbers(place: Place) -> tuple[int, int]:
            room = problem.room_index.get(place.room, len(problem.rooms))
            return slots.get(place[:2], week.slots), room

        old = (None if at is None else self.sessions[at][1] for at in self.matches(problem))
        table = np.array([numbers(place) if place else nowhere for place in old], dtype=np.int32)
        return table.reshape(-1, 2)[:, 0], table.reshape(-1, 2)[:, 1]


def _role(event: Event) -> tuple[str, str, int, int]:
    return event.course, event.activity, event.group or 1, event.session
