"""The hard rules. Each function yields the violations of one kind, and only on demand."""

from collections.abc import Iterator, Sequence

import numpy as np

from slotwise.checker.bookings import Bookings, Holders, book, filled_slots
from slotwise.checker.report import Violation
from slotwise.model import Problem, Timetable

NAMES_IN_A_MESSAGE = 5


def violations(timetable: Timetable, students: Bookings) -> list[Iterator[Violation]]:
    """The violations of each kind."""
    problem = timetable.problem
    filled = filled_slots(timetable)
    return [
        _student_clashes(timetable, students),
        _teacher_clashes(timetable),
        _double_bookings(timetable),
        _wrong_rooms(timetable, filled),
        _wrong_times(problem, filled),
        _wrong_order(problem, filled),
        _same_day(timetable),
    ]


def _student_clashes(timetable: Timetable, students: Bookings) -> Iterator[Violation]:
    for first, second, names in students.overlaps():
        events, both = _pair(timetable, first, second)
        message = f"{both} share {_listed('student', names)}"
        yield Violation("student_clash", message, events, students=names)


def _teacher_clashes(timetable: Timetable) -> Iterator[Violation]:
    problem = timetable.problem
    staff = [teacher.name for teacher in problem.teachers]
    bookings = book(timetable, Holders(staff, [event.teachers for event in problem.events]))
    for first, second, names in bookings.overlaps():
        events, both = _pair(timetable, first, second)
        message = f"{both} share {_listed('teacher', names)}"
        yield Violation("teacher_clash", message, events, teachers=names)


def _double_bookings(timetable: Timetable) -> Iterator[Violation]:
    rooms = [room.name for room in timetable.problem.rooms]
    held = [(rooms[room],) if room >= 0 else () for room in timetable.rooms.tolist()]
    for first, second, (room,) in book(timetable, Holders(rooms, held)).overlaps():
        events, both = _pair(timetable, first, second)
        yield Violation("room_clash", f"{both} share room {room!r}", events, room)


def _wrong_rooms(timetable: Timetable, filled: Sequence[range]) -> Iterator[Violation]:
    problem = timetable.problem
    offers = {room.name: set(room.features) for room in problem.rooms}
    for event, slots, index in zip(problem.events, filled, timetable.rooms.tolist(), strict=True):
        if not slots:
            continue
        room, faults = problem.rooms[index], {}
        if event.seats > room.capacity:
            faults["room_too_small"] = f"which seats {room.capacity:,} of its {event.seats:,}"
        if not offers[room.name].issuperset(event.features):
            lacking = [name for name in event.features if name not in offers[room.name]]
            faults["room_lacks_feature"] = f"which lacks {_listed('feature', lacking)}"
        if room.unavailable and (closed := frozenset(room.unavailable).intersection(slots)):
            faults["room_closed"] = f"which is closed at {problem.week.label(min(closed))}"
        if event.room not in (None, room.name):
            faults["pinned_room"] = f"but is pinned to room {event.room!r}"
        for rule, fault in faults.items():
            message = f"event {event.name!r} is in room {room.name!r}, {fault}"
            yield Violation(rule, message, (event.name,), room.name)


def _wrong_times(problem: Problem, filled: Sequence[range]) -> Iterator[Violation]:
    week = problem.week
    absences = {teacher.name: frozenset(teacher.unavailable) for teacher in problem.teachers}
    for event, slots in zip(problem.events, filled, strict=True):
        if not slots:
            continue
        faults = {}
        if len(slots) < event.length:
            faults["past_end_of_day"] = f"its {event.length} periods run past the end of the day"
        if event.start not in (None, slots.start):
            faults["pinned_time"] = f"it is pinned to {week.label(event.start or 0)}"
        if week.closed and (closed := frozenset(week.closed).intersection(slots)):
            faults["slot_closed"] = f"nothing is taught at {week.label(min(closed))}"
        if event.unavailable and (barred := frozenset(event.unavailable).intersection(slots)):
            faults["unavailable"] = f"it is unavailable at {week.label(min(barred))}"
        absent = event.teachers and [t for t in event.teachers if not absences[t].isdisjoint(slots)]
        if absent:
            faults["teacher_away"] = f"it falls in an absence of {_listed('teacher', absent)}"
        for rule, fault in faults.items():
            message = f"event {event.name!r} starts at {week.label(slots.start)}, but {fault}"
            teachers = tuple(absent) if rule == "teacher_away" else ()
            yield Violation(rule, message, (event.name,), teachers=teachers)


def _wrong_order(problem: Problem, filled: Sequence[range]) -> Iterator[Violation]:
    for event, slots in zip(problem.events, filled, strict=True):
        for earlier in event.after if slots else ():
            before = filled[problem.event_index[earlier]]
            if before and before.stop > slots.start:
                message = (
                    f"event {event.name!r} ({problem.week.label(slots.start)}) must come after "
                    f"event {earlier!r} ({problem.week.label(before.start)}) ends"
                )
                yield Violation("out_of_order", message, (earlier, event.name))


def _same_day(timetable: Timetable) -> Iterator[Violation]:
    """A series is a holder that each of its events books for a whole day."""
    problem = timetable.problem
    held = [() if event.series is None else (event.series,) for event in problem.events]
    names = list(dict.fromkeys(name for series in held for name in series))
    days = timetable.slots.astype(np.int64) // problem.week.periods
    for first, second, (series,) in Bookings(Holders(names, held), days, days + 1).overlaps():
        events, both = _pair(timetable, first, second)
        yield Violation("same_day", f"{both} are in series {series!r} but on one day", events)


def _pair(timetable: Timetable, *indices: int) -> tuple[tuple[str, ...], str]:
    """Two events' names, and a phrase that gives them with their times."""
    problem = timetable.problem
    names = tuple(problem.events[index].name for index in indices)
    times = [problem.week.label(int(timetable.slots[index])) for index in indices]
    return names, f"events {names[0]!r} ({times[0]}) and {names[1]!r} ({times[1]})"


def _listed(noun: str, names: Sequence[str]) -> str:
    shown = ", ".join(map(repr, names[:NAMES_IN_A_MESSAGE]))
    more = len(names) - NAMES_IN_A_MESSAGE
    return f"{noun}{'s' if len(names) > 1 else ''} {shown}" + (f" and {more:,} more" * (more > 0))
