"""Reading an earlier timetable to stay close to, whatever has changed since."""

from pathlib import Path

from slotwise.files import AnyPath, extension
from slotwise.formats import SPREADSHEETS, read_timetable
from slotwise.model import Event, Problem
from slotwise.model.earlier import Earlier, Place
from slotwise.model.fields import require_kind


def read_earlier(problem: Problem, path: AnyPath) -> Earlier:
    """Read a timetable for `solve(keep=...)`. It may name courses, rooms and times that are gone.

    Args:
        problem: The problem as it is now.
        path: The timetable. A `.sln`, `.xml` or `.fet` must be of this problem's events and rooms.
    """
    require_kind(problem, Problem, "problem")
    if extension(path) == ".json":
        from slotwise.formats import json_format

        return Earlier.of(json_format.read_timetable(None, path))
    if extension(path) not in SPREADSHEETS:
        return Earlier.of(read_timetable(problem, path))

    from slotwise.formats.sessions import read_old

    rows, groups, sections = read_old(problem, Path(path))
    sessions = []
    for row in rows:
        if row.event is None:
            group = f"group {row.group}" if row.group else ""
            name = " ".join(filter(None, [row.course, row.activity, group]))
            event = Event(
                f"{name} session {row.session}",
                course=row.course,
                activity=row.activity,
                group=row.group,
                session=row.session,
            )
        else:
            event = problem.events[row.event]
        if row.time is None:
            place = Place(row.day, row.start, row.room) if row.day else None
        else:
            place = Place.of(problem.week, row.time, row.room)
        sessions.append((event, place))
    times = {index: row.time for index, row in enumerate(rows) if row.time}
    return Earlier(sessions, groups, sections, times)
