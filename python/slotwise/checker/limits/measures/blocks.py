"""Limits on blocks: classes in a row, with no more than a pause between them."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _first_rows(dates: Dates) -> Integers:
    """The row with which each block begins."""
    after_a_break = dates.start > dates.latest_before(dates.end) + dates.pause[dates.date]
    return np.flatnonzero(dates.is_first | after_a_break)


def _minutes_over(dates: Dates) -> Integers:
    first = _first_rows(dates)
    over = np.add.reduceat(dates.busy, first) - dates.amount[dates.date[first]]
    return dates.total(np.maximum(over, 0), first)


def _long_blocks(dates: Dates) -> Integers:
    first = _first_rows(dates)
    minutes = np.maximum.reduceat(dates.end, first) - dates.start[first]
    several = np.diff(first, append=len(dates.event)) > 1
    return dates.total(several & (minutes > dates.amount[dates.date[first]]), first)


def _breaks(dates: Dates) -> Integers:
    first = _first_rows(dates)
    return dates.total(~dates.is_first[first], first)


MAX_RUN = LimitKind(
    "max_run",
    _minutes_over,
    title="Too many hours in a row",
    asks="have at most {n} of classes in a row",
    bound="none",
    found="has {x} more",
)
MAX_BLOCK = LimitKind(
    "max_block",
    _long_blocks,
    title="Too long a block of classes",
    asks="have no block of classes that lasts over {n}",
    bound="none",
    found="has {x} that long",
    value_noun="block",
)
MAX_BREAKS = LimitKind(
    "max_breaks",
    _breaks,
    title="Too many breaks in a day",
    asks="have at most {n} a day",
    noun="break",
    mendable=True,
)
