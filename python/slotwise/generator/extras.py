"""Rules beyond students and rooms, drawn so that the planted timetable keeps them all."""

import datetime
from collections.abc import Container
from dataclasses import replace
from itertools import groupby
from random import Random

from slotwise.model import Event, Teacher, Term, Timetable, Week, Weights

TERM = Term(datetime.date(2027, 1, 11), datetime.date(2027, 4, 2), "Europe/London")
PINNED_SHARE = 0.05
NEIGHBOURHOOD = 10  # Events this near in the list tend to share a programme.


def with_breaks(week: Week, rng: Random, needed: int) -> Week:
    """Close a midday period on some days and the end of the last, if `needed` slots remain."""
    if week.periods < 4:
        return week
    middays = range(week.periods // 2, week.slots, week.periods)
    closed = {slot for slot in middays if rng.random() < 0.5} | {week.slots - 1}
    return replace(week, closed=closed) if week.slots - len(closed) >= needed else week


def with_availability_and_order(planted: Timetable, tightness: float, rng: Random) -> Timetable:
    """Bar some slots for half of the events, and put a few after others."""
    problem, filled = planted.problem, _filled(planted)
    events = []
    for index, event in enumerate(problem.events):
        share = rng.choice((0, 0.1 + 0.5 * tightness))
        after = [
            problem.events[other].name
            for other in range(max(index - NEIGHBOURHOOD, 0), index)
            if filled[other].stop <= filled[index].start and rng.random() < 0.02 + 0.04 * tightness
        ]
        barred = _some_slots(problem.week, share, filled[index], rng)
        events.append(replace(event, unavailable=barred, after=after))
    return Timetable(replace(problem, events=events), planted.slots, planted.rooms)


def with_everything_else(planted: Timetable, tightness: float, rng: Random) -> Timetable:
    """Add teachers, absences, room closures, pins, sizes, preferences, weights and a term."""
    problem, week, share = planted.problem, planted.problem.week, 0.05 + 0.2 * tightness
    taught_by, duties = _hire_teachers(planted, rng)
    in_use: list[set[int]] = [set() for _ in problem.rooms]
    events = []
    for event, slots, room in zip(problem.events, _filled(planted), planted.rooms, strict=True):
        in_use[room].update(slots)
        events.append(
            replace(
                event,
                teachers=taught_by[event.course],
                size=_size(event, problem.rooms[room].capacity, rng),
                start=slots.start if rng.random() < PINNED_SHARE else None,
                room=problem.rooms[room].name if rng.random() < PINNED_SHARE else None,
                prefer=_some_slots(week, rng.choice((0, 0, 0, 0.6)), (), rng),
                avoid=_some_slots(week, rng.choice((0, 0, 0, 0.2)), (), rng),
            )
        )
    problem = replace(
        problem,
        events=events,
        rooms=[
            replace(room, unavailable=_some_slots(week, share, used, rng))
            for room, used in zip(problem.rooms, in_use, strict=True)
        ],
        teachers=[
            Teacher(name, _some_slots(week, share, busy, rng)) for name, busy in duties.items()
        ],
        weights=Weights(**{rule: rng.randint(1, 3) for rule in vars(Weights())}),
        term=TERM,
    )
    return Timetable(problem, planted.slots, planted.rooms)


def _hire_teachers(
    planted: Timetable, rng: Random
) -> tuple[dict[str, list[str]], dict[str, set[int]]]:
    """Each course's teachers, and the slots in which each teacher is busy."""
    taught_by: dict[str, list[str]] = {}
    duties: dict[str, set[int]] = {}
    sessions = zip(planted.problem.events, _filled(planted), strict=True)
    for course, group in groupby(sessions, key=lambda session: session[0].course):
        slots = {slot for _, filled in group for slot in filled}
        taught_by[course] = []
        for _ in range(rng.choices((0, 1, 2), (1, 8, 1))[0]):
            name = f"T{rng.randint(max(len(duties) - 3, 1), len(duties) + 1)}"
            if not slots.isdisjoint(duties.get(name, ())):
                name = f"T{len(duties) + 1}"
            duties.setdefault(name, set()).update(slots)
            taught_by[course].append(name)
    return taught_by, duties


def _size(event: Event, capacity: int, rng: Random) -> int:
    """A few events expect more people than have enrolled."""
    return rng.randint(len(event.students), capacity) if rng.random() < 0.1 else 0


def _filled(planted: Timetable) -> list[range]:
    starts = zip(planted.problem.events, planted.slots.tolist(), strict=True)
    return [range(start, start + event.length) for event, start in starts]


def _some_slots(week: Week, share: float, but: Container[int], rng: Random) -> list[int]:
    drawn = rng.sample(range(week.slots), round(share * week.slots))
    return [slot for slot in drawn if slot not in but]
