"""How much a teacher or a cohort has in a week, and their worst day."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from slotwise.model import Time, Timetable, Week
from slotwise.model.week import Span
from slotwise.reports import labels
from slotwise.reports.views import events_by, full_names, leaves_by

# The longest pause, in minutes, that does not break a run.
PAUSE = 15


class Day(NamedTuple):
    """One date's minutes: with a class, from first to last, and in its longest run.

    The greater is the worse.
    """

    busy: int
    span: int
    run: int
    start: int
    name: str

    def hours(self, week: Week) -> str:
        """From its first start to its last end."""
        return labels.hours(week, Time(self.name, self.start, self.start + self.span))


class Load(NamedTuple):
    """The minutes, sessions and days of someone's fullest week, and the worst day of any week."""

    name: str
    label: str
    minutes: int
    sessions: int
    days: int
    worst: Day | None

    def facts(self, week: Week) -> list[str]:
        """In words: `12 h a week`, `worst day Tue, 5 h`."""
        if self.worst is None:
            return []
        day = f"worst day {self.worst.name}, {labels.length(week, self.worst.busy)}"
        return [f"{labels.length(week, self.minutes)} a week", day]


def loads_by(kind: str, timetable: Timetable) -> list[Load]:
    """The load of each teacher, or of each undivided cohort, in the order of their names."""
    problem, loads = timetable.problem, []
    named, leaves = full_names(kind, problem), leaves_by(kind, problem)
    for name, events in events_by(kind, timetable).items():
        if leaves.get(name, (name,)) == (name,):
            times = [time for index in events if (time := timetable.times[index])]
            loads.append(_load(name, named.get(name, name), problem.week, times))
    return sorted(loads, key=lambda load: labels.natural(load.label))


def _load(name: str, label: str, week: Week, times: Sequence[Time]) -> Load:
    fullest, worst = (0, 0, 0), None
    distinct = {
        tuple(at for at, time in enumerate(times) if not time.weeks or number in time.weeks)
        for number in range(1, week.weeks + 1)
    }
    for held in sorted(distinct):
        # Electives that start together are one session.
        ends: dict[str, dict[int, int]] = defaultdict(dict)
        for time in map(times.__getitem__, held):
            for day in time.days:
                ends[day][time.start] = max(time.end, ends[day].get(time.start, 0))
        days = [_day(day, sorted(ends[day].items())) for day in week.days if day in ends]
        sessions = sum(map(len, ends.values()))
        fullest = max(fullest, (sum(day.busy for day in days), sessions, len(days)))
        worst = max(filter(None, [worst, *days]), key=lambda day: day[:3], default=None)
    return Load(name, label, *fullest, worst)


def _day(name: str, spans: Sequence[Span]) -> Day:
    busy = run = longest = reached = 0
    for start, end in spans:
        added = max(end - max(start, reached), 0)
        run = added + (run if start <= reached + PAUSE else 0)
        busy, longest, reached = busy + added, max(longest, run), max(reached, end)
    return Day(busy, reached - spans[0][0], longest, spans[0][0], name)
