"""How busy and how full the rooms are: the figures behind the heat maps."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.model import Room, Timetable
from slotwise.reports import labels
from slotwise.reports.entries import Entry
from slotwise.reports.frame import Frame, Stretch
from slotwise.reports.views import events_by
from slotwise.wording import counted

SHADES = 5
# The minutes of a strip that stand for each night.
NIGHT = 45


class Bar(NamedTuple):
    """A stretch of one day in a room's strip. `left` and `width` are minutes."""

    left: int
    width: int
    shade: int = 0
    label: str = ""


class Strip(NamedTuple):
    """One room's week. `used` is a share of its open time."""

    room: Room
    used: float
    open: list[Bar]
    sessions: list[Bar]


class Cell(NamedTuple):
    """One row of one day: the share of the open rooms' time in use, or None if all are closed."""

    used: float | None
    shade: int


@dataclass(frozen=True)
class RoomUse:
    """A strip per undivided room, largest first; a cell per row and day; the share used overall.

    Attributes:
        width, nights: Those of every strip.
    """

    strips: list[Strip]
    cells: list[list[Cell]]
    used: float
    width: int
    nights: list[Bar]


def measure(timetable: Timetable, frame: Frame, entries: Sequence[Entry]) -> RoomUse:
    """Measure use against the time in which each room is open, in an average week."""
    problem, events, axis = timetable.problem, events_by("room", timetable), _Axis(frame)
    taught, strips = 1 - axis.cover(frame.closed()), []
    busy_total, open_total = np.zeros((2, *taught.shape))
    for room in problem.rooms:
        if room.parts:
            continue
        away = frame.away([room])
        held = [
            (stretch, entries[index])
            for index in events[room.name]
            if (time := entries[index].time)
            for stretch in frame.stretches(time)
        ]
        is_open = np.maximum(taught - axis.cover(away), 0)
        busy = np.minimum(axis.cover(stretch for stretch, _ in held), is_open)
        busy_total, open_total = busy_total + busy, open_total + is_open
        bars = [
            _session(axis, *each, problem.rooms[problem.room_index[each[1].room]]) for each in held
        ]
        strips.append(Strip(room, axis.share(busy, is_open), axis.open_bars(is_open), bars))
    strips.sort(key=lambda strip: (-strip.room.capacity, labels.natural(strip.room.name)))
    cells = [
        [_cell(busy_total, open_total, (day, axis.columns(*row[:2]))) for day in frame.days]
        for row in frame.rows
    ]
    *nights, last = (Bar(axis.left(day, axis.end), NIGHT) for day in frame.days)
    return RoomUse(strips, cells, axis.share(busy_total, open_total), last.left, nights)


# By day and step of the frame, a share of the term's weeks.
Cover = NDArray[np.float64]


class _Axis:
    """The frame's days cut into steps, so that times can be added up."""

    def __init__(self, frame: Frame) -> None:
        self.week, self.start, self.end = frame.week, frame.rows[0].start, frame.rows[-1].end
        is_round = all(row.start % 5 == row.end % 5 == 0 for row in frame.rows)
        self.step = 5 if is_round else 1
        self.shape = len(frame.days), (self.end - self.start) // self.step
        # Changeovers between bells are in no row, and count neither way.
        self.in_a_row = np.zeros(self.shape[1])
        for row in frame.rows:
            self.in_a_row[self.columns(row.start, row.end)] = 1

    def cover(self, stretches: Iterable[Stretch]) -> Cover:
        found = np.zeros(self.shape)
        for day, start, end, weeks in stretches:
            found[day, self.columns(start, end)] += len(weeks) / self.week.weeks or 1
        return found

    def share(self, busy: Cover, is_open: Cover) -> float:
        offered = (is_open * self.in_a_row).sum()
        return float((busy * self.in_a_row).sum() / offered) if offered else 0.0

    def left(self, day: int, minute: int) -> int:
        return day * (self.end - self.start + NIGHT) + minute - self.start

    def open_bars(self, is_open: Cover) -> list[Bar]:
        """Where a room is open in most weeks."""
        days, steps = np.nonzero(np.diff(is_open >= 0.5, prepend=False, append=False))
        edges = list(map(self.left, days.tolist(), (self.start + steps * self.step).tolist()))
        return [
            Bar(left, right - left) for left, right in zip(edges[::2], edges[1::2], strict=True)
        ]

    def columns(self, start: int, end: int) -> slice:
        return slice((start - self.start) // self.step, -((self.start - end) // self.step))


def _cell(busy: Cover, is_open: Cover, where: tuple[int, slice]) -> Cell:
    if not (offered := float(is_open[where].sum())):
        return Cell(None, 0)
    return Cell(used := float(busy[where].sum()) / offered, _shade(used))


def _session(axis: _Axis, stretch: Stretch, entry: Entry, room: Room) -> Bar:
    filled = 0.5 if room.fits_anything else entry.seats / max(room.capacity, 1)
    seats = (
        counted(entry.seats, "seat")
        if room.fits_anything
        else f"{entry.seats} of {room.capacity} seats"
    )
    left, width = axis.left(stretch.day, stretch.start), stretch.end - stretch.start
    return Bar(left, width, max(1, _shade(filled)), f"{entry.name}, {entry.when}: {seats}")


def _shade(share: float) -> int:
    """0 for none, then 1 for up to a fifth, and so on."""
    return min(SHADES, math.ceil(round(SHADES * share, 6)))
