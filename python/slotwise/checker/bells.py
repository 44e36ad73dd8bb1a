"""The week's slots on the clock."""

from typing import NamedTuple

import numpy as np

from slotwise.checker.columns import Flags, Integers, column
from slotwise.checker.places import DAY
from slotwise.checker.remembered import per_problem
from slotwise.model import Problem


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
