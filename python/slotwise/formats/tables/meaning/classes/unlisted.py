"""What other tables say of courses: those that only enrolments name, and who teaches what."""

from collections import defaultdict
from collections.abc import Sequence

from slotwise.formats.tables.columns.table import Row
from slotwise.formats.tables.columns.unused.signs import NAME_TEACHERS
from slotwise.formats.tables.meaning.classes.activity import Activity
from slotwise.formats.tables.meaning.people.directory import Directory
from slotwise.formats.tables.meaning.people.enrolments import Enrolments
from slotwise.formats.tables.meaning.people.teachers import SLIP, Staff
from slotwise.formats.tables.settings.document import Settings
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import MAX_MESSAGES, Log, listed, quoted
from slotwise.formats.tables.text.names import Names, did_you_mean


def unlisted_courses(
    found: Enrolments, courses: Names, policy: str, place: str, log: Log
) -> list[Activity]:
    """A class for each course that only the enrolments name, or for each section that they do."""
    activities = []
    for course in _unlisted(found, courses, policy, place, log):
        sections = dict.fromkeys(found.sections.get(course, ())) or [("", "")]
        activities += [Activity(course, name, section=section) for name, section in sections]
    return activities


def _unlisted(found: Enrolments, courses: Names, policy: str, place: str, log: Log) -> list[str]:
    """The courses to timetable. A likely slip is an error."""
    unlisted = sorted(set(found.rosters).difference(courses))
    if not any(courses):
        log.note(place, "no courses are described, so each has one session of one period")
        return unlisted
    if unlisted:
        fate = "left out" if policy == "skip" else "given one session of one period each"
        log.note(place, f"{fate}, as the courses table lacks them: {listed(unlisted)}")
    for course in unlisted[:MAX_MESSAGES] if policy == "check" else ():
        close = courses.nearest(course, SLIP)
        is_rare = len(found.rosters[course]) <= 2 and not found.cohorts.get(course)
        if close and (is_rare or close not in found.rosters):
            log.error(
                found.places[course](),
                f"unknown course {quoted(course)}{did_you_mean(close)} If not, give it a row in "
                'the courses table, or set unlisted_courses = "include"',
            )
    return [] if policy == "skip" else unlisted


def add_listed_teachers(
    activities: Sequence[Activity], courses: Directory, staff: Staff, settings: Settings
) -> None:
    """Give a class with no teacher those whose rows list its course."""
    listing = [(row, name) for row, name in staff.listed if row["courses"]]
    if not listing:
        return
    known = Names("course", [*courses.spellings, *(activity.course for activity in activities)])
    teachers: dict[str, dict[str, Row]] = defaultdict(dict)
    for row, name in listing:
        for text in row.each("courses", lambda text: cells.course_items(text, known)):
            if course := courses.find(text) or known.find(text):
                teachers[course][name] = row
                staff.teaching_by_list(row, name)
            else:
                cause = f"a teacher's course is not among the courses{known.hint(text)}"
                row.table.log.omit(row.at("courses"), cause)
    rows: dict[tuple[str, str], list[Activity]] = defaultdict(list)
    for activity in activities:
        if not activity.teachers:
            rows[activity.course, activity.name].append(activity)
        elif teachers.get(activity.course, {}).keys() - {*activity.teachers}:
            listing[0][0].note("courses", "a class that names its teachers has only those")
    for (course, _), sections in rows.items():
        names = list(teachers.get(course, ()))
        in_turn = len(sections) > 1 and all(activity.section for activity in sections)
        for at, activity in enumerate(sections if names else ()):
            activity.teachers = [names[at % len(names)]] if in_turn else names
        if len(names) < 2:
            continue
        row = teachers[course][names[1]]
        rule = "take its sections in turn" if in_turn else "are all at every class of it"
        if settings.shared_courses or settings.version == 1:
            row.note("courses", f"teachers who list the same course {rule}")
        else:
            # They may only be able to teach it, and then a proof could rest on the wrong ones.
            row.error(
                "courses",
                f"{quoted(names[0])} and {quoted(names[1])} both list {quoted(course)}, and "
                f"slotwise does not choose; {NAME_TEACHERS}, or if they {rule}, "
                "set shared_courses = true",
            )
