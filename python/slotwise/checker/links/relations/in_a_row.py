"""Links on events that follow one another with no period between them."""

import numpy as np

from slotwise.checker.bells import bells
from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs, Side
from slotwise.checker.places import DAY


@link("Not straight after", "follow straight on, in that order", neighbours=True)
def straight_after(pairs: Pairs, minutes: Integers) -> Flags:
    return _follows(pairs, pairs.a, pairs.b, minutes)


@link("Not back to back", "be back to back")
def back_to_back(pairs: Pairs, minutes: Integers) -> Flags:
    return _follows(pairs, pairs.a, pairs.b, minutes) | _follows(pairs, pairs.b, pairs.a, minutes)


@link("On one day, but not back to back", "be back to back if they are on one day")
def back_to_back_if_same_day(pairs: Pairs, minutes: Integers) -> Flags:
    return ~pairs.meet | back_to_back.passes(pairs, minutes)


@link("A change of room in a row", "be in one room if they are back to back", by_room=True)
def same_room_if_back_to_back(pairs: Pairs, minutes: Integers) -> Flags:
    a, b = pairs.a.room, pairs.b.room
    return ~back_to_back.passes(pairs, minutes) | (a < 0) | (b < 0) | np.equal(a, b)


def _follows(pairs: Pairs, first: Side, second: Side, minutes: Integers) -> Flags:
    slots, midnight = bells(pairs.places.problem), pairs.first_shared_day * DAY
    following = np.searchsorted(slots.start[slots.open], midnight + first.end)
    its_end: Integers = np.append(slots.end[slots.open], np.iinfo(np.int64).max)[following]
    wait = second.start - first.end
    follows: Flags = (
        pairs.meet & (wait >= 0) & (wait <= minutes) & (its_end > midnight + second.start)
    )
    return follows
