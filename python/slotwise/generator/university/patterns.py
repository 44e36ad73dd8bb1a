"""The times that a university offers, and the moments that each one takes."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from slotwise.model import Time, Week

WEEK = Week(periods=11, start=8 * 60, weeks=14)
# The moments of a day, each of five minutes, with a margin for travel at either end.
STEP, MARGIN = 5, 30
DAY = (WEEK.periods * WEEK.minutes + 2 * MARGIN) // STEP
TERMS: dict[str, Sequence[int]] = {
    "whole": (),
    "odd": range(1, 15, 2),
    "even": range(2, 15, 2),
    "early": range(1, 8),
    "late": range(8, 15),
}
# Every other week is booked like one of these.
TYPICAL_WEEKS = (1, 2, 8, 9)
# The days, the minutes of a meeting, and the minutes from one start to the next.
PATTERNS: dict[str, tuple[list[tuple[str, ...]], int, int]] = {
    "3 x 50": ([("Mon", "Wed", "Fri")], 50, 60),
    "2 x 75": ([("Tue", "Thu"), ("Mon", "Wed")], 75, 90),
    "2 x 50": ([("Tue", "Thu"), ("Mon", "Wed"), ("Wed", "Fri")], 50, 60),
    "1 x 50": ([(day,) for day in WEEK.days], 50, 60),
    "1 x 110": ([(day,) for day in WEEK.days], 110, 60),
    "1 x 170": ([(day,) for day in WEEK.days], 170, 120),
}


class Option(NamedTuple):
    """A time and its cost. `padded` is its `moments` with time to cross the campus."""

    time: Time
    cost: int
    moments: int
    padded: int


@cache
def options(pattern: str, term: str) -> list[Option]:
    """Every time of a pattern. Early, late and Friday afternoon ones cost more."""
    day_sets, minutes, step = PATTERNS[pattern]
    last = WEEK.start + WEEK.periods * WEEK.minutes - minutes
    found = []
    for days in day_sets:
        for start in range(WEEK.start, last + 1, step):
            time = Time(days, start, start + minutes, TERMS[term])
            cost = 4 * (start < 9 * 60) + 8 * (time.end > 17 * 60)
            cost += 2 * ("Fri" in days and start >= 14 * 60)
            found.append(Option(time, cost, moments(time), moments(time, MARGIN)))
    return found


def moments(time: Time, margin: int = 0) -> int:
    """A bit for each five minutes of each day of the typical weeks."""
    first = (time.start - margin - WEEK.start + MARGIN) // STEP
    hours = (2 ** ((time.end - time.start + 2 * margin) // STEP) - 1) << first
    return sum(
        hours << DAY * (position * len(WEEK.days) + WEEK.day_index[day])
        for position, week in enumerate(TYPICAL_WEEKS)
        if week in WEEK.weeks_of(time)
        for day in time.days
    )
