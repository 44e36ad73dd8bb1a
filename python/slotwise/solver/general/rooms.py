"""The rooms that each event may take, and the travel between them."""

from collections import defaultdict
from typing import Any

import numpy as np

from slotwise.model import Event, Problem
from slotwise.solver.general.clock import Clock
from slotwise.solver.general.numbering import Numbering

NO_ROOM = -1


class Rooms:
    """Events' lists of rooms, each stated once however many events have it.

    Attributes:
        lists: Positions among the problem's rooms with their costs, cheapest then snuggest first.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.lists: Numbering[dict[str, list[int]]] = Numbering()
        self._public = {room.name: 0 for room in problem.rooms if not room.reserved}
        self._capacities = np.unique([room.capacity for room in problem.rooms])

    def of_event(self, event: Event, heads: int) -> int:
        """The position of an event's list, given the heads that attend whatever the sections."""
        need = 0 if event.overbook else max(event.size, heads)
        too_small = int(self._capacities.searchsorted(need))
        key = (id(event.rooms), event.room, event.features, too_small)
        return self.lists.number(key, self._list, event, need)

    def _list(self, event: Event, need: int) -> dict[str, list[int]]:
        problem, ranked = self._problem, []
        named = self._public if event.room is None else {event.room: 0}
        for name, cost in (event.room_costs or named).items():
            if event.room not in (None, name):
                continue
            if name is None:
                ranked.append((cost, 0, 0, NO_ROOM))
                continue
            room = problem.rooms[index := problem.room_index[name]]
            if room.capacity >= need and all(each in room.features for each in event.features):
                ranked.append((cost, room.capacity, len(room.features), index))
        ranked.sort()
        return {"items": [each[-1] for each in ranked], "costs": [each[0] for each in ranked]}


def room_specs(problem: Problem, clock: Clock) -> tuple[list[dict[str, Any]], list[list[int]]]:
    """Each room, and the minutes between their zones."""
    wholes = defaultdict(list)
    for index, room in enumerate(problem.rooms):
        for leaf in problem.room_leaves[room.name]:
            wholes[leaf].append(index)
    buildings = {"": 0}
    zones, travel = _zones(problem)
    specs = []
    for room, zone in zip(problem.rooms, zones, strict=True):
        within = [room]
        for each in within:
            within += [problem.rooms[problem.room_index[name]] for name in each.parts]
        closed = frozenset[int]().union(*(each.unavailable for each in within))
        overlapping = {other for leaf in problem.room_leaves[room.name] for other in wholes[leaf]}
        charges = dict(room.slot_costs).items()
        specs.append(
            {
                "capacity": room.capacity,
                "closed": clock.code_all(closed, (time for each in within for time in each.busy)),
                "charges": [(clock.code_all([slot])[0], cost) for slot, cost in charges],
                "overlapping": sorted(overlapping),
                "building": buildings.setdefault(room.building, len(buildings)),
                "zone": zone,
            }
        )
    return specs, travel


def _zones(problem: Problem) -> tuple[list[int], list[list[int]]]:
    """Rooms that are equally far from every room are one zone. Zone 0 is next to all."""
    count, index = len(problem.rooms), problem.room_index
    if not any(travel.minutes for travel in problem.travel):
        return [0] * count, [[0]]
    housed = defaultdict(list)
    for number, room in enumerate(problem.rooms):
        housed[room.building].append(number)
    # The last row and column stand for no room.
    minutes = np.zeros((count + 1, count + 1), dtype=np.int32)
    for travel in problem.travel:
        if travel.first in housed and travel.second in housed:
            first, second = housed[travel.first], housed[travel.second]
            minutes[np.ix_(first, second)] = minutes[np.ix_(second, first)] = travel.minutes
    for travel in problem.travel:
        if travel.first in index and travel.second in index:
            one, other = index[travel.first], index[travel.second]
            minutes[one, other] = minutes[other, one] = travel.minutes
    np.fill_diagonal(minutes, 0)
    firsts: Numbering[int] = Numbering()
    zones = [firsts.number(minutes[room].tobytes(), int, room) for room in (count, *range(count))]
    return zones[1:], minutes[np.ix_(firsts.items, firsts.items)].tolist()
