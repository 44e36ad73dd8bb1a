"""What describes a kind of table, and the headers that several kinds share."""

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
        by_title: Only its title or the settings show that a sheet is this table, not its headers.
    """

    name: str
    titles: str
    columns: Mapping[str, str]
    required: tuple[str, ...]
    repeated: tuple[str, ...] = ()
    needed: bool = False
    by_title: bool = False

    def headers(self, column: str) -> list[str]:
        """The `header_key` of each of a column's headers."""
        return re.sub("[ -]", "", self.columns[column]).split(",")


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """A header without case, spaces, punctuation or a remark in brackets."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", folded(header[:200]))


def phrases(*choices: str) -> str:
    """Every header made of one alternative from each choice: `"max|most", "days"`."""
    found = [""]
    for choice in choices:
        found = [f"{head} {word}".strip() for head in found for word in choice.split("|")]
    return ", ".join(filter(None, found))


MOST, FEWEST = "max|maximum|most", "min|minimum|fewest"
DAILY, WEEKLY = "per day|a day|day", "per week|a week|week"
COUNT_OF = "|no of|number of|num"

STUDENT = (
    "student id, student number, student no, student code, matriculation number, student, "
    "students, student name, roll number, roll no, registration number, reg no"
)
COURSE = (
    "course code, module code, course, module, course id, module id, unit code, subject code, "
    "course number, course no, courses, modules, course name, module name, course title, subject, "
    "subject id, subject name, subjects, class code"
)
ENROLLED = phrases("enrolled|registered|selected|chosen", "courses|modules|subjects")
ACTIVITY = "activity, activity type, component"
SECTION = "section, sec, section id, section number, section no, section code, section name, group"
ROOM = "room, room name, room code, room id, room number, room no, classroom, venue, rooms"
TEACHER = (
    "teacher, teachers, teacher name, lecturer, lecturers, instructor, instructors, tutor, staff, "
    "taught by, teacher id, staff name, professor, professors, prof, "
    + phrases("instructor|lecturer|faculty|professor|teacher|staff", "name|id|code")
    + ", faculty member, assigned teacher, assigned faculty, primary instructor, convenor, faculty"
)
COHORT = (
    "cohort, cohorts, student group, student groups, student set, student sets, curriculum, "
    "curricula, cohort name, cohort id, class group, study group, student group id"
)
BUILDING = "building, building name, building code, building id, bldg, block"
FEATURES = "features, feature, equipment, facilities, resources, amenities, suitabilities"
UNAVAILABLE = (
    "unavailable, unavailability, not available, unavailable times, unavailable days, "
    "unavailable slots, blocked, blocked times, blocked slots, days off, day off"
)
AVAILABLE = "available, availability, " + phrases("available", "times|days|slots|hours|time slots")
PREFER = "prefer, preferred, preference, preferences, " + phrases(
    "preferred", "times|time|days|day|slots|slot|time slots|hours"
)
AVOID = "avoid, avoided, avoid days, " + phrases("avoid|avoided|disliked", "times|slots|slot")
DAY = "day, days, weekday, day of week, day of the week, day name"
START = "start, start time, starts, starts at, from, begin, begin time, time from, start hour"
END = "end, end time, ends, ends at, to, until, finish, finish time, time to, end hour"
SIZE = (
    "size, class size, expected size, planned size, group strength, "
    + phrases("no of|number of|num|total|expected|enrolled|registered", "students")
    + ", student count, students count, head count, strength, class strength, student strength, "
    + phrases("|expected|total|actual|current|projected", "enrolment|enrollment")
    + ", enrolment count, enrollment count, enrolled, registered, attendance, students"
)
WEEKS = "weeks, teaching weeks, week pattern, week numbers, weeks taught, week parity, week"

# Columns that together name a cohort, widest first.
COMBINATION = {
    "programme": (
        "programme, program, programmes, programs, programme code, program code, programme name, "
        "program name, programme id, program id, degree, degree programme, branch, major, "
        "course of study"
    ),
    "department": (
        "department, dept, department name, dept name, department code, dept code, department id, "
        "dept id"
    ),
    "year": "year, year of study, study year, level, year level, stage",
    "semester": "semester, sem, semester no, semester number",
    "batch": "batch, batches, batch name, batch id, division, div, intake",
}
