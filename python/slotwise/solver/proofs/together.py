"""Why several events cannot all be placed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.model import Event
from slotwise.model.arrays import Lists
from slotwise.model.time import weeks_text
from slotwise.solver.options import Options
from slotwise.solver.phrases import any_of, capitalised, counts_minutes, periods, times
from slotwise.solver.proofs.grid import Grid
from slotwise.solver.proofs.grounds import grounded, link_told
from slotwise.solver.proofs.proof import ALLOW_CLASHES, Proof
from slotwise.wording import counted, joined, named

ORDER, DAYS = ["earlier_in_week"], ["different_days", "min_days_apart"]


class Obstacle(NamedTuple):
    """What the core finds: pieces that need more blocks of periods, or days, than are offered."""

    kind: str
    pieces: list[int]
    block: int
    needed: int
    offered: int


class Together:
    """Puts a grid's obstacles in the problem's own names."""

    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid, self.options = grid, options
        self.problem, self.week = grid.problem, grid.problem.week

    def proof(self, obstacle: Obstacle, unplaced: int) -> Proof:
        """The obstacle as a proof that `unplaced` of its events are left out."""
        indices = dict.fromkeys(self.grid.event[obstacle.pieces].tolist())
        events = [self.problem.events[index] for index in indices]
        word = {
            "cycle": self._cycle,
            "chain": self._chain,
            "days": self._days,
            "times": self._times,
            "rooms": self._rooms,
        }[obstacle.kind]
        proof = replace(word(obstacle, events, tuple(e.name for e in events)), unplaced=unplaced)
        if obstacle.kind == "cycle":
            return proof
        if self.grid.weeks and obstacle.kind in ("times", "rooms"):
            proof = replace(proof, message=f"{proof.message}, in {weeks_text(self.grid.weeks)}")
        return grounded(proof, self.options, by_room=obstacle.kind == "rooms")

    def _cycle(self, _: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        message = f"{_in_order([*names, names[0]])}, which is a circle{self._links(names, ORDER)}"
        return Proof("cycle", message, "remove one `after`", names)

    def _chain(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        first = self.week.label(int(self.grid.usable_starts[obstacle.pieces[0]].argmax()))
        last = self.week.label(
            int(np.flatnonzero(self.grid.usable_starts[obstacle.pieces[-1]])[-1])
        )
        message = (
            f"{_in_order(names)}{self._links(names, [*ORDER, *DAYS])}, but with the first no "
            f"earlier than {first} and each as soon as it may be, the last cannot start by {last}, "
            "its latest time"
        )
        if all(event.start is not None for event in events):
            return Proof("pins", message, "change a `time` or remove an `after`", names)
        return Proof("chain", message, "remove an `after` or allow more times", names)

    def _days(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        days = dict.fromkeys(map(self.week.day_of, self._reach(obstacle)))
        message = (
            f"The {obstacle.needed:,} sessions {'of ' * (obstacle.needed > len(names))}"
            f"{named('', names)} need different days{self._links(names, DAYS)}, "
            f"but have only {joined(list(days))}"
        )
        return Proof("days", message, "hold fewer, longer sessions or open more days", names)

    def _times(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        arrays, staff = self.grid.arrays, self.problem.teachers
        holders = _common(arrays.teachers, obstacle.pieces)
        teachers = tuple(staff[holder].name for holder in holders if holder < len(staff))
        attendees = self.options.people.named_attendees(_common(arrays.students, obstacle.pieces))
        people = len(teachers) or len(attendees.students) + len(attendees.cohorts)
        who = named("teacher", teachers) if teachers else str(attendees)
        if all(event.start is not None for event in events):
            why = f"share {who}" if people else f"clash with each other{self._links(names)}"
            kind, message, remedies = "pins", f"{self._pins(events)} {why}", ["change a `time`"]
        elif people:
            kind = "teacher" if teachers else "student"
            message = (
                f"{capitalised(who)} {'has' if people == 1 else 'each have'} "
                f"{self._amount(obstacle)} of classes ({named('', names)}), "
                f"but {self._shortfall(obstacle)}"
            )
            first = "give some to another teacher" if teachers else "drop an enrolment"
            remedies = [first, "allow more times"]
        else:
            kind, remedies = "clique", ["part two of them", "allow more times"]
            tie = "cannot overlap" if holders else "share a person or must be kept apart"
            message = (
                f"Any two of {named('', names)} {tie}{self._links(names)}. "
                f"They need {self._amount(obstacle)}, but {self._shortfall(obstacle)}"
            )
        if not holders and _any_shared(arrays.students, obstacle.pieces, self.grid.event):
            remedies.append(ALLOW_CLASHES)
        students, cohorts = attendees
        return Proof(kind, message, any_of(remedies), names, 1, (), teachers, students, cohorts)

    def _rooms(self, obstacle: Obstacle, events: list[Event], names: tuple[str, ...]) -> Proof:
        usable = self.grid.arrays.suitable[obstacle.pieces].max(axis=0)
        rooms = tuple(room.name for room in compress(self.problem.rooms, usable))
        if all(event.start is not None for event in events):
            message = f"{self._pins(events)} have only {named('room', rooms)} between them"
            return Proof("pins", message, "change a `time` or a `room`", names, rooms=rooms)
        message = (
            f"{counted(len(names), 'session')} ({named('', names)}) need {self._amount(obstacle)} "
            f"in {named('room', rooms)}, as no other suits, but {self._shortfall(obstacle)}"
        )
        seats = {name: self.problem.seats[self.problem.event_index[name]] for name in names}
        movable = [event for event in events if event.room is None]
        remedy = "remove a `room` or allow more times"
        if movable:
            movable.sort(key=lambda event: (len(event.features), seats[event.name]))
            easiest = movable[: obstacle.needed - obstacle.offered]
            features = dict.fromkeys(name for event in easiest for name in event.features)
            most = max(seats[event.name] for event in easiest)
            wanted = joined([*[counted(most, "seat")] * bool(most), *map(repr, features)])
            remedy = f"add a room{wanted and f' with {wanted}'}, or allow more times"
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
        is_step = obstacle.block == 1 and counts_minutes(self.week)
        offered = periods(self.week, obstacle.offered) if is_step else f"{obstacle.offered:,}"
        return f"there is space for only {offered} in {where}"

    def _reach(self, obstacle: Obstacle) -> list[int]:
        """The slots that any of the events could fill."""
        starts, lengths = self.grid.usable_starts[obstacle.pieces], self.grid.arrays.lengths
        reach = np.zeros(self.week.slots, dtype=bool)
        for offset in range(lengths[obstacle.pieces].max()):
            reach |= np.roll(starts[lengths[obstacle.pieces] > offset].any(axis=0), offset)
        slots: list[int] = np.flatnonzero(reach).tolist()
        return slots

    def _links(self, names: Sequence[str], kinds: Sequence[str] = ()) -> str:
        """The stated links among some events, in brackets."""
        among = set(names)
        links = (link for link in self.grid.links if not kinds or link.kind in kinds)
        told = [
            link_told(link, among) for link in links if len(among.intersection(link.events)) > 1
        ]
        return f" ({joined(told)})" if told else ""


def _holders(lists: Lists, piece: int) -> list[int]:
    holders: list[int] = lists.items[lists.bounds[piece] : lists.bounds[piece + 1]].tolist()
    return holders


def _common(lists: Lists, pieces: Sequence[int]) -> list[int]:
    first, *others = (_holders(lists, piece) for piece in pieces)
    return sorted(set(first).intersection(*others))


def _any_shared(lists: Lists, pieces: Sequence[int], event: Integers) -> bool:
    """Whether two of the pieces' events have a holder in common."""
    one_each = {event[piece]: piece for piece in pieces}.values()
    holders = [holder for piece in one_each for holder in _holders(lists, piece)]
    return len(set(holders)) < len(holders)


def _in_order(names: Sequence[str]) -> str:
    shown = list(map(repr, names))
    if len(shown) > 8:
        shown[4:-2] = [f"{len(shown) - 6:,} others in turn"]
    return f"{shown[0]} must come before " + ", then ".join(shown[1:])
