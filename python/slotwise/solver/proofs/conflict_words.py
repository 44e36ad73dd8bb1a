"""A few events and rules that cannot hold together, in words."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from slotwise.model import Limit, Link
from slotwise.solver.options.bits import members
from slotwise.solver.options.times import union
from slotwise.solver.phrases import any_of, times
from slotwise.solver.proofs.exhaustive import Exhaustive
from slotwise.solver.proofs.grounds import grounded, link_told
from slotwise.solver.proofs.proof import ALLOW_CLASHES, Proof
from slotwise.wording import named

MAX_FACTS = 10


def conflict_proof(search: Exhaustive, events: list[int], rules: list[Hashable]) -> Proof:
    """The proof that no way to place the events keeps all the rules."""
    options, week = search.options, search.options.problem.week
    names = options.people.placement.names(events)
    facts = list(_facts(search, events, rules))
    open_times = members(union(options.open_times[event] for event in events)).tolist()
    slots = sorted({slot for time in open_times for slot in week.slots_of(options.times.all[time])})
    is_limited = len(slots) < week.slots - len(week.closed) or len(slots) <= week.periods
    where = times(week, slots) if is_limited else "the week"
    told = list(dict.fromkeys(fact.message for fact in facts))
    told[MAX_FACTS:] = [f"and {len(told) - MAX_FACTS:,} more"] * (len(told) > MAX_FACTS)
    message = f"Every way to place {named('', names)} in {where} fails, as {'; '.join(told)}"
    remedies = ["change one of these", "allow more times", *[ALLOW_CLASHES] * ("student" in rules)]
    involved = {
        field: tuple(dict.fromkeys(name for fact in facts for name in getattr(fact, field)))
        for field in ("rooms", "teachers", "students", "cohorts")
    }
    proof = Proof("conflict", message, any_of(remedies), names, 1, **involved)
    return grounded(proof, options, by_room=search.in_rooms)


class _Fact(NamedTuple):
    message: str
    rooms: Sequence[str] = ()
    teachers: Sequence[str] = ()
    students: Sequence[str] = ()
    cohorts: Sequence[str] = ()


def _facts(search: Exhaustive, events: list[int], rules: Collection[Hashable]) -> Iterator[_Fact]:
    options, people = search.options, search.options.people
    names = people.placement.names
    yield from (_Fact(link_told(rule, names(events))) for rule in rules if isinstance(rule, Link))
    for bound in search.judged(events) if any(isinstance(rule, Limit) for rule in rules) else ():
        if search.bounds.limit(bound) in rules:
            owner = search.bounds.person(bound)
            who = {f"{owner.noun}s": [owner.name]} if owner else {}
            yield _Fact(search.bounds.told(bound), **who)
    for rule in ("teacher", "student"):
        # People who share the same events are named together.
        attended: dict[int, dict[int, None]] = {}
        for pair in combinations(events, 2) if rule in rules else ():
            if rule in search.failing(*pair):
                for person in search.ties.shared(rule, *pair).tolist():
                    attended.setdefault(person, {}).update(dict.fromkeys(pair))
        groups: dict[tuple[int, ...], list[int]] = {}
        for person, theirs in attended.items():
            groups.setdefault(tuple(sorted(theirs)), []).append(person)
        for shared, group in groups.items():
            lead = f"{named('', names(shared))} share"
            if rule == "teacher":
                teachers = [people.teachers.names[person] for person in group]
                yield _Fact(f"{lead} {named('teacher', teachers)}", teachers=teachers)
            else:
                attendees = people.named_attendees(group)
                yield _Fact(f"{lead} {attendees}", (), (), *attendees)
    if search.in_rooms:
        rooms = options.room_names(union(options.rooms[event] for event in events))
        travel = ", with the travel between them" * bool(options.problem.travel and len(rooms) > 1)
        yield _Fact(f"they have only {named('room', rooms)}{travel}", rooms)
