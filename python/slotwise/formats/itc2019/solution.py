"""Reads and writes a solution: each class's time, room and students."""

from dataclasses import replace
from itertools import chain
from pathlib import Path

from slotwise.errors import InputError
from slotwise.formats.itc2019.values import (
    STEP,
    ElementError,
    at,
    children,
    date_marks,
    dates,
    known_id,
    new_id,
    number,
    opened,
)
from slotwise.formats.rolls import sections_of, with_saved_rolls
from slotwise.formats.xml_tree import DECLARATION, Element, quoted
from slotwise.model import Event, Problem, Time, Timetable, Week
from slotwise.model.time import clock_text

WHEN = frozenset(["days", "start", "weeks"])


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """Read a solution. A class that is left out, or has no time, is unplaced."""
    times: list[Time | None] = [None] * len(problem.events)
    rooms = [-1] * len(problem.events)
    rolls: dict[str, list[str]] = {}
    people = set(_everyone(problem))
    with opened(path, "solution") as root:
        for entry in children(root, "class"):
            index = problem.event_index[known_id(entry, problem.event_index)]
            event, roll = problem.events[index], dict[str, None]()
            for student in children(entry, "student"):
                known_id(student, people)
                roll[new_id(student, roll)] = None
            rolls[new_id(entry, rolls)] = list(roll)
            if not WHEN.isdisjoint(entry.attributes):
                with at(entry):
                    times[index] = _read_time(entry, event, problem.week)
                rooms[index] = _read_room(entry, event, problem)
        problem = with_saved_rolls(problem, rolls, path)
        return Timetable.of_times(problem, times, rooms, sections_of(problem, rolls))


def render(timetable: Timetable) -> str:
    """The file's text. An unplaced class is written only for its students, with no time."""
    problem, lines = timetable.problem, []
    _require_grid(problem)
    places = zip(timetable.times, timetable.rooms.tolist(), timetable.attendees, strict=True)
    students = {name: f"    <student id={quoted(name)}/>" for name in _everyone(problem)}
    for event, (time, room, roll) in zip(problem.events, places, strict=True):
        if time is None and not roll:
            continue
        tag = f"  <class id={quoted(event.name)}"
        if time is not None:
            _require_nameable(time, event, problem.week)
            days, weeks = date_marks(time, problem.week)
            tag += f' days="{days}" start="{time.start // STEP}" weeks="{weeks}"'
        if room >= 0:
            tag += f" room={quoted(problem.rooms[room].name)}"
        lines += (
            [f"{tag}>", *map(students.__getitem__, roll), "  </class>"] if roll else [f"{tag}/>"]
        )
    head = f'<solution name={quoted(problem.name)} technique="slotwise">'
    return "\n".join([DECLARATION, head, *lines, "</solution>\n"])


def _everyone(problem: Problem) -> tuple[str, ...]:
    return (*problem.students, *problem.cohort_leaves)


def _read_time(entry: Element, event: Event, week: Week) -> Time:
    start = STEP * number(entry, "start", high=max(day[-1][1] for day in week.spans) // STEP)
    if not (when := dates(entry, week)):
        raise ElementError(entry, f"class {event.name!r} needs at least one day and one week")
    return _with_end(Time(when[0], start, start + 1, when[1]), event, week)


def _with_end(time: Time, event: Event, week: Week) -> Time:
    """The time that the days, start and weeks stand for. It need not be one that is listed."""
    for listed in event.times:
        if (
            listed.start == time.start
            and {*listed.days} == {*time.days}
            and week.weeks_of(listed) == week.weeks_of(time)
        ):
            return listed
    usual = next(iter(event.times), None) or week.time_at(
        week.slot_of(time), event.length, event.minutes
    )
    return replace(time, end=time.start + usual.end - usual.start)


def _read_room(entry: Element, event: Event, problem: Problem) -> int:
    if None in event.rooms and entry.attributes.get("room", "") in ("", "-1"):
        return -1
    return problem.room_index[known_id(entry, problem.room_index, "room", "room")]


def _require_grid(problem: Problem) -> None:
    """Whatever is placed, so that an output is refused before the search and not after it."""
    week = problem.week
    starts = {time.start for event in problem.events for time in event.times}
    if not all(event.times for event in problem.events):
        periods = enumerate(chain.from_iterable(week.spans))
        starts |= {start for slot, (start, _) in periods if slot not in week.closed}
    for start in sorted(start for start in starts if start % STEP):
        raise InputError(
            f"an ITC-2019 solution cannot hold a class at {clock_text(start)}, which starts "
            f"off the grid of {STEP} minutes; write .json instead"
        )


def _require_nameable(time: Time, event: Event, week: Week) -> None:
    if time.start % STEP or _with_end(time, event, week).end != time.end:
        raise InputError(
            f"an ITC-2019 solution cannot hold event {event.name!r} at {time}, since it names a "
            f"time by its start, in steps of {STEP} minutes; write .json instead"
        )
