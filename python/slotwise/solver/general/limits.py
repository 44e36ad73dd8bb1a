"""Limits by number, with the minutes that count for each of their sets."""

from collections.abc import Iterable, Sequence
from typing import Any

from slotwise.model import Limit, Problem, Time
from slotwise.model.week import Span
from slotwise.solver.general.clock import Clock, joined
from slotwise.solver.general.numbering import Numbering
from slotwise.solver.general.people import People

DAY_WEIGHTS = ("last_period", "three_in_a_row", "single_class", "idle_gap")

# For each day, the counted stretches and the window.
Ruler = list[dict[str, Any]]


class Limits:
    """Every rule on people's days, as a limit.

    Attributes:
        specs: The problem's limits, its `Weights`, and the absences of cohorts that take sections.
        rulers: Which minutes count.
    """

    def __init__(self, problem: Problem, people: People, clock: Clock) -> None:
        self._problem, self._people, self._clock = problem, people, clock
        self.rulers: Numbering[Ruler] = Numbering()
        self.specs = [self._stated(limit) for limit in problem.limits]
        for kind in DAY_WEIGHTS:
            if weight := getattr(problem.weights, kind):
                ruler = self._ruler((), frozenset())
                everyone = [(number, ruler) for number in range(len(people.names))]
                self.specs.append(self._spec(kind, weight=weight, attendees=everyone))
        named = (name for course in problem.courses if course.sections for name in course.cohorts)
        for name in problem.attendees_of(named):
            self.specs += self._absences(name)

    def _spec(self, kind: str, **fields: object) -> dict[str, Any]:
        usual = {"amount": 0, "pause": 0, "unit": 1, "factor": 1, "teachers": [], "attendees": []}
        return {"kind": kind, "weeks": self._clock.every_week, **usual, **fields}

    def _stated(self, limit: Limit) -> dict[str, Any]:
        problem, people = self._problem, self._people
        teachers = people.teacher_index if "teachers" in limit.every else limit.teachers
        students = problem.students if "students" in limit.every else limit.students
        cohorts = people.cohort_absences if "cohorts" in limit.every else limit.cohorts
        rulers = {frozenset[int](): self._ruler(limit.during, frozenset())}

        def ruler(away: frozenset[int] = frozenset()) -> int:
            if away not in rulers:
                rulers[away] = self._ruler(limit.during, away)
            return rulers[away]

        attendees = [(people.attendee_index[name], ruler()) for name in students]
        for name in problem.attendees_of(cohorts):
            attendees.append((people.attendee_index[name], ruler(people.cohort_absences[name][0])))
        return self._spec(
            limit.kind,
            **{
                name: getattr(limit, name)
                for name in ("amount", "pause", "weight", "unit", "factor")
            },
            events=[problem.event_index[name] for name in limit.events] or None,
            teachers=[
                (people.teacher_index[name], ruler(people.teacher_absences[name][0]))
                for name in teachers
            ],
            attendees=attendees,
            list=None if limit.on_people else ruler(),
        )

    def _absences(self, cohort: str) -> Iterable[dict[str, Any]]:
        """No hours at all while a cohort is away, whichever sections it is in."""
        away = self._clock.code_all(*self._people.cohort_absences[cohort])
        for weeks in sorted({time[1] for time in away}):
            hours = [
                joined(time[2:] for time in away if time[1] == weeks and time[0] >> day & 1)
                for day in range(len(self._problem.week.days))
            ]
            days = [{"counted": spans, "window": (0, 0)} for spans in hours]
            ruler = self.rulers.number(tuple(map(tuple, hours)), list, days)
            attendees = [(self._people.attendee_index[cohort], ruler)]
            yield self._spec("max_daily_hours", weeks=weeks, attendees=attendees)

    def _ruler(self, during: Sequence[Time], away: frozenset[int]) -> int:
        return self.rulers.number((during, away), self._measure, during, away)

    def _measure(self, during: Sequence[Time], away: frozenset[int]) -> Ruler:
        week, ruler = self._problem.week, []
        present = self._clock.hours(set(range(week.slots)).difference(week.closed, away))
        for day, spans in zip(week.days, present, strict=True):
            wanted = joined((time.start, time.end) for time in during if day in time.days)
            window = (wanted[0][0], wanted[-1][1]) if wanted else (0, 0)
            ruler.append({"counted": _common(spans, wanted) if during else spans, "window": window})
        return ruler


def _common(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    both = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second)
    return [(start, end) for start, end in both if start < end]
