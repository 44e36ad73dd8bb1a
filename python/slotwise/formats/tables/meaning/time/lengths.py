"""How long a class lasts, in the periods of a week."""

from dataclasses import dataclass
from math import ceil

from slotwise.errors import InputError
from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.rows import unit_of
from slotwise.formats.tables.meaning.time.grid import Grid
from slotwise.formats.tables.text import times
from slotwise.formats.tables.text.log import quoted
from slotwise.model import Time


@dataclass(frozen=True)
class Length:
    """A class's length.

    Attributes:
        slots: The slots that it takes.
        nominal: The minutes that it stands for in a count of hours, changeovers included.
        minutes: Its minutes, if it does not end with a slot.
        only: If just some runs of periods are this long, those runs.
    """

    slots: int
    nominal: int
    minutes: int | None = None
    only: tuple[Time, ...] = ()


def read_length(text: str, table: Table, column: str, grid: Grid) -> Length:
    minutes = grid.minutes_in(text, table, column)
    longest = max(spans[-1][1] - spans[0][0] for spans in grid.week.spans)
    in_periods = times.is_bare(text) and not (
        unit_of(table, column) or times.is_plainly_minutes(text)
    )
    whole = in_periods and minutes > 0 and minutes % grid.period == 0
    length = of_periods(minutes // grid.period, grid) if whole else None
    if minutes < 1 or (
        not grid.stand_in and (length.slots > grid.week.periods if length else minutes > longest)
    ):
        raise InputError(
            f"a length of {quoted(text)} is {minutes} minutes, which does not fit in a day"
            + (f"; a bare number counts periods, so write '{text} min'" if in_periods else "")
        )
    return length or of_minutes(minutes, grid)


def of_periods(count: int, grid: Grid) -> Length:
    if grid.on_bells:
        return Length(count, count * grid.period)
    return of_minutes(count * grid.period, grid)


def of_minutes(minutes: int, grid: Grid) -> Length:
    """On bells, the runs of periods that last so long. If none does, it ends off the bells."""
    if (key := ("length", minutes)) not in grid.memo:
        grid.memo[key] = _on_bells(minutes, grid) or _on_clock(minutes, grid)
    length: Length = grid.memo[key]
    return length


def starts(length: Length, grid: Grid) -> list[Time]:
    """Every time that a class of this length can have, on one day."""
    if (key := ("starts", length)) not in grid.memo:
        week = grid.week
        found = length.only or (
            week.time_at(slot, length.slots, length.minutes) for slot in range(week.slots)
        )
        grid.memo[key] = list(filter(grid.is_open, found))
    return list(grid.memo[key])


def stands_for(minutes: int, taught: int, lasts: int) -> bool:
    """Whether `minutes` describes a class. By custom, 50 minutes are an hour and 75 are 90."""
    return minutes in (taught, lasts) or (minutes % 30 == 0 and 0.75 * minutes <= taught <= minutes)


def _on_clock(minutes: int, grid: Grid) -> Length:
    week = grid.week
    if week.bells:
        first = week.spans[0][0][0]
        return Length(
            len(week.slots_of(Time(week.days[0], first, first + minutes))), minutes, minutes
        )
    return Length(
        ceil(minutes / week.minutes), minutes, minutes if minutes % week.minutes else None
    )


def _on_bells(minutes: int, grid: Grid) -> Length | None:
    week, runs = grid.week, {}
    for slot in range(week.slots) if grid.on_bells else ():
        day, first = divmod(slot, week.periods)
        spans = week.spans[day][first:]
        count = min(range(len(spans)), key=lambda n: abs(spans[n][1] - spans[0][0] - minutes)) + 1
        time = week.time_at(slot, count)
        taught = sum(end - start for start, end in spans[:count])
        if grid.is_open(time) and stands_for(minutes, taught, time.end - time.start):
            runs[time] = count
    if not runs:
        return None
    plain = Length(min(runs.values()), minutes)
    return (
        plain if starts(plain, grid) == list(runs) else Length(plain.slots, minutes, only=(*runs,))
    )
