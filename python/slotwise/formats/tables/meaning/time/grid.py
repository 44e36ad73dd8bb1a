"""Written times, as times and slots of a week."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.rows import counts_periods, unit_of, values_of
from slotwise.formats.tables.meaning.time.weeks import dated_meeting
from slotwise.formats.tables.text import cells, times
from slotwise.formats.tables.text.log import quoted
from slotwise.model import Time, Week

BARE_NUMBERS = re.compile(r"(?<![^;,]) ?(\d{1,3}(?: ?- ?\d{1,3})?)(?![^;,])")
AFTER_DAY = re.compile(r"(?<=[^\W\d_]{3})(?<!eriod)(?<!slot)[ _-](\d\d?)(?![^;,])")
SLOT_WORDS = ("slot", "slots", "timeslot", "timeslots", "id")
GIVE_HOURS = (
    'put hours such as rows = [{ day = "Mon-Fri", start = "8:00", end = "22:00" }] under [week]'
)
CHANGEOVER = 15  # So few minutes are neither a break nor an absence.


@dataclass(frozen=True)
class Grid:
    """A week, as the tables speak of it.

    Attributes:
        period: The minutes in a length of 1, with any changeover.
        on_bells: A length of 1 is one of the week's periods, however long that is.
        period_names: By the key of a period's name, its start and end on each day.
        slot_ids: By the key of the `id` of a row of the week, its times as they may be written.
        patterns: The meeting patterns that are allowed, each with its name or none.
        spare: Slots that are there only for the classes that are fixed in them.
        is_assumed: No table gave the teaching hours.
        stand_in: The real week could not be read, so times are not held against this one.
        memo: What was worked out for one row, for the many others that say the same.
    """

    week: Week
    period: int
    on_bells: bool = False
    period_names: Mapping[str, Mapping[str, tuple[int, int]]] = field(default_factory=dict)
    slot_ids: Mapping[str, str] = field(default_factory=dict)
    patterns: Sequence[tuple[str, Time]] = ()
    spare: frozenset[int] = frozenset()
    is_assumed: bool = False
    stand_in: bool = False
    memo: dict[tuple[object, ...], Any] = field(default_factory=dict, init=False)

    @cached_property
    def open_periods(self) -> dict[str, list[tuple[int, int]]]:
        """By day, the start and end of each period that is not closed."""
        week = self.week
        return {
            day: [
                span
                for period, span in enumerate(week.spans[number])
                if number * week.periods + period not in week.closed
            ]
            for number, day in enumerate(week.days)
        }

    @cached_property
    def bounds(self) -> tuple[int, int]:
        """The first start and the last end of any day."""
        spans = [span for day in self.open_periods.values() for span in day]
        return min(start for start, _ in spans), max(end for _, end in spans)

    @cached_property
    def taught(self) -> int:
        """The minutes of teaching in the usual period."""
        spans = (span for day in self.open_periods.values() for span in day)
        lengths = Counter(end - start for start, end in spans)
        return lengths.most_common(1)[0][0] if self.on_bells else self.period

    @property
    def pause(self) -> int:
        """The most minutes between two classes that are in a row."""
        return max(CHANGEOVER, self.period - self.taught)

    @property
    def counts_as_hour(self) -> bool:
        """Whether a period is an academic hour, as one of 45 or 50 minutes is."""
        return 40 <= self.taught <= 60

    @cached_property
    def parser(self) -> times.TimeParser:
        each = 1 if self.week.bells else self.period // self.week.minutes
        numbered: dict[str, dict[str, tuple[int, int]]] = {}
        for day, spans in self.open_periods.items():
            firsts, lasts = spans[::each], spans[each - 1 :: each]
            for number, (first, last) in enumerate(zip(firsts, lasts, strict=False), 1):
                numbered.setdefault(str(number), {})[day] = first[0], last[1]
        if any(map(str.isdecimal, self.period_names)):
            numbered = {}
        return times.TimeParser(self.week.days, *self.bounds, {**numbered, **self.period_names})

    @property
    def hours(self) -> str:
        return f"{', '.join(self.week.days)}, {' to '.join(map(cells.clock, self.bounds))}"

    def written_time(self, row: Row) -> str:
        """A row's `day`, `start`, `end` and `time` as one list of times."""
        hours = row["start"] or row["time"]
        for column in ("day", "start", "end", "time"):
            cells.refuse_error_value(row[column])
        hours = self._numbered(hours, row, "start" if row["start"] else "time")
        if row["end"] and hours:
            hours = f"{hours}-{row['end']}"
        elif row["end"]:
            raise InputError("there is an end but no start")
        date_days, date_hours = dated_meeting(row)
        hours = hours or date_hours
        if (
            not (days := row["day"] or date_days)
            or self.parser.leading_days(cells.folded(hours))[0]
        ):
            return hours
        each, slots = cells.items(days), cells.items(hours)
        if len(each) == len(slots) > 1:
            return "; ".join(f"{day} {slot}" for day, slot in zip(each, slots, strict=True))
        return "; ".join(f"{'/'.join(each)} {slot}" for slot in slots or [""])

    def minutes_in(self, text: str, table: Table, column: str = "length") -> int:
        """A written length. A bare number counts periods, unless its header names a unit."""
        unit = unit_of(table, column) or self.period
        return round(times.parse_minutes(text, 1 if times.is_plainly_minutes(text) else unit))

    def times_in(
        self, row: Row, column: str, moment: int = 0, text: str = "", are_free: bool = False
    ) -> list[Time]:
        """A cell's times, or `text` in its place. A moment lasts `moment` minutes, or a period.

        If they `are_free`, what an assumed week cuts off is an omission: a proof may rest on it.
        """
        if self.stand_in or not (text := text or row[column]):
            return []
        # Many rows hold the same times. They are parsed, and noted, only for the first.
        if (key := ("times", text, moment, are_free)) not in self.memo:
            note, found = partial(row.note, column), []
            try:
                cells.refuse_error_value(text)
                listing = self._numbered(cells.without_bars(text), row, column)
                for span in self.parser.spans(listing, note):
                    time = self.time_of(span, moment)
                    inside = [time] if time and self.week.slots_of(time) else []
                    found += inside
                    if are_free and self.is_assumed and (not inside or self._overruns(span)):
                        what = (
                            f"free times outside the assumed week ({self.hours}), "
                            "which a `week` table can widen"
                        )
                        row.table.log.omit(row.at(column), what, GIVE_HOURS)
                    elif not inside:
                        note(f"{described(span)} is outside the week ({self.hours})")
            except InputError as error:
                row.error(column, str(error))
                return []
            self.memo[key] = found
        return list(self.memo[key])

    def slots_in(self, row: Row, column: str, moment: int = 0) -> frozenset[int]:
        """The slots that a cell's times touch."""
        if (key := ("slots", row[column], moment)) not in self.memo:
            errors = row.table.log.error_count
            slots = self.slots(self.times_in(row, column, moment))
            if errors != row.table.log.error_count:
                return slots
            self.memo[key] = slots
        return frozenset(self.memo[key])

    def time_of(self, span: times.Span, moment: int = 0) -> Time | None:
        """A span on those of its days that the week has."""
        days = [day for day in span.days or self.week.days if day in self.week.day_index]
        if not days:
            return None
        return Time(days, span.start, span.end or self._end_of(days[0], span.start, moment))

    def slots(self, some: Iterable[Time]) -> frozenset[int]:
        """The slots that some times touch."""
        return frozenset(slot for time in some for slot in self.week.slots_of(time))

    def outside(self, some: Collection[Time]) -> list[Time]:
        """The rest of the week."""
        gaps: dict[tuple[int, int], list[str]] = {}
        for day, periods in self.open_periods.items():
            spans = sorted((time.start, time.end) for time in some if day in time.days)
            reached, closes = periods[0][0], periods[-1][1]
            for start, end in [*spans, (closes, closes)]:
                if min(start, closes) > reached:
                    gaps.setdefault((reached, min(start, closes)), []).append(day)
                ends = (last for first, last in periods if first < end < last <= end + CHANGEOVER)
                reached = max(reached, next(ends, end))
        return [Time(days, *span) for span, days in gaps.items()]

    def is_open(self, time: Time) -> bool:
        """Whether a time lies within each of its days, and touches no break."""
        week = self.week
        return (
            all(day in week.day_index for day in time.days)
            and all(
                spans[0][0] <= time.start and time.end <= spans[-1][1]
                for spans in (week.spans[week.day_index[day]] for day in time.days)
            )
            and not any(slot in week.closed for slot in week.slots_of(time))
        )

    def _overruns(self, span: times.Span) -> bool:
        """Whether a span names a day or an hour that the week lacks."""
        first, last = self.bounds
        is_longer = span.on_clock and (span.start < first or (span.end or 0) > last)
        return is_longer or any(day not in self.week.day_index for day in span.days)

    def _numbered(self, text: str, row: Row, column: str) -> str:
        """Under a header such as `Period`, a bare number is that of a period, or a slot's id."""
        ids = list(map(cells.key, cells.items(text))) if self.slot_ids else []
        if ids and all(each in self.slot_ids for each in ids):
            of_slots = not row["day"] and not row.table.words(column).isdisjoint(SLOT_WORDS)
            if of_slots or not any(map(str.isdecimal, ids)):
                return "; ".join(self.slot_ids[each] for each in ids)
        if not (text and counts_periods(row.table, column)):
            return text
        if AFTER_DAY.search(text) and self._starts_low(row.table, column):
            text = AFTER_DAY.sub(r" period \1", text)
        return BARE_NUMBERS.sub(r" period \1", text)

    def _starts_low(self, table: Table, column: str) -> bool:
        """Whether a column has `Mon 2`, so counts periods. With only `Mon 9` it counts hours."""
        if (key := ("starts low", table, column)) not in self.memo:
            numbers = AFTER_DAY.findall(";".join(values_of([table], column)))
            self.memo[key] = any(int(number) < 7 for number in numbers)
        return bool(self.memo[key])

    def _end_of(self, day: str, start: int, moment: int) -> int:
        bell = dict(self.open_periods[day]).get(start) if self.on_bells and not moment else None
        return bell or start + (moment or self.period)


def described(span: times.Span) -> str:
    time = [cells.clock(span.start)] if span.start else []
    return quoted(" ".join(["/".join(span.days), *time]).strip() or "the morning")
