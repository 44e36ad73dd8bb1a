"""A time and a room for each event of a problem, and who is in which section."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import filterfalse
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from slotwise.errors import InputError
from slotwise.model import fields
from slotwise.model.parts import Event
from slotwise.model.problem import Problem
from slotwise.model.time import Time, clock_text, weeks_text
from slotwise.model.week import Week

if TYPE_CHECKING:
    import pandas

Enrolled = Mapping[str, Sequence[str]]


class Timetable:
    """An immutable assignment. It may break rules: `slotwise.check` says which.

    Attributes:
        problem: The problem that it is for.
        slots: Each event's first slot; -1 if it is unplaced.
        rooms: Each event's room, as a position in `problem.rooms`; -1 if it has none.
        sections: For each section that has any, its students and undivided cohorts.
    """

    def __init__(
        self,
        problem: Problem,
        slots: ArrayLike,
        rooms: ArrayLike,
        sections: Enrolled | None = None,
    ) -> None:
        fields.require_kind(problem, Problem, "problem")
        self.problem = problem
        self.slots = _indices(slots, "slot", problem, problem.week.slots)
        self.rooms = _indices(rooms, "room", problem, len(problem.rooms))
        self.sections: Enrolled = MappingProxyType(_enrolled(problem, sections or {}))
        for index in np.flatnonzero((self.slots < 0) != (self.rooms < 0)).tolist():
            event = problem.events[index]
            if self.slots[index] < 0 or None not in event.rooms:
                raise InputError(f"event {event.name!r} needs both a slot and a room, or neither")

    @classmethod
    def of_times(
        cls,
        problem: Problem,
        times: Iterable[Time | None],
        rooms: ArrayLike,
        sections: Enrolled | None = None,
    ) -> "Timetable":
        """A timetable by clock time, which tells apart times that start in one slot.

        Args:
            problem: The problem that it is for.
            times: Each event's time, or None. It need not be one that the event may take.
            rooms: Each event's room, as a position in `problem.rooms`, or -1.
            sections: For each section, its students and cohorts.
        """
        fields.require_kind(problem, Problem, "problem")
        week, given = problem.week, fields.listed(times, "times")
        distinct = {id(time): time for time in given if time is not None}
        week.require_times(fields.all_of(distinct.values(), Time, "times"), "the timetable")
        firsts = {key: week.slot_of(time) for key, time in distinct.items()}
        slots = np.array([firsts.get(id(time), -1) for time in given], dtype=np.int32)
        timetable = cls(problem, slots, rooms, sections)
        timetable.__dict__["times"] = tuple(
            time and _as_stated(week, event, time)
            for event, time in zip(problem.events, given, strict=True)
        )
        return timetable

    @cached_property
    def times(self) -> tuple[Time | None, ...]:
        """Each event's time; None if it is unplaced.

        Built from slots alone, an event with listed times has the first that starts in its slot.
        """
        week, listed = self.problem.week, "listed times" in self.problem.extensions

        def time_of(event: Event, slot: int) -> Time:
            for time in event.times if listed else ():
                if week.slot_of(time) == slot:
                    return time
            return week.time_at(slot, event.length, event.minutes, event.weeks)

        places = zip(self.problem.events, self.slots.tolist(), strict=True)
        return tuple(time_of(event, slot) if slot >= 0 else None for event, slot in places)

    @cached_property
    def attendees(self) -> tuple[Sequence[str], ...]:
        """Each event's students and undivided cohorts: its own, then those of its section."""
        problem = self.problem
        found = [
            (*event.students, *problem.attendees_of(event.cohorts))
            if event.cohorts
            else event.students
            for event in problem.events
        ]
        for section in problem.sections:
            for index in map(problem.event_index.__getitem__, section.events):
                members = self.sections.get(section.name, ())
                found[index] = tuple(dict.fromkeys((*found[index], *members)))
        return tuple(found)

    @classmethod
    def empty(cls, problem: Problem) -> "Timetable":
        """The timetable of `problem` with nothing placed."""
        nowhere = np.full(len(problem.events), -1)
        return cls(problem, nowhere, nowhere)

    def rows(self) -> list[dict[str, Any]]:
        """A row per event, in names and clock times. An unplaced one has an empty day.

        There are columns for `weeks`, `section` and `cohorts` if the problem has any.
        """
        problem, rows = self.problem, []
        section_of = {name: each.name for each in problem.sections for name in each.events}
        for event, time, room in zip(problem.events, self.times, self.rooms.tolist(), strict=True):
            start, end = map(clock_text, problem.week.shown(time)) if time else ("", "")
            row = {
                "course": event.course,
                "activity": event.activity,
                "group": event.group or "",
                "session": event.session,
                "day": "/".join(time.days) if time else "",
                "start": start,
                "end": end,
                "room": problem.rooms[room].name if room >= 0 else "",
                "teacher": "; ".join(event.teachers),
            }
            if problem.week.weeks > 1:
                weeks = weeks_text(problem.week.weeks_of(time)) if time else ""
                row["weeks"] = weeks.partition(" ")[2]
            if section_of:
                row["section"] = section_of.get(event.name, "")
            if problem.cohorts:
                row["cohorts"] = "; ".join(event.cohorts)
            rows.append(row)
        return rows

    def to_pandas(self) -> "pandas.DataFrame":
        """`rows` as a data frame. Needs pandas."""
        import pandas

        return pandas.DataFrame(self.rows())

    def write(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Write it atomically. The extension of `path` picks the format, which takes `options`."""
        from slotwise.formats import write_timetable

        write_timetable(self, path, **options)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
            and self.problem == other.problem
            and self.sections == other.sections
            and self.times == other.times
        )

    def __reduce__(self) -> tuple[Any, ...]:
        if not self.problem.extensions:
            return Timetable, (self.problem, self.slots, self.rooms)
        return Timetable.of_times, (self.problem, self.times, self.rooms, dict(self.sections))

    def __repr__(self) -> str:
        return f"<Timetable: {(self.slots >= 0).sum():,} of {len(self.slots):,} events placed>"

    def _repr_html_(self) -> str:
        from slotwise.reports.notebook import timetable_html

        return timetable_html(self)


def _as_stated(week: Week, event: Event, time: Time) -> Time:
    """The event's own spelling of a time, whose days and weeks can be written in several ways."""
    if time in event.times:
        return time
    stated = event.times or [
        week.time_at(week.slot_of(time), event.length, event.minutes, event.weeks)
    ]
    for own in stated:
        same_hours = (own.start, own.end) == (time.start, time.end)
        if same_hours and {*own.days} == {*time.days} and week.weeks_of(own) == week.weeks_of(time):
            return own
    return time


def _enrolled(problem: Problem, given: Enrolled) -> dict[str, tuple[str, ...]]:
    """The sections' members, checked, in the problem's order and without the empty sections."""
    if not isinstance(given, Mapping):
        raise InputError(f"sections must map names to lists of students, not {given!r:.80}")
    if not given:
        return {}
    for name in given.keys() - {section.name for section in problem.sections}:
        raise InputError(f"the timetable names an unknown section {name!r}")
    order = {name: at for at, name in enumerate((*problem.students, *problem.cohort_leaves))}
    found = {}
    for section in problem.sections:
        members = problem.attendees_of(fields.names(given.get(section.name, ()), "a section"))
        for name in filterfalse(order.__contains__, members):
            raise InputError(f"section {section.name!r} holds an unknown student {name!r}")
        if members:
            found[section.name] = tuple(sorted(members, key=order.__getitem__))
    return found


def _indices(values: ArrayLike, what: str, problem: Problem, count: int) -> NDArray[np.int32]:
    array = np.asarray(values)
    if array.shape != (len(problem.events),):
        raise InputError(
            f"expected a {what} for each of {len(problem.events)} events, not {array.shape}"
        )
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"{what}s must be whole numbers, not {array.dtype}")
    for index in np.flatnonzero((array < -1) | (array >= count))[:1]:
        name = problem.events[index].name
        raise InputError(f"event {name!r}: no {what} {array[index]} among {count}")
    array = array.astype(np.int32)
    array.flags.writeable = False
    return array
