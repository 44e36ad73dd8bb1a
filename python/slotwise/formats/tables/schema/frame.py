"""The tables of rooms, of the week, and of rules."""

from slotwise.formats.tables.schema.base import (
    AVAILABLE,
    BUILDING,
    DAY,
    END,
    FEATURES,
    ROOM,
    START,
    UNAVAILABLE,
    Schema,
    phrases,
)

ROOMS = Schema(
    "rooms",
    "rooms room classrooms venues halls spaces",
    {
        "room": f"{ROOM}, name, hall, hall name, space, location, id, code, number",
        "id": "room id, room code, room number, room no, id, code, name",
        "capacity": "capacity, cap, seats, room capacity, seating capacity, max capacity, size, "
        "room size, seating, places, no of seats, number of seats, teaching capacity, occupancy, "
        "max occupancy, max seats, max students, max size",
        "features": FEATURES,
        "type": "type, room type, kind, category, room category, venue type, space type",
        "building": BUILDING,
        "campus": "campus, site",
        "part of": "part of, parent, parent room, within",
        "parts": "parts, made of",
        "unavailable": f"{UNAVAILABLE}, closed",
        "busy": "busy",
        "available": f"{AVAILABLE}, open, opening hours",
        "avoid": "avoid",
        "reserved": "reserved",
    },
    required=("room",),
    repeated=("features",),
    needed=True,
)
TRAVEL = Schema(
    "travel",
    "travel distances traveltimes",
    {
        "from": phrases("from|origin", "|building|room|campus") + ", building 1, building a",
        "to": phrases("to|destination", "|building|room|campus") + ", building 2, building b",
        "minutes": "minutes, travel time, travel minutes, walking time, time, mins, duration",
    },
    required=("from", "to", "minutes"),
    by_title=True,
)
_PERIODS = {
    "day": DAY,
    "start": f"{START}, time, times, time slot, time range, hours",
    "end": END,
    "length": "length, duration, " + phrases("duration", "hours|minutes|mins|min"),
}
WEEK = Schema(
    "week",
    "week periods bells timeslots slots",
    {
        **_PERIODS,
        "period": "period, slot, "
        + phrases("period|slot|time slot", "name|number|no|id|code")
        + ", id",
        "id": phrases("period|slot|time slot|", "id|code"),
        "break": "break, is break, closed, lunch, is lunch, lunch break, type, slot type",
    },
    required=("start",),
)
BREAKS = Schema(
    "breaks",
    "breaks break lunch lunchbreak lunchbreaks recess",
    {**_PERIODS, "note": "note, name, break, break name, type, break type, id, break id"},
    required=("start",),
    by_title=True,
)
PATTERNS = Schema(
    "patterns",
    "patterns meetingpatterns timepatterns",
    {"pattern": "pattern, pattern name, name, code, id", **_PERIODS},
    required=("day", "start"),
    by_title=True,
)
RULES = Schema(
    "rules",
    "rules constraints",
    {
        "rule": "rule, kind, constraint, constraint type, type",
        "classes": "classes, class, courses, course, events, activities",
        "who": "who, for, applies to, people",
        "teachers": "teachers, teacher",
        "cohorts": "cohorts, cohort",
        "students": "students, student",
        "amount": "amount, value, limit, n",
        "during": "during, when, window, times",
        "weight": "weight, cost, penalty, hard or soft, strength",
        "pause": "pause",
        "unit": "unit",
        "factor": "factor",
        "assumed": "assumed",
        "note": "note, notes, label, comment, reason, description",
    },
    required=("rule",),
    by_title=True,
)
SETTINGS = Schema(
    "settings",
    "settings",
    {"setting": "setting", "value": "value"},
    required=("setting",),
    by_title=True,
)
