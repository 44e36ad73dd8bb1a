"""The tables that say what is taught, and to whom."""

from slotwise.formats.tables.schema.base import (
    ACTIVITY,
    AVAILABLE,
    AVOID,
    BUILDING,
    COHORT,
    COMBINATION,
    COUNT_OF,
    COURSE,
    DAY,
    END,
    ENROLLED,
    FEATURES,
    MOST,
    PREFER,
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


def _kind(kind: str, words: str, letter: str) -> dict[str, str]:
    """The columns for one kind of class, in a row that holds a whole course."""
    several = "|".join(f"{word}s" for word in words.split("|"))
    weekly = f"|{WEEKLY}"
    return {
        f"{kind}s": f"{phrases(COUNT_OF, several, weekly)}, {phrases('weekly', several)}, "
        f"{phrases(words, 'sessions|count')}",
        f"{kind} hours": f"{phrases(words, 'hours|hrs|periods', weekly)}, {letter}",
        f"{kind} length": phrases(words, "length|duration"),
    }


def _small_groups(kind: str, words: str) -> dict[str, str]:
    return {
        f"{kind} group size": phrases("|max", words, "group size|size|batch size|max group"),
        f"{kind} groups": phrases(COUNT_OF, words, "groups|sections|batches"),
        f"{kind} teacher": phrases(words, "teacher|instructor|faculty|assistant|tutor|staff"),
        f"{kind} room": phrases(words, "room|rooms|venue"),
    }


ENROLMENTS = Schema(
    "enrolments",
    "enrolments enrolment enrollments enrollment registrations",
    {
        "student": f"{STUDENT}, id, name, {COHORT}",
        "course": f"{COURSE}, course codes, course ids, courses taken, " + ENROLLED,
        "section": SECTION,
        "activity": ACTIVITY,
        "cohort": COHORT,
    },
    required=("student", "course"),
    repeated=("course",),
)
COURSES = Schema(
    "courses",
    "courses course modules classes subjects offerings sections",
    {
        "course": f"{COURSE}, code, class",
        "title": "title, course title, course name, module title, module name, subject name, name",
        "id": "id, course id, code",
        "cross-listed": "cross-listed, cross-listed as, cross-listed with, cross listing, also as",
        "activity": ACTIVITY,
        "type": "type, "
        + phrases("class|session|course|lesson|subject|teaching|schedule|meeting", "type"),
        "section": f"{SECTION}, class section, group number, crn",
        "parent": "parent, parent section, linked section",
        "combined": phrases("|is", "combined|joint", "|class") + ", taught together",
        "teacher": TEACHER,
        "teachers per group": "teachers per group",
        "cohort": f"{COHORT}, groups, class",
        **COMBINATION,
        "basket": "basket, elective basket, elective group, option block, elective slot",
        "size": f"{SIZE}, capacity, seats, cap, "
        + phrases("enrol|enroll|enrolment|enrollment|class|course|section", "capacity|cap|limit")
        + f", {phrases(MOST, 'enrolment|enrollment|students|capacity')}",
        "max group": "max group, max group size, maximum group, maximum group size, group size",
        "groups": phrases(COUNT_OF, "groups|sections") + ", section count, group count",
        "sessions": "sessions, "
        + phrases(COUNT_OF, "sessions|meetings|classes|lessons", f"{WEEKLY}|")
        + ", weekly sessions, weekly meetings, weekly classes, times per week, days per week, "
        "frequency, weekly frequency",
        "length": "length, duration, periods, "
        + phrases("session|class|lesson|meeting|preferred", "length|duration", "|minutes")
        + f", {phrases('length|duration', 'hours|hrs|minutes|mins|min|periods|slots')}"
        + f", {phrases('hours|minutes|periods', 'per session|per class|per meeting')}, minutes",
        "hours": "hours, "
        + phrases("hours|hrs|contact hours|periods|slots", WEEKLY)
        + ", weekly hours, weekly periods, contact hours, weekly contact hours, teaching hours, "
        + "class hours, "
        + phrases("hours|slots|periods", "required|needed"),
        "term hours": phrases("term|semester", "hours")
        + f", {phrases('hours', 'per term|per semester')}",
        "l-t-p": "l-t-p, l-t-p-c, l-t-p-s, l-t-p-s-c, l-t-p-j-c",
        **_kind("lecture", "lecture|theory|lec", "l"),
        **_kind("tutorial", "tutorial|tut", "t"),
        **_kind("lab", "lab|practical|laboratory", "p"),
        **_small_groups("tutorial", "tutorial"),
        **_small_groups("lab", "lab|practical"),
        "time": "time, times, fixed time, meeting time, meeting times, class time, time slot",
        "day": f"{DAY}, meeting days, class days, fixed day",
        "start": START,
        "end": END,
        "pattern": "pattern, patterns, meeting pattern, meeting patterns, time pattern",
        "weeks": f"{WEEKS}, semester half, term half, half, half semester, half term",
        "date": "date, dates",
        "start date": "start date, first date, begin date, date from, from date",
        "end date": "end date, last date, finish date, date to, to date",
        "unavailable": UNAVAILABLE,
        "available": f"{AVAILABLE}, allowed times, allowed days, possible times",
        "prefer": PREFER,
        "avoid": AVOID,
        "features": f"{FEATURES}, needs, required features, room features, required equipment, "
        "equipment needed, room requirements",
        "room type": phrases("|required|preferred", "room|venue", "type")
        + ", room type required, room type needed, room category",
        "lab": "lab, " + phrases("is|needs|need|requires|has", "lab|laboratory") + ", lab required",
        "room": "room, fixed room, room name, room number, room no, room id, room code, venue, "
        "classroom, assigned room, location",
        "rooms": "rooms, " + phrases("allowed|possible|suitable|eligible", "rooms|room"),
        "preferred rooms": "preferred rooms, preferred room, room preference, home room",
        "building": f"{BUILDING}, campus",
        "preferred building": "preferred building, building preference, building pref",
        "online": "online, is online, mode, delivery, delivery mode, modality, instruction mode",
        "after": "after",
        "straight after": "straight after, immediately after, directly after, right after",
        "same time as": "same time as, same time, simultaneous with, parallel with, together with",
        "same day as": "same day as",
        "same room as": "same room as",
        "not with": "not with, not at the same time as, no overlap with, no clash with, conflicts",
        "days apart": "days apart, min days apart, min days between, days between sessions",
    },
    required=("course",),
    repeated=("teacher", "features", "cohort"),
)
EVENTS = Schema(
    "events",
    "events",
    {
        column: column
        for column in (
            *("event", "course", "activity", "group", "session", "teachers", "cohorts", "students"),
            *("size", "length", "minutes", "weeks", "start", "times", "unavailable", "prefer"),
            *("avoid", "room", "rooms", "features", "overbook", "after", "series", "basket"),
            "group limit",
        )
    },
    required=("event", "session"),
    by_title=True,
)
SECTIONING = Schema(
    "sectioning",
    "sectioning",
    {
        column: column
        for column in (
            *("course", "title", "students", "cohorts", "section", "activity", "events", "limit"),
            *("parent", "configuration", "given", "assumed"),
        )
    },
    required=("course",),
    by_title=True,
)
