"""The data from which the page's script draws anyone's week."""

from typing import Any

from slotwise.checker import student_costs
from slotwise.model import Timetable
from slotwise.reports import wording
from slotwise.reports.views import KINDS, events_by, slots_held


def page_data(timetable: Timetable, anonymous: bool) -> dict[str, Any]:
    """The week, the events, and a view of each kind that has anyone in it."""
    problem, week = timetable.problem, timetable.problem.week
    kinds = [kind for kind in KINDS if not (anonymous and kind == "student")]
    views = {kind: _view(kind, timetable) for kind in kinds}
    return {
        "days": list(week.days),
        "clock": [week.clock(period) for period in range(week.periods + 1)],
        "minutes": week.minutes,
        "closed": sorted(week.closed),
        "rules": wording.SOFT_RULES,
        "events": [_event(timetable, index) for index in range(len(problem.events))],
        "views": {kind: view for kind, view in views.items() if view["names"]},
    }


def _event(timetable: Timetable, index: int) -> dict[str, Any]:
    problem, event = timetable.problem, timetable.problem.events[index]
    shown: dict[str, Any] = {
        "course": event.course,
        "part": wording.part_of_course(event),
        "teachers": event.teachers,
        "seats": event.seats,
    }
    if held := slots_held(timetable, index):
        room = problem.rooms[timetable.rooms[index]].name
        hours = wording.hours(problem.week, held.start, event.length)
        shown |= {"start": held.start, "stop": held.stop, "hours": hours, "room": room}
    return shown


def _view(kind: str, timetable: Timetable) -> dict[str, Any]:
    """Parallel lists, in the order of the names. They are far smaller than an object each."""
    problem, events = timetable.problem, events_by(kind, timetable)
    names = list(events)
    order = sorted(range(len(names)), key=lambda position: wording.natural(names[position]))
    view: dict[str, Any] = {
        "names": [names[position] for position in order],
        "events": [events[names[position]] for position in order],
    }
    if kind == "student":
        costs = student_costs(timetable)
        view["costs"] = {rule: cost[order].tolist() for rule, cost in costs.items() if cost.any()}
    elif kind == "teacher":
        view["away"] = [sorted(problem.teachers[position].unavailable) for position in order]
    elif kind == "room":
        rooms = [problem.rooms[position] for position in order]
        view["away"] = [sorted(room.unavailable) for room in rooms]
        view["facts"] = [[wording.counted(room.capacity, "seat"), *room.features] for room in rooms]
    return view
