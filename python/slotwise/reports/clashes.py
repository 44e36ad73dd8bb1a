"""Whose events clash, from what the checker finds."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from slotwise.checker import Violation
from slotwise.model import Timetable
from slotwise.reports.views import leaves_by

# Two positions in `problem.events`.
Pair = tuple[int, int]

RULES = {
    "cohort": "student_clash",
    "student": "student_clash",
    "teacher": "teacher_clash",
    "room": "room_clash",
}


def clashes_by(
    kind: str, timetable: Timetable, faults: Iterable[Violation]
) -> dict[str, list[Pair]]:
    """The clashes among some violations and penalties, for those of one kind who have any."""
    problem, own = timetable.problem, defaultdict(list)
    for fault in faults:
        if fault.rule == RULES.get(kind):
            first, second = map(problem.event_index.__getitem__, fault.events)
            for name in _owners(kind, timetable, fault, (first, second)):
                own[name].append((first, second))
    if not (leaves := leaves_by(kind, problem)):
        return dict(own)
    shared = {name: {pair for part in leaves[name] for pair in own[part]} for name in leaves}
    return {name: sorted(pairs) for name, pairs in shared.items() if pairs}


def _owners(kind: str, timetable: Timetable, fault: Violation, pair: Pair) -> Sequence[str]:
    if kind != "room":
        return {"cohort": fault.cohorts, "student": fault.students, "teacher": fault.teachers}[kind]
    problem = timetable.problem
    first, second = (problem.room_leaves[problem.rooms[timetable.rooms[at]].name] for at in pair)
    return [part for part in first if part in second]
