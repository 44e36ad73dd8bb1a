"""When a room, a teacher or a cohort cannot be had."""

from slotwise.checker.placement import Placement
from slotwise.model import Cohort, Room, Teacher, Time


def absence(placement: Placement, holder: Room | Teacher | Cohort, time: Time) -> str | None:
    """An absence of the holder in which a time falls, in words; None if there is none."""
    week = placement.problem.week
    if holder.unavailable and (slots := placement.slots_of(time).intersection(holder.unavailable)):
        return week.label(min(slots))
    for busy in holder.busy:
        if (
            busy.start < time.end
            and time.start < busy.end
            and not set(busy.days).isdisjoint(time.days)
            and not set(week.weeks_of(busy)).isdisjoint(week.weeks_of(time))
        ):
            return week.told(busy)
    return None
