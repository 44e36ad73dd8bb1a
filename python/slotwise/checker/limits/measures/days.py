"""Limits on the days of the week that are used."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _used(dates: Dates) -> Integers:
    return np.ones_like(dates.day)


MAX_DAYS = LimitKind(
    "max_days",
    _used,
    title="Too many days a week",
    asks="have classes on at most {n} a week",
    noun="day",
    over="term",
    found="has them on {x}",
)
MIN_DAYS = MAX_DAYS._replace(
    name="min_days",
    title="Too few days a week",
    asks="have classes on at least {n} a week",
    bound="least",
    mendable=True,
)
