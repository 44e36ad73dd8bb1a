"""The hard limits on each event, and which spots would break them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slotwise.checker import describe, limits
from slotwise.checker.bookings import Holdings
from slotwise.checker.columns import Flags, Integers, column
from slotwise.checker.kinds import by_kind
from slotwise.checker.limits.excess import total_excess
from slotwise.checker.limits.kind import LimitKind
from slotwise.checker.limits.sets import NOBODY, Everyone, Person, Sets
from slotwise.model import Limit
from slotwise.solver.options.own import Options, Spots
from slotwise.wording import named


class Bound(NamedTuple):
    """One set of a hard limit: the limit's kind, and the set's position among that kind's."""

    kind: str
    number: int


class Bounds:
    """The sets of a problem's hard limits. With `stated_only`, defaults are left out.

    Attributes:
        sets: By kind.
    """

    def __init__(self, options: Options, *, stated_only: bool) -> None:
        self.options, self.problem = options, options.problem
        wanted = (limit for limit in self.problem.limits if not (stated_only and limit.assumed))
        self.sets = {
            kind: Sets.of(self.everyone, batch)
            for kind, batch in by_kind(wanted, hard=True).items()
        }

    @cached_property
    def everyone(self) -> Everyone:
        """The people whose sets these are."""
        return Everyone(self.options.people)

    def on(self, event: int) -> list[Bound]:
        """The sets that an event is in."""
        return [
            Bound(kind, number)
            for kind, sets in self.sets.items()
            for number in sets.members.holder[sets.members.event == event].tolist()
        ]

    def events(self, bound: Bound) -> Integers:
        """A set's events."""
        event, (order, starts) = self.sets[bound.kind].members.event, self._runs[bound.kind]
        return event[order[starts[bound.number] : starts[bound.number + 1]]]

    def limit(self, bound: Bound) -> Limit:
        """A set's limit."""
        limit: Limit = self.sets[bound.kind].limits[self.sets[bound.kind].limit[bound.number]]
        return limit

    def person(self, bound: Bound) -> Person | None:
        """Whose set it is; None for a list."""
        number = int(self.sets[bound.kind].person[bound.number])
        return None if number == NOBODY else self.everyone.person(number)

    def told(self, bound: Bound) -> str:
        """`teacher 'Lee' must have at most 6 h of classes a day`."""
        person, limit = self.person(bound), self.limit(bound)
        who = (
            f"{person.noun} {person.name!r}" if person else f"the set of {named('', limit.events)}"
        )
        return f"{who} must {describe(limit, self.problem.week)}"

    def is_settled(self, bound: Bound) -> bool:
        """Whether no choice of sections could add an event to the set."""
        return not self._choosing[self.sets[bound.kind].person[bound.number]]

    def broken(self, spots: Spots, trials: Sequence[tuple[Bound, Integers]]) -> Flags:
        """For each trial, whether a set would be past its limit with just those rows of `spots`."""
        flags, places = np.zeros(len(trials), dtype=bool), self.options.places(spots)
        for name in {bound.kind for bound, _ in trials}:
            own = [at for at, (bound, _) in enumerate(trials) if bound.kind == name]
            sets, numbers = self.sets[name], column(trials[at][0].number for at in own)
            rows = [trials[at][1] for at in own]
            used, limit = np.unique(sets.limit[numbers], return_inverse=True)
            tried = replace(
                sets,
                limits=[sets.limits[each] for each in used.tolist()],
                limit=limit,
                person=sets.person[numbers],
                places=places,
                members=Holdings(
                    np.concatenate(rows), np.repeat(np.arange(len(own)), column(map(len, rows)))
                ),
            )
            flags[own] = total_excess(kind_of(name), tried) > 0
        return flags

    @cached_property
    def _runs(self) -> dict[str, tuple[Integers, Integers]]:
        """By kind, its members in the order of their sets, and where each set's begin."""
        found = {}
        for kind, sets in self.sets.items():
            order = np.argsort(sets.members.holder, kind="stable")
            found[kind] = order, np.searchsorted(sets.members.holder[order], range(len(sets) + 1))
        return found

    @cached_property
    def _choosing(self) -> Flags:
        """Whether each person has a choice of sections."""
        flags = np.zeros(len(self.everyone.heads), dtype=bool)
        position, chosen = self.options.people.attendees.position, self.options.timetable.sections
        for course in self.problem.courses:
            for activities in course.configurations.values():
                for sections in activities.values():
                    placed = {name for each in sections for name in chosen.get(each.name, ())}
                    waiting = self.problem.takers(course).keys() - placed
                    flags[[position[name] for name in waiting]] = True
        return flags


def kind_of(name: str) -> LimitKind:
    """The checker's definition of a kind of limit."""
    return limits.kinds()[name]
