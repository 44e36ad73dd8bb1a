"""What a file in `relations/` says of a kind of link."""

from collections.abc import Callable
from typing import NamedTuple

from slotwise.checker.columns import Flags, Integers
from slotwise.checker.pairs import Pairs

Test = Callable[[Pairs, Integers], Flags]


class LinkKind(NamedTuple):
    """A kind of link.

    Attributes:
        name: As in `LINKS`.
        passes: Whether each pair passes, given its link's amount.
        title: A heading for its cost.
        asks: What follows "events A and B must"; `{n}` is the amount.
        by_room: Whether messages give the events' rooms.
        neighbours: Whether only neighbours in the list are tested.
    """

    name: str
    passes: Test
    title: str
    asks: str
    by_room: bool
    neighbours: bool


def link(
    title: str, asks: str, *, by_room: bool = False, neighbours: bool = False
) -> Callable[[Test], LinkKind]:
    """Make a test into the kind of link that it is named after."""
    return lambda passes: LinkKind(passes.__name__, passes, title, asks, by_room, neighbours)
