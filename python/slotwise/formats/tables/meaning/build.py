"""From tables to a problem."""

from collections.abc import Mapping, Sequence
from itertools import chain

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.columns.unused import review
from slotwise.formats.tables.meaning.activity import Activity
from slotwise.formats.tables.meaning.courses import (
    Context,
    course_names,
    link_earlier,
    read_courses,
)
from slotwise.formats.tables.meaning.enrolments import Enrolments, Spellings, read_enrolments
from slotwise.formats.tables.meaning.events import make_events
from slotwise.formats.tables.meaning.grid import Grid
from slotwise.formats.tables.meaning.rooms import read_rooms, read_teachers, rows_of
from slotwise.formats.tables.meaning.week import read_week
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text.log import MAX_MESSAGES, Log, listed, quoted
from slotwise.formats.tables.text.names import Names, did_you_mean
from slotwise.limits import LIMITS
from slotwise.model import Problem, Weights

STUDENT_WEIGHTS = {
    "last_period": 2,
    "three_in_a_row": 2,
    "single_class": 3,
    "idle_gap": 1,
    "preference": 4,
}
ROW_LIMITS = {"rooms": LIMITS["rooms"], "courses": LIMITS["events"], "week": LIMITS["slots"]}
SLIP = 0.75  # How alike two names are when one is taken for a slip of the other.


def build_problem(
    tables: Mapping[str, Sequence[Table]], settings: Settings, place: str, log: Log
) -> Problem:
    """Read every table to its end, then raise all the errors or return the problem."""
    _require_row_counts(tables, log)
    grid = read_week(list(rows_of(tables["week"])), settings.period, settings.step, log)
    rooms = read_rooms(tables["rooms"], grid)
    teachers = read_teachers(tables["teachers"], grid)
    courses = course_names(tables["courses"])
    enrolments = read_enrolments(tables["enrolments"], courses, log)
    context = Context(
        grid,
        courses,
        enrolments.rosters,
        Names("room", (room.name for room in rooms)),
        Names("feature", chain.from_iterable(room.features for room in rooms)),
        Names("column", chain.from_iterable(table.header.texts for table in tables["rooms"])),
        Spellings(Names("teacher", (teacher.name for teacher in teachers))),
    )
    activities = read_courses(tables["courses"], context)
    if tables["courses"]:
        context.teachers.describe(tables["courses"][0].sheet.place, log)
        _check_teachers(activities, context.teachers.known)
        _note_empty(activities, tables["courses"][0].sheet.place, log)
    length = grid.period // grid.week.minutes
    for course in _unlisted(enrolments, courses, settings.unlisted_courses, place, log):
        activities.append(Activity(course, "", enrolments.rosters[course], length))
    link_earlier(activities)
    review(tables)
    if not enrolments.rosters and not any(activity.size for activity in activities):
        log.error(tables["enrolments"][0].sheet.place, "there are no enrolments under the header")
    log.raise_errors()
    with log.gathering(place):
        problem = Problem(
            make_events(activities, enrolments.rosters, grid.week),
            rooms,
            grid.week,
            students=list(enrolments.students),
            teachers=teachers,
            weights=_weights(settings.weights, grid, log),
            term=settings.term,
            name=settings.name,
            notes=log.notes,
            omissions=log.omissions,
        )
    log.raise_errors()
    return problem


def _require_row_counts(tables: Mapping[str, Sequence[Table]], log: Log) -> None:
    if not any(table.numbers for table in tables["rooms"]):
        log.error(tables["rooms"][0].sheet.place, "there are no rooms under the header")
        log.raise_errors()
    for name, limit in ROW_LIMITS.items():
        if (rows := sum(len(table.numbers) for table in tables[name])) > limit:
            cause = f"too many rows of {name}: {rows:,}; the limit is {limit:,}"
            log.error(tables[name][0].sheet.place, cause)
            log.raise_errors()


def _unlisted(found: Enrolments, courses: Names, policy: str, place: str, log: Log) -> list[str]:
    """The courses to timetable that only the enrolments name. A likely slip is an error."""
    unlisted = sorted(set(found.rosters).difference(courses))
    if not any(courses):
        log.note(place, "no courses are described, so each has one session of one period")
        return unlisted
    if unlisted:
        fate = "left out" if policy == "skip" else "given one session of one period each"
        log.note(place, f"{fate}, as the courses table lacks them: {listed(unlisted)}")
    for course in unlisted[:MAX_MESSAGES] if policy == "check" else ():
        close = courses.nearest(course, SLIP)
        if close and (len(found.rosters[course]) <= 2 or close not in found.rosters):
            log.error(
                found.places[course](),
                f"unknown course {quoted(course)}{did_you_mean(close)} If not, give it a row in "
                'the courses table, or set unlisted_courses = "include"',
            )
    return [] if policy == "skip" else unlisted


def _check_teachers(activities: Sequence[Activity], known: Names) -> None:
    """A teacher need not be listed, but a slip in a name would lose their absences and clashes."""
    listed_names = set(known)
    teaching = {name: a.row for a in reversed(activities) for name in a.teachers}
    idle = Names("teacher", (name for name in known if name not in teaching))
    for name, row in reversed(teaching.items()):
        if row is None or name in listed_names:
            continue
        if close := idle.nearest(name, SLIP):
            remedy = "If not, give them a row in the teachers table"
            row.error("teacher", f"unknown teacher {quoted(name)}{did_you_mean(close)} {remedy}")
        elif listed_names:
            close = known.nearest(name, 0.9)
            who = f"{quoted(name)} is" if close else "a teacher is"
            row.note(
                "teacher", f"{who} not in the teachers table, so never away{did_you_mean(close)}"
            )


def _note_empty(activities: Sequence[Activity], place: str, log: Log) -> None:
    if empty := dict.fromkeys(a.course for a in activities if not a.students and not a.size):
        log.note(place, f"timetabled with no students, as none are enrolled: {listed(empty)}")


def _weights(chosen: Mapping[str, int], grid: Grid, log: Log) -> Weights:
    defaults = dict(STUDENT_WEIGHTS)
    # The rule counts slots: on a fine grid it would punish every class of ordinary length.
    if grid.week.minutes < 45 and "three_in_a_row" not in chosen:
        defaults["three_in_a_row"] = 0
        log.note("weights", f"three_in_a_row is 0, since slots last {grid.week.minutes} minutes")
    return Weights(**{**defaults, **chosen})
