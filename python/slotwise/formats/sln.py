"""The competitions' `.sln` timetables: a `slot room` line per event, or `-1 -1` if unplaced.

Where the search chooses who attends an event, a line such as `# 7 ["Ada", "Bo"]` follows them.
"""

import json
import re
from pathlib import Path

from slotwise.errors import InputError
from slotwise.files import decode, read_bytes
from slotwise.formats.rolls import sections_of, with_saved_rolls
from slotwise.model import Problem, Timetable

FILLED_LINE = re.compile(r"\S[^\n]*")
TWO_NUMBERS = re.compile(r"([-+]?\d{1,18})\s+([-+]?\d{1,18})\s*")
ROLL = re.compile(r"# (\d{1,18}) (\[.*)")


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """Read a timetable. An event that lacks its slot, or a room that it needs, is unplaced."""
    text = decode(read_bytes(path), path).rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    places: list[tuple[int, int]] = []
    rolls: dict[str, list[str]] = {}
    for line in FILLED_LINE.finditer(text):
        try:
            if line[0].startswith("#"):
                _add_roll(rolls, line[0], problem)
            elif len(places) == len(problem.events):
                raise InputError(f"more lines than the problem's {len(problem.events):,} events")
            else:
                places.append(_place(line[0], problem, len(places)))
        except InputError as error:
            number = text.count("\n", 0, line.start()) + 1
            raise InputError(f"{path}, line {number}: {error}") from None
    try:
        if len(places) < len(problem.events):
            count = len(problem.events)
            raise InputError(
                f"the file ends after {len(places):,} of the problem's {count:,} events"
            )
        _require_distinct_slots(problem)
        problem = with_saved_rolls(problem, rolls, path)
        slots, rooms = [slot for slot, _ in places], [room for _, room in places]
        return Timetable(problem, slots, rooms, sections_of(problem, rolls))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def render(timetable: Timetable) -> str:
    """The file's text."""
    problem = timetable.problem
    _require_distinct_slots(problem)
    if timetable.times != Timetable(problem, timetable.slots, timetable.rooms).times:
        raise InputError("a .sln file cannot hold times that events may not take; write .json")
    places = zip(timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    lines = [f"{slot} {room}\n" for slot, room in places]
    in_sections = {name for section in problem.sections for name in section.events}
    for index, event in enumerate(problem.events):
        if event.group_limit or event.name in in_sections:
            lines.append(f"# {index} {json.dumps(timetable.attendees[index])}\n")
    return "".join(lines)


def _require_distinct_slots(problem: Problem) -> None:
    for event in {id(event.times): event for event in problem.events}.values():
        if len(set(map(problem.week.slot_of, event.times))) < len(event.times):
            raise InputError(
                f"a .sln file cannot hold listed times that start in one period, as those of "
                f"event {event.name!r} do; use .json or .xml instead"
            )


def _add_roll(rolls: dict[str, list[str]], line: str, problem: Problem) -> None:
    try:
        found = ROLL.fullmatch(line)
        names = found and json.loads(found[2])
    except (ValueError, RecursionError):
        found = None
    if not (found and isinstance(names, list) and set(map(type, names)) <= {str}):
        raise InputError(f"expected an event's number and a list of names, not {line[:40]!r}")
    if (index := int(found[1])) >= len(problem.events):
        raise InputError(f"no event {index}; the problem has {len(problem.events):,}, from 0")
    if rolls.setdefault(problem.events[index].name, names) is not names:
        raise InputError(f"a second list of names for event {index}")


def _place(line: str, problem: Problem, event: int) -> tuple[int, int]:
    if not (numbers := TWO_NUMBERS.fullmatch(line)):
        raise InputError(f"expected two whole numbers, a slot and a room, not {line[:40]!r}")
    slot, room = int(numbers[1]), int(numbers[2])
    for what, index, count in (
        ("slot", slot, problem.week.slots),
        ("room", room, len(problem.rooms)),
    ):
        if not -1 <= index < count:
            raise InputError(f"no {what} {index}; the problem has {count:,}, counted from 0")
    lacks_room = room < 0 and None not in problem.events[event].rooms
    return (-1, -1) if slot < 0 or lacks_room else (slot, room)
