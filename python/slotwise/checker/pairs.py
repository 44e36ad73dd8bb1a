"""Pairs of placed events, and the relations between them that the rules are made of."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from slotwise.checker.columns import Flags, Integers, Words, column
from slotwise.checker.places import Places
from slotwise.checker.travel import travel_minutes

Days = Sequence[int]


class Side:
    """One event of each pair."""

    def __init__(self, places: Places, events: Integers) -> None:
        self.events = events
        self.start, self.end = places.start[events], places.end[events]
        self.room, self.pattern = places.room[events], places.pattern[events]
        self.weeks: Words = places.weeks[events]


class Pairs:
    """Pairs of placed events, `a` and `b`. Every relation has a value for each pair."""

    def __init__(self, places: Places, a: Integers, b: Integers) -> None:
        self.places, self.a, self.b = places, Side(places, a), Side(places, b)

    def by_days(self, relation: Callable[[Days, Days], int]) -> Integers:
        """A relation between the days of `a` and those of `b`, each in rising order."""
        distinct, chosen = self._patterns
        return column(relation(a, b) for a, b in distinct)[chosen]

    @cached_property
    def first_shared_day(self) -> Integers:
        """The first day of the week that both have; -1 if there is none."""
        return self.by_days(lambda a, b: min(set(a).intersection(b), default=-1))

    @cached_property
    def share_a_week(self) -> Flags:
        """Whether both have some week."""
        shared: Flags = np.not_equal(self.a.weeks & self.b.weeks, 0)
        return shared

    @cached_property
    def meet(self) -> Flags:
        """Whether they share a day and a week."""
        return (self.first_shared_day >= 0) & self.share_a_week

    @cached_property
    def gap(self) -> Integers:
        """The minutes from the end of one to the start of the other; negative if they overlap."""
        minutes: Integers = np.maximum(self.b.start - self.a.end, self.a.start - self.b.end)
        return minutes

    @cached_property
    def travel(self) -> Integers:
        """The minutes between their rooms."""
        problem = self.places.problem
        if not problem.travel:
            return np.zeros_like(self.a.room)
        return travel_minutes(problem)[self.a.room, self.b.room].astype(np.int64)

    @cached_property
    def _patterns(self) -> tuple[list[tuple[Days, Days]], Integers]:
        patterns = self.places.patterns
        count = len(patterns)
        codes, chosen = np.unique(self.a.pattern * count + self.b.pattern, return_inverse=True)
        return [(patterns[c // count], patterns[c % count]) for c in codes.tolist()], chosen
