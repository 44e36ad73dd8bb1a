"""A free time that floats within a window."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _missed(dates: Dates) -> Integers:
    after_the_last = dates.whole_day - dates.greatest(dates.ends)
    longest: Integers = np.maximum(dates.greatest(dates.idle_before), after_the_last)
    return (longest < dates.amount).astype(np.int64)


LUNCH = LimitKind(
    "lunch",
    _missed,
    title="No lunch break",
    asks="have {n} free for lunch",
    bound="none",
    found="has no such break",
    value_noun="day",
    in_window=True,
)
