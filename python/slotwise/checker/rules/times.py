"""An event's time is one that it may take, and its people are there."""

from collections.abc import Iterator

import numpy as np

from slotwise.checker.people import People, absent_wholes
from slotwise.checker.placement import Placement
from slotwise.checker.report import Violation
from slotwise.checker.rules.absences import absence
from slotwise.model import Cohort, Event, Teacher, Time
from slotwise.wording import counted, duration, named


def violations(placement: Placement) -> Iterator[Violation]:
    """What is wrong with each event's time, whoever attends."""
    problem, week = placement.problem, placement.problem.week
    rows = zip(problem.events, placement.times, placement.timetable.slots.tolist(), strict=True)
    for index, (event, time, slot) in enumerate(rows):
        if time is None:
            continue
        faults = {}
        usual = (
            None if event.times else week.time_at(slot, event.length, event.minutes, event.weeks)
        )
        if usual is None:
            if time not in event.times:
                faults["time_not_offered"] = "that is not one of its listed times"
        elif time is not usual and time != usual:
            faults["time_not_offered"] = f"from that period its time is {week.told(usual)}"
        elif time.end > week.spans[slot // week.periods][-1][1]:
            faults["past_end_of_day"] = f"its {_length(event)} run past the end of the day"
        if event.start not in (None, slot):
            faults["pinned_time"] = f"it is pinned to {week.label(event.start or 0)}"
        if week.closed and (closed := placement.slots_of(time).intersection(week.closed)):
            faults["slot_closed"] = f"nothing is taught at {week.label(min(closed))}"
        if event.unavailable and not placement.slots_of(time).isdisjoint(event.unavailable):
            barred = min(placement.slots_of(time).intersection(event.unavailable))
            faults["unavailable"] = f"it is unavailable at {week.label(barred)}"
        for rule, fault in faults.items():
            yield Violation(rule, _told(placement, index, fault), (event.name,))


def absences(placement: Placement, people: People) -> Iterator[Violation]:
    """The events that fall in an absence of a teacher or a cohort."""
    problem = placement.problem
    teachers: dict[int, dict[str, Teacher | Cohort]] = {}
    for event, held in zip(*(each.tolist() for each in people.teachers.holdings), strict=True):
        teacher = problem.teachers[held]
        teachers.setdefault(event, {})[teacher.name] = teacher
    for index, names, message in _absent(placement, teachers, "teacher"):
        yield Violation("teacher_away", message, placement.names([index]), teachers=names)

    if not (wholes := absent_wholes(problem)):
        return
    cohorts: dict[int, dict[str, Teacher | Cohort]] = {}
    rows = np.flatnonzero(people.attendance.holder >= len(problem.students))
    for event, held in zip(*(each[rows].tolist() for each in people.attendance), strict=True):
        for cohort in wholes.get(people.attendees.names[held], ()):
            cohorts.setdefault(event, {})[cohort.name] = cohort
    for index, names, message in _absent(placement, cohorts, "cohort"):
        yield Violation("cohort_away", message, placement.names([index]), cohorts=names)


def _absent(
    placement: Placement, needed: dict[int, dict[str, Teacher | Cohort]], noun: str
) -> Iterator[tuple[int, tuple[str, ...], str]]:
    """Each event that some of those whom it needs would miss, with their names and a message."""
    for index, holders in needed.items():
        time: Time | None = placement.times[index]
        if time and (away := [n for n in holders if absence(placement, holders[n], time)]):
            fault = f"it falls in an absence of {named(noun, away)}"
            yield index, tuple(away), _told(placement, index, fault)


def _length(event: Event) -> str:
    return duration(event.minutes) if event.minutes else counted(event.length, "period")


def _told(placement: Placement, event: int, fault: str) -> str:
    verb = "is at" if placement.problem.extensions else "starts at"
    name = placement.problem.events[event].name
    return f"event {name!r} {verb} {placement.when(event)}, but {fault}"
