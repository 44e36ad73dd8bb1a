"""Every time that some event may take, numbered, so that a set of times is an integer."""

from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from functools import reduce
from operator import or_

import numpy as np

from slotwise.checker.columns import column
from slotwise.checker.places import Places
from slotwise.model import Cohort, Event, Problem, Room, Teacher, Time
from slotwise.solver.options.bits import bits_of


class Times:
    """The times of a problem.

    Attributes:
        all: The times, by number.
        number: Each time's number.
        places: The times as columns.
        offered: For each event, its listed times, or else those that start with a period.
    """

    def __init__(self, problem: Problem) -> None:
        self.week = problem.week
        self.number: dict[Time, int] = {}
        self._by_identity: dict[int, int] = {}
        self._known: dict[Hashable, int] = {}
        lists: dict[Hashable, list[int]] = {}
        keys = [id(e.times) if e.times else (e.length, e.minutes, e.weeks) for e in problem.events]
        for key, event in zip(keys, problem.events, strict=True):
            if key not in lists:
                lists[key] = self._listed(event) if event.times else self._usual(event)
        self.all = list(self.number)
        self.places = Places(problem, self.all, np.full(len(self.all), -1))
        sets = {key: self._set_of(numbers) for key, numbers in lists.items()}
        self.offered = [sets[key] for key in keys]
        self._slot = column(map(self.week.slot_of, self.all)) if _has_pins(problem) else column(())

    def starting_in(self, slot: int) -> int:
        """The times whose first slot this is."""
        return bits_of(self._slot == slot)

    def touching(self, slots: Collection[int]) -> int:
        """The times that touch any of some slots."""
        if (key := ("slots", frozenset(slots))) not in self._known:
            self._known[key] = union(map(self._touching, slots))
        return self._known[key]

    def missed_by(self, holder: Room | Teacher | Cohort) -> int:
        """The times that fall in an absence of the holder."""
        return self.touching(holder.unavailable) | union(map(self._overlapping, holder.busy))

    def _touching(self, slot: int) -> int:
        if (key := ("slot", slot)) not in self._known:
            day, period = divmod(slot, self.week.periods)
            self._known[key] = self._on(day) & self._during(*self.week.spans[day][period])
        return self._known[key]

    def _overlapping(self, time: Time) -> int:
        if (key := ("weeks", time.weeks)) not in self._known:
            word = np.uint64(sum(1 << week - 1 for week in self.week.weeks_of(time)))
            self._known[key] = bits_of(self.places.weeks & word != 0)
        days = union(self._on(self.week.day_index[day]) for day in time.days)
        return self._known[key] & days & self._during(time.start, time.end)

    def _on(self, day: int) -> int:
        if (key := ("day", day)) not in self._known:
            has_day = np.array([day in days for days in self.places.patterns])
            self._known[key] = bits_of(has_day[self.places.pattern])
        return self._known[key]

    def _during(self, start: int, end: int) -> int:
        if (key := ("hours", start, end)) not in self._known:
            self._known[key] = bits_of((self.places.start < end) & (start < self.places.end))
        return self._known[key]

    def _listed(self, event: Event) -> list[int]:
        # Events often share their times, and an identity is far quicker to look up than a value.
        known = self._by_identity
        with suppress(KeyError):
            return list(map(known.__getitem__, map(id, event.times)))
        for time in event.times:
            if id(time) not in known:
                known[id(time)] = self.number.setdefault(time, len(self.number))
        return list(map(known.__getitem__, map(id, event.times)))

    def _usual(self, event: Event) -> list[int]:
        week, numbers = self.week, []
        for slot in range(week.slots):
            if slot not in week.closed:
                time = week.time_at(slot, event.length, event.minutes, event.weeks)
                if time.end <= week.spans[slot // week.periods][-1][1]:
                    numbers.append(self.number.setdefault(time, len(self.number)))
        return numbers

    def _set_of(self, numbers: list[int]) -> int:
        flags = np.zeros(len(self.all), dtype=bool)
        flags[numbers] = True
        return bits_of(flags)


def union(sets: Iterable[int]) -> int:
    """The times that are in any of some sets."""
    return reduce(or_, sets, 0)


def _has_pins(problem: Problem) -> bool:
    return any(event.start is not None for event in problem.events)
