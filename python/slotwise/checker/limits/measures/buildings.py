"""Limits on going from one building to another."""

import numpy as np

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _changes(dates: Dates) -> tuple[Integers, Integers]:
    """The rows before and after each change of building."""
    building, rows = dates.building, np.flatnonzero(dates.building)
    before, after = rows[:-1], rows[1:]
    changed = (dates.date[before] == dates.date[after]) & (building[before] != building[after])
    return before[changed], after[changed]


def _count(dates: Dates) -> Integers:
    _, after = _changes(dates)
    return dates.total(np.ones_like(after), after)


def _hurried(dates: Dates) -> Integers:
    before, after = _changes(dates)
    minutes = dates.start[after] - dates.end[before]
    return dates.total(minutes < dates.amount[dates.date[after]], after)


MAX_DAILY_BUILDING_CHANGES = LimitKind(
    "max_daily_building_changes",
    _count,
    title="Changes of building in a day",
    asks="have at most {n} of building a day",
    noun="change",
    by_room=True,
)
MAX_WEEKLY_BUILDING_CHANGES = MAX_DAILY_BUILDING_CHANGES._replace(
    name="max_weekly_building_changes",
    title="Changes of building in a week",
    asks="have at most {n} of building a week",
    over="week",
)
BUILDING_GAP = LimitKind(
    "building_gap",
    _hurried,
    title="Too little time to change building",
    asks="have at least {n} for each change of building",
    bound="none",
    found="has less for {x}",
    value_noun="change",
    by_room=True,
)
