"""A timetable as columns of numbers, which the rules read."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Integers, Words, column, ranges
from slotwise.limits import MAX_CLOCK
from slotwise.model import Time, Timetable
from slotwise.wording import joined

# `day * DAY + minute` puts the whole week on one axis.
DAY = MAX_CLOCK + 1


class Meetings(NamedTuple):
    """A row for each placed event on each of its days, by day, start, end and event."""

    event: Integers
    day: Integers
    start: Integers
    end: Integers
    weeks: Words


class LikeWeeks(NamedTuple):
    """Weeks in which the same events meet: their numbers, and the bit of the first."""

    numbers: tuple[int, ...]
    bit: np.uint64


class Placement:
    """Where and when each event is.

    Attributes:
        placed, room, start, end: For each event. An unplaced one has no hours, days or weeks.
        weeks: For each event, a word with a bit for each of its weeks.
        pattern: For each event, the position of its days in `patterns`.
        patterns: The distinct sets of days, as rising positions in the week.
    """

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.problem, self.times = timetable, timetable.problem, timetable.times
        self.placed = timetable.slots >= 0
        self.room = timetable.rooms.astype(np.int64)
        self._slots: dict[int, frozenset[int]] = {}

        # Events share a few times, so each is converted once.
        week, distinct = self.problem.week, {id(time): time for time in self.times}
        numbered: dict[tuple[int, ...], int] = {(): 0}
        rows, words = np.zeros((len(distinct), 3), np.int64), np.zeros(len(distinct), np.uint64)
        for row, time in enumerate(distinct.values()):
            if time:
                days = tuple(sorted(map(week.day_index.__getitem__, time.days)))
                rows[row] = time.start, time.end, numbered.setdefault(days, len(numbered))
                words[row] = sum(1 << number for number in week.weeks_of(time)) >> 1
        row_of = dict(zip(distinct, range(len(distinct)), strict=True))
        chosen = column(map(row_of.__getitem__, map(id, self.times)))
        self.start, self.end, self.pattern = rows.T[:, chosen]
        self.weeks, self.patterns = words[chosen], list(numbered)

    @cached_property
    def meetings(self) -> Meetings:
        """Every meeting of the week."""
        sizes = column(map(len, self.patterns))
        counts, firsts = sizes[self.pattern], (np.cumsum(sizes) - sizes)[self.pattern]
        event = np.repeat(np.arange(len(counts)), counts)
        day = column(chain.from_iterable(self.patterns))[ranges(firsts, counts)]
        order = np.argsort((day * DAY + self.start[event]) * DAY + self.end[event], kind="stable")
        event = event[order]
        return Meetings(event, day[order], self.start[event], self.end[event], self.weeks[event])

    @cached_property
    def like_weeks(self) -> list[LikeWeeks]:
        """The term's weeks, in groups that need be judged only once."""
        words = list(Counter(self.weeks.tolist()))
        groups: dict[tuple[int, ...], list[int]] = {}
        for bit in range(self.problem.week.weeks):
            groups.setdefault(tuple(word >> bit & 1 for word in words), []).append(bit + 1)
        return [LikeWeeks(tuple(each), np.uint64(1 << each[0] - 1)) for each in groups.values()]

    def slots_of(self, time: Time) -> frozenset[int]:
        """The slots that one of `times` touches."""
        if id(time) not in self._slots:
            self._slots[id(time)] = frozenset(self.problem.week.slots_of(time))
        return self._slots[id(time)]

    def names(self, events: Iterable[int]) -> tuple[str, ...]:
        """The events' names."""
        return tuple(self.problem.events[event].name for event in events)

    def when(self, event: int) -> str:
        """A placed event's time. Where slots say everything, its first slot is enough."""
        if self.problem.extensions:
            return str(self.times[event])
        return self.problem.week.label(int(self.timetable.slots[event]))

    def told(self, events: Sequence[int], *, with_rooms: bool = False) -> str:
        """Placed events with their times: `'Art' (Mon 09:00) and 'Law' (Mon 10:00)`."""
        parts = []
        for event, name in zip(events, self.names(events), strict=True):
            details, room = self.when(event), self.room[event]
            if with_rooms:
                details += f", in {self.problem.rooms[room].name!r}" if room >= 0 else ", no room"
            parts.append(f"{name!r} ({details})")
        return joined(parts)
