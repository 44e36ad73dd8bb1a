"""Links on whether events overlap."""

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Not overlapping", "overlap")
def overlap(pairs: Pairs, _: Integers) -> Flags:
    return pairs.meet & (pairs.gap < 0)


@link("Overlapping", "not overlap")
def no_overlap(pairs: Pairs, _: Integers) -> Flags:
    return ~pairs.meet | (pairs.gap >= 0)


@link("Cannot both be attended", "leave time for one person to attend both", by_room=True)
def same_attendees(pairs: Pairs, _: Integers) -> Flags:
    return ~pairs.meet | (pairs.gap >= pairs.travel)
