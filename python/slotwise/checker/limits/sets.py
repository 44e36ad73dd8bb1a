"""The sets of events that limits bound."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slotwise.checker.bookings import Bookings, Holdings
from slotwise.checker.columns import Flags, Integers, column, flattened, ranges
from slotwise.checker.people import People, absent_wholes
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


class Sets:
    """The sets of some limits.

    Attributes:
        limit, person: For each set, its limit's position in `limits`, and whose it is.
        amount, pause: For each set, its limit's.
        members: Each set's events, placed or not.
        bookings: Each set's meetings.
    """

    def __init__(self, everyone: Everyone, limits: Sequence[Limit]) -> None:
        self.everyone, self.limits, self.placement = everyone, limits, everyone.placement
        under = [column(everyone.under(limit)) for limit in limits]
        self.person = np.concatenate(under)
        self.limit = np.repeat(np.arange(len(limits)), column(map(len, under)))
        self.amount = column(limit.amount for limit in limits)[self.limit]
        self.pause = column(limit.pause for limit in limits)[self.limit]
        self.members = self._members()
        self.bookings = Bookings(self.placement, self.members)

    def __len__(self) -> int:
        return len(self.limit)

    def complete(self) -> Flags:
        """Whether each set has all its events placed, and its attendee all their sections."""
        flags = ~self.everyone.unenrolled[self.person]
        flags[self.members.holder[~self.placement.placed[self.members.event]]] = False
        return flags

    def _members(self) -> Holdings:
        index = self.everyone.problem.event_index
        lister, listed = flattened([limit.events for limit in self.limits], index)
        is_list = ~np.array([limit.on_people for limit in self.limits])[lister]
        lists = Holdings(listed[is_list], np.searchsorted(self.limit, lister[is_list]))
        personal = np.flatnonzero(self.person != NOBODY)
        if not len(personal):
            return lists
        (events, bounds), person = self.everyone.events, self.person[personal]
        counts = bounds[person + 1] - bounds[person]
        event, holder = events[ranges(bounds[person], counts)], np.repeat(personal, counts)
        if not is_list.all():
            limit = self.limit[holder]
            kept = ~np.isin(limit, lister) | np.isin(limit << 32 | event, lister << 32 | listed)
            event, holder = event[kept], holder[kept]
        return Holdings(np.append(lists.event, event), np.append(lists.holder, holder))
