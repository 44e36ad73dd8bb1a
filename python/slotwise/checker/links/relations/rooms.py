"""Links on rooms."""

import numpy as np

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.links.kind import link
from slotwise.checker.pairs import Pairs


@link("Not in the same room", "be in the same room", by_room=True)
def same_room(pairs: Pairs, _: Integers) -> Flags:
    return np.equal(pairs.a.room, pairs.b.room)


@link("Not in different rooms", "be in different rooms", by_room=True)
def different_rooms(pairs: Pairs, _: Integers) -> Flags:
    return np.not_equal(pairs.a.room, pairs.b.room)
