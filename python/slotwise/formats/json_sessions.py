"""A timetable as the lists that a JSON file has for it, by name and clock time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from slotwise.errors import InputError
from slotwise.formats.json_values import minutes_at
from slotwise.model import Event, Problem, Time, Timetable
from slotwise.model.time import clock_text

MAX_ERRORS = 20


@dataclass(frozen=True)
class Placement:
    """Where an event is. An unplaced one has only `event`, and a meeting pattern has `days`.

    `end` and `weeks` are left out where the event's own length and weeks say them.
    """

    event: str
    day: str | None = None
    days: Sequence[str] | None = None
    start: str | None = None
    end: str | None = None
    weeks: Sequence[int] | None = None
    room: str | None = None


@dataclass(frozen=True)
class Roll:
    """The students and undivided cohorts in a section."""

    section: str
    students: Sequence[str]


def placements_of(timetable: Timetable) -> list[Placement]:
    """One for each event."""
    problem, placements = timetable.problem, []
    time_at = cache(problem.week.time_at)
    places = zip(timetable.times, timetable.slots.tolist(), timetable.rooms.tolist(), strict=True)
    for event, (time, slot, room) in zip(problem.events, places, strict=True):
        if time is None:
            placements.append(Placement(event.name))
            continue
        is_implied = not event.times and time == time_at(
            slot, event.length, event.minutes, event.weeks
        )
        placements.append(
            Placement(
                event.name,
                day=time.days[0] if len(time.days) == 1 else None,
                days=time.days if len(time.days) > 1 else None,
                start=clock_text(time.start),
                end=None if is_implied else clock_text(time.end),
                weeks=None if is_implied else time.weeks or None,
                room=problem.rooms[room].name if room >= 0 else None,
            )
        )
    return placements


def rolls_of(timetable: Timetable) -> list[Roll]:
    """One for each section that has anyone."""
    return [Roll(section, students) for section, students in timetable.sections.items()]


def timetable_of(
    problem: Problem, placements: Sequence[Placement], rolls: Sequence[Roll]
) -> Timetable:
    """The timetable, matched to `problem` by name. An error has a line for each fault."""
    times: list[Time | None] = [None] * len(problem.events)
    rooms, errors, seen = [-1] * len(problem.events), [], set()
    time_of = _time_finder(problem)
    for number, placement in enumerate(placements):
        try:
            if placement.event in seen:
                raise InputError(f"event {placement.event!r} is listed twice")
            seen.add(placement.event)
            if placement == Placement(placement.event):
                continue
            if (index := problem.event_index.get(placement.event)) is None:
                raise InputError(f"the problem has no event {placement.event!r}")
            times[index] = time_of(problem.events[index], placement)
            rooms[index] = _room_of(problem, placement)
        except InputError as error:
            errors.append(f"sessions[{number}]: {error}")
    sections: dict[str, Sequence[str]] = {}
    for number, roll in enumerate(rolls):
        if roll.section in sections:
            errors.append(f"sections[{number}]: section {roll.section!r} is listed twice")
        sections[roll.section] = roll.students
    if len(errors) > MAX_ERRORS:
        errors[MAX_ERRORS:] = [f"and {len(errors) - MAX_ERRORS:,} more"]
    if errors:
        raise InputError("\n".join(errors))
    return Timetable.of_times(problem, times, rooms, sections)


def _time_finder(problem: Problem) -> Callable[[Event, Placement], Time]:
    week = problem.week
    starts = {
        (day, clock_text(start)): number * week.periods + period
        for number, day in enumerate(week.days)
        for period, (start, _) in enumerate(week.spans[number])
    }
    time_at = cache(week.time_at)

    def time_of(event: Event, placement: Placement) -> Time:
        if placement.day is not None and placement.days is not None:
            raise InputError(f"event {event.name!r} has both 'day' and 'days'")
        days = placement.days if placement.day is None else [placement.day]
        start, weeks = placement.start, placement.weeks
        if not days or start is None or (placement.room is None and None not in event.rooms):
            raise InputError(
                f"event {event.name!r} needs a day, a start and a room, or none of them"
            )
        if placement.end is not None:
            time = Time(days, minutes_at(start), minutes_at(placement.end), weeks or ())
        elif event.times:
            time = _listed_time(event, days, minutes_at(start), weeks)
        elif (slot := starts.get((days[0], start))) is None:
            raise InputError(f"no period of the week starts on {days[0]!r} at {start!r}")
        else:
            time = time_at(slot, event.length, event.minutes, tuple(weeks or event.weeks))
            time = replace(time, days=tuple(days)) if len(days) > 1 else time
        week.require_times([time], f"event {event.name!r}")
        return time

    return time_of


def _listed_time(
    event: Event, days: Sequence[str], start: int, weeks: Sequence[int] | None
) -> Time:
    """The one listed time that a placement with no end can mean."""
    fitting = [
        time
        for time in event.times
        if (time.start, {*time.days}) == (start, {*days})
        and (weeks is None or {*time.weeks} == {*weeks})
    ]
    if len(fitting) != 1:
        raise InputError(
            f"event {event.name!r} lists {len(fitting) or 'no'} times on {'/'.join(days)} at "
            f"{clock_text(start)}; give its 'end' and 'weeks'"
        )
    return fitting[0]


def _room_of(problem: Problem, placement: Placement) -> int:
    if placement.room is None:
        return -1
    if placement.room not in problem.room_index:
        raise InputError(f"the problem has no room {placement.room!r}")
    return problem.room_index[placement.room]
