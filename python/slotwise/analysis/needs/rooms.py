"""The fewest rooms: those to add, and how modest they can be; or those to give up."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, count, islice

import numpy as np
from numpy.typing import NDArray

from slotwise.analysis.needs.answers import Answer
from slotwise.analysis.needs.room_changes import with_rooms, without_rooms
from slotwise.analysis.needs.trials import PROBE_SHARE, Trials, carried_over
from slotwise.analysis.tightest import open_periods, room_sets
from slotwise.checker.rules.rooms import seats_needed
from slotwise.limits import LIMITS
from slotwise.model import Problem, Room, Timetable
from slotwise.model.groups import groups_as_sections
from slotwise.solver.options import Options, certain
from slotwise.solver.options.bits import flags_of
from slotwise.solver.proofs import Proof
from slotwise.solver.proofs.grid import Grid, busiest_grid

# Of the time, for how many rooms to add; the rest is for what they must offer.
COUNTING_SHARE = 0.7
BOUND_SECONDS = 1.0


def add(problem: Problem, trials: Trials, proofs: Sequence[Proof]) -> Iterator[Answer]:
    """Ever better answers for a problem with no known timetable, and any `proofs` of that."""
    events, have = problem.events, len(problem.rooms)
    if roomless := [proof for proof in proofs if proof.kind == "conflict" and not proof.rooms]:
        yield Answer("room", have, None, proofs=roomless)
        return
    features = sorted({feature for event in events for feature in event.features})

    def family(total: int) -> Problem:
        # Rooms that suit every event do all that any others could.
        names = (name for n in count(1) if (name := f"New room {n}") not in problem.room_index)
        added = [Room(name, features=features) for name in islice(names, total - have)]
        return with_rooms(problem, added)

    most = min(have + len(events), LIMITS["rooms"], LIMITS["events times rooms"] // len(events))
    counting = trials.part(COUNTING_SHARE)
    bound, last = counting.bound(family, have + bool(proofs), most)
    if bound > most:
        yield Answer("room", have, None, proofs=last or proofs)
        return
    yield Answer("room", have, bound)

    def answer(timetable: Timetable) -> Answer:
        rooms = timetable.problem.rooms
        return Answer("room", have, bound, len(rooms), timetable, add=rooms[have:])

    best = None
    for _, found in counting.descend(family, bound, most):
        best = _trimmed(found, have)
        yield answer(best)
    if best:
        yield from map(answer, _more_modest(best, have, trials))


def spare(timetable: Timetable, trials: Trials) -> Iterator[Answer]:
    """Ever better answers for a feasible problem. The rooms that suit fewest events go first."""
    problem, grid = timetable.problem, busiest_grid(groups_as_sections(timetable.problem))
    suitable = _suitable(problem)
    kept, refuted = np.ones(len(problem.rooms), dtype=bool), list[NDArray[np.bool_]]()
    essential = suitable[suitable.sum(axis=1) == 1].any(axis=0)
    hours = np.cumsum([0, *sorted(open_periods(grid), reverse=True)])
    needed = grid.arrays.lengths[grid.needs_room].sum()
    bound = max(int(essential.sum()), int(np.searchsorted(hours, needed)))

    def answer() -> Answer:
        gone = list(compress(problem.rooms, ~kept))
        return Answer("room", len(kept), bound, int(kept.sum()), timetable, spare=gone)

    order = np.argsort(suitable.sum(axis=0), kind="stable")
    divided = {name for room in problem.rooms if room.parts for name in (room.name, *room.parts)}
    stays = essential | np.array([room.name in divided for room in problem.rooms], dtype=bool)
    candidates, batch = order[~stays[order]], (len(kept) - bound + 1) // 2
    yield answer()
    while len(candidates) and kept.sum() > bound and trials.left:
        fewer = kept.copy()
        fewer[candidates[:batch]] = False
        trial = without_rooms(problem, {room.name for room in compress(problem.rooms, ~fewer)})
        share = max(PROBE_SHARE, 1 / len(candidates))
        if trial is None or trials.refute(trial):
            refuted.append(fewer)
        elif found := trials.find(trial, share, timetable):
            kept, timetable, candidates = fewer, found, candidates[batch:]
            batch = max(1, min(2 * batch, (int(kept.sum()) - bound + 1) // 2))
            yield answer()
            continue
        candidates, batch = (candidates[1:], 1) if batch == 1 else (candidates, batch // 2)
    used = {timetable.problem.rooms[room].name for room in timetable.rooms.tolist() if room >= 0}
    idle = kept & ~stays & np.array([room.name not in used for room in problem.rooms], dtype=bool)
    gone = {room.name for room in compress(problem.rooms, idle | ~kept)}
    if idle.any() and (trial := without_rooms(problem, gone)):
        kept, timetable = kept & ~idle, carried_over(timetable, trial)
        yield answer()
    if kept.sum() > bound:
        bound = max(bound, _fewest_kept(grid, refuted))
        yield answer()


def _suitable(problem: Problem) -> NDArray[np.bool_]:
    """For each event that needs a room, those that could suit it."""
    options, count = Options(certain(groups_as_sections(problem))), len(problem.rooms)
    rows = [flags_of(rooms, count) for rooms in options.rooms if not rooms & options.no_room]
    return np.array(rows, dtype=bool).reshape(len(rows), count)


def _fewest_kept(grid: Grid, refuted: Sequence[NDArray[np.bool_]]) -> int:
    """A lower bound for any choice of rooms: every set of them keeps the hours that only it can
    give, and some room is kept from outside each `refuted` choice."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    sets, ones = room_sets(grid), np.ones(len(grid.problem.rooms))
    rows = np.vstack([sets.members * open_periods(grid), *(~rooms for rooms in refuted)])
    least = np.concatenate([sets.needed, np.ones(len(refuted))])
    solution = milp(
        ones,
        integrality=np.ones(len(ones), dtype=int),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(rows.astype(float), least.astype(float)),
        options={"time_limit": BOUND_SECONDS},
    )
    return math.ceil(max(solution.mip_dual_bound or 0, 0) - 1e-6)


