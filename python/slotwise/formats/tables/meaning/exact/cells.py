"""Each kind of value as the text of a cell, and back, without loss."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.weeks import parse_weeks
from slotwise.model import Time, Week
from slotwise.model.time import clock_text, weeks_text

IN_QUOTES = r'"(?:\\.|[^"\\])*"'
TIME = re.compile(r"(.+?) (\d{1,4}:\d\d)(?: ?- ?(\d{1,4}:\d\d))?(?: weeks? ([\d, -]+))?")
NO_ROOM = "(no room)"


@dataclass(frozen=True)
class Cell:
    """How one kind of value is written and read, in a given week."""

    write: Callable[[Any, Week], object]
    read: Callable[[str, Week], Any]


def write_name(name: str, marks: str = "") -> str:
    """A name as it is; or in quotes, if it holds one of the marks or would not survive."""
    is_plain = name and name == " ".join(name.split()) and name.isprintable() and name != NO_ROOM
    is_safe = is_plain and name[0] not in "#'" and not any(mark in name for mark in f'"{marks}')
    return name if is_safe else json.dumps(name, ensure_ascii=not name.isprintable())


def read_name(text: str) -> str:
    if not (text := text.strip()).startswith('"'):
        return text
    try:
        return str(json.loads(text))
    except ValueError:
        raise InputError(
            f"{quoted(text)} opens with a quote, so must be one name in quotes"
        ) from None


def read_clock(text: str) -> int:
    if not (match := re.fullmatch(r"(\d{1,4}):([0-5]\d)(:00)?", text.strip())):
        raise InputError(f"{quoted(text)} is not a time of day, such as 09:30")
    return int(match[1]) * 60 + int(match[2])


def _parted(text: str, mark: str) -> list[str]:
    parts = re.findall(rf"(?:{IN_QUOTES}|[^{mark}])+", text)
    return [part for part in map(str.strip, parts) if part]


def _write_time(time: Time) -> str:
    days = "/".join(write_name(day, ";=/:") for day in time.days)
    weeks = f" {weeks_text(time.weeks)}" if time.weeks else ""
    return f"{days} {clock_text(time.start)}-{clock_text(time.end)}{weeks}"


def _read_time(text: str, week: Week) -> Time:
    """Days alone are whole, and a start alone is one period."""
    match = TIME.fullmatch(text)
    days = list(map(read_name, _parted(match[1] if match else text, "/")))
    for day in days or [text]:
        if day not in week.day_index:
            example = f"{week.days[0]} {week.clock(0)}-{week.clock(1)}"
            raise InputError(f"{quoted(text)} is not a time of this week, such as {example}")
    spans = week.spans[week.day_index[days[0]]]
    if not match:
        return Time(days, spans[0][0], spans[-1][1])
    start = read_clock(match[2])
    end = read_clock(match[3]) if match[3] else dict(spans).get(start)
    if end is None:
        raise InputError(f"no period starts at {quoted(text)}")
    return Time(days, start, end, parse_weeks(match[4], week.weeks) if match[4] else ())


def _write_slots(slots: Collection[int], week: Week) -> str:
    runs = groupby(enumerate(sorted(slots)), lambda at: (at[1] // week.periods, at[1] - at[0]))
    found = []
    for (day, _), run in runs:
        own = [slot for _, slot in run]
        whole = len(own) == week.periods
        found.append(
            write_name(week.days[day], ";=/:")
            if whole
            else _write_time(week.time_at(own[0], len(own)))
        )
    return "; ".join(found)


def _read_slots(text: str, week: Week) -> set[int]:
    return {slot for item in _parted(text, ";") for slot in week.slots_of(_read_time(item, week))}


def _write_slot(slot: int, week: Week) -> str:
    return _write_time(week.time_at(slot)).rpartition("-")[0]


def _read_slot(text: str, week: Week) -> int:
    if len(slots := _read_slots(text, week)) != 1:
        raise InputError(f"{quoted(text)} is not one period")
    return slots.pop()


def _list_of(item: Cell) -> Cell:
    def write(values: Iterable[Any], week: Week) -> str:
        return "; ".join(str(item.write(value, week)) for value in values)

    return Cell(write, lambda text, week: [item.read(part, week) for part in _parted(text, ";")])


def _costs_of(item: Cell) -> Cell:
    """A list such as `Hall; Lab = 4`, in which a choice with no number costs nothing."""

    def write(costs: Mapping[Any, int], week: Week) -> str:
        return "; ".join(
            f"{item.write(key, week)}{f' = {cost}' * bool(cost)}" for key, cost in costs.items()
        )

    def read(text: str, week: Week) -> dict[Any, int]:
        pairs = ([*_parted(part, "="), "0", "0"] for part in _parted(text, ";"))
        return {item.read(key, week): _read_whole(cost) for key, cost, *_ in pairs}

    return Cell(write, read)


def _read_whole(text: str) -> int:
    return cells.whole(re.sub(r" ?min$", "", text.strip()), 0, 2**62)


def _read_mark(text: str) -> bool:
    if (answer := cells.yes_no(text)) is None:
        raise InputError(f"{quoted(text)} is neither yes nor no")
    return answer


_ITEM = Cell(lambda name, _: write_name(name, ";="), lambda text, _: read_name(text))
_ROOM = Cell(
    lambda name, _: NO_ROOM if name is None else write_name(name, ";="),
    lambda text, _: None if text == NO_ROOM else read_name(text),
)
_TIME = Cell(lambda time, _: _write_time(time), _read_time)

NAME = Cell(lambda name, _: write_name(name), lambda text, _: read_name(text))
NAMES = _list_of(_ITEM)
WHOLE = Cell(lambda number, _: number, lambda text, _: _read_whole(text))
MARK = Cell(lambda _, __: "yes", lambda text, _: _read_mark(text))
SLOT = Cell(_write_slot, _read_slot)
SLOTS = Cell(_write_slots, _read_slots)
TIMES = _list_of(_TIME)
WEEKS = Cell(lambda weeks, _: weeks_text(weeks), lambda text, week: parse_weeks(text, week.weeks))
TIME_COSTS, ROOM_COSTS, SLOT_COSTS = map(_costs_of, (_TIME, _ROOM, SLOT))
