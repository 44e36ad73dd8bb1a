"""The `time` and `room` columns, which fix sessions in place."""

from dataclasses import replace
from math import ceil

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.activity import Activity
from slotwise.formats.tables.meaning.grid import Grid, described
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.text.times import Span
from slotwise.model.week import MINUTES_A_DAY


def pin_times(activity: Activity, row: Row, grid: Grid, counted: bool) -> None:
    """Set the activity's windows, and any length or sessions that only its times tell."""
    if not (written := grid.spans(row, "time")):
        return
    spans = [single for span in written for single in _day_by_day(span)]
    with row.table.log.gathering(row.at("time")):
        if not row["length"]:
            _infer_length(activity, spans, row, grid)
        windows = [_window(span, activity.length, grid) for span in spans]
        exact = all(len(window) == activity.length for window in windows)
        each, spare = divmod(len(windows), activity.groups)
        if exact and not row["sessions"] and each > 1 and not spare:
            activity.sessions = each
            row.note("time", f"took the times for {each} sessions a week")
        if counted:
            activity.windows = _dealt(windows, exact, activity, row)


def pin_rooms(activity: Activity, row: Row, rooms: Names, counted: bool) -> None:
    names = row.each("room", lambda text: [*map(rooms.require, cells.items(text, rooms))])
    sessions, groups = activity.sessions, activity.groups
    if len(names) in (0, sessions * groups):
        activity.rooms = names
    elif len(names) == 1:
        activity.rooms = names * sessions * groups
    elif len(names) == groups:
        activity.rooms = [name for name in names for _ in range(sessions)]
    elif counted:
        cause = "give one for all, one for each group, or one for each session of each group"
        row.error("room", f"{len(names)} rooms for {_classes(activity)}; {cause}")


def _day_by_day(span: Span) -> list[Span]:
    return [replace(span, days=(day,)) for day in span.days] or [span]


def _infer_length(activity: Activity, spans: list[Span], row: Row, grid: Grid) -> None:
    """`Tue 14:00-16:00` is a class of two hours. `Tue morning` says nothing of its length."""
    if not any(map(str.isdigit, row["time"])):
        return
    lengths = {
        ceil((span.end - span.start) / grid.week.minutes)
        for span in spans
        if span.start and span.end and span.end <= MINUTES_A_DAY
    }
    if len(lengths) > 1:
        raise InputError("these times differ in length; give a length, or a row for each")
    if lengths and (length := lengths.pop()) != activity.length:
        activity.length = length
        row.note("time", f"took the length from the time: {length * grid.week.minutes} minutes")


def _window(span: Span, length: int, grid: Grid) -> list[int]:
    minutes = length * grid.week.minutes
    end = span.start + minutes if span.end is None else span.end
    if minutes - grid.week.minutes < end - span.start <= minutes:
        grid.require_start(span.start)
        end = span.start + minutes
    slots = grid.inside(span, end)
    periods = grid.week.periods
    free = set(slots) - set(grid.week.closed)
    if not any(s % periods + length <= periods and free >= {*range(s, s + length)} for s in free):
        raise InputError(
            f"{described(span)} leaves no {minutes} minutes in a row within the week "
            f"({grid.hours}) and outside its breaks"
        )
    return slots


def _dealt(windows: list[list[int]], exact: bool, activity: Activity, row: Row) -> list[list[int]]:
    """A window for each session of each group. An empty one leaves its session free."""
    sessions, groups = activity.sessions, activity.groups
    if len(windows) == sessions * groups:
        return windows
    if not exact:
        return [sorted({slot for window in windows for slot in window})] * sessions * groups
    if groups == 1 and len(windows) < sessions:
        row.note("time", f"fixed {len(windows)} of the {sessions} sessions; the rest are free")
        return windows + [[]] * (sessions - len(windows))
    staffed = [teacher for group in range(groups) for teacher in activity.teachers_of(group)]
    if len(windows) == sessions and len(staffed) == len(set(staffed)):
        return windows * groups
    remedy = "a teacher cannot take two groups at once, so " if len(windows) == sessions else ""
    raise InputError(
        f"{len(windows)} fixed times for {_classes(activity)}; {remedy}give one for each"
    )


def _classes(activity: Activity) -> str:
    sessions = "1 session" if activity.sessions == 1 else f"{activity.sessions} sessions"
    return sessions if activity.groups == 1 else f"{activity.groups} groups of {sessions}"
