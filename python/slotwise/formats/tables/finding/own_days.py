"""Giving the days back the names that the week table has for them. They are read in English."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from slotwise.formats.tables.columns.table import Table
from slotwise.formats.tables.text.cells import items
from slotwise.model import Problem, Time


def in_own_days(problem: Problem, tables: Mapping[str, Sequence[Table]]) -> Problem:
    """The problem in the week table's language, if that names each day by itself."""
    own: dict[str | None, str] = {}
    for table in (table for table in tables["week"] if not table.dialect.habits.days):
        texts = (text for index in table.columns.get("day", ()) for text in table.written(index))
        for name in (name for text in dict.fromkeys(texts) for name in items(text)):
            own.setdefault(table.dialect.in_english.day(name), name)
    if not own.keys() >= set(problem.week.days):
        return problem

    @cache
    def renamed(time: Time) -> Time:
        return replace(time, days=tuple(own[day] for day in time.days))

    def each(times: Sequence[Time]) -> list[Time]:
        return list(map(renamed, times))

    term = problem.term
    return replace(
        problem,
        week=replace(problem.week, days=[own[day] for day in problem.week.days]),
        events=[
            replace(e, times={renamed(t): cost for t, cost in e.time_costs.items()})
            if e.times
            else e
            for e in problem.events
        ],
        rooms=[replace(room, busy=each(room.busy)) for room in problem.rooms],
        teachers=[replace(teacher, busy=each(teacher.busy)) for teacher in problem.teachers],
        cohorts=[replace(cohort, busy=each(cohort.busy)) for cohort in problem.cohorts],
        limits=[replace(limit, during=each(limit.during)) for limit in problem.limits],
        term=term
        and replace(term, swaps={d: own.get(day, day) for d, day in dict(term.swaps).items()}),
    )
