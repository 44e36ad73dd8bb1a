"""The competitions' `.sln` timetables: a `slot room` line per event, or `-1 -1` if unplaced."""

import re
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.files import decode, read_bytes
from slotwise.model import Problem, Timetable

FILLED_LINE = re.compile(r"\S[^\n]*")
TWO_NUMBERS = re.compile(r"([-+]?\d{1,18})\s+([-+]?\d{1,18})\s*")


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """Read a timetable. An event that lacks either its slot or its room is unplaced."""
    text = decode(read_bytes(path), path).rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    places: list[tuple[int, int]] = []
    for line in FILLED_LINE.finditer(text):
        try:
            if len(places) == len(problem.events):
                raise InputError(f"more lines than the problem's {len(problem.events):,} events")
            places.append(_place(line[0], problem))
        except InputError as error:
            number = text.count("\n", 0, line.start()) + 1
            raise InputError(f"{path}, line {number}: {error}") from None
    if len(places) < len(problem.events):
        raise InputError(
            f"{path}: the file ends after {len(places):,} of the problem's "
            f"{len(problem.events):,} events"
        )
    return Timetable(problem, [slot for slot, _ in places], [room for _, room in places])


def render(timetable: Timetable) -> str:
    """The file's text."""
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    return "".join(f"{slot} {room}\n" for slot, room in places)


def _place(line: str, problem: Problem) -> tuple[int, int]:
    if not (numbers := TWO_NUMBERS.fullmatch(line)):
        raise InputError(f"expected two whole numbers, a slot and a room, not {line[:40]!r}")
    slot, room = int(numbers[1]), int(numbers[2])
    for what, index, count in (
        ("slot", slot, problem.week.slots),
        ("room", room, len(problem.rooms)),
    ):
        if not -1 <= index < count:
            raise InputError(f"no {what} {index}; the problem has {count:,}, counted from 0")
    return (-1, -1) if -1 in (slot, room) else (slot, room)
