"""Where each event and each student was, in the terms of the problem as it is now."""

from collections import defaultdict
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from slotwise.checker import check, penalties
from slotwise.model import Time, Timetable
from slotwise.model.earlier import Earlier
from slotwise.model.time import clock_text
from slotwise.model.timetable import Enrolled
from slotwise.solver.keep.members import OldSections, staying_members
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members


class Home(NamedTuple):
    """What is left of an event's old place.

    Attributes:
        times: Those of its open times that would leave it where it was. There may be none.
        room: Its old room's position: -1 for no room, and None if it may no longer have it.
        is_whole: Whether it may still have both, the room being open then.
    """

    times: tuple[Time, ...]
    room: int | None
    is_whole: bool


class Distance(NamedTuple):
    """How far a timetable is from the old one, most important first."""

    times: int
    rooms: int
    sections: int


class Homes:
    """The old places of a problem whose groups are sections.

    Attributes:
        of: By position, the home of each event that had a place.
        sections: The old members of each section, as far as they may stay together.
    """

    def __init__(self, options: Options, earlier: Earlier, sections: OldSections) -> None:
        self.options, self.problem = options, options.problem
        problem, self.of = self.problem, dict[int, Home]()
        by_start: dict[int, dict[str, list[Time]]] = {}
        for index, match in enumerate(earlier.matches(problem)):
            if match is None or not (place := earlier.sessions[match][1]):
                continue
            if (offered := options.times.offered[index]) not in by_start:
                by_start[offered] = self._by_start(offered)
            alike = earlier.as_before(match, problem.week, by_start[offered].get(place.start, ()))
            is_open = options.open_times[index]
            times = tuple(time for time in alike if is_open >> options.times.number[time] & 1)
            room = problem.room_index.get(place.room) if place.room else -1
            suits = room is not None and options.rooms[index] >> room % (len(problem.rooms) + 1) & 1
            closed = options.closed[room] if suits and room is not None else -1
            is_whole = any(not closed >> options.times.number[time] & 1 for time in times)
            self.of[index] = Home(times, room if suits else None, is_whole)
        self.sections = self._staying({**sections.supposed, **sections.known})
        if sections.supposed and self._clash_among(sections.supposed):
            self.sections = self._staying(sections.known)

    def timetable(self) -> Timetable:
        """Everything at home that can be. It may break rules."""
        times: list[Time | None] = [None] * len(self.problem.events)
        rooms = [-1] * len(times)
        for index, home in self.of.items():
            if home.is_whole and home.room is not None:
                times[index], rooms[index] = home.times[0], home.room
        return Timetable.of_times(self.problem, times, rooms, self.sections)

    def moved(self, timetable: Timetable) -> list[int]:
        """The events that are not at their old time."""
        return [
            index for index, home in self.of.items() if timetable.times[index] not in home.times
        ]

    def in_other_rooms(self, timetable: Timetable) -> list[int]:
        """The placed events that are not in their old room."""
        rooms = timetable.rooms.tolist()
        return [e for e, home in self.of.items() if timetable.times[e] and rooms[e] != home.room]

    def strayed(self, timetable: Timetable) -> set[tuple[str, str]]:
        """Each attendee who has left an old section, with its course."""
        return {
            (who, course.name)
            for course in self.problem.courses
            for name in (section.name for section in course.sections)
            for who in set(self.sections.get(name, ())).difference(timetable.sections.get(name, ()))
        }

    def sections_without(self, loose: Collection[tuple[str, str]]) -> Enrolled:
        """The old sections, less some attendees, each given with a course."""
        return {
            section.name: staying
            for course in self.problem.courses
            for section in course.sections
            if (
                staying := [
                    who
                    for who in self.sections.get(section.name, ())
                    if (who, course.name) not in loose
                ]
            )
        }

    def distance(self, timetable: Timetable) -> Distance:
        """How far a timetable has strayed."""
        changed = self.moved(timetable), self.in_other_rooms(timetable), self.strayed(timetable)
        return Distance(*map(len, changed))

    def _staying(self, old: Enrolled) -> dict[str, list[str]]:
        each = (staying_members(self.problem, course, old) for course in self.problem.courses)
        return {name: who for staying in each for name, who in staying.items()}

    def _clash_among(self, sections: Enrolled) -> bool:
        """Whether students clash at home, in an event of one of some sections."""
        events = {
            name for each in self.problem.sections if each.name in sections for name in each.events
        }
        timetable = self.timetable()
        found = chain(check(timetable).violations, penalties(timetable))
        return any(
            each.rule == "student_clash" and not events.isdisjoint(each.events) for each in found
        )

    def _by_start(self, times: int) -> dict[str, list[Time]]:
        found = defaultdict(list)
        for time in map(self.options.times.all.__getitem__, members(times).tolist()):
            found[clock_text(self.problem.week.shown(time)[0])].append(time)
        return found
