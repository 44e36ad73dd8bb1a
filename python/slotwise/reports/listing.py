"""The list of sessions that the CSV file and the workbook share."""

from collections.abc import Sequence
from typing import Any

from slotwise.model import Timetable

COLUMNS = ("course", "activity", "group", "session", "day", "start", "end", "room", "teacher")
ROLE = ("course", "activity", "group", "session", "section")


def listing(timetable: Timetable) -> tuple[list[str], list[list[Any]]]:
    """The header and a row per event: `Timetable.rows`, then whichever further columns apply."""
    problem, week, rows = timetable.problem, timetable.problem.week, timetable.rows()
    titles = {course.name: course.title for course in problem.courses if course.title}
    names = {teacher.name: teacher.full_name for teacher in problem.teachers if teacher.full_name}
    are_alike = len({tuple(map(row.get, ROLE)) for row in rows}) < len(rows)
    for row, event, time in zip(rows, problem.events, timetable.times, strict=True):
        if week.period_names:
            row["period"] = week.periods_of(time) if time else ""
        if titles:
            row["title"] = titles.get(event.course, "")
        if names:
            row["full name"] = "; ".join(names.get(name, name) for name in event.teachers)
        if are_alike:
            row["event"] = event.name
    return list(rows[0] if rows else COLUMNS), [list(row.values()) for row in rows]


def chosen_members(timetable: Timetable) -> list[Sequence[str]]:
    """For each event, those whom the search put in its group or section. Empty if it has no say."""
    problem = timetable.problem
    if not problem.sections and not any(event.group_limit for event in problem.events):
        return []
    sections = {name: section.name for section in problem.sections for name in section.events}
    return [
        timetable.sections.get(sections[event.name], ())
        if event.name in sections
        else event.students
        if event.group
        else ()
        for event in problem.events
    ]
