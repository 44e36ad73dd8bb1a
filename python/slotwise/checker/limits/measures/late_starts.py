"""Limits on days that do not begin with their first period."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _delay(dates: Dates) -> Integers:
    return dates.begins[dates.first]


def _is_late(dates: Dates) -> Integers:
    return np.sign(_delay(dates))


MAX_START_DELAY = LimitKind(
    "max_start_delay",
    _delay,
    title="Too late a start",
    asks="start at most {n} into the day",
    found="starts {x} into it",
    mendable=True,
)
MAX_LATE_STARTS = LimitKind(
    "max_late_starts",
    _is_late,
    title="Too many late starts",
    asks="have at most {n} a week",
    noun="late start",
    over="week",
    mendable=True,
)
