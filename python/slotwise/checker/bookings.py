"""Who or what is taken up when. Memory follows the enrolments, not students times slots."""

import weakref
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from slotwise.model import Timetable

Integers = NDArray[np.int64]


class Holders:
    """Things that can be in only one event at a time, such as students, teachers or rooms.

    Attributes:
        counts: How many each event holds.
        positions: Those of each event in turn, as positions in `names`.
    """

    def __init__(self, names: Sequence[str], held: Sequence[Sequence[str]]) -> None:
        position = dict(zip(names, range(len(names)), strict=True))
        self.names = names
        self.counts = np.fromiter(map(len, held), np.int64)
        self.positions = np.fromiter(map(position.__getitem__, chain.from_iterable(held)), np.int32)


# Looking up students' names is half the work of a check, so it is done once for each problem.
# The key is the problem's id, because hashing a problem would take as long again.
_students_of: dict[int, Holders] = {}


class Bookings:
    """A row for each placed event and each of its holders, sorted by holder and then by start.

    Attributes:
        names: The holders' names.
        holders, events, starts, lengths: The columns. Lengths are cut at the end of the day.
    """

    def __init__(self, holders: Holders, starts: Integers, ends: Integers) -> None:
        """Book each event's holders from its start until its end. A negative start books none."""
        in_order = np.argsort(starts, kind="stable")
        # Sorting one packed key is several times quicker than sorting rows.
        keys = holders.positions.astype(np.int64) << 32
        keys |= np.repeat(np.argsort(in_order), holders.counts)
        keys = keys[np.repeat(starts >= 0, holders.counts)]
        keys.sort()
        self.names = holders.names
        self.holders = keys >> 32
        self.events = in_order[keys & 0xFFFF_FFFF]
        self.starts = starts[self.events]
        self.lengths = (ends - starts)[self.events]

    def overlaps(self) -> Iterator[tuple[int, int, tuple[str, ...]]]:
        """Yield two events and the holders for whom the second begins before the first ends.

        Three events at once give two pairs, not three, which keeps the work linear.
        """
        begins = (self.holders << 32) + self.starts
        ends = begins + self.lengths
        if (begins[1:] >= ends[:-1]).all():
            return
        reach = np.maximum.accumulate(ends)
        late = np.flatnonzero(begins[1:] < reach[:-1]) + 1
        # The first row to reach that far is the one still running.
        running = np.searchsorted(reach, reach[late - 1])
        pairs = self.events[running] << 32 | self.events[late]
        order = np.argsort(pairs, kind="stable")
        pairs, holders = pairs[order], self.holders[late[order]]
        for low, high in pairwise(chain(run_starts(pairs), [len(pairs)])):
            first, second = divmod(int(pairs[low]), 2**32)
            yield first, second, tuple(self.names[holder] for holder in holders[low:high])


def run_starts(values: Integers) -> Integers:
    """Where each run of equal values begins."""
    is_first = np.ones(len(values), dtype=bool)
    is_first[1:] = values[1:] != values[:-1]
    return np.flatnonzero(is_first)


def filled_slots(timetable: Timetable) -> list[range]:
    """The slots that each event fills: none if it is unplaced."""
    return list(map(range, timetable.slots.tolist(), _ends(timetable).tolist()))


def book(timetable: Timetable, holders: Holders) -> Bookings:
    """Book each event's holders for as long as it lasts."""
    return Bookings(holders, timetable.slots.astype(np.int64), _ends(timetable))


def student_bookings(timetable: Timetable) -> Bookings:
    """Where every student has to be."""
    problem = timetable.problem
    if id(problem) not in _students_of:
        weakref.finalize(problem, _students_of.pop, id(problem), None)
        enrolled = [event.students for event in problem.events]
        _students_of[id(problem)] = Holders(problem.students, enrolled)
    return book(timetable, _students_of[id(problem)])


def _ends(timetable: Timetable) -> Integers:
    """An event that runs over is cut short, so that it does not reach into the next day."""
    starts, periods = timetable.slots, timetable.problem.week.periods
    lengths = np.array([event.length for event in timetable.problem.events], dtype=np.int64)
    return np.where(starts < 0, starts, starts + np.minimum(lengths, periods - starts % periods))
