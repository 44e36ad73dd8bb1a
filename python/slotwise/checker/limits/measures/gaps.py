"""Limits on idle time between classes."""

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _gaps(dates: Dates) -> Integers:
    return dates.total(dates.idle_before * ~dates.is_first)


MAX_DAILY_GAPS = LimitKind(
    "max_daily_gaps",
    _gaps,
    title="Gaps in a day",
    asks="have at most {n} of gaps a day",
    mendable=True,
)
MAX_WEEKLY_GAPS = MAX_DAILY_GAPS._replace(
    name="max_weekly_gaps",
    title="Gaps in a week",
    asks="have at most {n} of gaps a week",
    over="week",
)
