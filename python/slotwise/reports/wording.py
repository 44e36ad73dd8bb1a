"""What every report calls things."""

import re

from slotwise.model import Event, Week

SOFT_RULES = {
    "last_period": "Class in the last period",
    "three_in_a_row": "More than two periods in a row",
    "single_class": "A day with a single class",
    "idle_gap": "Idle periods between classes",
    "preference": "Outside preferred times",
}


def part_of_course(event: Event) -> str:
    """What tells an event from the rest of its course: `lab, group 2`. May be empty."""
    group = f"group {event.group}" if event.group else ""
    return ", ".join(filter(None, [event.activity, group]))


def title(event: Event) -> str:
    """An event as its students know it: `CS101 lab, group 2`."""
    return " ".join(filter(None, [event.course, part_of_course(event)]))


def room_label(name: str) -> str:
    """A room's name, made recognisable if it is a bare number."""
    return f"Room {name}" if name.isdecimal() else name


def hours(week: Week, slot: int, length: int) -> str:
    """When something starts and ends: `09:00-11:00`, with a dash."""
    period = slot % week.periods
    return f"{week.clock(period)}\N{EN DASH}{week.clock(period + length)}"


def counted(count: int, noun: str) -> str:
    """`1 room`, `2 rooms`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def natural(name: str) -> list[str]:
    """A sort key that puts `Lab 2` before `lab 10`."""
    return [part.zfill(20) if part.isdecimal() else part for part in _split(name.casefold())]


_split = re.compile(r"(\d+)").split
