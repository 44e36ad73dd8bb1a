"""The hard rules between two events, and which of their spots those rule out."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slotwise.checker import links
from slotwise.checker.bookings import Holdings
from slotwise.checker.columns import Flags, Integers, column, flattened, ranges
from slotwise.checker.pairs import Pairs
from slotwise.checker.rules.clashes import basket_numbers
from slotwise.model import Link
from slotwise.solver.options.own import ANY_ROOM, Options, Spots

# Two people's events are tied as by this link.
ATTENDING = Link("same_attendees", ())


class Tie(NamedTuple):
    """A rule between an event and some others.

    Attributes:
        rule: "teacher", "student", "room", "order", "same_day", "basket" or "link".
        link: The link, or one that says the same.
        leads: Whether the event is listed before the others.
    """

    rule: str
    link: Link
    others: Integers
    leads: bool = True


class Ties:
    """The ties of a problem's events. With `stated_only`, slotwise's own defaults are left out."""

    def __init__(self, options: Options, *, stated_only: bool) -> None:
        self.options, self.problem = options, options.problem
        self._links: dict[str, list[tuple[str, Link]]] = defaultdict(list)
        hard = (link for link in self.problem.links if link.weight is None)
        stated = (("link", link) for link in hard if not (stated_only and link.assumed))
        for rule, link in (*self._own_links(), *stated):
            for name in link.events:
                self._links[name].append((rule, link))
        self._teaching = _Sharing(options.people.teachers.holdings)
        hard_clashes = self.problem.clash_cost is None
        self._attending = _Sharing(options.people.attendance) if hard_clashes else None

    def of(self, event: int) -> list[Tie]:
        """An event's ties, the one by rooms last."""
        ties = [Tie("teacher", ATTENDING, self._teaching.others(event))]
        if self._attending:
            others, baskets = self._attending.others(event), basket_numbers(self.problem)
            ties.append(Tie("student", ATTENDING, others[baskets[others] != baskets[event]]))
        name = self.problem.events[event].name
        for rule, link in self._links.get(name, ()):
            at, listed = link.events.index(name), column(map(self._position, link.events))
            before, after = listed[:at], listed[at + 1 :]
            if links.kinds()[link.kind].neighbours:
                before, after = before[-1:], after[:1]
            ties += [Tie(rule, link, before, leads=False), Tie(rule, link, after)]
        everything_else = np.delete(np.arange(len(self.problem.events)), event)
        return [tie for tie in (*ties, Tie("room", ATTENDING, everything_else)) if len(tie.others)]

    def shared(self, rule: str, first: int, second: int) -> Integers:
        """The teachers, or for "student" the attendees, whom two events have in common."""
        sharing = self._attending if rule == "student" else self._teaching
        assert sharing
        return np.intersect1d(sharing.holders(first), sharing.holders(second))

    def conflicts(self, tie: Tie, ours: Spots, theirs: Spots) -> tuple[Integers, Integers]:
        """The rows of our event's spots, and of the others' spots, that break a tie together."""
        if tie.rule == "room":
            rows, columns = self._in_one_room(ours.room, theirs.room)
        else:
            is_tied = np.zeros(len(self.problem.events), dtype=bool)
            is_tied[tie.others] = True
            rows, columns = _every_pair(
                np.arange(len(ours.time)), np.flatnonzero(is_tied[theirs.event])
            )
        if not len(rows):
            return rows, columns
        is_used = np.zeros(len(theirs.time), dtype=bool)
        is_used[columns] = True
        both = rows, (np.cumsum(is_used) - 1 + len(ours.time))[columns]
        places = self.options.places(Spots.joined([ours, theirs.at(np.flatnonzero(is_used))]))
        pairs = Pairs(places, *(both if tie.leads else both[::-1]))
        kind = links.kinds()["no_overlap" if tie.rule == "room" else tie.link.kind]
        fails = ~kind.passes(pairs, np.full(len(rows), tie.link.amount))
        # With no room there is no travel, which is the best case; other links have none.
        if kind.by_room and kind.name != ATTENDING.kind:
            fails &= (ours.room[rows] != ANY_ROOM) & (theirs.room[columns] != ANY_ROOM)
        return rows[fails], columns[fails]

    def _in_one_room(self, ours: Integers, theirs: Integers) -> tuple[Integers, Integers]:
        parts = [(column(()), column(()))]
        for room in np.unique(ours[ours >= 0]).tolist():
            sharing = np.flatnonzero(self._shares[room][theirs])
            parts.append(_every_pair(np.flatnonzero(ours == room), sharing))
        rows, columns = map(np.concatenate, zip(*parts, strict=True))
        return rows, columns

    @cached_property
    def _shares(self) -> Flags:
        """Rooms by rooms: whether they have a part in common. No room and any room have none."""
        problem, count = self.problem, len(self.problem.rooms)
        parts = [problem.room_leaves[room.name] for room in problem.rooms]
        whole, part = flattened(parts, problem.room_index)
        shares = np.eye(count, count + 2, dtype=bool)
        for divided in np.unique(part[whole != part]).tolist():
            shares[np.ix_(whole[part == divided], whole[part == divided])] = True
        return shares

    def _own_links(self) -> Iterator[tuple[str, Link]]:
        series, baskets = defaultdict(list), defaultdict(list)
        for event in self.problem.events:
            for earlier in event.after:
                yield "order", Link("earlier_in_week", (earlier, event.name))
            if event.series is not None:
                series[event.series].append(event.name)
            if event.basket is not None:
                baskets[event.basket].append(event.name)
        yield from (("same_day", Link("different_days", names)) for names in series.values())
        for basket, names in baskets.items():
            yield "basket", Link("same_time", names, label=f"basket {basket!r}")

    def _position(self, name: str) -> int:
        return self.problem.event_index[name]


class _Sharing:
    """Finds the events that have a holder in common."""

    def __init__(self, holdings: Holdings) -> None:
        self._by_event = np.sort(holdings.event << 32 | holdings.holder)
        self._by_holder = np.sort(holdings.holder << 32 | holdings.event)

    def holders(self, event: int) -> Integers:
        return _under(self._by_event, column([event]))

    def others(self, event: int) -> Integers:
        events = np.unique(_under(self._by_holder, self.holders(event)))
        values: Integers = events[events != event]
        return values


def _under(keys: Integers, firsts: Integers) -> Integers:
    """The low halves of the sorted keys whose high half is one of `firsts`."""
    low, high = np.searchsorted(keys, firsts << 32), np.searchsorted(keys, firsts + 1 << 32)
    return keys[ranges(low, high - low)] & 0xFFFF_FFFF


def _every_pair(rows: Integers, columns: Integers) -> tuple[Integers, Integers]:
    return np.repeat(rows, len(columns)), np.tile(columns, len(rows))
