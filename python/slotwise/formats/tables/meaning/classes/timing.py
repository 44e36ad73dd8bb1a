"""When each session may be held: at a fixed time, within a window, or to a meeting pattern."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.classes.hours import Demand
from slotwise.formats.tables.meaning.classes.patterns import pattern_times, times_within
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.meaning.time.lengths import Length, of_minutes
from slotwise.formats.tables.meaning.time.weeks import dated_meeting
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.times import Span
from slotwise.model import Time
from slotwise.wording import counted

COLUMNS = ("time", "start", "day", "end")


@dataclass(frozen=True)
class Timing:
    """A session's length, and its times if it may not have every one."""

    length: Length
    times: tuple[Time, ...] = ()

    @property
    def fixed(self) -> Time | None:
        return self.times[0] if len(self.times) == 1 else None


def read_timings(activity: Activity, demand: Demand, groups: int, grid: Grid) -> list[list[Timing]]:
    """For each group, its sessions."""
    row = activity.row
    if demand.count == 0:
        return [[]] * groups
    if row and activity.main and not grid.stand_in and (column := time_column(row)):
        with row.table.log.gathering(row.at(column)):
            if row["pattern"]:
                row.note("pattern", "the row's own day or time decides")
            return _stated(activity, row, column, demand, groups, grid)
    elif not grid.stand_in and (times := pattern_times(activity, demand, grid)):
        return [[Timing(_length_of(times[0], grid), times)]] * groups
    return [[Timing(length) for length in demand.sessions()]] * groups


def time_column(row: Row) -> str:
    dated = ("date", "start date") if dated_meeting(row)[0] else ()
    return next((column for column in (*COLUMNS, *dated) if row[column]), "")


def _stated(
    activity: Activity, row: Row, column: str, demand: Demand, groups: int, grid: Grid
) -> list[list[Timing]]:
    choices = re.split(r"(?i) or ", grid.written_time(row))
    written = grid.parser.spans(", ".join(choices), partial(row.note, column))
    if not written:
        raise InputError(f"{quoted(row[column])} is not a time")
    if activity.one_of_several:
        demand = Demand(grid, lengths=demand.lengths[:1])
    spans = [part for span in written for part in _parts(span, row, demand)]
    meetings = sum(max(len(span.days), 1) for span in spans)
    together = meetings > len(spans)
    if len(choices) > 1 and together:
        each = [_timing(s, demand.sessions(len(s.days) or 1), 0, demand, grid) for s in spans]
        return [[Timing(each[0].length, _joined(each))]] * groups
    lengths = demand.sessions(meetings if together else None)
    timings = [_timing(span, lengths, at, demand, grid) for at, span in enumerate(spans)]
    if len(choices) > 1 or not (together or all(timing.fixed for timing in timings)):
        if len(timings) == len(lengths) * groups and len(choices) == 1:
            return _in_turn(timings, groups)
        if not demand.lengths and all(span.on_clock and span.end for span in spans):
            return [[Timing(timings[0].length, _joined(timings))] * len(lengths)] * groups
        return [[_any_of(spans, length, grid) for length in lengths]] * groups
    return _dealt(timings, activity, demand, groups, column)


def _parts(span: Span, row: Row, demand: Demand) -> list[Span]:
    """A meeting pattern stays whole. Any other span is one for each of its days."""
    days = len(span.days)
    named_each = "-" not in row["day"] and demand.count in (None, days)
    if days < 2 or span.pattern or (row["day"] and (span.on_clock or named_each)):
        return [span]
    return [replace(span, days=(day,)) for day in span.days]


def _timing(span: Span, lengths: Sequence[Length], at: int, demand: Demand, grid: Grid) -> Timing:
    """The session that a span is for. Its length is the span's own, unless the row states one."""
    length = lengths[at % len(lengths)]
    if span.on_clock and span.end:
        own = of_minutes(span.end - span.start, grid)
        stated = (each for each in demand.lengths if each.slots == own.slots)
        length = next(stated, length) if demand.lengths else own
    times = times_within(span, length, grid)
    return Timing(_length_of(times[0], grid) if len(times) == 1 else length, times)


def _length_of(time: Time, grid: Grid) -> Length:
    week, minutes = grid.week, time.end - time.start
    slots = week.slots_of(replace(time, days=time.days[:1]))
    on_bell = week.time_at(slots[0], len(slots)).end == time.end
    return Length(len(slots), minutes, None if on_bell else minutes)


def _joined(timings: Sequence[Timing]) -> tuple[Time, ...]:
    return tuple(dict.fromkeys(time for timing in timings for time in timing.times))


def _any_of(spans: Sequence[Span], length: Length, grid: Grid) -> Timing:
    return Timing(length, _joined([Timing(length, times_within(s, length, grid)) for s in spans]))


def _in_turn(timings: list[Timing], groups: int) -> list[list[Timing]]:
    each = len(timings) // groups
    return [timings[group * each : (group + 1) * each] for group in range(groups)]


def _dealt(
    timings: list[Timing], activity: Activity, demand: Demand, groups: int, column: str
) -> list[list[Timing]]:
    """Fixed times for the groups in turn, or the same for all. Sessions without one are free."""
    row = activity.row
    assert row is not None
    meetings = sum(len(timing.times[0].days) for timing in timings)
    in_turn = groups > 1 and len(timings) % groups == 0
    if in_turn and demand.count in (None, meetings // groups, len(timings) // groups):
        dealt = _in_turn(timings, groups)
    elif demand.count is not None and demand.count < meetings and demand.count != len(timings):
        each = counted(demand.count, "session")
        wanted = each if groups == 1 else f"{groups} groups of {each}"
        raise InputError(f"{meetings} fixed times for {wanted}; give one for each")
    else:
        dealt = [timings] * groups
        staffed = [teacher for group in range(groups) for teacher in activity.teachers_of(group)]
        if len(staffed) > len(set(staffed)) and timings[0].fixed:
            cause = f"{counted(meetings, 'fixed time')} for {groups} groups"
            raise InputError(
                f"{cause}; a teacher cannot take two groups at once, so give one for each"
            )
    if not (demand.lengths or demand.weekly):
        demand = replace(demand, lengths=(timings[0].length,))
    found = []
    for own in dealt:
        minutes = [t.times[0].end - t.times[0].start for t in own for _ in t.times[0].days]
        if free := [Timing(length) for length in demand.after(minutes)]:
            total = len(minutes) + len(free)
            row.note(column, f"fixed {len(minutes)} of the {total} sessions; the rest are free")
        found.append([*own, *free])
    return found
