"""A problem with more rooms, or fewer."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from slotwise.model import Event, Problem, Room
from slotwise.model.choices import Choices

RoomCosts = Mapping[str | None, int]


def with_rooms(problem: Problem, added: Sequence[Room]) -> Problem:
    """The problem with further rooms, which join every list of rooms at no cost."""
    free: RoomCosts = dict.fromkeys((room.name for room in added), 0)
    events = _relisted(problem, lambda own: {**own, **free} if set(own) != {None} else own)
    return replace(problem, events=events, rooms=[*problem.rooms, *added])


def without_rooms(problem: Problem, gone: Collection[str]) -> Problem | None:
    """The problem without some rooms; None if an event names no other."""
    if any(event.rooms and all(name in gone for name in event.rooms) for event in problem.events):
        return None
    rooms = [room for room in problem.rooms if room.name not in gone]
    places = {name for room in rooms for name in (room.name, room.building)}
    return replace(
        problem,
        events=_relisted(problem, lambda own: {n: c for n, c in own.items() if n not in gone}),
        rooms=rooms,
        travel=[way for way in problem.travel if {way.first, way.second} <= places],
    )


def _relisted(problem: Problem, change: Callable[[RoomCosts], RoomCosts]) -> list[Event]:
    """The events, each list of rooms changed once however many share it."""
    lists = {id(event.rooms): event.room_costs for event in problem.events if event.rooms}
    changed = {key: Choices(dict(change(own))) for key, own in lists.items()}
    return [replace(e, rooms=changed[id(e.rooms)]) if e.rooms else e for e in problem.events]
