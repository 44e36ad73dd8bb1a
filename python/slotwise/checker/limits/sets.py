"""The sets of events that limits bound."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slotwise.checker.bookings import Holdings
from slotwise.checker.columns import Flags, Integers, column, flattened, ranges
from slotwise.checker.people import People, absent_wholes
from slotwise.checker.places import Places
from slotwise.model import Limit

NOBODY = -1


class Person(NamedTuple):
    """Whose set it is. The noun is student, cohort or teacher."""

    noun: str
    name: str


class Everyone:
    """The attendees and then the teachers, numbered as one list.

    Attributes:
        heads: Each person's heads. The last, which `NOBODY` finds, is a list's.
        absence: Each person's unavailable slots, as a position in `absences`; a list's is last.
    """

    def __init__(self, people: People) -> None:
        self.people, self.placement, self.problem = people, people.placement, people.problem
        self._first_cohort = len(self.problem.students)
        self._first_teacher = len(people.attendees.names)
        self.heads = np.concatenate([people.attendees.heads, people.teachers.heads, [1]])
        wholes = absent_wholes(self.problem)
        away = [
            frozenset(slot for whole in wholes.get(name, ()) for slot in whole.unavailable)
            for name in people.attendees.names[self._first_cohort :]
        ] + [frozenset(teacher.unavailable) for teacher in self.problem.teachers]
        numbered = {frozenset[int](): 0}
        self.absence = np.zeros(len(self.heads), dtype=np.int64)
        self.absence[self._first_cohort : -1] = [
            numbered.setdefault(a, len(numbered)) for a in away
        ]
        self.absences = list(numbered)

    def under(self, limit: Limit) -> Iterable[int]:
        """The people whose days a limit bounds; `NOBODY` if it bounds a list."""
        if not limit.on_people:
            return [NOBODY]
        attendees, teachers = self.people.attendees.position, self.people.teachers.position
        cohorts = self.problem.attendees_of(limit.cohorts)
        found = {attendees[name] for name in (*limit.students, *cohorts)}
        found.update(self._first_teacher + teachers[name] for name in limit.teachers)
        everybody = {
            "students": range(self._first_cohort),
            "cohorts": range(self._first_cohort, self._first_teacher),
            "teachers": range(self._first_teacher, len(self.heads) - 1),
        }
        return sorted(found.union(*(everybody[who] for who in limit.every)))

    def person(self, number: int) -> Person:
        """Who has a number."""
        if number >= self._first_teacher:
            return Person("teacher", self.people.teachers.names[number - self._first_teacher])
        noun = "student" if number < self._first_cohort else "cohort"
        return Person(noun, self.people.attendees.names[number])

    @cached_property
    def events(self) -> tuple[Integers, Integers]:
        """Everyone's events end to end, and where each person's begin."""
        attendance, teaching = self.people.attendance, self.people.teachers.holdings
        holder = np.concatenate([attendance.holder, teaching.holder + self._first_teacher])
        keys = np.sort(holder << 32 | np.concatenate([attendance.event, teaching.event]))
        return keys & 0xFFFF_FFFF, np.searchsorted(keys >> 32, np.arange(len(self.heads)))

    @cached_property
    def unenrolled(self) -> Flags:
        """Whether each person has no section of some course."""
        flags, position = np.zeros(len(self.heads), dtype=bool), self.people.attendees.position
        flags[[position[name] for name, _ in self.people.unenrolled]] = True
        return flags


@dataclass(frozen=True)
class Sets:
    """The sets of some limits.

    Attributes:
        limit, person: For each set, its limit's position in `limits`, and whose it is.
        members: Each set's events, placed or not, as positions in `places`.
    """

    everyone: Everyone
    limits: Sequence[Limit]
    limit: Integers
    person: Integers
    places: Places
    members: Holdings

    @classmethod
    def of(cls, everyone: Everyone, limits: Sequence[Limit]) -> "Sets":
        """The sets as the timetable has them."""
        under = [column(everyone.under(limit)) for limit in limits]
        limit = np.repeat(np.arange(len(limits)), column(map(len, under)))
        person = np.concatenate(under)
        members = _members(everyone, limits, limit, person)
        return cls(everyone, limits, limit, person, everyone.placement, members)

    def __len__(self) -> int:
        return len(self.limit)

    @cached_property
    def amount(self) -> Integers:
        """For each set, its limit's."""
        return column(limit.amount for limit in self.limits)[self.limit]

    @cached_property
    def pause(self) -> Integers:
        """For each set, its limit's."""
        return column(limit.pause for limit in self.limits)[self.limit]

    def complete(self) -> Flags:
        """Whether each set has events, all of them placed, and its attendee all their sections."""
        flags = ~self.everyone.unenrolled[self.person]
        flags &= np.bincount(self.members.holder, minlength=len(self)) > 0
        flags[self.members.holder[self.places.end[self.members.event] == 0]] = False
        return flags


def _members(
    everyone: Everyone, limits: Sequence[Limit], limit_of: Integers, person_of: Integers
) -> Holdings:
    lister, listed = flattened([limit.events for limit in limits], everyone.problem.event_index)
    is_list = ~np.array([limit.on_people for limit in limits])[lister]
    lists = Holdings(listed[is_list], np.searchsorted(limit_of, lister[is_list]))
    personal = np.flatnonzero(person_of != NOBODY)
    if not len(personal):
        return lists
    (events, bounds), person = everyone.events, person_of[personal]
    counts = bounds[person + 1] - bounds[person]
    event, holder = events[ranges(bounds[person], counts)], np.repeat(personal, counts)
    if not is_list.all():
        limit = limit_of[holder]
        kept = ~np.isin(limit, lister) | np.isin(limit << 32 | event, lister << 32 | listed)
        event, holder = event[kept], holder[kept]
    return Holdings(np.append(lists.event, event), np.append(lists.holder, holder))
