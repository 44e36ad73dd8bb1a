"""Links and limits. Only those that the planted timetable keeps may be hard."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random

from slotwise.generator.university.catalogue import Class, Offering
from slotwise.generator.university.patterns import WEEK
from slotwise.model import Limit, Link

WEIGHTS = (5, 10, 20)
STATED_SHARE = 0.2


def draw_links(catalogue: Sequence[Offering], rng: Random) -> Iterator[Link]:
    """A class never clashes with its ancestors. Other links are stated for some pairs."""
    for offering in catalogue:
        for each in offering.classes:
            if each.parent:
                yield Link("same_attendees", [other.name for other in each.lineage])
        pairs = [(each.parent, each) for each in offering.classes if each.parent]
        pairs += [(a, b) for a, b in pairwise(offering.classes) if a.activity == b.activity]
        for first, second in pairs:
            if rng.random() < STATED_SHARE:
                kind, holds = rng.choice(_wishes(first, second))
                weight = None if holds and rng.random() < 0.5 else rng.choice(WEIGHTS)
                yield Link(kind, [first.name, second.name], weight=weight)


def draw_limits(classes: Sequence[Class], rng: Random) -> Iterator[Limit]:
    """Some teachers come in on no more days than are planted. All would keep their days short."""
    days: dict[str, set[str]] = defaultdict(set)
    for each in classes:
        days[each.teacher].update(each.planted.time.days)
    for teacher, used in days.items():
        if len(used) < len(WEEK.days) and rng.random() < STATED_SHARE:
            yield Limit("max_days", len(used), teachers=[teacher])
    # These costs need no rounding, so an ITC-2019 file can hold them.
    yield Limit("max_daily_load", 4 * 60, every="teachers", weight=WEEK.weeks, unit=5)
    yield Limit("max_block", 3 * 60, every="teachers", pause=15, weight=WEEK.weeks)


def _wishes(first: Class, second: Class) -> list[tuple[str, bool]]:
    """The links that might be asked of two classes, and whether each holds as planted."""
    a, b = first.planted.time, second.planted.time
    apart = "different_days", {*a.days}.isdisjoint(b.days)
    if second.parent is first:
        first_a, first_b = ((WEEK.weeks_of(t)[0], WEEK.day_index[t.days[0]]) for t in (a, b))
        return [apart, ("earlier_in_term", (first_a, a.end) <= (first_b, b.start))]
    return [
        apart,
        ("same_days", a.days == b.days),
        ("same_room", first.room == second.room),
        ("no_overlap", not first.planted.moments & second.planted.moments),
    ]
