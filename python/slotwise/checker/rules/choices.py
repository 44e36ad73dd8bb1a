"""What events pay for their own times and rooms."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.placement import Placement


def listed_costs(placement: Placement) -> dict[str, int]:
    """What the events list for their times and for their rooms, with the rooms' own costs."""
    problem, costs = placement.problem, {"time": 0, "room": 0}
    names = [*(room.name for room in problem.rooms), None]
    rows = zip(problem.events, placement.times, placement.room.tolist(), strict=True)
    for event, time, room in rows:
        if time is not None:
            costs["time"] += event.time_costs.get(time, 0)
            costs["room"] += event.room_costs.get(names[room], 0)
            if room >= 0 and (by_slot := problem.rooms[room].slot_costs):
                costs["room"] += sum(by_slot.get(slot, 0) for slot in placement.slots_of(time))
    return costs


def preference_costs(placement: Placement) -> Integers:
    """The weighted preference cost of each event; 0 for an unplaced one."""
    problem = placement.problem
    costs = np.zeros(len(problem.events), dtype=np.int64)
    for index, event in enumerate(problem.events):
        if (event.prefer or event.avoid) and (time := placement.times[index]):
            slots = placement.slots_of(time)
            avoided = not slots.isdisjoint(event.avoid)
            strays = bool(event.prefer) and not slots.issubset(event.prefer)
            seats = max(problem.seats[index], 1)
            costs[index] = (avoided + strays) * seats * problem.weights.preference
    return costs
