"""The days and hours on which the reports draw a week."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from slotwise.model import Time, Timetable, Week
from slotwise.model.time import clock_text
from slotwise.model.week import Span
from slotwise.reports import labels
from slotwise.reports.views import Holder

# Shorter periods are drawn by the hour, and a shorter pause between bells gets no row.
SHORTEST_ROW = 30


class Row(NamedTuple):
    """A period or an hour, in minutes after midnight."""

    start: int
    end: int
    label: str


class Stretch(NamedTuple):
    """Some minutes of one day of the week. With no `weeks`, in every week."""

    day: int
    start: int
    end: int
    weeks: tuple[int, ...] = ()


@dataclass(frozen=True)
class Frame:
    """What all the grids of one timetable share.

    Attributes:
        days: The positions of the days to show.
        rows: In order. They hold every placed event.
        tells_hours: Whether the rows' labels alone say when each event starts and ends.
    """

    week: Week
    days: Sequence[int]
    rows: Sequence[Row]
    tells_hours: bool

    @classmethod
    def of(cls, timetable: Timetable) -> "Frame":
        """The week's periods where they make one set of rows, and otherwise whole hours."""
        problem, week = timetable.problem, timetable.problem.week
        times = {time for time in timetable.times if time}
        rows = _periods(week, times) or _hours(*_extent(_taught(week) or week.spans[0]))
        days: Sequence[int] = range(len(week.days))
        if times:
            first, last = _extent((time.start, time.end) for time in times)
            rows = [*_hours(first, rows[0].start, exact=True), *rows]
            rows += _hours(rows[-1].end, last, exact=True)
            # Where every time is listed, the week is a mere backdrop of whole days.
            if all(event.times for event in problem.events):
                rows = [row for row in rows if row.end > first and row.start < last]
                used = [week.day_index[day] for time in times for day in time.days]
                days = days[: max(*used, 4) + 1]
        edges = {edge for row in rows for edge in row[:2]}
        on_edges = all({time.start, time.end} <= edges for time in times)
        return cls(week, days, rows, on_edges and not week.bells)

    def stretches(self, time: Time) -> list[Stretch]:
        """A time on each of its days."""
        days = sorted(map(self.week.day_index.__getitem__, time.days))
        return [Stretch(day, time.start, time.end, time.weeks) for day in days]

    def closed(self) -> list[Stretch]:
        """When nothing is taught: closed periods, and what lies before and after a day's own."""
        found = self._slots(self.week.closed)
        for day, spans in enumerate(self.week.spans):
            found.append(Stretch(day, self.rows[0].start, spans[0][0]))
            found.append(Stretch(day, spans[-1][1], self.rows[-1].end))
        return self._joined(found)

    def away(self, holders: Iterable[Holder]) -> list[Stretch]:
        """When any of some teachers, rooms or cohorts is not to be had."""
        found = []
        for holder in holders:
            found += self._slots(holder.unavailable)
            found += [stretch for time in holder.busy for stretch in self.stretches(time)]
        return self._joined(found)

    def _slots(self, slots: Collection[int]) -> list[Stretch]:
        """Two in a row take the changeover between them too."""
        found = []
        for slot in slots:
            day, period = divmod(slot, self.week.periods)
            spans = self.week.spans[day]
            runs_on = slot + 1 in slots and period + 1 < len(spans)
            end = spans[period + 1][0] if runs_on else spans[period][1]
            found.append(Stretch(day, spans[period][0], end))
        return found

    def _joined(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        """Cut to the frame, and made one where they touch."""
        found: list[Stretch] = []
        for day, start, end, weeks in sorted(stretches, key=lambda one: (one.weeks, one)):
            start, end = max(start, self.rows[0].start), min(end, self.rows[-1].end)
            if start >= end or day not in self.days:
                continue
            if (
                found
                and (found[-1].day, found[-1].weeks) == (day, weeks)
                and start <= found[-1].end
            ):
                start, end = found[-1].start, max(end, found.pop().end)
            found.append(Stretch(day, start, end, weeks))
        return found


def _periods(week: Week, times: Collection[Time]) -> list[Row]:
    """A row for each period; none if they are too fine, or differ from day to day."""
    if week.bells:
        return _bells(week)
    starts = {start for start, _ in week.spans[0]}
    off_grid = week.minutes < 60 and any(time.start not in starts for time in times)
    if not week.period_names and (week.minutes < SHORTEST_ROW or off_grid):
        return []
    names = week.period_names or [clock_text(start) for start, _ in week.spans[0]]
    return [Row(*span, name) for span, name in zip(week.spans[0], names, strict=True)]


def _bells(week: Week) -> list[Row]:
    taught = _taught(week)
    spans = sorted(taught)
    pauses = [(first[1], second[0]) for first, second in pairwise(spans)]
    if any(start > end for start, end in pauses):
        return []
    rows = [Row(start, end, "") for start, end in pauses if end - start >= SHORTEST_ROW]
    for span in spans:
        name = f"{week.period_names[taught[span]]} " if week.period_names else ""
        rows.append(Row(*span, name + labels.clock_range(*span)))
    return sorted(rows)


def _taught(week: Week) -> dict[Span, int]:
    """The open periods of all days, each with its position in a day."""
    return {
        span: period
        for day, spans in enumerate(week.spans)
        for period, span in enumerate(spans)
        if day * week.periods + period not in week.closed
    }


def _hours(start: int, end: int, *, exact: bool = False) -> list[Row]:
    """Rows from hour to hour that hold some minutes, or with `exact` just those."""
    if not exact:
        start, end = start // 60 * 60, -(-end // 60) * 60
    edges = [start, *range(start // 60 * 60 + 60, end, 60), end] if start < end else []
    return [Row(first, last, clock_text(first)) for first, last in pairwise(edges)]


def _extent(spans: Iterable[Span]) -> Span:
    starts, ends = zip(*spans, strict=True)
    return min(starts), max(ends)
