"""Who attends and who teaches each event."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from slotwise.checker.bookings import Bookings, Holdings
from slotwise.checker.columns import Integers, column, flattened, positions, ranges
from slotwise.checker.placement import Placement
from slotwise.checker.remembered import per_problem
from slotwise.model import Cohort, Problem
from slotwise.wording import named


class Roll(NamedTuple):
    """People by position, and the events that they have in every timetable."""

    names: tuple[str, ...]
    position: dict[str, int]
    heads: Integers
    holdings: Holdings


class Attendees(NamedTuple):
    """Some students and undivided cohorts."""

    students: tuple[str, ...]
    cohorts: tuple[str, ...]

    def __str__(self) -> str:
        groups = zip(("student", "cohort"), self, strict=True)
        return ", and ".join(named(noun, names) for noun, names in groups if names)


class People:
    """A timetable's attendees and teachers.

    Attributes:
        attendees: The students, then the undivided cohorts.
    """

    def __init__(self, placement: Placement) -> None:
        self.placement, self.problem = placement, placement.problem
        self.attendees, self.teachers = _attendees(self.problem), _teachers(self.problem)

    @cached_property
    def attendance(self) -> Holdings:
        """Each event's own attendees, and those of its section."""
        problem, own = self.problem, self.attendees.holdings
        chosen = self.placement.timetable.sections
        if not chosen:
            return own
        sections = problem.sections
        members = [chosen.get(section.name, ()) for section in sections]
        _, member = flattened(members, self.attendees.position)
        section, event = flattened([each.events for each in sections], problem.event_index)
        sizes = column(map(len, members))
        counts, firsts = sizes[section], (np.cumsum(sizes) - sizes)[section]
        events = np.concatenate([own.event, np.repeat(event, counts)])
        holders = np.concatenate([own.holder, member[ranges(firsts, counts)]])
        if not np.isin(event, own.event).any():
            return Holdings(events, holders)
        distinct = np.unique(events << 32 | holders)
        return Holdings(distinct >> 32, distinct & 0xFFFF_FFFF)

    @cached_property
    def attending(self) -> Bookings:
        """Where every attendee has to be."""
        return Bookings(self.placement, self.attendance)

    @cached_property
    def unenrolled(self) -> list[tuple[str, str]]:
        """Each attendee who has no section of a course, with that course."""
        found, chosen = [], self.placement.timetable.sections
        for course in self.problem.courses:
            members = set(chain.from_iterable(chosen.get(s.name, ()) for s in course.sections))
            takers = self.problem.takers(course)
            found += [(name, course.name) for name in takers if name not in members]
        return found

    def named_attendees(self, attendees: Iterable[int]) -> Attendees:
        """The students and the cohorts at some positions."""
        names, students, each = self.attendees.names, len(self.problem.students), list(attendees)
        return Attendees(
            tuple(names[attendee] for attendee in each if attendee < students),
            tuple(names[attendee] for attendee in each if attendee >= students),
        )


@per_problem
def absent_wholes(problem: Problem) -> dict[str, list[Cohort]]:
    """For each undivided cohort, the cohorts with absences that it is or belongs to."""
    found: dict[str, list[Cohort]] = {}
    for cohort in problem.cohorts:
        for part in problem.cohort_leaves[cohort.name] if cohort.unavailable or cohort.busy else ():
            found.setdefault(part, []).append(cohort)
    return found


@per_problem
def _attendees(problem: Problem) -> Roll:
    cohorts = problem.attendees_of(cohort.name for cohort in problem.cohorts)
    names = (*problem.students, *cohorts)
    heads = np.concatenate([np.ones(len(problem.students), np.int64), column(cohorts.values())])
    held = [
        (*event.students, *problem.attendees_of(event.cohorts)) if event.cohorts else event.students
        for event in problem.events
    ]
    position = positions(names)
    return Roll(names, position, heads, Holdings(*flattened(held, position)))


@per_problem
def _teachers(problem: Problem) -> Roll:
    position = positions(teacher.name for teacher in problem.teachers)
    holdings = Holdings(*flattened([event.teachers for event in problem.events], position))
    return Roll(tuple(position), position, np.ones(len(position), np.int64), holdings)
