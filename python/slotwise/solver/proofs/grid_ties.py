"""The rules between events, as far as the grid can hold them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from slotwise.checker.bookings import Holdings
from slotwise.checker.columns import Flags, Integers, column, flattened, ranges
from slotwise.checker.rules.clashes import basket_numbers
from slotwise.model import Link, Problem
from slotwise.model.arrays import Lists
from slotwise.solver.options import Options


def hard_attendance(options: Options, present: Flags) -> Holdings:
    """Who may not clash. Of a basket, each attendee keeps one event."""
    if options.problem.clash_cost is not None:
        return Holdings(column(()), column(()))
    event, holder = options.people.attendance
    baskets = basket_numbers(options.problem)
    if (baskets != np.arange(len(baskets))).any():
        event, holder = event[present[event]], holder[present[event]]
        _, kept = np.unique(baskets[event] << 32 | holder, return_index=True)
        event, holder = event[kept], holder[kept]
    return Holdings(event, holder)


def keeping_apart(options: Options, parting: Sequence[Link]) -> Holdings:
    """The teachers; then, like further teachers, links and the parts of divided rooms."""
    problem, teaching = options.problem, options.people.teachers.holdings
    link, linked = flattened([each.events for each in parting], problem.event_index)
    events, holders = [teaching.event, linked], [teaching.holder, link + len(problem.teachers)]
    wholes: dict[str, int] = {}
    for index, room in enumerate(problem.rooms):
        for part in problem.room_leaves[room.name] if room.parts else ():
            wholes[part] = wholes.get(part, 1 << problem.room_index[part]) | 1 << index
    for number, rooms in enumerate(wholes.values(), len(problem.teachers) + len(parting)):
        events.append(column(at for at, own in enumerate(options.rooms) if not own & ~rooms))
        holders.append(np.full_like(events[-1], number))
    return Holdings(np.concatenate(events), np.concatenate(holders))


def piece_lists(holdings: Holdings, pieces: Integers) -> Lists:
    """Each piece's holders."""
    counts, firsts = pieces[holdings.event], (np.cumsum(pieces) - pieces)[holdings.event]
    keys = np.sort(ranges(firsts, counts) << 32 | np.repeat(holdings.holder, counts))
    bounds = np.searchsorted(keys >> 32, np.arange(pieces.sum() + 1))
    return Lists(bounds.astype(np.uint32), (keys & 0xFFFF_FFFF).astype(np.uint32))


def series_numbers(
    problem: Problem, links: Sequence[Link], pieces: Integers
) -> tuple[Integers, list[Link]]:
    """Each event's series, and the links that became one. An event can be in only one."""
    numbered: dict[str | None, int] = {None: -1}
    series = [numbered.setdefault(event.series, len(numbered) - 1) for event in problem.events]
    used: list[Link] = []
    for link in links:
        if link.kind == "different_days" or (link.kind == "min_days_apart" and link.amount):
            free = [
                at for at in map(problem.event_index.__getitem__, link.events) if series[at] < 0
            ]
            for index in free:
                series[index] = len(numbered) + len(used)
            used.append(link)
    own = len(numbered) + len(used) + np.arange(len(series))
    return np.where((column(series) < 0) & (pieces > 1), own, series), used


def ordered_pieces(problem: Problem, links: Sequence[Link], pieces: Integers) -> NDArray[np.uint32]:
    """An event's first piece stands for its first day."""
    names = [(earlier, event.name) for event in problem.events for earlier in event.after]
    names += [pair for link in links for pair in pairwise(link.events)]
    pairs = flattened(names, problem.event_index)[1].reshape(-1, 2)
    pairs = pairs[(pieces[pairs] > 0).all(axis=1) & (pairs[:, 0] != pairs[:, 1])]
    firsts: NDArray[np.uint32] = (np.cumsum(pieces) - pieces)[np.unique(pairs, axis=0)].astype(
        np.uint32
    )
    return firsts
