"""The grid of days and periods that events are placed on."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from slotwise.errors import InputError
from slotwise.limits import require_within
from slotwise.model import fields

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Week:
    """Days of equal periods. Slots count from 0, day by day: `day * periods + period`.

    Attributes:
        days: The days' names.
        periods: Periods in a day.
        start: When the first period begins, in minutes after midnight.
        minutes: The length of a period.
        closed: Slots in which nothing is taught: breaks, and the ends of shorter days.
    """

    days: Sequence[str] = WEEKDAYS[:5]
    periods: int = 9
    start: int = 9 * 60
    minutes: int = 60
    closed: Collection[int] = frozenset()

    def __post_init__(self) -> None:
        fields.settle(
            self,
            days=fields.names(self.days, "the week's days"),
            periods=fields.whole(self.periods, "periods a day", 1),
            start=fields.whole(self.start, "the week's start", 0, MINUTES_A_DAY - 1),
            minutes=fields.whole(self.minutes, "a period's minutes", 1, MINUTES_A_DAY),
            closed=fields.slots(self.closed, "the week's closed slots"),
        )
        if not self.days:
            raise InputError("a week needs at least one day")
        require_within("periods a day", self.periods)
        require_within("slots", self.slots)
        self.require_slots(self.closed, "the week's closed slots")

    @classmethod
    def grid(cls, days: int, periods: int) -> "Week":
        """A week of any shape, with names and clock times that fit it."""
        require_within("slots", fields.whole(days, "days", 1))
        periods = fields.whole(periods, "periods a day", 1)
        named = WEEKDAYS[:days] if days <= 7 else [f"Day {day + 1}" for day in range(days)]
        minutes = next((m for m in (60, 30, 15) if periods * m <= 15 * 60), 10)
        return cls(named, periods, minutes=minutes)

    @cached_property
    def slots(self) -> int:
        """The number of slots, closed ones included."""
        return len(self.days) * self.periods

    def day_of(self, slot: int) -> str:
        """The name of the slot's day."""
        return self.days[slot // self.periods]

    def clock(self, period: int) -> str:
        """When a period of the day begins, as `09:00`. One past the last is the day's end."""
        hours, minutes = divmod(self.start + period * self.minutes, 60)
        return f"{hours:02}:{minutes:02}"

    def label(self, slot: int) -> str:
        """A slot as people write it: `Mon 09:00`."""
        return f"{self.day_of(slot)} {self.clock(slot % self.periods)}"

    def require_slots(self, slots: Collection[int], what: str) -> None:
        """Refuse slot numbers past the end of the week."""
        if slots and max(slots) >= self.slots:
            raise InputError(f"{what}: no slot {max(slots)} in a week of {self.slots}")
