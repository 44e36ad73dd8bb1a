"""Reading back a timetable that was written as CSV or a workbook, and perhaps edited by hand."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.formats.tables.meaning.grid import Grid
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.formats.tables.written import Line, read_lines
from slotwise.model import Event, Problem, Timetable
from slotwise.model.groups import Memberships, memberships, with_memberships
from slotwise.model.week import WEEKDAYS

REPLAN = "if enrolments have changed, re-plan with `solve --keep`"


class OldSession(NamedTuple):
    """A row of an earlier timetable, with the problem's spelling of any name that it still has.

    Attributes:
        event: Its position in `problem.events`, or None if there is no such session now.
        slot: Its start in the problem's week, or None if it was unplaced or that time has gone.
    """

    course: str
    activity: str
    group: int
    session: int
    day: str
    start: str
    room: str
    event: int | None
    slot: int | None


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """The timetable in a file, every row of which must fit the problem.

    Its `problem` is a changed copy if the groups were edited or there is anything to note.
    """
    log = Log()
    sessions, members = read_lines(Path(path), log)
    index = _Index(problem)
    slots, rooms = [-1] * len(problem.events), [-1] * len(problem.events)
    for line in sessions:
        event = None
        with log.gathering(line.row.at("" if line["course"] in index.courses else "course")):
            event = index.take_event(line)
        slot, room = index.place(line, log)
        if event is not None:
            slots[event], rooms[event] = slot, room
            _check_fixed_columns(line, problem.events[event], slot, index)
    if missing := [problem.events[e].name for events in index.waiting.values() for e in events]:
        log.note(str(path), f"left unplaced, since they have no row: {listed(missing)}")
    edited = _edited_groups(members, index, log)
    log.raise_errors()
    regrouped = with_memberships(problem, edited)
    if regrouped is not problem:
        log.note(str(path), "took the members of groups from its sheet 'Groups'")
    if log.notes:
        regrouped = replace(regrouped, notes=[*problem.notes, *log.notes])
    return Timetable(regrouped, slots, rooms)


def read_old(problem: Problem, path: Path) -> tuple[list[OldSession], Memberships]:
    """The sessions and groups of an earlier timetable, whatever has since been added or removed.

    A CSV file holds no groups.
    """
    log = Log()
    sessions, members = read_lines(Path(path), log)
    index, old = _Index(problem), []
    for line in sessions:
        event = slot = None
        # A session that is gone is no error, but a second row for one that remains is.
        with (log if index.has_event(line) else Log()).gathering(line.row.at()):
            event = index.take_event(line)
        if day := _day(line):
            with log.gathering(line.row.at("day")):
                index.require_some_day(day)
            with log.gathering(line.row.at("start")):
                minutes = index.minutes(line, "start")
                with Log().gathering():
                    slot = index.slot(index.day(day), minutes)
        room = index.rooms.find(line["room"]) or line["room"]
        numbers = line.number("group", 0), line.number("session", 1)
        old.append(
            OldSession(*index.loosely(line), *numbers, day, line["start"], room, event, slot)
        )
    groups: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for line in members:
        student = index.students.find(line["student"]) or line["student"]
        groups[index.loosely(line)][student] = line.number("group", 0)
    log.raise_errors()
    return old, dict(groups)


class _Index:
    """A problem's parts, by what a row calls them."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.grid = problem, Grid(problem.week, problem.week.minutes)
        self.waiting: dict[tuple[str, str, int, int], list[int]] = defaultdict(list)
        activities = defaultdict(list)
        for position, event in enumerate(problem.events):
            self.waiting[event.course, event.activity, event.group, event.session].append(position)
            activities[event.course].append(event.activity)
        self.activities = {course: Names("activity", each) for course, each in activities.items()}
        self.courses, self.rooms = Names("course", activities), Names("room", problem.room_index)
        self.students = Names("student", problem.students)
        week = problem.week
        self.clocks = {
            week.clock(p): week.start + p * week.minutes for p in range(week.periods + 1)
        }

    def activity(self, line: Line) -> tuple[str, str]:
        course = self.courses.require(line["course"])
        return course, self.activities[course].require(line["activity"])

    def student(self, line: Line) -> str:
        try:
            return self.students.require(line["student"])
        except InputError as error:
            if self.students.hint(line["student"]):
                raise
            raise InputError(f"{error}; {REPLAN}") from None

    def loosely(self, line: Line) -> tuple[str, str]:
        course = self.courses.find(line["course"]) or line["course"]
        known = self.activities.get(course)
        return course, (known and known.find(line["activity"])) or line["activity"]

    def has_event(self, line: Line) -> bool:
        numbers = line.number("group", 0), line.number("session", 1)
        return (*self.loosely(line), *numbers) in self.waiting

    def take_event(self, line: Line) -> int:
        """The event that a row is for, which no later row can then be for."""
        which = (*self.activity(line), line.number("group", 0), line.number("session", 1))
        if self.waiting.get(which):
            return self.waiting[which].pop(0)
        title, group = quoted(" ".join(which[:2]).strip()), which[2]
        session = f"group {group}, session {which[3]}" if group else f"session {which[3]}"
        if which in self.waiting:
            raise InputError(f"{title}, {session}, already has a row")
        raise InputError(f"{title} has no {session}{'' if group else ' without a group'}")

    def place(self, line: Line, log: Log) -> tuple[int, int]:
        """A row's slot and room; -1 for both if its day is empty, or if it is wrong."""
        if not _day(line):
            return -1, -1
        day, slot, room = 0, -1, -1
        with log.gathering(line.row.at("day")):
            day = self.day(line["day"])
        with log.gathering(line.row.at("start")):
            slot = self.slot(day, self.minutes(line, "start"))
        with log.gathering(line.row.at("room")):
            if not line["room"].strip():
                raise InputError("a session with a day needs a room; empty the day to unplace it")
            room = self.problem.room_index[self.rooms.require(line["room"])]
        return slot, room

    def day(self, text: str) -> int:
        days = self.problem.week.days
        if (day := text if text in days else self.grid.parser.day(cells.tidy(text))) not in days:
            hint = Names("day", days).hint(text)
            raise InputError(f"{quoted(text)} is not among the days {listed(days)}{hint}")
        return days.index(day)

    def require_some_day(self, text: str) -> None:
        """A day may have left the week, but among weekdays any other word is a slip."""
        if set(self.problem.week.days) <= set(WEEKDAYS) and not self.grid.parser.day(text):
            self.day(text)

    def minutes(self, line: Line, column: str) -> int:
        if (text := cells.tidy(line[column])) in self.clocks:
            return self.clocks[text]
        return self.grid.parser.clock(text, partial(line.row.note, column))

    def slot(self, day: int, minutes: int) -> int:
        return day * self.problem.week.periods + self.grid.require_start(minutes)


