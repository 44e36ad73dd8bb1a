"""The tables, their columns, and the other names that exports give them."""

from slotwise.formats.tables.schema.base import (
    ACTIVITY,
    COURSE,
    DAY,
    END,
    ROOM,
    START,
    STUDENT,
    TEACHER,
    Schema,
    header_key,
)
from slotwise.formats.tables.schema.classes import COURSES, ENROLMENTS, EVENTS, SECTIONING
from slotwise.formats.tables.schema.frame import (
    BREAKS,
    PATTERNS,
    ROOMS,
    RULES,
    SETTINGS,
    TRAVEL,
    WEEK,
)
from slotwise.formats.tables.schema.people import (
    ABSENCES,
    AVAILABILITY,
    COHORTS,
    STUDENTS,
    TEACHERS,
)

__all__ = [
    "ACTIVITY",
    "COURSE",
    "COURSES",
    "DAY",
    "END",
    "ENROLMENTS",
    "HOLDS",
    "ROOM",
    "ROOMS",
    "SCHEMAS",
    "SESSIONS",
    "START",
    "STUDENT",
    "TEACHER",
    "TEACHERS",
    "WEEK",
    "Schema",
    "header_key",
    "is_known_header",
]

SCHEMAS = {
    schema.name: schema
    for schema in (
        *(ROOMS, ENROLMENTS, COURSES, TEACHERS, WEEK, COHORTS, STUDENTS, AVAILABILITY, ABSENCES),
        *(BREAKS, PATTERNS, TRAVEL, RULES, SETTINGS, EVENTS, SECTIONING),
    )
}

_HOLDING = {
    "people": "teacher, teachers, lab teacher, tutorial teacher",
    "count": "capacity, size, max group, teachers per group, sessions, lectures, tutorials, labs, "
    "groups, lab groups, tutorial groups, "
    "lab group size, tutorial group size, days apart, max classes a day, max days, min days",
    "times": "day, time, pattern, unavailable, busy, available, prefer, avoid, during",
    "clock": "start, end",
    "length": "length, hours, term hours, lecture hours, tutorial hours, lab hours, minutes, "
    "lecture length, tutorial length, lab length, max hours a day, min hours a day, "
    "max hours a week, min hours a week, "
    "max hours in a row, max gaps a day, max gaps a week",
    "weeks": "weeks",
    "mark": "lab, combined, reserved, overbook, assumed",
    "text": "title, full name, note, l-t-p, date, start date, end date, online, break, "
    "lunch, amount, weight, value, times",
}
# What the cells of each column hold.
HOLDS = {column: "name" for schema in SCHEMAS.values() for column in schema.columns} | {
    column: kind for kind, columns in _HOLDING.items() for column in columns.split(", ")
}

# The list of a written timetable.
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

_KNOWN = {
    header
    for schema in SCHEMAS.values()
    for column in schema.columns
    for header in schema.headers(column)
}


def is_known_header(text: str) -> bool:
    return header_key(text).rstrip("0123456789") in _KNOWN
