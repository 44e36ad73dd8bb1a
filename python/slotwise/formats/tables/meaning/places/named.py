"""The rooms that a row of the courses names: fixed, as a choice, or several at once."""

import re
from functools import partial
from itertools import chain

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.places.rooms import Rooms, is_online
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed

EITHER, BOTH = re.compile(r"(?i) or |\||/"), re.compile(r"(?i)\+|&| and ")
ANY = ("any", "all", "anyroom")

# The rooms between which a session chooses. None stands for no room.
Choice = tuple[str | None, ...]


def named_rooms(
    activity: Activity, groups: int, sessions: int, rooms: Rooms, version: int
) -> list[Choice]:
    """For each session of each group, the rooms that it may have; none if it names none."""
    row, count, column = activity.row, groups * sessions, activity.column("room")
    assert row is not None
    fixed, allowed = (
        choices_in(row, column, rooms),
        choices_in(row, activity.column("rooms"), rooms),
    )
    if version == 1 and not fixed and len(allowed) in (groups, count):
        fixed, allowed = allowed, []
    if not fixed:
        return [tuple(dict.fromkeys(chain(*allowed)))] * count
    if allowed and (barred := set(chain(*fixed)).difference(*allowed)):
        names = [name or "online" for name in barred]
        row.error(column, f"{listed(names)} is not among the `rooms` that are allowed")
    if len(fixed) in (1, groups, count):
        return [each for each in fixed for _ in range(count // len(fixed))]
    if len(fixed) == sessions:
        return fixed * groups
    names = [name for each in fixed for name in each if name and len(each) == 1]
    if count == 1 and len(names) == len(fixed):
        row.note(column, "the class has all these rooms at once; `A or B` gives it a choice")
        return [(rooms.together(names),)]
    if count:
        row.error(
            column,
            f"{len(fixed)} rooms for {count} sessions; give one for all, one for each group or "
            "session, `A or B` for a choice, or `A + B` for both at once",
        )
    return [()] * count


def choices_in(row: Row, column: str, rooms: Rooms) -> list[Choice]:
    """For each item of a list, the rooms between which it chooses."""
    return row.each(column, partial(_choices, rooms, row["building"]))


def _choices(rooms: Rooms, building: str, text: str) -> list[Choice]:
    known = rooms.directory.spellings
    return [
        tuple(
            _room(rooms, building, each)
            for each in ([item] if item in known else EITHER.split(item))
        )
        for item in cells.items(text, known)
        if item in known or cells.key(item) not in ANY
    ]


def _room(rooms: Rooms, building: str, text: str) -> str | None:
    find, text = rooms.directory.find, text.strip()
    if name := (building and find(f"{building} {text}")) or find(text):
        return name
    if is_online(text):
        return None
    return rooms.together([rooms.directory.require(part.strip()) for part in BOTH.split(text)])
