"""A problem by index: names resolved, and each rule reduced to a table."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from slotwise.model.problem import Problem


class Lists(NamedTuple):
    """A list of indices per event, end to end: event `e` has `items[bounds[e]:bounds[e + 1]]`."""

    bounds: NDArray[np.uint32]
    items: NDArray[np.uint32]


class Arrays:
    """What the searches and proofs read. The checker does not, so that it can catch a fault here.

    Attributes:
        students, teachers: Who is at each event.
        seats, lengths: Per event.
        series: Per event, a number shared by those that need different days; -1 for none.
        precedence: Rows of (earlier event, later event).
        open_slots: Per slot, whether anything is taught.
        room_open: Rooms by slots.
        suitable: Events by rooms: seats, features and pins allow it.
        starts: Events by slots: it can start there, given its length, pin and teachers.
        slot_costs: Events by slots: the preference cost of starting there.
    """

    def __init__(self, problem: "Problem") -> None:
        events, week = problem.events, problem.week
        self.days, self.periods, self.weights = len(week.days), week.periods, problem.weights
        self.students = _lists([event.students for event in events], problem.students)
        staff = [teacher.name for teacher in problem.teachers]
        self.teachers = _lists([event.teachers for event in events], staff)
        self.seats = np.array([event.seats for event in events], dtype=np.uint32)
        self.lengths = np.array([event.length for event in events], dtype=np.uint32)
        numbered: dict[str | None, int] = {None: -1}
        self.series = np.array(
            [numbered.setdefault(event.series, len(numbered) - 1) for event in events], np.int32
        )
        pairs = [
            (problem.event_index[earlier], later)
            for later, event in enumerate(events)
            for earlier in event.after
        ]
        self.precedence = np.array(pairs, dtype=np.uint32).reshape(-1, 2)
        self.open_slots = ~self._marked([week.closed])[0]
        self.room_open = ~self._marked([room.unavailable for room in problem.rooms])
        self.suitable = self._suitable(problem)
        self.starts = self._starts(problem)
        self.slot_costs = self._slot_costs(problem)

    def _marked(self, sets: Sequence[Collection[int]]) -> NDArray[np.bool_]:
        table = np.zeros((len(sets), self.days * self.periods), dtype=bool)
        for row, slots in enumerate(sets):
            if slots:
                table[row, list(slots)] = True
        return table

    def _touches(self, marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Per event and start, whether any period of the event is marked."""
        touches = marked.copy()
        for offset in range(1, min(self.periods, self.lengths.max(initial=1))):
            longer = self.lengths > offset
            touches[longer, :-offset] |= marked[longer, offset:]
        return touches

    def _suitable(self, problem: "Problem") -> NDArray[np.bool_]:
        capacities = np.array([room.capacity for room in problem.rooms], dtype=np.int64)
        suitable: NDArray[np.bool_] = self.seats[:, None] <= capacities
        offers: dict[str, NDArray[np.bool_]] = defaultdict(lambda: np.zeros(len(capacities), bool))
        for index, room in enumerate(problem.rooms):
            for feature in room.features:
                offers[feature][index] = True
        needing = defaultdict(list)
        for index, event in enumerate(problem.events):
            for feature in event.features:
                needing[feature].append(index)
            if event.room is not None:
                suitable[index] &= np.arange(len(capacities)) == problem.room_index[event.room]
        for feature, events in needing.items():
            suitable[events] &= offers[feature]
        return suitable

    def _starts(self, problem: "Problem") -> NDArray[np.bool_]:
        away = {teacher.name: list(teacher.unavailable) for teacher in problem.teachers}
        barred = self._marked([event.unavailable for event in problem.events])
        for index, event in enumerate(problem.events):
            for name in event.teachers:
                barred[index, away[name]] = True
        slots = np.arange(problem.week.slots)
        fits_day = self.lengths[:, None] <= self.periods - slots % self.periods
        starts: NDArray[np.bool_] = fits_day & ~self._touches(barred | ~self.open_slots)
        for index, event in enumerate(problem.events):
            if event.start is not None:
                starts[index] &= slots == event.start
        return starts

    def _slot_costs(self, problem: "Problem") -> NDArray[np.int64]:
        preferred = self._marked([event.prefer for event in problem.events])
        strays = self._touches(~preferred) & preferred.any(axis=1, keepdims=True)
        avoided = self._touches(self._marked([event.avoid for event in problem.events]))
        each = np.maximum(self.seats, 1).astype(np.int64) * self.weights.preference
        costs: NDArray[np.int64] = each[:, None] * (strays.astype(np.int8) + avoided)
        return costs


def _lists(members: Sequence[Sequence[str]], everyone: Sequence[str]) -> Lists:
    index = {name: position for position, name in enumerate(everyone)}
    bounds = np.cumsum([0, *map(len, members)], dtype=np.uint32)
    items = np.fromiter(map(index.__getitem__, chain.from_iterable(members)), np.uint32)
    return Lists(bounds, items)