def _day(line: Line) -> str:
    """A row's day; empty if the session is unplaced."""
    return "" if (day := cells.tidy(line["day"])) in cells.BLANKS else day


def _check_fixed_columns(line: Line, event: Event, slot: int, index: _Index) -> None:
    """Lengths and teachers belong to the problem, so an edit to them here must not pass unseen."""
    week, row = index.problem.week, line.row
    if slot >= 0 and line["end"].strip():
        end = week.clock(slot % week.periods + event.length)
        with row.table.log.gathering(row.at("end")):
            if line["end"] != end and cells.clock(index.minutes(line, "end")) != end:
                row.note("end", f"ignored: the session keeps its length, so ends at {end}")
    staff = "; ".join(event.teachers)
    if "teacher" in row.table.columns and _people(line["teacher"]) != _people(staff):
        cause = "teachers are changed in the courses table, not here"
        row.error("teacher", f"expected {quoted(staff)}, not {quoted(line['teacher'])}; {cause}")


def _people(text: str) -> set[str]:
    return set(map(cells.number_key, cells.items(cells.tidy(text).replace(",", ";"))))


def _edited_groups(lines: list[Line], index: _Index, log: Log) -> Memberships:
    """The groups as listed. Every student of a listed activity must be in exactly one."""
    current = memberships(index.problem)
    groups = {which[:3] for which in index.waiting if which[2]}
    wanted: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for line in lines:
        with log.gathering(line.row.at()):
            which, group = index.activity(line), line.number("group", 0)
            student, title = index.student(line), " ".join(which).strip()
            if student not in current.get(which, ()):
                cause = f"{quoted(student)} is not enrolled in a group of {quoted(title)}"
                raise InputError(f"{cause}; {REPLAN}")
            if wanted[which].setdefault(student, group) != group:
                raise InputError(f"{quoted(student)} is in two groups of {quoted(title)}")
            if (*which, group) not in groups:
                raise InputError(f"{quoted(title)} has no group {group}")
    for which, members in current.items() if lines else ():
        if absent := [student for student in members if student not in wanted[which]]:
            title = quoted(" ".join(which).strip())
            cause = f"no group of {title} has {listed(absent)}"
            log.error(lines[0].row.table.sheet.place, f"{cause}; {REPLAN}")
    return dict(wanted)
