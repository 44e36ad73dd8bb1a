"""A faculty's week, and its periods as bits: one for each slot of an odd and of an even week."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from slotwise.model import Time, Week

MINUTES = 50
_STARTS = (510, 565, 630, 685, 740, 795, 850, 915, 970)
_USUAL = [(start, start + MINUTES) for start in _STARTS]
WEEK = Week.of_bells(
    dict.fromkeys(["Mon", "Tue", "Wed", "Thu"], _USUAL) | {"Fri": [*_USUAL[:6], (860, 905)]},
    weeks=12,
)
ODD, EVEN = tuple(range(1, 13, 2)), tuple(range(2, 13, 2))
# One of these two periods is left free for lunch.
LUNCH = (4, 5)
LUNCH_WINDOW = Time(WEEK.days, _USUAL[LUNCH[0]][0], _USUAL[LUNCH[1]][1])
PATTERNS: dict[str, list[tuple[int, ...]]] = {
    "MWF": [(0, 2, 4)],
    "TTh": [(1, 3), (0, 2)],
    "": [(day,) for day in range(5)],
}


class Option(NamedTuple):
    """A time, and the moments that it takes."""

    time: Time
    moments: int


def moments(slots: Iterable[int], weeks: Sequence[int] = ()) -> int:
    """The bits of some slots."""
    one_week = sum(1 << slot for slot in slots)
    return one_week * (weeks != EVEN) | (one_week << WEEK.slots) * (weeks != ODD)


@cache
def options(length: int, pattern: str, weeks: tuple[int, ...]) -> list[Option]:
    """Every time of so many periods. The days of a pattern must have the same bells."""
    found = []
    for days in PATTERNS[pattern]:
        for period in range(WEEK.periods - length + 1):
            firsts = [day * WEEK.periods + period for day in days]
            slots = [first + later for first in firsts for later in range(length)]
            each = [WEEK.time_at(first, length) for first in firsts]
            if len({(t.start, t.end) for t in each}) == 1 and {*slots}.isdisjoint(WEEK.closed):
                time = Time([WEEK.days[day] for day in days], each[0].start, each[0].end, weeks)
                found.append(Option(time, moments(slots, weeks)))
    return found


_FIRST_LUNCHES = moments(range(LUNCH[0], WEEK.slots, WEEK.periods))


def leaves_lunch(taken: int, wanted: int) -> bool:
    """Whether the `wanted` moments take no day's last free lunch period."""
    both = taken | wanted
    return not both & both >> 1 & (wanted | wanted >> 1) & _FIRST_LUNCHES


def whole_days(days: Iterable[str]) -> int:
    """The moments of some days."""
    firsts = (WEEK.day_index[day] * WEEK.periods for day in days)
    return moments(first + period for first in firsts for period in range(WEEK.periods))
