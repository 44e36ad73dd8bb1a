"""The minutes between rooms."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from slotwise.checker.remembered import per_problem
from slotwise.model import Problem


@per_problem
def travel_minutes(problem: Problem) -> NDArray[np.int32]:
    """Rooms by rooms. The last row and column, which position -1 finds, stand for no room."""
    minutes = np.zeros((len(problem.rooms) + 1,) * 2, dtype=np.int32)
    inside = defaultdict(list)
    for index, room in enumerate(problem.rooms):
        if room.building:
            inside[room.building].append(index)
    for way in problem.travel:
        if way.first in inside and way.second in inside:
            minutes[np.ix_(inside[way.first], inside[way.second])] = way.minutes
            minutes[np.ix_(inside[way.second], inside[way.first])] = way.minutes
    for way in problem.travel:
        first, second = problem.room_index.get(way.first), problem.room_index.get(way.second)
        if first is not None and second is not None:
            minutes[first, second] = minutes[second, first] = way.minutes
    np.fill_diagonal(minutes, 0)
    return minutes
