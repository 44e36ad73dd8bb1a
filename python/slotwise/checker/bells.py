"""The week's slots on the clock."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Flags, Integers, Words, column
from slotwise.checker.places import DAY
from slotwise.checker.remembered import per_problem
from slotwise.model import Problem, Week


class Bells(NamedTuple):
    """For each slot, its start and its end along the week, and whether it is open."""

    start: Integers
    end: Integers
    open: Flags


@per_problem
def bells(problem: Problem) -> Bells:
    """The problem's slots."""
    week = problem.week
    days = enumerate(week.spans)
    edges = column(day * DAY + edge for day, spans in days for span in spans for edge in span)
    is_open = np.ones(week.slots, dtype=bool)
    is_open[list(week.closed)] = False
    return Bells(edges[::2].copy(), edges[1::2].copy(), is_open)


def day_words(week: Week, slots: Iterable[int]) -> list[int]:
    """Some slots as a word for each day, with a bit for each period."""
    words = [0] * len(week.days)
    for slot in slots:
        words[slot // week.periods] |= 1 << slot % week.periods
    return words


@per_problem
def open_periods_of(problem: Problem) -> Words:
    """For each day, a word with a bit for each open period."""
    week = problem.week
    return np.array(day_words(week, set(range(week.slots)).difference(week.closed)), np.uint64)
