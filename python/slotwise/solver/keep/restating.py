"""A problem restated so that a search stays close to some timetable."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from slotwise.model import Problem, Time, Weights
from slotwise.model.choices import Choices
from slotwise.model.timetable import Enrolled
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members


class Leash(NamedTuple):
    """What holds an event to some times, or to a room.

    Attributes:
        to: The times, or the one room's position.
        cost: What any other adds; None if it may take no other.
    """

    to: Collection[Time | int]
    cost: int | None = None


FREE = Leash((), 0)


def restated_problem(
    options: Options,
    times: Mapping[int, Leash],
    rooms: Mapping[int, Leash],
    sections: Enrolled,
    *,
    with_costs: bool = True,
) -> Problem:
    """The problem of `options` with leashes on some events, and some students given sections.

    Its valid timetables are all valid for the problem itself.

    Args:
        with_costs: Whether the problem's own soft costs stay.
    """
    problem, events, lists = options.problem, [], _Lists(options, with_costs)
    for index, event in enumerate(problem.events):
        changes: dict[str, Any] = {}
        if index in times or (event.times and not with_costs):
            changes["times"] = lists.times(index, times.get(index, FREE))
        if index in rooms or (event.rooms and not with_costs):
            changes["rooms"] = lists.rooms(index, rooms.get(index, FREE))
        events.append(replace(event, **changes) if changes else event)
    courses = [
        replace(
            course,
            sections=[
                replace(
                    each,
                    given=list(problem.attendees_of([*each.given, *sections.get(each.name, ())])),
                )
                for each in course.sections
            ],
        )
        for course in problem.courses
    ]
    if with_costs:
        return replace(problem, events=events, courses=courses)
    return replace(
        problem,
        events=events,
        courses=courses,
        rooms=[replace(room, slot_costs={}) for room in problem.rooms],
        links=[link for link in problem.links if link.weight is None],
        limits=[limit for limit in problem.limits if limit.weight is None],
        weights=Weights(0, 0, 0, 0, 0),
        clash_cost=problem.clash_cost and 0,
    )


class _Lists:
    """Lists of times and rooms, which events that are alike share."""

    def __init__(self, options: Options, with_costs: bool) -> None:
        self.options, self.scale = options, int(with_costs)
        self._names = [*(room.name for room in options.problem.rooms), None]
        self._times: dict[object, Choices[Time]] = {}
        self._rooms: dict[object, Choices[str | None]] = {}

    def times(self, index: int, leash: Leash) -> Choices[Time]:
        listed, offered = (
            self.options.problem.events[index].time_costs,
            self.options.times.offered[index],
        )
        if (key := (id(listed), offered, *leash)) not in self._times:
            if leash.cost is None:
                times = [time for time in leash.to if isinstance(time, Time)]
            else:
                times = [self.options.times.all[number] for number in members(offered).tolist()]
            self._times[key] = Choices({t: self._cost(listed.get(t, 0), t, leash) for t in times})
        return self._times[key]

    def rooms(self, index: int, leash: Leash) -> Choices[str | None]:
        event = self.options.problem.events[index]
        # An empty list would stand for any room.
        suitable = self.options.rooms[index] or self.options.offered_rooms(event)
        if (key := (id(event.rooms), suitable, *leash)) not in self._rooms:
            rooms = {room: self._names[room] for room in members(suitable).tolist()}
            costs = {
                name: self._cost(event.room_costs.get(name, 0), position, leash)
                for room, name in rooms.items()
                if (position := -1 if name is None else room) in leash.to or leash.cost is not None
            }
            self._rooms[key] = Choices(costs or dict(event.room_costs))
        return self._rooms[key]

    def _cost(self, own: int, choice: Time | int, leash: Leash) -> int:
        return self.scale * own + (0 if choice in leash.to else leash.cost or 0)
