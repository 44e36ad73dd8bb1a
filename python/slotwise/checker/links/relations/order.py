"""Links on which event comes first."""

import numpy as np

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Out of order in the term", "first meet in that order in the term")
def earlier_in_term(pairs: Pairs, amount: Integers) -> Flags:
    a, b = (side.weeks & (~side.weeks + np.uint64(1)) for side in (pairs.a, pairs.b))  # Lowest bit.
    return np.where(a == b, earlier_in_week.passes(pairs, amount), a < b)


@link("Out of order in the week", "come in that order in the week")
def earlier_in_week(pairs: Pairs, _: Integers) -> Flags:
    days_later = pairs.by_days(lambda a, b: b[0] - a[0])
    return np.where(days_later == 0, pairs.a.end <= pairs.b.start, days_later > 0)


@link("Out of order in the day", "come in that order if they are on one day")
def earlier_in_day(pairs: Pairs, _: Integers) -> Flags:
    passes: Flags = ~pairs.meet | (pairs.a.end <= pairs.b.start)
    return passes
