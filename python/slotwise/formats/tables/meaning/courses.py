"""The courses table: what each course needs."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

from slotwise.formats.tables.columns.table import Row, Table
from slotwise.formats.tables.meaning.activity import Activity
from slotwise.formats.tables.meaning.enrolments import Spellings
from slotwise.formats.tables.meaning.grid import Grid
from slotwise.formats.tables.meaning.pins import pin_rooms, pin_times
from slotwise.formats.tables.meaning.rooms import (
    marked_features,
    needed_columns,
    report_repeat,
    rows_of,
)
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.limits import LIMITS, MAX_SEATS

INITIALS = re.compile(r"([^\W\d]\.[ -]?)+|[^\W\d]")


@dataclass(frozen=True)
class Context:
    """What the other tables say, which the courses refer to."""

    grid: Grid
    courses: Names
    rosters: Mapping[str, Sequence[str]]
    rooms: Names
    features: Names
    room_headers: Names
    teachers: Spellings


def course_names(tables: Sequence[Table]) -> Names:
    spelled: dict[str, str] = {}
    for row in rows_of(tables):
        if name := row.name("course"):
            spelled.setdefault(cells.key(name), name)
    return Names("course", spelled.values())


def read_courses(tables: Sequence[Table], context: Context) -> list[Activity]:
    activities: dict[tuple[str, str], tuple[Activity, Row]] = {}
    events = 0
    for table in tables:
        marked = needed_columns(table, context.features, context.room_headers)
        for row in table:
            errors = table.log.error_count
            activity = _activity(row, marked, context)
            events += activity.sessions * activity.groups
            if events > LIMITS["events"]:
                row.error("", f"too many sessions by this row; the limit is {LIMITS['events']:,}")
                table.log.raise_errors()
            # After a wrong cell, the count of sessions may be wrong too.
            pin_times(activity, row, context.grid, counted=errors == table.log.error_count)
            pin_rooms(activity, row, context.rooms, counted=errors == table.log.error_count)
            if not activity.course:
                continue
            identity = activity.course, cells.key(activity.name)
            first, first_row = activities.setdefault(identity, (activity, row))
            if first is not activity:
                same = replace(activity, name=first.name) == first
                report_repeat(row, first_row, "course", same and row["after"] == first_row["after"])
    return [activity for activity, _ in activities.values()]


def link_earlier(activities: Sequence[Activity]) -> None:
    """Resolve `after`: an activity of the same course, a whole course, or a course's activity."""
    by_course, by_title = defaultdict(list), defaultdict(list)
    for activity in activities:
        by_course[activity.course].append(activity)
        by_title[activity.title].append(activity)
    targets = {**by_title, **by_course}
    names = Names("course or activity", targets)
    for activity in activities:
        if (row := activity.row) is None or not row["after"]:
            continue
        own = {other.name: [other] for other in by_course[activity.course] if other.name}
        siblings = Names("activity", own)
        for text in cells.items(row["after"], names):
            if (name := siblings.find(text)) or (name := names.find(text)):
                earlier = [a for a in own.get(name) or targets[name] if a is not activity]
                activity.after += earlier
                if not earlier:
                    row.error("after", f"{quoted(activity.title)} cannot come after itself")
            else:
                hint = siblings.hint(text) or names.hint(text)
                row.error("after", f"unknown course or activity {quoted(text)}{hint}")


def _activity(row: Row, marked: dict[int, str], context: Context) -> Activity:
    grid = context.grid
    course = context.courses.find(row.name("course")) or ""
    students = context.rosters.get(course, ())
    size = row.whole("size", 0, MAX_SEATS)
    if 0 < size < len(students):
        row.note("size", f"{len(students):,} students are enrolled, so that many get seats")
    largest = row.whole("max group", 1, MAX_SEATS, MAX_SEATS)
    measure = partial(grid.length, unit=_length_unit(row, grid), note=partial(row.note, "length"))
    length = row.read("length", measure, grid.period // grid.week.minutes)
    activity = Activity(
        course,
        row.name("activity"),
        students,
        length,
        row,
        teachers=row.each("teacher", partial(_teachers, row, context.teachers)),
        teachers_per_group=row.whole("teachers per group", 1, 1000),
        sessions=row.whole("sessions", 0, LIMITS["slots"], 1),
        size=size,
        groups=max(1, ceil(max(size, len(students)) / largest)),
        features=[*_features(row, context.features), *marked_features(row, marked)],
        unavailable=grid.slots(row, "unavailable"),
        prefer=grid.slots(row, "prefer", length),
        avoid=grid.slots(row, "avoid"),
    )
    days = len(grid.week.days)
    if activity.sessions > days and not grid.stand_in:
        row.error("sessions", f"each session needs a day of its own, and the week has {days}")
        activity.sessions = 1
    if not activity.sessions:
        row.note("sessions", f"{quoted(activity.title)} has no sessions, so is not timetabled")
    if activity.groups > 1 and len(activity.teachers) > 1 and not activity.teachers_per_group:
        row.note("teacher", "all are at every group; `teachers per group` would share them out")
    return activity


def _length_unit(row: Row, grid: Grid) -> int:
    """A period, unless the header says otherwise, as in `Duration (min)`."""
    indices = row.table.columns.get("length")
    header = row.table.header.texts[indices[0]].lower() if indices else ""
    if re.search(r"\bmin(ute)?s?\b", header):
        return 1
    return 60 if re.search(r"\b(h|hrs?|hours?)\b", header) else grid.period


def _teachers(row: Row, spelling: Spellings, text: str) -> list[str]:
    names = cells.items(text, spelling.known)
    if len(names) > 1 and ";" not in text and "\n" not in text:
        parts, names = names, names[:1]
        for part in parts[1:]:
            joined = f"{names[-1]}, {part}"
            initials = INITIALS.fullmatch(part) and not INITIALS.fullmatch(names[-1])
            if joined in spelling.known or (initials and part not in spelling.known):
                names[-1] = joined
            else:
                names.append(part)
        if len(names) > 1 and not all(name in spelling.known for name in names):
            row.note("teacher", f"read as teachers {listed(names)}; end with ; if they are one")
    return list(dict.fromkeys(map(spelling, names)))


def _features(row: Row, offered: Names) -> list[str]:
    needed = row.each("features", cells.items)
    for text in needed:
        if text not in offered:
            row.error("features", f"no room has the feature {quoted(text)}{offered.hint(text)}")
    return [feature for text in needed if (feature := offered.find(text))]
