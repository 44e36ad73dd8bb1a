"""The times that fit a written span or a meeting pattern."""

import re
from dataclasses import replace
from functools import partial

from slotwise.errors import InputError
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.classes.hours import Demand
from slotwise.formats.tables.meaning.time.grid import GIVE_HOURS, Grid, described
from slotwise.formats.tables.meaning.time.lengths import Length, stands_for, starts
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.times import Span
from slotwise.model import Time


def times_within(span: Span, length: Length, grid: Grid) -> tuple[Time, ...]:
    """The times of a class within a span: on all its days at once, or with none on any day."""
    if (key := ("within", span, length)) not in grid.memo:
        choices = [span.days] if span.days else [(day,) for day in grid.week.days]
        found = [
            time for days in choices for time in _on_days(replace(span, days=days), length, grid)
        ]
        if not found:
            raise InputError(_why_none(span, length, grid))
        grid.memo[key] = tuple(found)
    times: tuple[Time, ...] = grid.memo[key]
    return times


def pattern_times(activity: Activity, demand: Demand, grid: Grid) -> tuple[Time, ...]:
    """The times that `pattern` allows; or else those of the patterns table that suit the class."""
    row = activity.row
    if row and row[column := activity.column("pattern")]:
        return row.read(column, partial(_named, demand=demand, grid=grid), ())
    if not grid.patterns or len(demand.lengths) > 1 or activity.one_of_several:
        return ()
    times = tuple(time for _, time in grid.patterns if _suits(time, demand))
    if demand.count is None:
        # A long meeting once a week is for labs, and several short ones are for other classes.
        usual = [time for time in times if (len(time.days) == 1) == demand.in_blocks]
        times = tuple(usual) or times
    if row and not times:
        row.note(
            "", "no meeting pattern has this row's sessions and length, so each is placed alone"
        )
    return times


def _named(text: str, demand: Demand, grid: Grid) -> tuple[Time, ...]:
    """Patterns by name or by their days, as in `MWF or TTh`."""
    if (key := ("pattern", text, demand.count, demand.lengths, demand.weekly)) in grid.memo:
        known: tuple[Time, ...] = grid.memo[key]
        return known
    found: list[Time] = []
    for item in cells.items(re.sub(r"(?i) or |\|", ";", text)):
        if named := [time for name, time in grid.patterns if cells.key(name) == cells.key(item)]:
            found += [time for time in named if _suits(time, demand)]
            continue
        for span in grid.parser.spans(item, lambda _: None):
            found += _on_pattern(span, demand, grid)
    if not found:
        raise InputError(f"{quoted(text)} does not fit the row's sessions, length and hours")
    grid.memo[key] = times = tuple(dict.fromkeys(found))
    return times


def _on_pattern(span: Span, demand: Demand, grid: Grid) -> list[Time]:
    if not span.days:
        raise InputError(f"{described(span)} has no days; write a pattern like MWF or Tue/Thu")
    if demand.count not in (None, len(span.days)):
        return []
    if listed := [time for _, time in grid.patterns if {*time.days} == {*span.days}]:
        within = (t for t in listed if span.start <= t.start < (span.end or span.start + 1))
        return [time for time in within if _suits(time, demand)]
    lengths = set(demand.sessions(len(span.days)))
    if len(lengths) > 1:
        raise InputError("a pattern's meetings are equally long, and this row's are not")
    length = lengths.pop()
    if span.on_clock and span.end and not demand.lengths:
        length = Length(length.slots, span.end - span.start)
    return list(times_within(span, length, grid))


def _suits(time: Time, demand: Demand) -> bool:
    minutes, days = time.end - time.start, len(time.days)
    if demand.count not in (None, days):
        return False
    if demand.lengths:
        length, week = demand.lengths[0], demand.grid.week
        in_periods = demand.grid.on_bells and not (length.only or length.minutes)
        periods = len(week.slots_of(time)) // days
        if not (
            periods == length.slots if in_periods else stands_for(length.nominal, minutes, minutes)
        ):
            return False
    return not demand.weekly or 0.75 * demand.weekly <= minutes * days <= 1.1 * demand.weekly


def _on_days(span: Span, length: Length, grid: Grid) -> list[Time]:
    by_day = [
        [(time.start, time.end) for time in starts(length, grid) if time.days == (day,)]
        for day in span.days
    ]
    common = [hours for hours in by_day[0] if all(hours in day for day in by_day[1:])]
    own_end = dict(common).get(span.start, span.start + length.nominal)
    end = span.end or own_end
    typed = end - span.start
    step = 0 if grid.week.bells else grid.week.minutes
    is_whole = end == own_end or length.nominal - step < typed <= length.nominal
    if span.on_clock and (is_whole or stands_for(length.nominal, typed, typed)):
        time = Time(span.days, span.start, end)
        return [time] if grid.is_open(time) and _on_bell(span, grid) else []
    return [Time(span.days, a, b) for a, b in common if span.start <= a and b <= end]


def _on_bell(span: Span, grid: Grid) -> bool:
    days = [day for day in span.days or grid.week.days if day in grid.open_periods]
    return not grid.on_bells or all(span.start in dict(grid.open_periods[day]) for day in days)


def _why_none(span: Span, length: Length, grid: Grid) -> str:
    if span.on_clock and not _on_bell(span, grid):
        day = next(day for day in span.days or grid.week.days if day in grid.open_periods)
        bells = ", ".join(cells.clock(start) for start, _ in grid.open_periods[day])
        return (
            f"no class starts at {cells.clock(span.start)}: on {day} the bells are at {bells}; "
            "change the time or the week table"
        )
    return (
        f"{described(span)} leaves no {length.nominal} minutes in a row within the week "
        f"({grid.hours}) and outside its breaks; change the time or the week table, or {GIVE_HOURS}"
    )
