"""The times that each event may take, and those that it keeps out of."""

from collections.abc import Collection, Iterable
from typing import Any

from slotwise.model import Event, Problem, Time
from slotwise.solver.general.clock import Clock, Coded
from slotwise.solver.general.numbering import Numbering
from slotwise.solver.general.people import People


class Times:
    """Events' lists of times, each stated once however many events have it.

    Attributes:
        distinct: Every time that some event may take.
        lists: Positions in `distinct`, with their costs.
        absences: Sets of times.
    """

    def __init__(self, problem: Problem, people: People) -> None:
        self._problem, self._people, self._week = problem, people, problem.week
        # Times are told apart by identity first, which is several times quicker than by value.
        choices = {id(event.times): event.times for event in problem.events}
        listed = {id(time): time for times in choices.values() for time in times}
        self.clock = Clock(problem, listed.values())
        self.distinct: Numbering[Time] = Numbering()
        self._numbers = {key: self.number(time) for key, time in listed.items()}
        self.lists: Numbering[dict[str, list[int]]] = Numbering()
        self.absences: Numbering[list[Coded]] = Numbering()

    def number(self, time: Time) -> int:
        """A time's position in `distinct`, whichever way its days and weeks are written."""
        return self.distinct.number(self.clock.code(time), lambda: time)

    def of_event(self, event: Event, seats: int) -> dict[str, Any]:
        """The fields of an event that bear on its time."""
        shape = id(event.times) if event.times else (event.length, event.minutes, event.weeks)
        away = [(self._week.closed, ()), (event.unavailable, ()), *self._people.absences(event)]
        unwanted = [event.avoid]
        if event.prefer:
            unwanted.append(frozenset(range(self._week.slots)).difference(event.prefer))
        cost = max(seats, 1) * self._problem.weights.preference
        return {
            "times": self.lists.number((shape, event.start), self._list, event),
            "absences": list({self._absence(*each) for each in away if any(each)}),
            "dislikes": [(self._absence(slots), cost) for slots in unwanted if slots],
        }

    def _absence(self, slots: Collection[int], times: Iterable[Time] = ()) -> int:
        return self.absences.number(
            (frozenset(slots), tuple(times)), self.clock.code_all, slots, times
        )

    def _list(self, event: Event) -> dict[str, list[int]]:
        week, costs = self._week, dict[int, int]()
        for time, cost in event.time_costs.items():
            if event.start is None or week.slot_of(time) == event.start:
                costs.setdefault(self._numbers[id(time)], cost)
        if not event.times:
            for slot in range(week.slots) if event.start is None else [event.start]:
                time = week.time_at(slot, event.length, event.minutes, event.weeks)
                if time.end <= week.spans[slot // week.periods][-1][1]:
                    costs[self.number(time)] = 0
        return {"items": list(costs), "costs": list(costs.values())}
