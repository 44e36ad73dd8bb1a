"""Writes a problem. Names that are not all numbers give way to positions, from 1."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from slotwise.checker.travel import travel_minutes
from slotwise.errors import InputError
from slotwise.formats.itc2019.distributions import written_type
from slotwise.formats.itc2019.lost import beyond_the_format, distribution_weight
from slotwise.formats.itc2019.values import SLOTS_A_DAY, STEP, date_marks
from slotwise.formats.xml_tree import DECLARATION, quoted
from slotwise.model import Limit, Link, Problem, Section, Time


def render_problem(problem: Problem) -> str:
    """The file's text. Its timetables cost what the problem's do."""
    if lost := beyond_the_format(problem):
        raise InputError(f"an ITC-2019 problem cannot hold {', '.join(lost)}; write .json instead")
    return "\n".join([DECLARATION, *_Writer(problem).lines(), ""])


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.weight = problem, distribution_weight(problem)
        self.rooms = _ids(room.name for room in problem.rooms)
        self.classes = _ids(event.name for event in problem.events)
        self.courses = _ids(course.name for course in problem.courses)
        self.section_ids = {each.name: self.classes[each.events[0]] for each in problem.sections}
        self._times: dict[Time, str] = {}

    def lines(self) -> Iterator[str]:
        problem, week = self.problem, self.problem.week
        shape = f'nrDays="{len(week.days)}" slotsPerDay="{SLOTS_A_DAY}" nrWeeks="{week.weeks}"'
        weights = f'time="1" room="1" distribution="{self.weight}" student="{problem.clash_cost}"'
        yield f"<problem name={quoted(problem.name)} {shape}>"
        yield f"  <optimization {weights}/>"
        yield from _within("  ", "rooms", "", self._rooms())
        yield from _within("  ", "courses", "", self._courses())
        yield from _within("  ", "distributions", "", self._distributions())
        yield from _within("  ", "students", "", self._students())
        yield "</problem>"

    def _rooms(self) -> Iterator[str]:
        ids, slots = list(self.rooms.values()), travel_minutes(self.problem) // STEP
        for at, room in enumerate(self.problem.rooms):
            ways = zip(ids[at:], slots[at, at:-1].tolist(), strict=True)
            inner = [f'      <travel room="{to}" value="{value}"/>' for to, value in ways if value]
            inner += [f"      <unavailable {self._time(time)}/>" for time in room.busy]
            yield from _within("    ", "room", f' id="{ids[at]}" capacity="{room.capacity}"', inner)

    def _courses(self) -> Iterator[str]:
        configs, subparts = count(1), count(1)
        for course in self.problem.courses:
            yield f'    <course id="{self.courses[course.name]}">'
            for activities in course.configurations.values():
                yield f'      <config id="{next(configs)}">'
                for sections in activities.values():
                    classes = (line for section in sections for line in self._class(section))
                    yield from _within(" " * 8, "subpart", f' id="{next(subparts)}"', classes)
                yield "      </config>"
            yield "    </course>"

    def _class(self, section: Section) -> Iterator[str]:
        event = self.problem.events[self.problem.event_index[section.events[0]]]
        attributes = f' id="{self.classes[event.name]}" limit="{section.limit}"'
        if section.parent is not None:
            attributes += f' parent="{self.section_ids[section.parent]}"'
        if None in event.rooms:
            attributes += ' room="false"'
        rooms = (
            f'{"":12}<room id="{self.rooms[room]}" penalty="{cost}"/>'
            for room, cost in event.room_costs.items()
            if room is not None
        )
        times = (
            f'{"":12}<time {self._time(time)} penalty="{cost}"/>'
            for time, cost in event.time_costs.items()
        )
        return _within(" " * 10, "class", attributes, [*rooms, *times])

    def _distributions(self) -> Iterator[str]:
        """The format has no teachers, so each one's events share attendees."""
        taught = defaultdict(list)
        for event in self.problem.events:
            for teacher in event.teachers:
                taught[teacher].append(event.name)
        for events in taught.values():
            if len(events) > 1:
                yield from self._distribution(Link("same_attendees", events), events)
        for link in self.problem.links:
            yield from self._distribution(link, link.events)
        for limit in self.problem.limits:
            for members in _sets(limit, taught):
                yield from self._distribution(limit, members)

    def _distribution(self, rule: Link | Limit, events: Sequence[str]) -> Iterator[str]:
        strength = 'required="true"'
        if rule.weight is not None:
            strength = f'penalty="{rule.weight // (self.weight if type(rule) is Link else 1)}"'
        members = (f'      <class id="{self.classes[name]}"/>' for name in events)
        return _within("    ", "distribution", f' type="{written_type(rule)}" {strength}', members)

    def _students(self) -> Iterator[str]:
        requests: dict[str, list[str]] = {name: [] for name in self.problem.students}
        for course in self.problem.courses:
            request = f'      <course id="{self.courses[course.name]}"/>'
            for student in course.students:
                requests[student].append(request)
        for student, id_ in _ids(self.problem.students).items():
            yield from _within("    ", "student", f' id="{id_}"', requests[student])

    def _time(self, time: Time) -> str:
        if time not in self._times:
            days, weeks = date_marks(time, self.problem.week)
            hours = f'start="{time.start // STEP}" length="{(time.end - time.start) // STEP}"'
            self._times[time] = f'days="{days}" {hours} weeks="{weeks}"'
        return self._times[time]


def _ids(names: Iterable[str]) -> dict[str, str]:
    listed = list(names)
    if all(name.isascii() and name.isdecimal() for name in listed):
        return {name: name for name in listed}
    return {name: str(position) for position, name in enumerate(listed, 1)}


def _sets(limit: Limit, taught: Mapping[str, Sequence[str]]) -> Iterator[Sequence[str]]:
    if not limit.on_people:
        yield limit.events
    for teacher in taught if limit.every else limit.teachers:
        yield [name for name in taught.get(teacher, ()) if not limit.events or name in limit.events]


def _within(indent: str, tag: str, attributes: str, inner: Iterable[str]) -> Iterator[str]:
    yield f"{indent}<{tag}{attributes}>"
    yield from inner
    yield f"{indent}</{tag}>"
