"""What the soft cost is made of, and who bears it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from heapq import nlargest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.checker import Penalty, Report, event_costs, rule_title
from slotwise.model import Limit, Link, Problem, Timetable
from slotwise.reports.labels import DASH
from slotwise.reports.page.notices import Withholder
from slotwise.reports.views import events_by
from slotwise.wording import counted

WORST = 8
BANDS = 7
MAX_CASES = 25

# What `student_costs` gives.
Borne = Mapping[str, NDArray[np.int64]]


class Rule(NamedTuple):
    """A soft rule's total, how many bear it (`12 students`), and its costliest cases."""

    label: str
    weight: str
    cost: int
    bearers: str
    cases: Sequence[tuple[str, int]]


class Ranked(NamedTuple):
    """A row of a bar chart."""

    name: str
    value: float


@dataclass(frozen=True)
class Costs:
    """Who bears the cost.

    Attributes:
        spread: How many students bear each band of cost.
        students: Those who bear most. Empty on an anonymous page.
        courses: Those whose students bear most on average.
        preferences: The courses that bear most of the preference cost.
    """

    spread: list[Ranked]
    students: list[Ranked]
    courses: list[Ranked]
    preferences: list[Ranked]


def by_rule(
    timetable: Timetable, report: Report, paid: Sequence[Penalty], borne: Borne, names: Withholder
) -> list[Rule]:
    """Each rule that has a weight or a cost, the costliest first."""
    problem, cases = timetable.problem, defaultdict(list)
    for penalty in paid:
        cases[penalty.rule].append(penalty)
    bearers = {rule: _bearers(own) for rule, own in cases.items()}
    if problem.students:
        bearers |= {rule: counted(int(np.count_nonzero(borne[rule])), "student") for rule in borne}
    for rule, count in _costly_events(timetable).items():
        bearers[rule] = counted(count, "session")
    weights, rules = _weights(problem), []
    for rule, cost in report.breakdown.items():
        if cost or weights[rule]:
            span = sorted(weights[rule])
            weight = DASH.join(f"{each:,}" for each in dict.fromkeys(span[:1] + span[-1:]))
            listed = [] if rule == "student_clash" else cases[rule]  # Clashes have their own list.
            worst = nlargest(MAX_CASES, listed, key=lambda penalty: penalty.cost)
            told = [(names.message(penalty), penalty.cost) for penalty in worst]
            rules.append(Rule(rule_title(rule), weight, cost, bearers.get(rule, ""), told))
    return sorted(rules, key=lambda rule: -rule.cost)


def share_out(
    timetable: Timetable, paid: Sequence[Penalty], borne: Borne, anonymous: bool
) -> Costs:
    """Add up the checker's figures by student and by course."""
    problem = timetable.problem
    own = dict(zip(problem.students, np.sum(list(borne.values()), axis=0).tolist(), strict=True))
    for penalty in paid:
        if penalty.students:
            share = problem.clash_cost if penalty.rule == "student_clash" else penalty.cost
            for student in penalty.students:
                own[student] += share
    preferences: dict[str, int] = defaultdict(int)
    for event, cost in zip(problem.events, event_costs(timetable).tolist(), strict=True):
        preferences[event.course] += cost
    return Costs(
        spread=_spread(np.array(list(own.values()), dtype=np.int64)),
        students=[] if anonymous else _worst(list(own), list(own.values())),
        courses=_worst_courses(timetable, own),
        preferences=_worst(list(preferences), list(preferences.values())),
    )


def _weights(problem: Problem) -> defaultdict[str, set[int]]:
    """For each rule, the weights above 0 that it is stated with."""
    stated = [*vars(problem.weights).items(), ("student_clash", problem.clash_cost)]
    rules: list[Link | Limit] = [*problem.links, *problem.limits]
    found = defaultdict[str, set[int]](set)
    for rule, weight in (*stated, *((rule.kind, rule.weight) for rule in rules)):
        found[rule].update(filter(None, [weight]))
    if not any(event.prefer or event.avoid for event in problem.events):
        found["preference"].clear()
    return found


def _costly_events(timetable: Timetable) -> dict[str, int]:
    """How many events pay for their preferences, their times and their rooms."""
    problem, counts = timetable.problem, {"time": 0, "room": 0}
    for event, time, at in zip(
        problem.events, timetable.times, timetable.rooms.tolist(), strict=True
    ):
        if time:
            room = problem.rooms[at] if at >= 0 else None
            by_slot = (
                room and room.slot_costs and map(room.slot_costs.get, problem.week.slots_of(time))
            )
            counts["time"] += bool(event.time_costs.get(time))
            counts["room"] += bool(
                event.room_costs.get(room.name if room else None) or any(by_slot or ())
            )
    return counts | {"preference": int(np.count_nonzero(event_costs(timetable)))}


def _bearers(cases: Sequence[Penalty]) -> str:
    people = {
        "teacher": {name for case in cases for name in case.teachers},
        "cohort": {name for case in cases for name in case.cohorts},
        "student": {name for case in cases for name in case.students},
    }
    counts = [counted(len(names), noun) for noun, names in people.items() if names]
    return ", ".join(counts) or counted(
        len({name for case in cases for name in case.events}), "session"
    )


def _spread(totals: NDArray[np.int64]) -> list[Ranked]:
    if not totals.any():
        return []
    width = -(-int(totals.max()) // BANDS)
    counts = np.bincount(-(-totals // width)).tolist()
    tops = range(width, width * len(counts), width)
    labels = [f"{top - width + 1}{DASH}{top}" if width > 1 else str(top) for top in tops]
    return list(map(Ranked, ["None", *labels], counts))


def _worst_courses(timetable: Timetable, borne: Mapping[str, int]) -> list[Ranked]:
    courses, means = events_by("course", timetable), []
    for events in courses.values():
        members = {name for index in events for name in timetable.attendees[index]}
        own = [borne[name] for name in members if name in borne]
        means.append(sum(own) / max(len(own), 1))
    return _worst(list(courses), means)


def _worst(names: Sequence[str], values: Sequence[float]) -> list[Ranked]:
    order = np.argsort(-np.array(values), kind="stable")[:WORST].tolist()
    return [Ranked(names[position], values[position]) for position in order if values[position]]
