"""Limits, and the sets that break them, in words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slotwise.checker.breaches import Violation
from slotwise.checker.columns import Flags, run_starts
from slotwise.checker.kinds import amount_text, must, source
from slotwise.checker.limits.excess import Judged, judged
from slotwise.checker.limits.kind import LimitKind
from slotwise.checker.limits.sets import NOBODY, Sets
from slotwise.model import Limit, Week
from slotwise.model.time import weeks_text
from slotwise.wording import joined, named


class Worst(NamedTuple):
    """The date or week on which a set is furthest past its limit."""

    excess: int
    value: int
    when: str
    events: list[int]


def asked(kind: LimitKind, limit: Limit, week: Week | None) -> str:
    """What a limit asks of each of its sets."""
    during = (
        f" within {joined(list(map(week.told if week else str, limit.during)))}"
        if limit.during
        else ""
    )
    return kind.asks.format(n=amount_text(limit.amount, kind.noun)) + during + source(limit)


def breaches(kind: LimitKind, sets: Sets, wanted: Flags) -> Iterator[tuple[int, Violation]]:
    """For each wanted set that has an excess, its position and the worst of it."""
    worst: dict[int, Worst] = {}
    for each in judged(kind, sets) if wanted.any() else ():
        rows = np.flatnonzero(wanted[each.set] & (each.excess > 0))
        rows = rows[np.lexsort((-each.excess[rows], each.set[rows]))]
        for row in rows[run_starts(each.set[rows])].tolist():
            number = int(each.set[row])
            if number not in worst or each.excess[row] > worst[number].excess:
                worst[number] = _worst(kind, each, row)
    for number in sorted(worst):
        yield number, _violation(kind, sets, number, worst[number])


def _worst(kind: LimitKind, each: Judged, row: int) -> Worst:
    dates, week = each.dates, each.dates.problem.week
    if kind.over == "date":
        span, when = [row, row + 1], f" on {week.days[dates.day[row]]}"
    else:
        span, when = np.searchsorted(dates.set, [row, row + 1]).tolist(), ""
    if 0 < len(each.weeks) < week.weeks:
        when += f" in {weeks_text(each.weeks)}"
    events = dates.event[slice(*np.searchsorted(dates.date, span))].tolist()
    return Worst(int(each.excess[row]), int(each.value[row]), when, list(dict.fromkeys(events)))


def _violation(kind: LimitKind, sets: Sets, number: int, worst: Worst) -> Violation:
    placement, limit = sets.everyone.placement, sets.limits[sets.limit[number]]
    if (person := int(sets.person[number])) == NOBODY:
        who, noun, names = f"the set of {named('', limit.events)}", "", tuple[str, ...]()
    else:
        noun, name = sets.everyone.person(person)
        who, names = f"{noun} {name!r}", (name,)
    found = kind.found.format(x=amount_text(worst.value, kind.counts))
    message = (
        f"{who} {must(limit)} {asked(kind, limit, placement.problem.week)}, but {found}{worst.when}"
    )
    if worst.events:
        message += f": {placement.told(worst.events, with_rooms=kind.by_room)}"
    return Violation(
        kind.name,
        message,
        placement.names(worst.events),
        students=names if noun == "student" else (),
        teachers=names if noun == "teacher" else (),
        cohorts=names if noun == "cohort" else (),
    )
