"""Why an event has no place even in an empty timetable."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress, groupby

from slotwise.model import Event, Problem
from slotwise.solver.phrases import counted, joined, named, periods
from slotwise.solver.proofs.proof import Proof


def alone(problem: Problem, events: Iterable[int]) -> list[Proof]:
    """A proof for each course and cause."""
    week, absences = problem.week, {each.name: each.unavailable for each in problem.teachers}
    runs = groupby(range(week.slots), lambda slot: (slot // week.periods, slot in week.closed))
    longest = max((len(list(run)) for (_, closed), run in runs if not closed), default=0)
    alike = defaultdict(list)
    for index in events:
        event = problem.events[index]
        if event.name in event.after:
            cause = Proof("cycle", "must come after itself", "change its `after`", ())
        elif not problem.arrays.suitable[index].any():
            cause = _no_room(problem, event)
        elif event.length > longest:
            most = f"no day has more than {longest:,} in a row"
            message = f"lasts {periods(week, event.length)}, but {most}"
            cause = Proof("too_long", message, "shorten it or lengthen a day", ())
        elif not problem.arrays.starts[index].any():
            away = [name for name in event.teachers if absences[name]]
            cause = _no_time(problem, event, {name: frozenset(absences[name]) for name in away})
        else:
            cause = _rooms_closed(problem, index)
        alike[f"{event.course} {event.activity}".strip(), cause].append(event.name)
    proofs = []
    for (course, cause), names in alike.items():
        subject = repr(names[0]) if len(names) == 1 else f"{course!r} ({len(names):,} sessions)"
        message = f"{subject} {cause.message}"
        proofs.append(replace(cause, message=message, events=tuple(names), unplaced=len(names)))
    return proofs


def _no_room(problem: Problem, event: Event) -> Proof:
    seats, features = counted(event.seats, "seat"), named("feature", event.features)
    if event.room is not None:
        room = problem.rooms[problem.room_index[event.room]]
        lacking = [name for name in event.features if name not in room.features]
        faults = [f"has {room.capacity:,} of the {seats} needed"] * (room.capacity < event.seats)
        faults += [f"lacks {named('feature', lacking)}"] * bool(lacking)
        message = f"is pinned to room {room.name!r}, which {joined(faults)}"
        return Proof("no_room", message, "change or remove its `room`", (), rooms=(room.name,))
    equipped = [room for room in problem.rooms if set(event.features) <= set(room.features)]
    if equipped:
        room = max(equipped, key=lambda room: room.capacity)
        which = f"room with {features}" if event.features else "room"
        message = f"needs {seats}, but the largest {which}, {room.name!r}, has {room.capacity:,}"
        return Proof("no_room", message, "add a room or set `max group`", (), rooms=(room.name,))
    if not event.features:
        return Proof("no_room", "needs a room, but there are none", "add one", ())
    message = f"needs {features}, which no {'one ' * (len(event.features) > 1)}room has"
    return Proof("no_room", message, "add such a room or change its `features`", ())


def _no_time(problem: Problem, event: Event, absences: dict[str, frozenset[int]]) -> Proof:
    week = problem.week
    if event.start is None:
        limits = ["its `unavailable` times"] * bool(event.unavailable)
        limits += [f"the absences of {named('teacher', list(absences))}"] * bool(absences)
        gap = "time" if event.length == 1 else f"{periods(week, event.length)} in a row"
        message = f"is left no {gap} by {joined(limits)}"
        return Proof("no_time", message, "free a time for it", (), teachers=tuple(absences))
    left = week.periods - event.start % week.periods
    span = set(range(event.start, event.start + min(event.length, left)))
    away = tuple(name for name, slots in absences.items() if span & slots)
    faults = {
        "it would run past the end of the day": event.length > left,
        "nothing is taught during part of it": not span.isdisjoint(week.closed),
        "it is unavailable then": not span.isdisjoint(event.unavailable),
        f"that falls in an absence of {named('teacher', away)}": bool(away),
    }
    why = joined([fault for fault, holds in faults.items() if holds])
    message = f"is pinned to {week.label(event.start)}, but {why}"
    return Proof("pins", message, "change or remove its `time`", (), teachers=away)


def _rooms_closed(problem: Problem, index: int) -> Proof:
    start = problem.events[index].start
    rooms = tuple(room.name for room in compress(problem.rooms, problem.arrays.suitable[index]))
    when = "every time open to it" if start is None else f"its time, {problem.week.label(start)}"
    message = f"can only use {named('room', rooms)}, closed at {when}"
    kind = "no_time" if start is None else "pins"
    return Proof(kind, message, "open a room or allow other times", (), rooms=rooms)
