"""Which event a row is for."""

from collections import defaultdict

from slotwise.errors import InputError
from slotwise.formats.sessions.lines import Line
from slotwise.formats.tables.text.log import quoted
from slotwise.formats.tables.text.names import Names
from slotwise.model import Problem

# A course, an activity, a group and a session.
Role = tuple[str, str, int, int]


class Events:
    """A problem's events, by what a row calls them."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._taken = problem, set[int]()
        self._by_role: dict[Role, list[int]] = defaultdict(list)
        activities = defaultdict(list)
        for position, event in enumerate(problem.events):
            self._by_role[event.course, event.activity, event.group, event.session].append(position)
            activities[event.course].append(event.activity)
        self._activities = {course: Names("activity", each) for course, each in activities.items()}
        self._by_section = {
            section.name: [problem.event_index[name] for name in section.events]
            for section in problem.sections
        }
        self.section_of = {name: each.name for each in problem.sections for name in each.events}
        self.courses, self.sections = (
            Names("course", activities),
            Names("section", self._by_section),
        )
        self._names = Names("event", problem.event_index)

    def activity(self, line: Line) -> tuple[str, str]:
        """A row's course and activity, which the problem must have."""
        course = self.courses.require(line["course"])
        return course, self._activities[course].require(line["activity"])

    def role(self, line: Line) -> Role:
        """What a row says that it is, in the problem's spelling where that is known."""
        course = self.courses.find(line["course"]) or line["course"]
        known = self._activities.get(course)
        activity = (known and known.find(line["activity"])) or line["activity"]
        return course, activity, line.number("group", 0), line.number("session", 1)

    def candidates(self, line: Line) -> list[int]:
        """The events that a row fits: by its `event`, or else its `section`, or else its role."""
        events, role = self.problem.events, self.role(line)
        if (name := self._names.find(line["event"]) if line["event"] else None) is not None:
            found = [self.problem.event_index[name]]
        elif line["section"].strip():
            found = self._by_section.get(self.sections.find(line["section"]) or "", [])
            found = [index for index in found if events[index].session == role[3]]
        else:
            return self._by_role.get(role, [])
        found = [at for at in found if (events[at].course, events[at].activity) == role[:2]]
        return [index for index in found if events[index].group == role[2]] or found

    def take(self, line: Line) -> int:
        """The event that a row is for, which no later row can then be for."""
        title, candidates = quoted(" ".join(self.activity(line)).strip()), self.candidates(line)
        for index in candidates:
            if index not in self._taken:
                self._taken.add(index)
                return index
        *_, group, session = self.role(line)
        which = f"group {group}, session {session}" if group else f"session {session}"
        if line["section"].strip():
            which = f"section {quoted(self.sections.require(line['section']))}, session {session}"
        if candidates:
            raise InputError(f"{title}, {which}, already has a row")
        raise InputError(f"{title} has no {which}{'' if ',' in which else ' without a group'}")

    def not_taken(self) -> list[str]:
        """The names of the events that have had no row."""
        return [event.name for at, event in enumerate(self.problem.events) if at not in self._taken]
