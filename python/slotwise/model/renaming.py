"""A problem with other names for its days."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import TypeVar

from slotwise.model.choices import Choices
from slotwise.model.parts import Cohort, Room, Teacher
from slotwise.model.problem import Problem
from slotwise.model.time import Time

Holder = TypeVar("Holder", Room, Teacher, Cohort)


def with_day_names(problem: Problem, names: Mapping[str, str]) -> Problem:
    """The problem with each of its days renamed, in the week and in every time."""

    def time(old: Time) -> Time:
        return replace(old, days=tuple(names[day] for day in old.days))

    @cache
    def times(costs: Mapping[Time, int]) -> Choices[Time]:
        return Choices({time(old): cost for old, cost in costs.items()})

    def holder(old: Holder) -> Holder:
        return replace(old, busy=list(map(time, old.busy)))

    term = problem.term
    return replace(
        problem,
        week=replace(problem.week, days=[names[day] for day in problem.week.days]),
        events=[replace(e, times=times(e.time_costs)) if e.times else e for e in problem.events],
        rooms=list(map(holder, problem.rooms)),
        teachers=list(map(holder, problem.teachers)),
        cohorts=list(map(holder, problem.cohorts)),
        limits=[replace(limit, during=list(map(time, limit.during))) for limit in problem.limits],
        term=term and replace(term, swaps={on: names[day] for on, day in dict(term.swaps).items()}),
    )
