"""What is taught, by whom and to whom, before any of it has a time or a room."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.classes.attendance import Attendance, Pool
from slotwise.formats.tables.meaning.classes.catalogue import Catalogue
from slotwise.formats.tables.meaning.classes.cohorts import assign_cohorts, settle_groups_column
from slotwise.formats.tables.meaning.classes.courses import read_courses
from slotwise.formats.tables.meaning.classes.offerings import gather
from slotwise.formats.tables.meaning.classes.shared import name_shares
from slotwise.formats.tables.meaning.classes.unlisted import add_listed_teachers, unlisted_courses
from slotwise.formats.tables.meaning.people.cohort_table import (
    add_members,
    members_in,
    read_cohorts,
    read_students,
    require_attendance,
)
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.days import Days
from slotwise.formats.tables.meaning.people.enrolments import add_curricula, read_enrolments
from slotwise.formats.tables.meaning.people.spellings import Spellings
from slotwise.formats.tables.meaning.people.teachers import Staff
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text.log import Log, listed
from slotwise.formats.tables.text.names import Names
from slotwise.model.fields import Distinct


@dataclass(frozen=True)
class Teaching:
    """The offerings, in the order of their rows, and everyone who has a part in them."""

    offerings: Sequence[Offering]
    pools: Sequence[Pool]
    catalogue: Catalogue
    staff: Staff
    cohorts: Cohorts
    students: Sequence[str]

    def note_unattended(self, place: str, log: Log) -> None:
        taught = [offering for offering in self.offerings if any(offering.tracks)]
        empty = dict.fromkeys(o.first.course for o in taught if not o.heads and not o.size)
        if not any(offering.heads for offering in taught):
            log.note(place, "nothing says who attends, so students' courses may clash")
        elif empty:
            log.note(place, f"timetabled with no students, as none are enrolled: {listed(empty)}")


def read_teaching(
    tables: Mapping[str, Sequence[Table]],
    days: Days,
    room_types: Names,
    settings: Settings,
    place: str,
    log: Log,
) -> Teaching:
    courses, cohorts = tables["courses"], Cohorts()
    staff, catalogue = Staff(tables["teachers"], courses, days), Catalogue(courses)
    cohort_rows = read_cohorts(tables["cohorts"], courses, cohorts, days)
    for table in courses:
        settle_groups_column(table, cohorts)
    activities = read_courses(courses, catalogue, staff, room_types, days.grid)
    has_curricula = any(row["courses"] for row, *_ in cohort_rows)
    enrolled = has_curricula or any(table.numbers for table in tables["enrolments"])
    assign_cohorts(activities, courses, cohort_rows, cohorts, enrolled)

    spelling, directory = Spellings(Names("student")), catalogue.directory
    student_rows = read_students(tables["students"], spelling, days)
    enrolments = read_enrolments(tables["enrolments"], spelling, directory, cohorts, log)
    add_curricula([(row, name) for row, name, _ in cohort_rows], directory, enrolments)
    add_members([*student_rows, *members_in(tables["enrolments"], spelling)], cohorts)
    students = Distinct([*(name for _, name in student_rows), *enrolments.students])
    cohorts.settle()
    cohorts.leave_out_members()

    activities += unlisted_courses(
        enrolments, directory.names, settings.unlisted_courses, place, log
    )
    if not activities and not log.error_count:
        log.error(place, "no table names a course; give one with a column 'course'")
    add_listed_teachers(activities, directory, staff, settings)
    staff.check()
    name_shares(activities)
    by_course = gather(activities)
    pools = Attendance(by_course, enrolments, cohorts, log).pools
    taken = {*chain(*enrolments.cohorts.values(), *(activity.cohorts for activity in activities))}
    if cohort_rows and not cohorts.members:
        require_attendance(cohort_rows, cohorts, taken, days, enrolled, settings.version)
    started = {o.first: o for each in chain.from_iterable(by_course.values()) for o in each}
    offerings = [started[activity] for activity in activities if activity in started]
    return Teaching(offerings, pools, catalogue, staff, cohorts, students)
