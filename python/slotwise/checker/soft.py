"""The soft rules, as `Weights` defines them. A student's day is a word with a bit per period."""

import numpy as np
from numpy.typing import NDArray

from slotwise.checker.bookings import Bookings, filled_slots, run_starts
from slotwise.model import Problem, Timetable, Week

Costs = NDArray[np.int64]
Words = NDArray[np.uint64]

ONE = np.uint64(1)
EACH_BYTE = np.uint64(0x0101_0101_0101_0101)
FIRST_BITS = np.array([2**count - 1 for count in range(65)], dtype=np.uint64)


def day_costs(problem: Problem, students: Bookings) -> dict[str, Costs]:
    """The weighted cost of each student's days, by rule."""
    week = problem.week
    days = students.starts // week.periods  # Several times quicker than `np.divmod`.
    periods = students.starts - days * week.periods
    firsts = run_starts(students.holders * len(week.days) + days)
    classes = FIRST_BITS[students.lengths] << periods.astype(np.uint64)
    busy = np.bitwise_or.reduceat(classes, firsts)
    who, day = students.holders[firsts], days[firsts]

    open_periods = _open_periods(week)
    last_open = open_periods & ~(_fill_down(open_periods) >> ONE)
    before_first_class = ~busy & (busy - ONE)
    between_classes = _fill_down(busy) & ~before_first_class & ~busy
    counts = {
        "last_period": busy & last_open[day] != 0,
        "three_in_a_row": _count_bits(busy & busy >> ONE & busy >> np.uint64(2)),
        "single_class": busy & (busy - ONE) == 0,
        "idle_gap": _count_bits(between_classes & open_periods[day]),
    }
    return {
        rule: getattr(problem.weights, rule)
        * np.bincount(who, count, len(problem.students)).astype(np.int64)
        for rule, count in counts.items()
    }


def event_costs(timetable: Timetable) -> Costs:
    """The weighted preference cost of each event; 0 for an unplaced one."""
    problem = timetable.problem
    costs = np.zeros(len(problem.events), dtype=np.int64)
    if not any(event.prefer or event.avoid for event in problem.events):
        return costs
    for index, slots in enumerate(filled_slots(timetable)):
        event = problem.events[index]
        if event.prefer or event.avoid:
            avoided = not frozenset(event.avoid).isdisjoint(slots)
            strays = bool(event.prefer) and not frozenset(event.prefer).issuperset(slots)
            costs[index] = (avoided + strays) * max(event.seats, 1) * problem.weights.preference
    return costs


def _open_periods(week: Week) -> Words:
    words = [2**week.periods - 1] * len(week.days)
    for slot in week.closed:
        day, period = divmod(slot, week.periods)
        words[day] -= 2**period
    return np.array(words, dtype=np.uint64)


def _fill_down(words: Words) -> Words:
    """Set every bit below the highest."""
    for shift in (1, 2, 4, 8, 16, 32):
        words = words | words >> np.uint64(shift)
    return words


def _count_bits(words: Words) -> Words:
    """`np.bitwise_count`, which numpy 1 lacks: add up within pairs, nibbles and bytes."""
    for width, mask in ((1, 0x55), (2, 0x33), (4, 0x0F)):
        low = EACH_BYTE * np.uint64(mask)
        words = (words & low) + (words >> np.uint64(width) & low)
    return words * EACH_BYTE >> np.uint64(56)
