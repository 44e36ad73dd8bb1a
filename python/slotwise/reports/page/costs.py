"""What the soft cost is made of, and who bears it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.checker import Report, event_costs, student_costs
from slotwise.model import Problem, Timetable
from slotwise.reports import wording

WORST = 8
BANDS = 7


class Rule(NamedTuple):
    """A soft rule's total, and how many bear it: `12 students`."""

    label: str
    weight: int
    cost: int
    bearers: str


class Ranked(NamedTuple):
    """A row of a bar chart."""

    name: str
    value: float


@dataclass(frozen=True)
class Costs:
    """The cost by rule, and by who bears it.

    Attributes:
        spread: How many students bear each band of cost.
        students: Those who bear most. Empty on an anonymous page.
        courses: Those whose students bear most on average.
        preferences: The courses that bear most of the preference cost.
    """

    rules: list[Rule]
    spread: list[Ranked]
    students: list[Ranked]
    courses: list[Ranked]
    preferences: list[Ranked]


def share_out(timetable: Timetable, report: Report, anonymous: bool) -> Costs:
    """Break down the checker's figures."""
    problem = timetable.problem
    by_student, by_event = student_costs(timetable), event_costs(timetable)
    totals = np.sum(list(by_student.values()), axis=0)
    bearers = {
        rule: wording.counted(int(np.count_nonzero(cost)), "student")
        for rule, cost in by_student.items()
    }
    bearers["preference"] = wording.counted(int(np.count_nonzero(by_event)), "session")
    preferences: dict[str, int] = defaultdict(int)
    for event, cost in zip(problem.events, by_event.tolist(), strict=True):
        preferences[event.course] += cost
    return Costs(
        rules=[
            Rule(label, weight, report.breakdown[rule], bearers[rule])
            for rule, label in wording.SOFT_RULES.items()
            if (weight := getattr(problem.weights, rule))
        ],
        spread=_spread(totals),
        students=[] if anonymous else _worst(problem.students, totals.tolist()),
        courses=_worst_courses(problem, totals),
        preferences=_worst(list(preferences), list(preferences.values())),
    )


def _spread(totals: NDArray[np.int64]) -> list[Ranked]:
    if not totals.any():
        return []
    width = -(-int(totals.max()) // BANDS)
    counts = np.bincount(-(-totals // width)).tolist()
    tops = range(width, width * len(counts), width)
    labels = [f"{top - width + 1}\N{EN DASH}{top}" if width > 1 else str(top) for top in tops]
    return list(map(Ranked, ["None", *labels], counts))


def _worst_courses(problem: Problem, totals: NDArray[np.int64]) -> list[Ranked]:
    borne = dict(zip(problem.students, totals.tolist(), strict=True))
    members: dict[str, set[str]] = defaultdict(set)
    for event in problem.events:
        members[event.course].update(event.students)
    means = [sum(map(borne.__getitem__, who)) / max(len(who), 1) for who in members.values()]
    return _worst(list(members), means)


def _worst(names: Sequence[str], values: Sequence[float]) -> list[Ranked]:
    order = np.argsort(-np.array(values), kind="stable")[:WORST].tolist()
    return [Ranked(names[position], values[position]) for position in order if values[position]]