def _trimmed(timetable: Timetable, have: int) -> Timetable:
    """The same timetable, with each added room cut down to what its events need."""
    problem, rooms = timetable.problem, list(timetable.problem.rooms)
    needs = seats_needed(timetable)
    for index in range(have, len(rooms)):
        events = list(compress(problem.events, timetable.rooms == index))
        seats = max(compress(needs, timetable.rooms == index), default=0)
        features = sorted({feature for event in events for feature in event.features})
        rooms[index] = Room(rooms[index].name, seats, features)
    trimmed = replace(problem, rooms=rooms)
    return Timetable.of_times(trimmed, timetable.times, timetable.rooms, timetable.sections)


def _more_modest(timetable: Timetable, have: int, trials: Trials) -> Iterator[Timetable]:
    """Timetables in which the added rooms lose features, then seats."""

    def manages_with(index: int, room: Room) -> bool:
        nonlocal timetable
        if not trials.left:
            return False
        rooms = list(timetable.problem.rooms)
        rooms[index] = room
        trial = replace(timetable.problem, rooms=rooms)
        found = None if trials.refute(trial) else trials.find(trial, PROBE_SHARE, timetable)
        timetable = _trimmed(found, have) if found else timetable
        return found is not None

    for index in range(have, len(timetable.problem.rooms)):
        for feature in timetable.problem.rooms[index].features:
            room = timetable.problem.rooms[index]
            if manages_with(
                index, replace(room, features=[f for f in room.features if f != feature])
            ):
                yield timetable
        sizes = sorted(set(seats_needed(timetable)))
        while sizes := [s for s in sizes if s < timetable.problem.rooms[index].capacity]:
            middle = len(sizes) // 2
            if manages_with(index, replace(timetable.problem.rooms[index], capacity=sizes[middle])):
                sizes = sizes[:middle]
                yield timetable
            else:
                sizes = sizes[middle + 1 :]
