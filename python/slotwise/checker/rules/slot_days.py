"""The rules of `Weights` on an attendee's day, which is a word with a bit for each period."""

import numpy as np

from slotwise.checker.bells import open_periods_of
from slotwise.checker.columns import Flags, Integers, Words, run_starts, sums
from slotwise.checker.people import People
from slotwise.checker.placement import Placement

RULES = ("last_period", "three_in_a_row", "single_class", "idle_gap")
ONE = np.uint64(1)
EACH_BYTE = np.uint64(0x0101_0101_0101_0101)


def costs(placement: Placement, people: People) -> dict[str, int]:
    """Each rule's cost."""
    weeks, heads = placement.problem.week.weeks, people.attendees.heads
    weighted = weighted_counts(placement, people)
    return {rule: int(each @ heads) // weeks for rule, each in weighted.items()}


def weighted_counts(placement: Placement, people: People) -> dict[str, Integers]:
    """For each rule and attendee, the weight times the count over all dates."""
    problem, attendees = placement.problem, len(people.attendees.names)
    totals = {rule: np.zeros(attendees, dtype=np.int64) for rule in RULES}
    weights = {rule: weight for rule in RULES if (weight := getattr(problem.weights, rule))}
    if not weights:
        return totals
    meetings, bookings, days = placement.meetings, people.attending, len(problem.week.days)
    firsts = run_starts(bookings.holder * days + meetings.day[bookings.meeting])
    who, day = bookings.holder[firsts], meetings.day[bookings.meeting[firsts]]
    touched, open_periods = placement.touched, open_periods_of(problem)
    for weeks in placement.like_weeks:
        classes = np.where(meetings.weeks & weeks.bit, touched, np.uint64(0))
        busy = np.bitwise_or.reduceat(classes[bookings.meeting], firsts)
        for rule, weight in weights.items():
            counts = _count(rule, busy, open_periods, day)
            totals[rule] += weight * len(weeks.numbers) * sums(who, counts, attendees)
    return totals


def _count(rule: str, busy: Words, open_periods: Words, day: Integers) -> Integers | Flags:
    """How often each day breaks a rule."""
    if rule == "last_period":
        last_open = open_periods & ~(_fill_down(open_periods) >> ONE)
        last: Flags = np.not_equal(busy & last_open[day], 0)
        return last
    if rule == "three_in_a_row":
        return _count_bits(busy & busy >> ONE & busy >> np.uint64(2))
    if rule == "single_class":
        return np.not_equal(busy, 0) & np.equal(busy & (busy - ONE), 0)
    before_first_class = ~busy & (busy - ONE)
    return _count_bits(_fill_down(busy) & ~before_first_class & ~busy & open_periods[day])


def _fill_down(words: Words) -> Words:
    """Set every bit below the highest."""
    for shift in (1, 2, 4, 8, 16, 32):
        words = words | words >> np.uint64(shift)
    return words


def _count_bits(words: Words) -> Integers:
    """`np.bitwise_count`, which numpy 1 lacks: add up within pairs, nibbles and bytes."""
    for width, mask in ((1, 0x55), (2, 0x33), (4, 0x0F)):
        low = EACH_BYTE * np.uint64(mask)
        words = (words & low) + (words >> np.uint64(width) & low)
    return (words * EACH_BYTE >> np.uint64(56)).view(np.int64)
