"""Limits on the number of classes in a day, or at once."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind
from slotwise.checker.places import DAY


def _classes(dates: Dates) -> Integers:
    return dates.total(np.ones_like(dates.event))


def _at_once(dates: Dates) -> Integers:
    begins, ends = dates.date * DAY + dates.begins, dates.date * DAY + dates.ends
    over = np.searchsorted(np.sort(ends), begins, side="right")
    return dates.greatest(np.arange(1, len(begins) + 1) - over)


MAX_DAILY_CLASSES = LimitKind(
    "max_daily_classes",
    _classes,
    title="Too many classes in a day",
    asks="have at most {n} a day",
    noun="class",
)
MIN_DAILY_CLASSES = LimitKind(
    "min_daily_classes",
    _classes,
    title="Too few classes in a day",
    asks="have at least {n} on a day with any",
    noun="class",
    bound="least",
    mendable=True,
)
MAX_AT_ONCE = LimitKind(
    "max_at_once",
    _at_once,
    title="Too many classes at once",
    asks="have at most {n} at once",
    noun="class",
)
