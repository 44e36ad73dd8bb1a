"""Who is in which group and section: a workbook's sheets of them, or a CSV file's column."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from slotwise.errors import InputError
from slotwise.formats.sessions.events import Events
from slotwise.formats.sessions.lines import Line, Lines
from slotwise.formats.tables.text.log import Log, listed, quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model import Course, Event, Problem
from slotwise.model.groups import Memberships, memberships
from slotwise.model.timetable import Enrolled
from slotwise.reports.csv_list import aliases, unpacked

REPLAN = "if enrolments have changed, re-plan with `solve --keep`"

# A course and an activity.
Split = tuple[str, str]


class Members:
    """Gathers the members that a file lists.

    A sheet must fit the enrolments. A column serves as far as it does, with a note.
    """

    def __init__(self, events: Events, lines: Lines, log: Log) -> None:
        self.events, self.lines, self.log, self.problem = events, lines, log, events.problem
        self._people = Names("student", (*self.problem.students, *self.problem.cohort_leaves))
        self._groups: dict[Split, dict[str, int]] = defaultdict(dict)
        self._sections: dict[str, list[str]] = defaultdict(list)

    @cached_property
    def _aliased(self) -> dict[str, str]:
        return {alias: name for name, alias in aliases(self.problem).items()}

    def add_row(self, line: Line, event: Event | None) -> None:
        """Take the students of a session's row. `event` is None if the session is gone."""
        if not line.has("students"):
            return
        listed = (name for cell in line.cells("students") for name in unpacked(cell))
        names = [
            (name[:1] == "#" and self._aliased.get(name)) or self._spelt(name) for name in listed
        ]
        course, activity, group, _ = self.events.role(line)
        if section := self.events.section_of.get(event.name) if event else line["section"]:
            self._sections[section] += names
        elif group:
            with self.log.gathering(line.row.at("students")):
                for name in names:
                    self._enter((course, activity), name, group)

    def as_listed(self) -> tuple[Memberships, Enrolled]:
        """The groups and the sections, whether or not the problem still has them."""
        for line in self.lines.groups:
            course, activity, group, _ = self.events.role(line)
            self._groups[course, activity][self._spelt(line["student"])] = group
        for line in self.lines.sections or ():
            section = self.events.sections.find(line["section"]) or line["section"]
            self._sections[section].append(self._spelt(line["student"]))
        sections = {name: tuple(dict.fromkeys(own)) for name, own in self._sections.items()}
        return dict(self._groups), sections

    def groups(self, place: str) -> Memberships:
        """The groups, with every student of a listed activity in exactly one."""
        current, numbers = memberships(self.problem), defaultdict(list)
        for event in self.problem.events:
            numbers[event.course, event.activity].append(event.group)
        if self.lines.groups:
            self._read_sheet_of_groups(current, numbers)
            return dict(self._groups)
        if not self._groups and any(event.group_limit for event in self.problem.events):
            self.log.note(place, "does not say who is in which group, so has those of the input")
        found = {}
        for which in filter(self._groups.__contains__, current):
            found[which] = _fitted(self._groups[which], current[which], numbers[which])
            if changed := sorted(self._groups[which].keys() ^ current[which].keys()):
                cause = f"{listed(changed)} have joined or left the groups of {_title(which)}"
                self.log.note(place, f"{cause}, and newcomers are in the smallest; {REPLAN}")
        return found

    def sections(self, place: str) -> Enrolled:
        """Each section's members. With none listed, those who have no choice."""
        problem, known = self.problem, {*self.problem.students, *self.problem.cohort_leaves}
        if problem.sections and self.lines.sections is None and not self._sections:
            cause = "does not say who is in which section, so those with a choice have none"
            self.log.note(place, f"{cause}; `solve --start` chooses")
            for course in problem.courses:
                for section, attendee in _without_choice(problem, course):
                    self._sections[section].append(attendee)
        for line in self.lines.sections or ():
            with self.log.gathering(line.row.at()):
                student = self._student(line)
                self._sections[self.events.sections.require(line["section"])].append(student)
        if gone := {name for own in self._sections.values() for name in own} - known:
            self.log.note(place, f"left out the unknown students {listed(sorted(gone))}; {REPLAN}")
        return {name: list(filter(known.__contains__, own)) for name, own in self._sections.items()}

    def _read_sheet_of_groups(
        self, current: Memberships, numbers: Mapping[Split, Sequence[int]]
    ) -> None:
        for line in self.lines.groups:
            with self.log.gathering(line.row.at()):
                which, group = self.events.activity(line), line.number("group", 0)
                if (student := self._student(line)) not in current.get(which, ()):
                    cause = f"{quoted(student)} is not enrolled in a group of {_title(which)}"
                    raise InputError(f"{cause}; {REPLAN}")
                self._enter(which, student, group)
                if not group or group not in numbers[which]:
                    raise InputError(f"{_title(which)} has no group {group}")
        for which, members in current.items():
            if absent := [student for student in members if student not in self._groups[which]]:
                cause = f"no group of {_title(which)} has {listed(absent)}"
                self.log.error(self.lines.groups[0].row.table.sheet.place, f"{cause}; {REPLAN}")

    def _enter(self, which: Split, student: str, group: int) -> None:
        if self._groups[which].setdefault(student, group) != group:
            raise InputError(f"{quoted(student)} is in two groups of {_title(which)}")

    def _spelt(self, name: str) -> str:
        return self._people.find(name) or name

    def _student(self, line: Line) -> str:
        try:
            return self._people.require(line["student"])
        except InputError as error:
            if self._people.hint(line["student"]):
                raise
            raise InputError(f"{error}; {REPLAN}") from None


def _title(which: Split) -> str:
    return quoted(" ".join(which).strip())


def _fitted(
    written: Mapping[str, int], students: Mapping[str, int], groups: Sequence[int]
) -> dict[str, int]:
    """Each student in the group that the file gives them, or else in the smallest."""
    found = {student: written[student] for student in students if written.get(student) in groups}
    sizes = Counter(dict.fromkeys(filter(None, groups), 0))
    sizes.update(found.values())
    for student in students:
        if student not in found:
            found[student] = min(sizes, key=sizes.__getitem__)
            sizes[found[student]] += 1
    return found


def _without_choice(problem: Problem, course: Course) -> Iterator[tuple[str, str]]:
    """The sections of each attendee who is given one, or has only one, of every activity."""
    given = {section.name: problem.attendees_of(section.given) for section in course.sections}
    configurations = list(course.configurations.values())
    for attendee in problem.takers(course) if len(configurations) == 1 else ():
        choices = [
            [section for section in sections if attendee in given[section.name]] or sections
            for sections in configurations[0].values()
        ]
        if all(len(sections) == 1 for sections in choices):
            yield from ((section.name, attendee) for (section,) in choices)
