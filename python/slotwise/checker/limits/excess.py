"""How far each set is past its limit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Integers, sums
from slotwise.checker.limits.counted import counted_meetings
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind
from slotwise.checker.limits.sets import Sets


class Judged(NamedTuple):
    """The sets in some like weeks. There is a row for each date, or else for each set.

    Attributes:
        weeks: The weeks' numbers; none where the term is judged as a whole.
    """

    weeks: tuple[int, ...]
    dates: Dates
    set: Integers
    value: Integers
    excess: Integers


def judged(kind: LimitKind, sets: Sets) -> Iterator[Judged]:
    """Measure the sets in each group of like weeks, or once for the term."""
    rows = counted_meetings(sets, in_window=kind.in_window)
    if kind.over == "term":
        yield _judge(kind, sets, (), Dates(sets, rows))
        return
    weeks_of_row = sets.places.meetings.weeks[rows.meeting]
    for weeks in sets.places.like_weeks:
        dates = Dates(sets, rows.where(weeks_of_row & weeks.bit != 0))
        yield _judge(kind, sets, weeks.numbers, dates)


def total_excess(kind: LimitKind, sets: Sets) -> Integers:
    """Each set's excess over the whole term."""
    total = np.zeros(len(sets), dtype=np.int64)
    for each in judged(kind, sets):
        total += max(len(each.weeks), 1) * sums(each.set, each.excess, len(sets))
    return total


def _judge(kind: LimitKind, sets: Sets, weeks: tuple[int, ...], dates: Dates) -> Judged:
    owner, value = dates.set, kind.measure(dates)
    if kind.over != "date":
        owner, value = np.arange(len(sets)), sums(owner, value, len(sets))
    amount = sets.amount[owner]
    excess = {"most": value - amount, "least": amount - value, "none": value}[kind.bound]
    return Judged(weeks, dates, owner, value, np.maximum(excess, 0))
