"""Why an event has no place even in an empty timetable."""

from collections import defaultdict
from dataclasses import replace

from slotwise.model import Cohort, Event, Teacher
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members
from slotwise.solver.phrases import periods
from slotwise.solver.proofs.grounds import absences, absent
from slotwise.solver.proofs.proof import Proof
from slotwise.wording import MAX_NAMED, counted, duration, joined, named


def lone_proofs(options: Options) -> list[Proof]:
    """A proof for each course and cause."""
    alike = defaultdict(list)
    for index, event in enumerate(options.problem.events):
        if event.name in event.after:
            cause = Proof("cycle", "must come after itself", "change its `after`", ())
        elif options.open_times[index]:
            continue
        elif not options.rooms[index]:
            cause = _no_room(options, event, options.seats[index])
        elif not options.free_times[index]:
            cause = _too_long(options, index) or _no_time(options, index)
        else:
            cause = _rooms_closed(options, index)
        alike[f"{event.course} {event.activity}".strip(), cause].append(event.name)
    proofs = []
    for (course, cause), names in alike.items():
        subject = repr(names[0]) if len(names) == 1 else f"{course!r} ({len(names):,} sessions)"
        message = f"{subject} {cause.message}"
        proofs.append(replace(cause, message=message, events=tuple(names), unplaced=len(names)))
    return proofs


def _no_room(options: Options, event: Event, needed: int) -> Proof:
    problem = options.problem
    seats, features = counted(needed, "seat"), named("feature", event.features)
    if event.room is not None:
        room = problem.rooms[problem.room_index[event.room]]
        lacking = [name for name in event.features if name not in room.features]
        faults = [f"has {room.capacity:,} of the {seats} needed"] * (room.capacity < needed)
        faults += [f"lacks {named('feature', lacking)}"] * bool(lacking)
        faults += ["is not among its listed rooms"] * (not options.offered_rooms(event))
        message = f"is pinned to room {room.name!r}, which {joined(faults)}"
        return Proof("no_room", message, "change or remove its `room`", (), rooms=(room.name,))
    noun = "room" if options.offered_rooms(event) == options.no_room - 1 else "room open to it"
    if equipped := [problem.rooms[room] for room in members(options.suiting(event, 0))]:
        room = max(equipped, key=lambda room: room.capacity)
        which = f"{noun} with {features}" if event.features else noun
        message = f"needs {seats}, but the largest {which}, {room.name!r}, has {room.capacity:,}"
        return Proof("no_room", message, "add a room or set `max group`", (), rooms=(room.name,))
    if not options.offered_rooms(event):
        fault = "all are reserved" if problem.rooms else "there are none"
        return Proof("no_room", f"needs a room, but {fault}", "add one", ())
    message = f"needs {features}, which no {'one ' * (len(event.features) > 1)}{noun} has"
    return Proof("no_room", message, "add such a room or change its `features`", ())


def _too_long(options: Options, index: int) -> Proof | None:
    event, week = options.problem.events[index], options.problem.week
    if event.times or options.times.offered[index] & ~options.times.touching(week.closed):
        return None
    runs = [range(0)]
    for slot in sorted(set(range(week.slots)).difference(week.closed)):
        follows = runs[-1].stop == slot and slot % week.periods
        runs.append(range(runs[-1].start if follows else slot, slot + 1))
    if event.minutes:
        spans = (week.time_at(run.start, len(run)) for run in runs if run)
        lasts = duration(event.minutes)
        most = duration(max((span.end - span.start for span in spans), default=0))
    else:
        lasts, most = periods(week, event.length), periods(week, max(map(len, runs)))
    message = f"lasts {lasts}, but no day has more than {most} in a row"
    return Proof("too_long", message, "shorten it or lengthen a day", ())


def _no_time(options: Options, index: int) -> Proof:
    event, week, times = options.problem.events[index], options.problem.week, options.times
    away = {
        "teachers": absent(options, [index], Teacher),
        "cohorts": absent(options, [index], Cohort),
    }
    if event.start is None:
        closed = bool(event.times) and bool(times.offered[index] & times.touching(week.closed))
        limits = ["the week's closed times"] * closed
        limits += ["its `unavailable` times"] * bool(event.unavailable) + absences(options, [index])
        message = f"is left {_nothing(options, event)} by {joined(limits)}"
        return Proof("no_time", message, "free a time for it", (), 1, **away)
    pinned = times.offered[index] & times.starting_in(event.start)
    is_closed = event.start in week.closed or bool(pinned & times.touching(week.closed))
    missing = "none of its listed times starts then" if event.times else ""
    faults = {
        missing or "it would run past the end of the day": not (pinned or is_closed),
        "nothing is taught during part of it": is_closed,
        "it is unavailable then": bool(pinned & times.touching(event.unavailable)),
        **{
            f"that falls in an absence of {named(who[:-1], names)}": bool(names)
            for who, names in away.items()
        },
    }
    why = joined([fault for fault, holds in faults.items() if holds])
    message = f"is pinned to {week.label(event.start)}, but {why}"
    return Proof("pins", message, "change or remove its `time`", (), 1, **away)


def _nothing(options: Options, event: Event) -> str:
    if len(event.times) > MAX_NAMED:
        return f"none of its {len(event.times):,} listed times"
    if event.times:
        return f"none of its times ({'; '.join(map(options.problem.week.told, event.times))})"
    if event.minutes:
        return f"no {duration(event.minutes)} in a row"
    return (
        "no time"
        if event.length == 1
        else f"no {periods(options.problem.week, event.length)} in a row"
    )


def _rooms_closed(options: Options, index: int) -> Proof:
    start, week = options.problem.events[index].start, options.problem.week
    rooms = options.room_names(options.rooms[index])
    when = "every time open to it" if start is None else f"its time, {week.label(start)}"
    given = absences(options, [index])
    message = f"can only use {named('room', rooms)}, closed at {when}"
    message += f", given {joined(given)}" if given else ""
    kind = "no_time" if start is None else "pins"
    return Proof(kind, message, "open a room or allow other times", (), rooms=rooms)
