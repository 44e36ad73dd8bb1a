"""The checked, immutable description of what is to be timetabled."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from itertools import chain
from typing import Any

from numpy.typing import ArrayLike

from slotwise.errors import InputError
from slotwise.limits import require_within
from slotwise.model.arrays import Arrays
from slotwise.model.fields import names, require_kind, settle
from slotwise.model.matrices import parts_from_matrices
from slotwise.model.parts import Event, Room, Teacher, Term, Weights
from slotwise.model.week import Week


@dataclass(frozen=True, repr=False)
class Problem:
    """Events, rooms and a week. Use `dataclasses.replace` for a changed copy.

    Attributes:
        students: Every student. Those that only the events name are added in order.
        teachers: Every teacher. Those that only the events name are added, never away.
        notes: What a reader assumed about the files that this came from.
    """

    events: Sequence[Event]
    rooms: Sequence[Room]
    week: Week = field(default_factory=Week)
    _: KW_ONLY
    students: Sequence[str] = ()
    teachers: Sequence[Teacher] = ()
    weights: Weights = field(default_factory=Weights)
    term: Term | None = None
    name: str = field(default="", compare=False)
    notes: Sequence[str] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        require_kind(self.week, Week, "week")
        require_kind(self.weights, Weights, "weights")
        if self.term is not None:
            require_kind(self.term, Term, "term")
        events = _distinct(self.events, Event)
        rooms = _distinct(self.rooms, Room)
        _require_size(events, len(rooms), self.week.slots)
        teachers = {teacher.name: teacher for teacher in _distinct(self.teachers, Teacher)}
        for name in chain.from_iterable(event.teachers for event in events):
            if name not in teachers:
                teachers[name] = Teacher(name)
        enrolled = chain.from_iterable(event.students for event in events)
        settle(
            self,
            events=events,
            rooms=rooms,
            students=tuple(dict.fromkeys(chain(names(self.students, "students"), enrolled))),
            teachers=tuple(teachers.values()),
            name=str(self.name),
            notes=tuple(map(str, self.notes)),
        )
        require_within("students", len(self.students))
        self._check_references()

    @classmethod
    def from_arrays(
        cls,
        attends: ArrayLike,
        capacities: ArrayLike,
        *,
        room_features: ArrayLike | None = None,
        event_features: ArrayLike | None = None,
        available: ArrayLike | None = None,
        before: ArrayLike | None = None,
        week: Week | None = None,
        weights: Weights | None = None,
        name: str = "",
    ) -> "Problem":
        """Build a problem from 0/1 matrices. Everything is named by its index, from "0".

        Args:
            attends: Students by events.
            capacities: Seats per room.
            room_features: Rooms by features.
            event_features: Events by features.
            available: Events by slots.
            before: Events by events: 1 where the row comes before the column, -1 where after.
        """
        week = week or Week()
        events, rooms, students = parts_from_matrices(
            attends, capacities, room_features, event_features, available, before, week.slots
        )
        return cls(events, rooms, week, students=students, weights=weights or Weights(), name=name)

    @cached_property
    def event_index(self) -> dict[str, int]:
        """Each event's position, by name."""
        return {event.name: index for index, event in enumerate(self.events)}

    @cached_property
    def room_index(self) -> dict[str, int]:
        """Each room's position, by name."""
        return {room.name: index for index, room in enumerate(self.rooms)}

    @cached_property
    def arrays(self) -> Arrays:
        """The problem by index, as the searches see it. Not part of the stable interface."""
        return Arrays(self)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the problem atomically, in the format of the path's extension."""
        from slotwise.formats import write_problem

        write_problem(self, path)

    def __getstate__(self) -> dict[str, Any]:
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __repr__(self) -> str:
        return (
            f"<Problem{self.name and f' {self.name!r}'}: {len(self.events):,} events, "
            f"{len(self.rooms):,} rooms, {len(self.students):,} students, "
            f"{len(self.week.days)} days of {self.week.periods} periods>"
        )

    def _check_references(self) -> None:
        for room in self.rooms:
            self.week.require_slots(room.unavailable, f"room {room.name!r}")
        for teacher in self.teachers:
            self.week.require_slots(teacher.unavailable, f"teacher {teacher.name!r}")
        for event in self.events:
            where = f"event {event.name!r}"
            pinned = () if event.start is None else (event.start,)
            self.week.require_slots(
                [*event.unavailable, *event.prefer, *event.avoid, *pinned], where
            )
            if event.room is not None and event.room not in self.room_index:
                raise InputError(f"{where} is pinned to an unknown room {event.room!r}")
            for earlier in event.after:
                if earlier not in self.event_index:
                    raise InputError(f"{where} comes after an unknown event {earlier!r}")


def _require_size(events: Sequence[Event], rooms: int, slots: int) -> None:
    require_within("events", len(events))
    require_within("rooms", rooms)
    require_within("enrolments", sum(len(event.students) for event in events))
    require_within("ordered pairs", sum(len(event.after) for event in events))
    require_within("events times slots", len(events) * slots)
    require_within("events times rooms", len(events) * rooms)


def _distinct(parts: Iterable[Any], kind: type) -> tuple[Any, ...]:
    parts = tuple(parts)
    for part in parts:
        require_kind(part, kind, f"each of the {kind.__name__.lower()}s")
    for name, count in Counter(part.name for part in parts).items():
        if count > 1:
            raise InputError(f"{count} {kind.__name__.lower()}s are named {name!r}")
    return parts
