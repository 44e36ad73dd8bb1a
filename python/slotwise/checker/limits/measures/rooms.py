"""The limit on the number of different rooms."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _new_rooms(dates: Dates) -> Integers:
    """For each date, the rooms that its set has not used on an earlier one."""
    keys = dates.set[dates.date] * (len(dates.problem.rooms) + 1) + dates.room
    _, first_uses = np.unique(keys, return_index=True)
    return dates.total(dates.room[first_uses] >= 0, first_uses)


MAX_ROOMS = LimitKind(
    "max_rooms",
    _new_rooms,
    title="Too many different rooms",
    asks="use at most {n}",
    noun="room",
    over="term",
    found="uses {x}",
    by_room=True,
)
