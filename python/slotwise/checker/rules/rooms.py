"""An event's room is one that it may take, suits it and is open."""

from collections.abc import Iterator, Sequence

from slotwise.checker.placement import Placement
from slotwise.checker.remembered import per_problem
from slotwise.checker.report import Violation
from slotwise.checker.rules.absences import absence
from slotwise.model import Problem, Room, Timetable
from slotwise.wording import named


def violations(placement: Placement) -> Iterator[Violation]:
    """What is wrong with each event's room."""
    problem = placement.problem
    offers, closing = [set(room.features) for room in problem.rooms], closing_parts(problem)
    needs = seats_needed(placement.timetable)
    rows = zip(problem.events, placement.times, placement.room.tolist(), needs, strict=True)
    for event, time, index, seats in rows:
        if time is None:
            continue
        if index < 0:
            if event.room is not None:
                message = f"event {event.name!r} has no room, but is pinned to room {event.room!r}"
                yield Violation("pinned_room", message, (event.name,))
            continue
        room, faults = problem.rooms[index], {}
        if seats > room.capacity and not event.overbook:
            faults["room_too_small"] = f"which seats {room.capacity:,} of its {seats:,}"
        if not offers[index].issuperset(event.features):
            lacking = [name for name in event.features if name not in offers[index]]
            faults["room_lacks_feature"] = f"which lacks {named('feature', lacking)}"
        for part in closing[index]:
            if closed := absence(placement, part, time):
                which = "which" if part is room else f"whose part {part.name!r}"
                faults.setdefault("room_closed", f"{which} is closed at {closed}")
        if event.room not in (None, room.name):
            faults["pinned_room"] = f"but is pinned to room {event.room!r}"
        if event.rooms:
            if room.name not in event.rooms:
                faults["room_not_offered"] = "which is not one of its listed rooms"
        elif room.reserved and event.room != room.name:
            faults["room_not_offered"] = "which is reserved for events that name it"
        for rule, fault in faults.items():
            message = f"event {event.name!r} is in room {room.name!r}, {fault}"
            yield Violation(rule, message, (event.name,), room.name)


def seats_needed(timetable: Timetable) -> Sequence[int]:
    """The seats that each event's room must have, unless it may overbook."""
    problem = timetable.problem
    if not problem.sections:
        return problem.seats
    heads = list(problem.fixed_heads)
    for section in problem.sections:
        members = sum(problem.attendees_of(timetable.sections.get(section.name, ())).values())
        for index in map(problem.event_index.__getitem__, section.events):
            heads[index] += members if problem.events[index].basket is None else 0
    return [max(event.size, own) for event, own in zip(problem.events, heads, strict=True)]


@per_problem
def closing_parts(problem: Problem) -> list[list[Room]]:
    """For each room, those with absences among itself and its parts at any depth."""
    found = []
    for room in problem.rooms:
        within, seen = [room], {room.name}
        for whole in within:
            fresh = [name for name in whole.parts if name not in seen]
            seen.update(fresh)
            within += [problem.rooms[problem.room_index[name]] for name in fresh]
        found.append([part for part in within if part.unavailable or part.busy])
    return found
