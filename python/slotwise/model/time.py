"""A time on the clock: some days, a start, an end and some weeks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from slotwise.errors import InputError
from slotwise.limits import LIMITS, MAX_CLOCK
from slotwise.model import fields
from slotwise.wording import plural


@dataclass(frozen=True)
class Time:
    """When something meets: `Time(["Mon", "Wed"], "9:00", "9:50", weeks=range(1, 8))`.

    Attributes:
        days: Names from the week's days. Several make a meeting pattern.
        start, end: Minutes after midnight. Either may be given as `"9:30"`.
        weeks: Weeks of the term, from 1. None at all stands for every week.
    """

    days: tuple[str, ...]
    start: int
    end: int
    weeks: tuple[int, ...] = ()

    if TYPE_CHECKING:

        def __init__(
            self,
            days: str | Sequence[str],
            start: int | str,
            end: int | str,
            weeks: Sequence[int] = (),
        ) -> None: ...

    def __post_init__(self) -> None:
        fields.settle(
            self,
            days=fields.names(self.days, "a time's days"),
            start=minutes_of(self.start, "a time's start"),
            end=minutes_of(self.end, "a time's end"),
            weeks=week_numbers(self.weeks, "a time's weeks"),
        )
        if not self.days:
            raise InputError("a time needs at least one day")
        if self.end <= self.start:
            raise InputError(f"the time {self} must end after it starts")

    def __str__(self) -> str:
        weeks = f", {weeks_text(self.weeks)}" if self.weeks else ""
        return f"{'/'.join(self.days)} {clock_text(self.start)}-{clock_text(self.end)}{weeks}"


def minutes_of(clock: object, what: str) -> int:
    """Minutes after midnight, from that number or from `"9:30"`."""
    if not isinstance(clock, str):
        return fields.whole(clock, what, 0, MAX_CLOCK)
    hours, _, minutes = clock.strip().partition(":")
    if not (hours.isdecimal() and len(hours) <= 2 and minutes.isdecimal() and len(minutes) == 2):
        raise InputError(f"{what} must be a time such as '9:30', not {clock!r:.40}")
    return 60 * int(hours) + fields.whole(int(minutes), f"{what}: the minutes", 0, 59)


def clock_text(minutes: int) -> str:
    """Minutes after midnight as `09:30`."""
    return f"{minutes // 60:02}:{minutes % 60:02}"


def week_numbers(weeks: object, what: str) -> tuple[int, ...]:
    """Distinct week numbers, in order."""
    each = fields.listed(weeks, what)
    return tuple(sorted({fields.whole(week, what, 1, LIMITS["weeks"]) for week in each}))


def weeks_text(weeks: Sequence[int]) -> str:
    """Week numbers as `weeks 1-6, 8`."""
    firsts = [week for week in weeks if week - 1 not in weeks]
    lasts = [week for week in weeks if week + 1 not in weeks]
    runs = (f"{a}-{b}" if b > a else str(a) for a, b in zip(firsts, lasts, strict=True))
    return f"{plural(len(weeks), 'week')} {', '.join(runs)}"
