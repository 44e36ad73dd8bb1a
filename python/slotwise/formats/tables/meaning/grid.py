"""Written times and lengths, as slots of a week."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from math import ceil

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import quoted
from slotwise.model import Week


@dataclass(frozen=True)
class Grid:
    """A week, as the tables speak of it.

    Attributes:
        period: The minutes in a length of 1: one or more of the week's own periods.
        stand_in: The real week could not be read, so times are not held against this one.
    """

    week: Week
    period: int
    stand_in: bool = False
    _known: dict[tuple[str, int], frozenset[int]] = field(default_factory=dict)

    @cached_property
    def parser(self) -> times.TimeParser:
        week = self.week
        return times.TimeParser(week.days, week.start, week.start + week.periods * week.minutes)

    @property
    def hours(self) -> str:
        week = self.week
        return f"{', '.join(week.days)}, {week.clock(0)} to {week.clock(week.periods)}"

    def spans(self, row: Row, column: str) -> list[times.Span]:
        if self.stand_in or not row[column]:
            return []
        return row.read(column, partial(self.parser.spans, note=partial(row.note, column)), [])

    def slots(self, row: Row, column: str, length: int = 0) -> frozenset[int]:
        """The slots that a cell's times touch. A moment lasts `length` slots, or else a period."""
        if self.stand_in or not row[column]:
            return frozenset()
        moment = length * self.week.minutes or self.period
        parse = partial(self._slots, moment=moment, note=partial(row.note, column))
        return row.read(column, parse, frozenset[int]())

    def _slots(self, text: str, moment: int, note: Callable[[str], None]) -> frozenset[int]:
        """Many rows hold the same times. They are parsed, and noted, only for the first."""
        if (text, moment) not in self._known:
            slots: set[int] = set()
            for span in self.parser.spans(text, note):
                if not (touched := self.touched(span, moment)):
                    note(f"{described(span)} is outside the week ({self.hours})")
                slots.update(touched)
            self._known[text, moment] = frozenset(slots)
        return self._known[text, moment]

    def touched(self, span: times.Span, moment: int) -> list[int]:
        """The slots that overlap a span. One with no end lasts for `moment` minutes."""
        end = span.start + moment if span.end is None else span.end
        first = (span.start - self.week.start) // self.week.minutes
        return self._on_days(span, first, ceil((end - self.week.start) / self.week.minutes))

    def inside(self, span: times.Span, end: int) -> list[int]:
        """The slots that lie wholly between a span's start and `end`."""
        first = ceil((span.start - self.week.start) / self.week.minutes)
        return self._on_days(span, first, (end - self.week.start) // self.week.minutes)

    def require_start(self, minutes: int) -> int:
        """The period that begins at a time of day."""
        week = self.week
        period, late = divmod(minutes - week.start, week.minutes)
        if not 0 <= period < week.periods:
            raise InputError(f"{cells.clock(minutes)} is outside the week ({self.hours})")
        if late:
            raise InputError(
                f"no class starts at {cells.clock(minutes)}: they start every {week.minutes} "
                f"minutes from {week.clock(0)}, unless `step` in the settings says otherwise"
            )
        return period

    def length(self, text: str, unit: int, note: Callable[[str], None]) -> int:
        """The slots that a written length takes."""
        minutes = times.parse_minutes(text, unit)
        length = ceil(minutes / self.week.minutes)
        if length < 1 or (length > self.week.periods and not self.stand_in):
            raise InputError(
                f"a length of {quoted(text)} is {minutes:.0f} minutes, which does not fit in a "
                f"day; a bare number counts periods of {unit} minutes"
            )
        if minutes % self.week.minutes:
            note(f"rounded {minutes:.0f} minutes up to {length * self.week.minutes}")
        return length

    def _on_days(self, span: times.Span, first: int, stop: int) -> list[int]:
        week = self.week
        return [
            number * week.periods + period
            for number, day in enumerate(week.days)
            if not span.days or day in span.days
            for period in range(max(first, 0), min(stop, week.periods))
        ]


def described(span: times.Span) -> str:
    time = [cells.clock(span.start)] if span.start else []
    return quoted(" ".join(["/".join(span.days), *time]).strip() or "the morning")
