"""Why several events cannot all be placed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.model import Event, Problem
from slotwise.solver.phrases import counted, joined, named, periods, times
from slotwise.solver.proofs.proof import Proof


class Obstacle(NamedTuple):
    """What the core finds: events that need more blocks of periods, or days, than are offered."""

    kind: str
    events: list[int]
    block: int
    needed: int
    offered: int


def usable_starts(problem: Problem) -> NDArray[np.bool_]:
    """Events by slots: it can start there, with a suitable room open throughout."""
    arrays = problem.arrays
    starts, open_for = arrays.starts.copy(), arrays.room_open.copy()
    for length in range(1, min(arrays.periods, arrays.lengths.max(initial=0)) + 1):
        rows = arrays.lengths == length
        starts[rows] &= arrays.suitable[rows].astype(np.float32) @ open_for > 0
        open_for[:, :-1] &= open_for[:, 1:]
    return starts


class Together:
    """Puts obstacles in a problem's own names."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.week = problem, problem.week

    def proof(self, obstacle: Obstacle, unplaced: int) -> Proof:
        """The obstacle as a proof that `unplaced` of its events are left out."""
        events = [self.problem.events[index] for index in obstacle.events]
        word = {
            "cycle": self._cycle,
            "chain": self._chain,
            "days": self._days,
            "times": self._times,
            "rooms": self._rooms,
        }[obstacle.kind]
        return replace(word(obstacle, events, tuple(e.name for e in events)), unplaced=unplaced)

    def _cycle(self, _: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        message = f"{_in_order([*names, names[0]])}, which is a circle"
        return Proof("cycle", message, "remove one `after`", names)

    def _chain(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        first = self.week.label(int(self._starts[obstacle.events[0]].argmax()))
        last = self.week.label(int(np.flatnonzero(self._starts[obstacle.events[-1]])[-1]))
        message = (
            f"{_in_order(names)}, but with the first no earlier than {first} and each as soon as "
            f"it may be, the last cannot start by {last}, its latest time"
        )
        if all(event.start is not None for event in events):
            return Proof("pins", message, "change a `time` or remove an `after`", names)
        return Proof("chain", message, "remove an `after` or allow more times", names)

    def _days(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        days = dict.fromkeys(map(self.week.day_of, self._reach(obstacle)))
        message = (
            f"The {len(names):,} sessions {named('', names)} need different days, "
            f"but have only {joined(list(days))}"
        )
        return Proof("days", message, "hold fewer, longer sessions or open more days", names)

    def _times(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        teachers = _common([event.teachers for event in events])
        students = _common([event.students for event in events])
        who = named("teacher", teachers) if teachers else named("student", students)
        if all(event.start is not None for event in events):
            why = f"share {who}" if teachers or students else "clash with each other"
            kind, message, remedy = "pins", f"{self._pins(events)} {why}", "change a `time`"
        elif teachers or students:
            verb = "has" if len(teachers or students) == 1 else "each have"
            kind = "teacher" if teachers else "student"
            message = (
                f"{who[0].upper()}{who[1:]} {verb} {self._amount(obstacle)} of classes "
                f"({named('', names)}), but {self._shortfall(obstacle)}"
            )
            remedy = "give some to another teacher" if teachers else "drop an enrolment"
            remedy += " or allow more times"
        else:
            kind, remedy = "clique", "part two of them or allow more times"
            message = (
                f"Any two of {named('', names)} share a person or must be kept apart. "
                f"They need {self._amount(obstacle)}, but {self._shortfall(obstacle)}"
            )
        return Proof(kind, message, remedy, names, teachers=teachers, students=students)

    def _rooms(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        usable = self.problem.arrays.suitable[obstacle.events].max(axis=0)
        rooms = tuple(room.name for room in compress(self.problem.rooms, usable))
        if all(event.start is not None for event in events):
            message = f"{self._pins(events)} have only {named('room', rooms)} between them"
            return Proof("pins", message, "change a `time` or a `room`", names, rooms=rooms)
        message = (
            f"{counted(len(names), 'session')} ({named('', names)}) need {self._amount(obstacle)} "
            f"in {named('room', rooms)}, as no other suits, but {self._shortfall(obstacle)}"
        )
        movable = [event for event in events if event.room is None]
        remedy = "remove a `room` or allow more times"
        if movable:
            movable.sort(key=lambda event: (len(event.features), event.seats))
            easiest = movable[: obstacle.needed - obstacle.offered]
            features = dict.fromkeys(name for event in easiest for name in event.features)
            wanted = [counted(max(event.seats for event in easiest), "seat"), *map(repr, features)]
            remedy = f"add a room with {joined(wanted)}, or allow more times"
        return Proof("rooms", message, remedy, names, rooms=rooms)

    def _pins(self, events: Sequence[Event]) -> str:
        pins = [f"{event.name!r} ({self.week.label(event.start or 0)})" for event in events]
        return f"{joined(pins)} are pinned to overlap, but"

    def _amount(self, obstacle: Obstacle) -> str:
        if obstacle.block == 1:
            return periods(self.week, obstacle.needed)
        return f"{counted(obstacle.needed, 'block')} of {periods(self.week, obstacle.block)}"

    def _shortfall(self, obstacle: Obstacle) -> str:
        slots = self._reach(obstacle)
        limited = len(slots) < self.week.slots - len(self.week.closed)
        where = f"the times open to them ({times(self.week, slots)})" if limited else "the week"
        return f"there is space for only {obstacle.offered:,} in {where}"

    def _reach(self, obstacle: Obstacle) -> list[int]:
        """The slots that any of the events could fill."""
        starts, lengths = self._starts[obstacle.events], self.problem.arrays.lengths
        reach = np.zeros(self.week.slots, dtype=bool)
        for offset in range(lengths[obstacle.events].max()):
            reach |= np.roll(starts[lengths[obstacle.events] > offset].any(axis=0), offset)
        slots: list[int] = np.flatnonzero(reach).tolist()
        return slots

    @cached_property
    def _starts(self) -> NDArray[np.bool_]:
        return usable_starts(self.problem)


def _common(rosters: list[Sequence[str]]) -> tuple[str, ...]:
    shortest = min(rosters, key=len)
    everywhere = set(shortest).intersection(*rosters)
    return tuple(name for name in shortest if name in everywhere)


def _in_order(names: Sequence[str]) -> str:
    shown = list(map(repr, names))
    if len(shown) > 8:
        shown[4:-2] = [f"{len(shown) - 6:,} others in turn"]
    return f"{shown[0]} must come before " + ", then ".join(shown[1:])
