"""Links on the time of day, on whatever days."""

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Not at the same time", "start together, on the same days")
def same_time(pairs: Pairs, _: Integers) -> Flags:
    passes: Flags = (pairs.a.start == pairs.b.start) & (pairs.a.pattern == pairs.b.pattern)
    return passes


@link("Not starting at the same hour", "start at the same time of day")
def same_start(pairs: Pairs, _: Integers) -> Flags:
    passes: Flags = pairs.a.start == pairs.b.start
    return passes


@link("Not in the same hours", "be in the same hours of the day")
def same_hours(pairs: Pairs, _: Integers) -> Flags:
    a, b = pairs.a, pairs.b
    a_holds_b: Flags = (a.start <= b.start) & (b.end <= a.end)
    b_holds_a: Flags = (b.start <= a.start) & (a.end <= b.end)
    return a_holds_b | b_holds_a


@link("Not in different hours", "be in different hours of the day")
def different_hours(pairs: Pairs, _: Integers) -> Flags:
    return pairs.gap >= 0
