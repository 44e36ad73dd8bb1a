"""Links on the days of the week."""

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Not on the same days", "be on the same days")
def same_days(pairs: Pairs, _: Integers) -> Flags:
    return pairs.by_days(lambda a, b: set(a) <= set(b) or set(b) <= set(a)) > 0


@link("Not on different days", "be on different days")
def different_days(pairs: Pairs, _: Integers) -> Flags:
    return pairs.first_shared_day < 0


@link("Too few days apart", "be at least {n} apart")
def min_days_apart(pairs: Pairs, days: Integers) -> Flags:
    nearest = pairs.by_days(lambda a, b: min(abs(x - y) for x in a for y in b))
    return ~pairs.share_a_week | (nearest >= days)


@link("Too many days apart", "be at most {n} apart")
def max_days_apart(pairs: Pairs, days: Integers) -> Flags:
    farthest = pairs.by_days(lambda a, b: max(a[-1] - b[0], b[-1] - a[0]))
    return ~pairs.share_a_week | (farthest <= days)
