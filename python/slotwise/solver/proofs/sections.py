"""Courses whose sections cannot seat their students, in the largest rooms that suit them."""

from collections.abc import Iterator
from functools import cache

from slotwise.checker.columns import column
from slotwise.model import Section
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members
from slotwise.solver.proofs.proof import Proof
from slotwise.wording import counted, named


def seat_proofs(options: Options) -> Iterator[Proof]:
    """A proof for each such course."""
    problem = options.problem
    capacities = column(room.capacity for room in problem.rooms)
    largest = cache(lambda rooms: int(capacities[members(rooms)].max()))

    def places(section: Section, heads: int) -> int:
        most = heads if section.limit is None else section.limit
        for index in map(problem.event_index.__getitem__, section.events):
            event, rooms = problem.events[index], options.rooms[index]
            # One with no room at all has a proof of its own.
            if rooms and not (
                event.overbook or event.basket is not None or rooms & options.no_room
            ):
                most = min(most, largest(rooms) - problem.fixed_heads[index])
        return most

    for course in problem.courses:
        heads = sum(problem.takers(course).values())
        tightest = [
            min(activities.values(), key=lambda peers: sum(places(each, heads) for each in peers))
            for activities in course.configurations.values()
        ]
        sections = [section for peers in tightest for section in peers]
        if (offered := sum(places(section, heads) for section in sections)) < heads:
            message = (
                f"{counted(heads, 'student')} need a place in "
                f"{named('section', [section.name for section in sections])}, but the limits and "
                f"the largest suitable rooms give only {counted(offered, 'place')}"
            )
            events = tuple(name for section in sections for name in section.events)
            yield Proof("seats", message, "add a section or a larger room", events)
