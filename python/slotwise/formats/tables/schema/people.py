"""The tables of teachers, cohorts and students, and of when they can come."""

from slotwise.formats.tables.schema.base import (
    AVAILABLE,
    AVOID,
    COHORT,
    COMBINATION,
    DAILY,
    DAY,
    END,
    ENROLLED,
    FEWEST,
    MOST,
    PREFER,
    ROOM,
    SECTION,
    SIZE,
    START,
    STUDENT,
    TEACHER,
    UNAVAILABLE,
    WEEKLY,
    WEEKS,
    Schema,
    phrases,
)

HOURS = "hours|minutes|mins|teaching hours|hrs|periods|load"
CLASSES = "classes|sessions|lectures|lessons"
DAYS = {
    "unavailable": f"{UNAVAILABLE}, away, absences",
    "busy": "busy",
    "available": f"{AVAILABLE}, working days, works",
    "prefer": PREFER,
    "avoid": AVOID,
    "max hours a day": f"{phrases(MOST, f'{HOURS}|min|', DAILY)}, {phrases(MOST, 'daily', HOURS)}",
    "min hours a day": f"{phrases(FEWEST, f'{HOURS}|', DAILY)}, {phrases(FEWEST, 'daily', HOURS)}",
    "max classes a day": f"{phrases(MOST, CLASSES, DAILY)}, {phrases(MOST, 'daily', CLASSES)}",
    "max hours a week": f"{phrases(MOST, HOURS, WEEKLY)}, {phrases(MOST, 'weekly', HOURS)}",
    "min hours a week": f"{phrases(FEWEST, HOURS, WEEKLY)}, {phrases(FEWEST, 'weekly', HOURS)}",
    "max hours in a row": phrases(MOST, "hours|periods|", "in a row|consecutive")
    + f", {phrases(MOST, 'consecutive|continuous', HOURS)}",
    "max days": f"{phrases(MOST, 'days|teaching days', f'|{WEEKLY}')}, days per week, days a week",
    "min days": phrases(FEWEST, "days|teaching days", f"|{WEEKLY}"),
    "max gaps a day": phrases(MOST, "gaps|gap|gap hours|idle hours", f"{DAILY}|"),
    "max gaps a week": phrases(MOST, "gaps|gap hours|idle hours", WEEKLY),
    "lunch": "lunch, lunch break, lunch window, lunch time",
}
WHEN = {"day": DAY, "start": f"{START}, time, time slot, slot, period", "end": END}
TAKES = "courses, course codes, modules, subjects"

TEACHERS = Schema(
    "teachers",
    "teachers teacher staff lecturers instructors faculty professors tutors",
    {
        "teacher": f"{TEACHER}, name, full name, id",
        "id": phrases("teacher|instructor|lecturer|faculty|professor|staff|employee|", "id|code")
        + ", initials, abbreviation, short name",
        "full name": "full name, "
        + phrases("teacher|instructor|lecturer|faculty|professor|staff|", "name"),
        "courses": f"{TAKES}, teaches, courses taught, assigned courses, course code, course",
        **DAYS,
        **WHEN,
    },
    required=("teacher",),
)
COHORTS = Schema(
    "cohorts",
    "cohorts cohort groups batches curricula curriculum programmes programs studentgroups",
    {
        "cohort": f"{COHORT}, group name, group id, class, class name, name, class id, id",
        "id": "cohort id, student group id, group id, class id, class code, id, code",
        **COMBINATION,
        "section": SECTION,
        "size": SIZE,
        "part of": "part of, parent, parent group, belongs to, within",
        "parts": "parts, subgroups, made of",
        "assumed": "assumed",
        "courses": f"{TAKES}, takes, course code, course, course id, " + ENROLLED,
        **DAYS,
    },
    required=(),
    repeated=("courses",),
    by_title=True,
)
STUDENTS = Schema(
    "students",
    "students",
    {"student": f"{STUDENT}, id, name", "cohort": f"{COHORT}, group, class", **DAYS},
    required=("student",),
    by_title=True,
)


def _calendar(name: str, titles: str) -> Schema:
    """A row for each time, or a column for each day. The title says what a bare time means."""
    cohort = f"{COHORT}, {phrases('section|class|batch', '|id|name')}"
    who = {"teacher": f"{TEACHER}, name", "cohort": cohort, "room": ROOM, "student": STUDENT}
    said = {"available": f"{AVAILABLE}, is available, status", "unavailable": UNAVAILABLE}
    said |= {"prefer": PREFER, "avoid": AVOID, "weeks": WEEKS}
    return Schema(name, titles, who | WHEN | said, required=(), by_title=True)


AVAILABILITY = _calendar("availability", "availability availabilities available")
ABSENCES = _calendar("absences", "absences unavailability unavailable blocked breaks")
