import random
from dataclasses import replace

import pytest

from slotwise import Event, Problem, Room, Teacher, Timetable, Week, example
from slotwise.formats.tables import from_tables


@pytest.fixture(scope="session")
def department():
    return from_tables(**example.tables(), settings={"version": 1})


@pytest.fixture(scope="session")
def tiny():
    """`tiny(seed)`: a few events under every kind of rule, which may or may not be feasible."""

    def make(seed, events=6):
        draw = random.Random(seed)
        week = Week(["Mon", "Tue"], 3, closed=[5] * (draw.random() < 0.2))

        def sometimes(chance, value, otherwise=None):
            return value if draw.random() < chance else otherwise

        def slots(chance):
            return sometimes(chance, draw.sample(range(6), draw.randint(1, 2)), ())

        rooms = [
            Room(f"R{n}", 3 - n % 2, sometimes(0.7, "lab", ()), slots(0.3))
            for n in range(draw.randint(1, 3))
        ]
        events = [
            Event(
                f"E{n}",
                draw.sample("abcdefghij", draw.randint(0, 3)),
                teachers=sometimes(0.3, draw.choice("TU"), ()),
                features=sometimes(0.15, "lab", ()),
                length=sometimes(0.2, 2, 1),
                unavailable=slots(0.3),
                after=sometimes(0.15, f"E{(n + draw.randrange(1, events)) % events}", ()),
                series=sometimes(0.2, "S"),
                start=sometimes(0.08, draw.randrange(5)),
                room=sometimes(0.05, "R0"),
            )
            for n in range(events)
        ]
        return Problem(events, rooms, week, teachers=[Teacher("T", slots(0.5))])

    return make


@pytest.fixture(scope="session")
def brute_force():
    """`brute_force(problem, cost)`: the least total of `cost(event, slot, room)`, and a timetable.

    It tries every place for every event, straight from the rules. Events may be left out, at slot
    and room -1, if `cost` gives that a price. `(None, None)` if there is no timetable.
    """

    def places(problem, event):
        week, away = problem.week, {one.name: one.unavailable for one in problem.teachers}
        barred = {*week.closed, *event.unavailable, *(s for t in event.teachers for s in away[t])}
        return [
            (slot, number)
            for slot in range(week.slots)
            for number, room in enumerate(problem.rooms)
            if slot % week.periods + event.length <= week.periods
            and (barred | room.unavailable).isdisjoint(range(slot, slot + event.length))
            and room.capacity >= event.seats
            and set(event.features) <= set(room.features)
            and event.start in (None, slot)
            and event.room in (None, room.name)
        ]

    def agree(problem, first, second):
        (a, (at, room)), (b, (bt, other)) = first, second
        a_first, b_first = at + a.length <= bt, bt + b.length <= at
        shared = room == other or {*a.students, *a.teachers} & {*b.students, *b.teachers}
        same_day = at // problem.week.periods == bt // problem.week.periods
        return not (
            (shared and not (a_first or b_first))
            or (a.name in b.after and not a_first)
            or (b.name in a.after and not b_first)
            or (a.series and a.series == b.series and same_day)
        )

    def search(problem, cost=lambda event, slot, room: 0 if slot >= 0 else None):
        best = [None, None]

        def extend(chosen, options, total):
            if not all(options.values()):
                return
            if best[0] is not None and total + sum(o[0][0] for o in options.values()) >= best[0]:
                return
            if not options:
                best[:] = (
                    total,
                    Timetable(problem, *zip(*map(chosen.get, sorted(chosen)), strict=True)),
                )
                return
            index = min(options, key=lambda each: len(options[each]))
            for price, place in options[index]:
                ours = problem.events[index], place
                rest = {
                    other: [
                        (p, at)
                        for p, at in theirs
                        if -1 in (*at, *place) or agree(problem, ours, (problem.events[other], at))
                    ]
                    for other, theirs in options.items()
                    if other != index
                }
                extend(chosen | {index: place}, rest, total + price)

        def priced(index, event):
            every = ((cost(index, *at), at) for at in [*places(problem, event), (-1, -1)])
            return sorted(option for option in every if option[0] is not None)

        extend({}, {index: priced(index, event) for index, event in enumerate(problem.events)}, 0)
        return tuple(best)

    return search


@pytest.fixture(scope="session")
def closing():
    """`closing(problem, room, slots)`: the problem with that room closed then too."""

    def close(problem, name, slots):
        rooms = [
            replace(room, unavailable={*room.unavailable, *slots}) if room.name == name else room
            for room in problem.rooms
        ]
        return replace(problem, rooms=rooms)

    return close
