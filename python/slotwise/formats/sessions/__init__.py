"""Reading back a timetable that was written as CSV or a workbook, and perhaps edited by hand."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.formats.sessions.events import Events
from slotwise.formats.sessions.lines import Line, read_lines
from slotwise.formats.sessions.members import Members
from slotwise.formats.sessions.times import Times
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model import Event, Problem, Time, Timetable
from slotwise.model.groups import Memberships, with_memberships
from slotwise.model.timetable import Enrolled


class OldSession(NamedTuple):
    """A row of an earlier timetable, with the problem's spelling of any name that it still has.

    Attributes:
        event: Its position in `problem.events`, or None if there is no such session now.
        time: None if it was unplaced, or if the session, its day or its period has gone.
    """

    course: str
    activity: str
    group: int
    session: int
    day: str
    start: str
    room: str
    event: int | None
    time: Time | None


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """The timetable in a file, every row of which must fit the problem.

    Its `problem` is a changed copy if the groups were edited or there is anything to note.
    """
    log = Log()
    lines, events, clock = read_lines(Path(path), log), Events(problem), Times(problem.week, log)
    members, room_names = Members(events, lines, log), Names("room", problem.room_index)
    times: list[Time | None] = [None] * len(problem.events)
    rooms = [-1] * len(problem.events)
    for line in lines.sessions:
        with log.gathering(line.row.at("" if line["course"] in events.courses else "course")):
            index = events.take(line)
            event = problem.events[index]
            members.add_row(line, event)
            _check_people(line, event)
            if line.filled("day"):
                times[index] = clock.of(line, event)
                with log.gathering(line.row.at("room")):
                    rooms[index] = _room(line, event, room_names, problem)
    if missing := events.not_taken():
        log.note(str(path), f"left unplaced, since they have no row: {listed(missing)}")
    groups, sections = members.groups(str(path)), members.sections(str(path))
    log.raise_errors()
    regrouped = with_memberships(problem, groups)
    if regrouped is not problem and lines.groups:
        log.note(str(path), "took the members of groups from its sheet 'Groups'")
    if log.notes:
        regrouped = replace(regrouped, notes=[*problem.notes, *log.notes])
    return Timetable.of_times(regrouped, times, rooms, sections)


def read_old(problem: Problem, path: Path) -> tuple[list[OldSession], Memberships, Enrolled]:
    """The sessions, groups and sections of an earlier timetable, whatever has changed since."""
    log = Log()
    lines, events, clock = read_lines(Path(path), log), Events(problem), Times(problem.week, log)
    members, room_names, old = Members(events, lines, log), Names("room", problem.room_index), []
    for line in lines.sessions:
        index = None
        # A session that is gone is no error, but a second row for one that remains is.
        with (log if events.candidates(line) else Log()).gathering(line.row.at()):
            index = events.take(line)
        event = None if index is None else problem.events[index]
        members.add_row(line, event)
        time = clock.as_it_was(line, event) if line.filled("day") else None
        place = line.filled("day"), line["start"], room_names.find(line["room"]) or line["room"]
        old.append(OldSession(*events.role(line), *place, index, time))
    log.raise_errors()
    return old, *members.as_listed()


def _room(line: Line, event: Event, names: Names, problem: Problem) -> int:
    if line["room"] in names or line.filled("room"):
        return problem.room_index[names.require(line["room"])]
    if None not in event.rooms:
        raise InputError("a session with a day needs a room; empty the day to unplace it")
    return -1


def _check_people(line: Line, event: Event) -> None:
    """Teachers and cohorts belong to the problem, so an edit to them here must not pass unseen."""
    for column, names in (("teacher", event.teachers), ("cohorts", event.cohorts)):
        expected = "; ".join(names)
        if line.has(column) and _people(line[column]) != _people(expected):
            cause = f"{column.removesuffix('s')}s are changed in the courses table, not here"
            line.row.error(
                column, f"expected {quoted(expected)}, not {quoted(line[column])}; {cause}"
            )


def _people(text: str) -> set[str]:
    return set(map(cells.number_key, cells.items(cells.tidy(text).replace(",", ";"))))
