"""How busy and how full the rooms are: the figures behind the heat maps."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.model import Room, Timetable, Week
from slotwise.reports import wording
from slotwise.reports.views import events_by, slots_held

SHADES = 5


class Bar(NamedTuple):
    """A stretch of one day in a room's strip. `left` and `width` count periods."""

    left: int
    width: int
    shade: int = 0
    label: str = ""


class Strip(NamedTuple):
    """One room's week. `used` is a share of its open periods."""

    room: Room
    used: float
    open: list[Bar]
    sessions: list[Bar]


class Cell(NamedTuple):
    """One slot, over all rooms."""

    busy: int
    open: int
    shade: int


@dataclass(frozen=True)
class RoomUse:
    """A strip per room, largest first; a cell per period and day; and the share used overall."""

    strips: list[Strip]
    cells: list[list[Cell]]
    used: float


def measure(timetable: Timetable) -> RoomUse:
    """Measure use against the periods in which each room is open."""
    problem, week = timetable.problem, timetable.problem.week
    is_open = np.ones((len(problem.rooms), week.slots), dtype=bool)
    is_open[:, list(week.closed)] = False
    busy, strips = np.zeros_like(is_open), []
    events = events_by("room", timetable)
    for row, room in enumerate(problem.rooms):
        is_open[row, list(room.unavailable)] = False
        for index in events[room.name]:
            busy[row, slots_held(timetable, index)] = True
        busy[row] &= is_open[row]
        sessions = [_session(timetable, index, room) for index in events[room.name]]
        used = _share(busy[row].sum(), is_open[row].sum())
        strips.append(Strip(room, used, _open_stretches(is_open[row], week), sessions))
    strips.sort(key=lambda strip: (-strip.room.capacity, wording.natural(strip.room.name)))
    counts = zip(busy.sum(axis=0).tolist(), is_open.sum(axis=0).tolist(), strict=True)
    cells = [Cell(taken, offered, _shade(taken, offered)) for taken, offered in counts]
    by_period = [cells[period :: week.periods] for period in range(week.periods)]
    return RoomUse(strips, by_period, _share(busy.sum(), is_open.sum()))


def _session(timetable: Timetable, index: int, room: Room) -> Bar:
    week, event = timetable.problem.week, timetable.problem.events[index]
    held = slots_held(timetable, index)
    label = f"{week.label(held.start)} {wording.title(event)}: {event.seats} of {room.capacity}"
    shade = max(1, _shade(event.seats, room.capacity))
    return Bar(_left(held.start, week), len(held), shade, f"{label} seats")


def _open_stretches(is_open: NDArray[np.bool_], week: Week) -> list[Bar]:
    runs = groupby(enumerate(is_open.tolist()), lambda at: (at[0] // week.periods, at[1]))
    stretches = ([slot for slot, _ in run] for (_, opened), run in runs if opened)
    return [Bar(_left(slots[0], week), len(slots)) for slots in stretches]


def _left(slot: int, week: Week) -> int:
    """A slot's place in a strip, which leaves a period's width between days."""
    return slot + slot // week.periods


def _share(part: float, whole: float) -> float:
    return float(part / whole) if whole else 0.0


def _shade(part: int, whole: int) -> int:
    """0 for none, then 1 for up to a fifth, and so on."""
    return min(SHADES, -(-SHADES * part // max(whole, 1)))
