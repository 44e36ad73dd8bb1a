"""The words of a header that suggest a rule, and what a column may seem to hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from slotwise.formats.tables.columns.values import mostly
from slotwise.formats.tables.columns.wording import Words


def _words(text: str) -> Words:
    return frozenset(text.split())


HARMLESS = _words(
    "email credits note prerequisite phone mobile fax url website floor grade mark marks address "
    "office gender birth age fee fees price area sqm exam created updated modified timestamp "
    "syllabus waitlist percent"
)
OFFICES = _words(
    "coordinator leader lead owner known head advisor adviser supervisor contact personal"
)
LABELS = _words("id ids name names code number initials first last full title short type role rank")
TEACHERS = _words("teacher teachers assistant faculty staff taught")
SYNONYMS = _words("tutor lecturer instructor professor prof instr")
CHOICES = _words("qualified eligible possible candidate candidates potential preferred")
ABILITIES = CHOICES | _words("can able qualification qualifications expertise skills")
COUNTS = _words(
    "students student size capacity enrollment enrolment enrolments enrolled registered seats "
    "strength headcount attendance places occupancy"
)
AMOUNTS = _words(
    "hours hour length duration sessions periods slots minutes meetings lessons lectures weeks"
)
IN_ONE_GO = _words("length duration continuous consecutive contiguous")
LONG_SPANS = _words("week weeks month months semester semesters term total year years")
ATTENDEES = _words("cohort cohorts section sections batch batches division divisions groups")
BARRED = ("unavailable", "unavailability", "absences", "absence", "blocked", "away", "forbidden")
WHEN = dict.fromkeys(BARRED, "unavailable")
WHEN |= {"available": "available", "availability": "available", "avoid": "avoid"}
WHEN |= dict.fromkeys(("prefer", "preferred", "preference", "preferences"), "prefer")
CLOCKS = {"day": "day", "days": "day", "start": "start", "end": "end", "time": "time"}
TERMS = (_words("term"), _words("semester"), _words("academic year"), _words("session"))
HOW_MUCH = ("sessions", "length", "hours", "l-t-p", "lectures", "lecture hours", "time", "end")
WHO = ("cohort", "programme", "year", "semester", "batch")
SIZES = {"courses": "size", "cohorts": "size", "rooms": "capacity"}
PEOPLE_TABLES = ("teachers", "cohorts", "students")
UNLISTED_WAY = "say it in a way that docs/spreadsheets.md lists"
NAME_TEACHERS = "name who teaches each class in a column `teacher` of the courses"


def are_long_spans(seen: Sequence[str]) -> bool:
    """Whether cells such as `1 semester` say how long a course runs, and not a class."""
    return mostly(lambda text: re.search(r"(?i)\d ?(week|month|sem|term|year)", text), seen)


@dataclass(frozen=True)
class Suspicion:
    """What a column seems to hold.

    Attributes:
        columns: The schema's columns that it may be, likeliest first.
        remedy: What to do, where it is none of them.
    """

    holds: str
    columns: tuple[str, ...] = ()
    remedy: str = UNLISTED_WAY


SEVERAL_TERMS = Suspicion("several terms")
HOW_MUCH_IS_TAUGHT = Suspicion("how much is taught", ("hours", "sessions", "length"))
LENGTHS = Suspicion("how long classes are", ("length", "hours"))
TOTAL_HOURS = Suspicion("the hours of a whole term", ("term hours", "hours"))
ONE_END = Suspicion("one end of a range of hours", ("available", "unavailable"))
TEACHER_CHOICE = Suspicion(
    "a choice among teachers, which slotwise does not make", remedy=NAME_TEACHERS
)
NEEDS = Suspicion("what its room must offer")
