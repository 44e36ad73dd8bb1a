"""Links on how far apart the events of one day are."""

import numpy as np

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Too far apart in a day", "lie within {n} if they are on one day")
def work_day(pairs: Pairs, minutes: Integers) -> Flags:
    span: Integers = np.maximum(pairs.a.end, pairs.b.end) - np.minimum(pairs.a.start, pairs.b.start)
    return ~pairs.meet | (span <= minutes)


@link("Too close together", "have at least {n} between them")
def min_gap(pairs: Pairs, minutes: Integers) -> Flags:
    return ~pairs.meet | (pairs.gap >= minutes)


@link("Too soon afterwards", "have at least {n} between them when they come in that order")
def gap_after(pairs: Pairs, minutes: Integers) -> Flags:
    wait = pairs.b.start - pairs.a.end
    passes: Flags = ~pairs.meet | (wait < 0) | (wait >= minutes)
    return passes
