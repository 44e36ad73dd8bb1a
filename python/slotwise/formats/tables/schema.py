"""The tables, their columns, and the other names that exports give them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from slotwise.formats.tables.text.cells import folded


@dataclass(frozen=True)
class Schema:
    """One kind of table.

    Attributes:
        titles: Words that name its sheet or file.
        columns: For each column, the headers that mean it, best first, between commas.
        required: The columns that it cannot do without.
        repeated: Columns that may come several times, as `Course1`, `Course2` and so on.
        needed: No problem can do without the table.
    """

    name: str
    titles: str
    columns: Mapping[str, str]
    required: tuple[str, ...]
    repeated: tuple[str, ...] = ()
    needed: bool = False

    def headers(self, column: str) -> list[str]:
        return [header_key(header) for header in self.columns[column].split(",")]


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """A header without case, spaces, punctuation or a remark in brackets."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", folded(header[:200]))


STUDENT = (
    "student id, student number, student no, student code, matriculation number, student, "
    "students, student name"
)
COURSE = (
    "course code, module code, course, module, course id, module id, unit code, subject code, "
    "course number, course no, courses, modules, course name, module name, course title, subject"
)
ACTIVITY = "activity, activity type, component"
ROOM = "room, room name, room code, room id, room number, room no, classroom, venue, rooms"
TEACHER = (
    "teacher, teachers, teacher name, lecturer, lecturers, instructor, instructors, tutor, staff, "
    "taught by, teacher id, staff name"
)
FEATURES = "features, feature, equipment, facilities"
UNAVAILABLE = "unavailable, unavailability, not available, unavailable times"
DAY = "day, days, weekday"
START = "start, start time, starts, from, begin"
END = "end, end time, ends, to, until, finish"

ROOMS = Schema(
    "rooms",
    "rooms room classrooms venues",
    {
        "room": f"{ROOM}, name",
        "capacity": "capacity, cap, seats, room capacity, seating capacity, max capacity, size",
        "features": FEATURES,
        "unavailable": f"{UNAVAILABLE}, closed",
    },
    required=("room", "capacity"),
    repeated=("features",),
    needed=True,
)
ENROLMENTS = Schema(
    "enrolments",
    "enrolments enrolment enrollments enrollment registrations",
    {"student": f"{STUDENT}, id, name", "course": COURSE},
    required=("student", "course"),
    repeated=("course",),
    needed=True,
)
COURSES = Schema(
    "courses",
    "courses course modules",
    {
        "course": f"{COURSE}, code",
        "activity": ACTIVITY,
        "teacher": TEACHER,
        "sessions": "sessions, sessions per week, sessions a week, weekly sessions",
        "length": "length, duration, periods",
        "size": "size, class size, expected size",
        "max group": "max group, max group size, maximum group, maximum group size, group size",
        "teachers per group": "teachers per group",
        "features": f"{FEATURES}, needs, required features, room features",
        "unavailable": UNAVAILABLE,
        "prefer": "prefer, preferred, preferred times",
        "avoid": "avoid, avoided, avoided times",
        "after": "after",
        "time": "time, times, fixed time",
        "room": "room, fixed room, rooms, room name",
    },
    required=("course",),
    repeated=("teacher", "features"),
)
TEACHERS = Schema(
    "teachers",
    "teachers teacher staff lecturers instructors",
    {"teacher": f"{TEACHER}, name", "unavailable": f"{UNAVAILABLE}, away, absences"},
    required=("teacher",),
)
WEEK = Schema(
    "week", "week periods", {"day": DAY, "start": START, "end": END}, required=("day", "start")
)
SCHEMAS = {schema.name: schema for schema in (ROOMS, ENROLMENTS, COURSES, TEACHERS, WEEK)}

# The two tables of a written timetable.
SESSIONS = Schema(
    "sessions",
    "sessions",
    {
        "course": COURSE,
        "activity": ACTIVITY,
        "group": "group",
        "session": "session",
        "day": DAY,
        "start": START,
        "end": END,
        "room": ROOM,
        "teacher": TEACHER,
    },
    required=("course", "day", "start", "room"),
)
GROUPS = Schema(
    "groups",
    "groups",
    {"course": COURSE, "activity": ACTIVITY, "group": "group", "student": STUDENT},
    required=("course", "group", "student"),
)

_KNOWN = {
    header
    for schema in (*SCHEMAS.values(), SESSIONS)
    for column in schema.columns
    for header in schema.headers(column)
}


def is_known_header(text: str) -> bool:
    return header_key(text).rstrip("0123456789") in _KNOWN
