"""From a problem back to the tables that describe it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import Any

from slotwise.errors import InputError
from slotwise.model import Event, Problem, Week

Rows = list[dict[str, Any]]


def to_tables(problem: Problem) -> dict[str, Rows]:
    """The problem's five tables as lists of dicts, ready for `from_tables` or `pandas.DataFrame`.

    Weights and the term are no tables, and groups are made afresh when the tables are read.

    Raises:
        InputError: If events built in code are related in a way that no table can state.
    """
    week = problem.week
    activities: dict[tuple[str, str], list[Event]] = defaultdict(list)
    for event in sorted(problem.events, key=lambda event: (event.group, event.session)):
        activities[event.course, event.activity].append(event)
    order = dict.fromkeys((event.course, event.activity) for event in problem.events)
    rosters: dict[str, dict[str, None]] = {}
    for (course, _), events in activities.items():
        students = dict.fromkeys(student for event in events for student in event.students)
        if rosters.setdefault(course, students).keys() != students.keys():
            raise InputError(f"course {course!r}: tables cannot give its activities other students")
    _require_own_series(problem)
    enrolled = {student for students in rosters.values() for student in students}
    return {
        "rooms": [
            {
                "room": room.name,
                "capacity": room.capacity,
                "features": _list(room.features),
                "unavailable": _times(room.unavailable, week),
            }
            for room in problem.rooms
        ],
        "enrolments": [
            *({"student": s, "course": _list([c])} for c, each in rosters.items() for s in each),
            *({"student": s, "course": ""} for s in problem.students if s not in enrolled),
        ],
        "courses": [_course(activities[which], problem) for which in order],
        "teachers": [
            {"teacher": teacher.name, "unavailable": _times(teacher.unavailable, week)}
            for teacher in problem.teachers
        ],
        "week": [
            {"day": week.day_of(slot), "start": start, "end": end}
            for slot in range(week.slots)
            if slot not in week.closed
            for start, end in [
                (week.clock(slot % week.periods), week.clock(slot % week.periods + 1))
            ]
        ],
    }


def _course(events: Sequence[Event], problem: Problem) -> dict[str, Any]:
    first, week = events[0], problem.week
    groups = [event for event in events if event.session == first.session]
    sessions = len(events) // len(groups)
    shared = ("length", "features", "prefer", "avoid", "after")
    if (
        len({(event.group, event.session) for event in events}) != len(events)
        or any(getattr(event, name) != getattr(first, name) for event in events for name in shared)
        or len({event.room is None for event in events}) > 1
    ):
        raise InputError(f"course {first.course!r}: one row cannot state how its events differ")
    staff = list(dict.fromkeys(teacher for event in events for teacher in event.teachers))
    never = frozenset.intersection(*(frozenset(event.unavailable) for event in events))
    earlier = (problem.events[problem.event_index[name]] for name in first.after)
    return {
        "course": first.course,
        "activity": first.activity,
        "teacher": _list(staff),
        "sessions": sessions,
        "length": first.length if week.minutes == 60 else f"{first.length * week.minutes} min",
        "size": sum(event.size for event in groups) or None,
        "max group": -(-_seats(groups) // len(groups)) if len(groups) > 1 else None,
        "teachers per group": len(first.teachers) if len(first.teachers) < len(staff) else None,
        "features": _list(first.features),
        "unavailable": _times(never, week),
        "prefer": _times(first.prefer, week),
        "avoid": _times(first.avoid, week),
        "after": _list(dict.fromkeys(f"{e.course} {e.activity}".rstrip() for e in earlier)),
        "time": "; ".join(_pins(events, never, week)),
        "room": _list([event.room for event in events if event.room is not None]),
    }


def _seats(groups: Sequence[Event]) -> int:
    return max(sum(event.size for event in groups), sum(len(event.students) for event in groups))


def _pins(events: Sequence[Event], never: frozenset[int], week: Week) -> Iterator[str]:
    for event in events:
        if event.start is not None:
            yield week.label(event.start)
        elif event.unavailable != never:
            yield _times(set(range(week.slots)).difference(event.unavailable), week)


def _require_own_series(problem: Problem) -> None:
    """Tables put the sessions of a group on different days, and nothing else."""
    series: dict[object, list[str]] = defaultdict(list)
    groups: dict[object, list[str]] = defaultdict(list)
    for event in problem.events:
        series[event.series or (event.name,)].append(event.name)
        groups[event.course, event.activity, event.group].append(event.name)
    for names in sorted(set(map(tuple, series.values())) ^ set(map(tuple, groups.values())))[:1]:
        raise InputError(f"event {names[0]!r}: in tables, a series is the sessions of one group")


def _list(names: Collection[str]) -> str:
    """A last semicolon keeps a lone name with a comma in it whole."""
    text = "; ".join(names)
    return f"{text};" if "," in text and len(names) == 1 else text


def _times(slots: Collection[int], week: Week) -> str:
    spans = []
    for (day, _), run in groupby(
        enumerate(sorted(slots)), lambda p: (week.day_of(p[1]), p[1] - p[0])
    ):
        periods = [slot % week.periods for _, slot in run]
        hours = f" {week.clock(periods[0])}-{week.clock(periods[-1] + 1)}"
        spans.append(day if len(periods) == week.periods else day + hours)
    return "; ".join(spans)
