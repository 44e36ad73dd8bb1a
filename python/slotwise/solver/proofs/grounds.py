"""What narrows the times of a proof's events, so that the proof can name it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from slotwise.checker import describe
from slotwise.model import Cohort, Link, Teacher
from slotwise.solver.options import Options
from slotwise.solver.options.bits import members
from slotwise.solver.proofs.proof import Proof
from slotwise.wording import joined, named


def absent(options: Options, events: Iterable[int], kind: type) -> tuple[str, ...]:
    """The teachers, or the cohorts, whose absences take times from the events."""
    people = (person for event in events for person in options.absent[event])
    return tuple(dict.fromkeys(person.name for person in people if isinstance(person, kind)))


def absences(options: Options, events: Sequence[int]) -> list[str]:
    """`the absences of teacher 'Lee'`, and the same for cohorts."""
    groups = (
        ("teacher", absent(options, events, Teacher)),
        ("cohort", absent(options, events, Cohort)),
    )
    return [f"the absences of {named(noun, names)}" for noun, names in groups if names]


def grounded(proof: Proof, options: Options, *, by_room: bool = False) -> Proof:
    """The proof, ending with the absences, closures and times that it takes as given.

    Args:
        by_room: Whether every closure of a suitable room counts, and not only all at once.
    """
    problem = options.problem
    indices = [problem.event_index[name] for name in proof.events]
    events = [problem.events[index] for index in indices]
    closing = 0
    for rooms, free, is_open in {
        (options.rooms[e], options.free_times[e], options.open_times[e]) for e in indices
    }:
        if by_room or free != is_open:
            closing |= sum(
                1 << room for room in members(rooms).tolist() if options.closed[room] & free
            )
    grounds = absences(options, indices)
    if closing:
        grounds.append(f"the closures of {named('room', options.room_names(closing))}")
    own = {
        "the `unavailable` times of": [e.name for e in events if e.unavailable],
        "the listed times of": [e.name for e in events if e.times],
        "the pinned `time` of": [
            e.name for e in events if e.start is not None and proof.kind != "pins"
        ],
    }
    for what, names in own.items():
        if names:
            grounds.append(
                f"{what} {'each' if 1 < len(names) == len(events) else named('', names)}"
            )
    return replace(
        proof,
        message=proof.message + (f", given {joined(grounds)}" if grounds else ""),
        rooms=tuple(dict.fromkeys((*proof.rooms, *options.room_names(closing)))),
        teachers=tuple(dict.fromkeys((*proof.teachers, *absent(options, indices, Teacher)))),
        cohorts=tuple(dict.fromkeys((*proof.cohorts, *absent(options, indices, Cohort)))),
    )


def link_told(link: Link, among: Iterable[str]) -> str:
    """What a link asks of those of its events that a proof has."""
    wanted = set(among)
    return f"{named('', [name for name in link.events if name in wanted])} must {describe(link)}"
