"""The limit on the length of a day."""

from slotwise.checker.columns import Integers
from slotwise.checker.limits.dates import Dates
from slotwise.checker.limits.kind import LimitKind


def _span(dates: Dates) -> Integers:
    return dates.greatest(dates.end) - dates.start[dates.first]


MAX_SPAN = LimitKind(
    "max_span",
    _span,
    title="Too long a day",
    asks="have at most {n} from a day's first class to the end of its last",
)
