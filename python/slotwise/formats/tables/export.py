"""From a problem back to the tables that describe it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import Any

from slotwise.errors import InputError
from slotwise.formats.tables.meaning.activity import Activity
from slotwise.model import Event, Problem, Week
from slotwise.model.fields import require_kind

Rows = list[dict[str, Any]]
Activities = dict[tuple[str, str], list[Event]]


def to_tables(problem: Problem) -> dict[str, Rows]:
    """The problem's five tables as lists of dicts, ready for `from_tables` or `pandas.DataFrame`.

    Weights and the term are no tables, and groups are made afresh when the tables are read.

    Raises:
        InputError: If events built in code are related in a way that no table can state.
    """
    require_kind(problem, Problem, "problem")
    week = problem.week
    activities: Activities = defaultdict(list)
    for event in sorted(problem.events, key=lambda event: (event.group, event.session)):
        activities[event.course, event.activity].append(event)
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
        "courses": [
            _course(activities[which], activities, problem) for which in _kinds(problem.events)
        ],
        "teachers": [
            {"teacher": teacher.name, "unavailable": _times(teacher.unavailable, week)}
            for teacher in problem.teachers
        ],
        "week": [_period(slot, week) for slot in range(week.slots) if slot not in week.closed],
    }


def _period(slot: int, week: Week) -> dict[str, Any]:
    period = slot % week.periods
    return {"day": week.day_of(slot), "start": week.clock(period), "end": week.clock(period + 1)}


def _course(events: Sequence[Event], activities: Activities, problem: Problem) -> dict[str, Any]:
    first, week = events[0], problem.week
    groups = [event for event in events if event.session == first.session]
    staff = list(dict.fromkeys(teacher for event in events for teacher in event.teachers))
    earlier = [problem.events[problem.event_index[name]] for name in first.after]
    follows_whole = len(earlier) == sum(len(activities[which]) for which in _kinds(earlier))
    never = frozenset.intersection(*(frozenset(event.unavailable) for event in events))
    pins = [_pin(event, never, week) for event in events]
    while pins and not pins[-1] and len(groups) == 1:
        pins.pop()
    if not (follows_whole and len(set(map(bool, pins))) < 2 and _alike(events, groups, staff)):
        raise InputError(f"course {first.course!r}: tables cannot state how its events differ")
    return {
        "course": first.course,
        "activity": first.activity,
        "teacher": _list(staff),
        "sessions": len(events) // len(groups),
        "length": first.length if week.minutes == 60 else f"{first.length * week.minutes} min",
        "size": sum(event.size for event in groups) or None,
        "max group": -(-_seats(groups) // len(groups)) if len(groups) > 1 else None,
        "teachers per group": len(first.teachers) if len(first.teachers) < len(staff) else None,
        "features": _list(first.features),
        "unavailable": _times(never, week),
        "prefer": _times(first.prefer, week),
        "avoid": _times(first.avoid, week),
        "after": _list([" ".join(which).rstrip() for which in _kinds(earlier)]),
        "time": "; ".join(filter(None, pins)),
        "room": _list([event.room for event in events if event.room is not None]),
    }


def _kinds(events: Sequence[Event]) -> dict[tuple[str, str], None]:
    return dict.fromkeys((event.course, event.activity) for event in events)


def _alike(events: Sequence[Event], groups: Sequence[Event], staff: Sequence[str]) -> bool:
    """Whether the events differ only as the groups and sessions of one row can."""
    turns = Activity("", "", (), 1, teachers=staff, teachers_per_group=len(events[0].teachers))
    people = {g.group: (g.students, g.size, (*turns.teachers_of(n),)) for n, g in enumerate(groups)}
    needs = {(e.length, e.features, e.prefer, e.avoid, e.after, e.room is None) for e in events}
    return (
        len(needs) == 1
        and len({(event.group, event.session) for event in events}) == len(events)
        and all(people.get(e.group) == (e.students, e.size, e.teachers) for e in events)
    )


def _seats(groups: Sequence[Event]) -> int:
    return max(sum(event.size for event in groups), sum(len(event.students) for event in groups))


def _pin(event: Event, never: frozenset[int], week: Week) -> str:
    if event.start is not None:
        return week.label(event.start)
    allowed = set(range(week.slots)).difference(event.unavailable)
    return "" if event.unavailable == never else _times(allowed, week)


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
