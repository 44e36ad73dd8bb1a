"""Scores a timetable straight from the rules.

It reads the problem's own parts, never `Problem.arrays`, and shares no code with the search, so
that a fault in either shows up as a disagreement.
"""

from itertools import compress, islice

from slotwise.checker import hard, soft
from slotwise.checker.bookings import student_bookings
from slotwise.checker.report import MAX_LISTED, Report, Violation
from slotwise.checker.soft import Costs, event_costs
from slotwise.model import Timetable
from slotwise.model.fields import require_kind

__all__ = ["Report", "Violation", "check", "event_costs", "student_costs"]


def check(timetable: Timetable) -> Report:
    """Say which hard rules a timetable breaks, what it leaves out and what it costs."""
    require_kind(timetable, Timetable, "timetable")
    students = student_bookings(timetable)
    found = [list(islice(kind, MAX_LISTED + 1)) for kind in hard.violations(timetable, students)]
    costs = soft.day_costs(timetable.problem, students) | {"preference": event_costs(timetable)}
    unplaced = list(compress(timetable.problem.events, timetable.slots < 0))
    return Report(
        unplaced=len(unplaced),
        distance=sum(event.seats for event in unplaced),
        breakdown={rule: int(cost.sum()) for rule, cost in costs.items()},
        violations=tuple(violation for kind in found for violation in kind[:MAX_LISTED]),
        truncated=any(len(kind) > MAX_LISTED for kind in found),
    )


def student_costs(timetable: Timetable) -> dict[str, Costs]:
    """The weighted cost that each of `problem.students` bears, by rule.

    Preferences belong to events, not students: see `event_costs`.
    """
    return soft.day_costs(timetable.problem, student_bookings(timetable))
