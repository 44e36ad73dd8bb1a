"""What every report calls things."""

import re
from collections.abc import Sequence

from slotwise.checker import Report
from slotwise.model import Room, Time, Week
from slotwise.model.time import clock_text, weeks_text
from slotwise.wording import counted, duration

DASH = "\N{EN DASH}"


def shortfalls(report: Report) -> list[str]:
    """What keeps a timetable from being complete: `2 sessions not placed`."""
    unplaced = f"{counted(report.unplaced, 'session')} not placed"
    unenrolled = f"{counted(report.unenrolled, 'enrolment')} without a section"
    return [unplaced] * bool(report.unplaced) + [unenrolled] * bool(report.unenrolled)


def label(noun: str, name: str) -> str:
    """A name, made recognisable if it is a bare number: `Room 101`."""
    return f"{noun} {name}" if name.isdecimal() else name


def room_facts(room: Room) -> list[str]:
    """Its seats and its building, as far as they are stated."""
    seats = "" if room.fits_anything else counted(room.capacity, "seat")
    return list(filter(None, [seats, room.building]))


def clock_range(start: int, end: int) -> str:
    """`09:00-11:00`, with a dash."""
    return f"{clock_text(start)}{DASH}{clock_text(end)}"


def hours(week: Week, time: Time) -> str:
    """When a time starts and ends: on the clock, unless the week has only names for its periods."""
    only_names = counts_periods(week) and not week.named_spans
    return (only_names and week.periods_of(time)) or clock_range(*week.shown(time))


def length(week: Week, minutes: int) -> str:
    """An amount of teaching: `2 h 30 min`, or `3 periods`."""
    if counts_periods(week) and minutes % week.minutes == 0:
        return counted(minutes // week.minutes, "period")
    return duration(minutes)


def counts_periods(week: Week) -> bool:
    """Whether its periods have names but no bells, so that their minutes may be nominal."""
    return bool(week.period_names and not week.bells)


def weeks(week: Week, numbers: Sequence[int]) -> str:
    """`all weeks`, `odd weeks` or `weeks 1-6, 8`, with a dash."""
    term = range(1, week.weeks + 1)
    named = {tuple(term[1::2]): "even", tuple(term[::2]): "odd", tuple(term): "all"}
    name = named.get(tuple(numbers))
    return f"{name} weeks" if name else weeks_text(numbers).replace("-", DASH)


def natural(name: str) -> list[str]:
    """A sort key that puts `Lab 2` before `lab 10`."""
    return [part.zfill(20) if part.isdecimal() else part for part in _split(name.casefold())]


_split = re.compile(r"(\d+)").split
