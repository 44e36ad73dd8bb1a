"""Links on the weeks of the term."""

import numpy as np

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Not in the same weeks", "be in the same weeks")
def same_weeks(pairs: Pairs, _: Integers) -> Flags:
    either = pairs.a.weeks | pairs.b.weeks
    passes: Flags = np.equal(either, pairs.a.weeks) | np.equal(either, pairs.b.weeks)
    return passes


@link("Not in different weeks", "be in different weeks")
def different_weeks(pairs: Pairs, _: Integers) -> Flags:
    return ~pairs.share_a_week
