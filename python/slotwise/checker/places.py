"""Times and rooms as columns of numbers, which the rules read."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Integers, Words, column, ranges
from slotwise.checker.remembered import per_problem
from slotwise.limits import MAX_CLOCK
from slotwise.model import Problem, Time

# `day * DAY + minute` puts the whole week on one axis.
DAY = MAX_CLOCK + 1


class Meetings(NamedTuple):
    """A row for each placed event on each of its days, by day, start, end and building."""

    event: Integers
    day: Integers
    start: Integers
    end: Integers
    weeks: Words


class LikeWeeks(NamedTuple):
    """Weeks in which the same events meet: their numbers, and the bit of the first."""

    numbers: tuple[int, ...]
    bit: np.uint64


class Places:
    """A time and a room for each of some events.

    Attributes:
        room, start, end: For each event. One with no time has no hours, days or weeks.
        weeks: For each event, a word with a bit for each of its weeks.
        pattern: For each event, the position of its days in `patterns`.
        patterns: The distinct sets of days, as rising positions in the week.
    """

    def __init__(self, problem: Problem, times: Sequence[Time | None], rooms: Integers) -> None:
        # Events share a few times, so each is converted once.
        week, distinct = problem.week, {id(time): time for time in times}
        numbered: dict[tuple[int, ...], int] = {(): 0}
        word_of: dict[tuple[int, ...], int] = {(): 2**week.weeks - 1}
        rows, words = [], []
        for time in distinct.values():
            if time is None:
                rows.append((0, 0, 0))
                words.append(0)
                continue
            days = tuple(sorted(map(week.day_index.__getitem__, time.days)))
            rows.append((time.start, time.end, numbered.setdefault(days, len(numbered))))
            if time.weeks not in word_of:
                word_of[time.weeks] = sum(1 << number - 1 for number in time.weeks)
            words.append(word_of[time.weeks])
        row_of = dict(zip(distinct, range(len(distinct)), strict=True))
        chosen = column(map(row_of.__getitem__, map(id, times)))
        self.problem, self.room, self.patterns = problem, rooms, list(numbered)
        self.start, self.end, self.pattern = np.array(rows, np.int64).reshape(-1, 3).T[:, chosen]
        self.weeks: Words = np.array(words, np.uint64)[chosen]

    def taken(self, rows: Integers, rooms: Integers) -> "Places":
        """Some of the times, in any order and as often as wanted, with other rooms."""
        taken = object.__new__(Places)
        taken.problem, taken.patterns, taken.room = self.problem, self.patterns, rooms
        taken.start, taken.end = self.start[rows], self.end[rows]
        taken.pattern, taken.weeks = self.pattern[rows], self.weeks[rows]
        return taken

    @cached_property
    def building(self) -> Integers:
        """For each event, its building's number, from 1 in the order of the rooms; 0 for none."""
        return _buildings(self.problem)[self.room]

    @cached_property
    def meetings(self) -> Meetings:
        """Every meeting of the week."""
        sizes = column(map(len, self.patterns))
        counts, firsts = sizes[self.pattern], (np.cumsum(sizes) - sizes)[self.pattern]
        event = np.repeat(np.arange(len(counts)), counts)
        day = column(chain.from_iterable(self.patterns))[ranges(firsts, counts)]
        hours = (day * DAY + self.start[event]) * DAY + self.end[event]
        order = np.argsort(
            hours * len(_buildings(self.problem)) + self.building[event], kind="stable"
        )
        event = event[order]
        return Meetings(event, day[order], self.start[event], self.end[event], self.weeks[event])

    @cached_property
    def like_weeks(self) -> list[LikeWeeks]:
        """The term's weeks, in groups that need be judged only once."""
        words = set(self.weeks.tolist())
        groups: dict[tuple[int, ...], list[int]] = {}
        for bit in range(self.problem.week.weeks):
            groups.setdefault(tuple(word >> bit & 1 for word in words), []).append(bit + 1)
        return [LikeWeeks(tuple(each), np.uint64(1 << each[0] - 1)) for each in groups.values()]


@per_problem
def _buildings(problem: Problem) -> Integers:
    """Each room's building. The last, which position -1 finds, is that of no room."""
    numbered = {"": 0}
    return column([*(numbered.setdefault(r.building, len(numbered)) for r in problem.rooms), 0])
