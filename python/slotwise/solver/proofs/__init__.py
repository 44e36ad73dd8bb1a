"""Proofs that no complete timetable exists: the core finds them, and they are put in words here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from slotwise import _core
from slotwise.model import Problem
from slotwise.solver.phrases import Finding, counted
from slotwise.solver.proofs.alone import alone
from slotwise.solver.proofs.proof import Proof
from slotwise.solver.proofs.together import Obstacle, Together

__all__ = ["QUICK", "THOROUGH", "Impossibility", "Proof", "prove"]

# The work allowed to the search for cliques, per event; all other proofs are always tried.
QUICK, THOROUGH = 500, 20_000
# Small problems get enough to finish, and large ones a fraction of a second.
MIN_EVENTS, MAX_EVENTS = 1_000, 4_000


class Impossibility(NamedTuple):
    """The proofs found, and the fewest events that they leave any timetable without."""

    proofs: Sequence[Proof] = ()
    floor: int = 0

    def finding(self) -> Finding:
        """The proofs under a heading."""
        title = f"Proved impossible: at least {counted(self.floor, 'event')} cannot be placed"
        return Finding(title, [str(proof) for proof in self.proofs])


def prove(problem: Problem, core: _core.Problem | None, effort: int) -> Impossibility:
    """Look for proofs. Finding none does not show that a timetable exists."""
    if core is None or problem.extensions:
        return Impossibility()
    work = effort * min(max(len(problem.events), MIN_EVENTS), MAX_EVENTS)
    obstacles = [Obstacle(*found) for found in _core.obstacles(core, work)]
    if not obstacles:
        return Impossibility()
    proofs = alone(problem, [each.events[0] for each in obstacles if each.kind == "alone"])
    shared = [(each, _unplaced(problem, each)) for each in obstacles if each.kind != "alone"]
    words = Together(problem)
    proofs += [words.proof(obstacle, unplaced) for obstacle, unplaced in _distinct(shared)]
    orders = (lambda proof: -proof.unplaced, lambda proof: len(proof.events))
    return Impossibility(tuple(proofs), max(_floor(sorted(proofs, key=key)) for key in orders))


def _unplaced(problem: Problem, obstacle: Obstacle) -> int:
    """How many events must go to cover the shortfall, if the longest go first."""
    if obstacle.kind not in ("times", "rooms"):
        return obstacle.needed - obstacle.offered
    blocks = np.sort(problem.arrays.lengths[obstacle.events] // obstacle.block)[::-1]
    return int(np.searchsorted(np.cumsum(blocks), obstacle.needed - obstacle.offered)) + 1


def _distinct(obstacles: list[tuple[Obstacle, int]]) -> list[tuple[Obstacle, int]]:
    """Strongest first, without those that a count in other blocks has already covered."""
    kept, covering = [], defaultdict[tuple[str, int], list[tuple[int, set[int]]]](list)
    for obstacle, unplaced in sorted(obstacles, key=lambda pair: (-pair[1], pair[0].block)):
        entry = obstacle.block, set(obstacle.events)
        earlier = covering[obstacle.kind, obstacle.events[0]]
        if not any(block != obstacle.block and entry[1] <= events for block, events in earlier):
            kept.append((obstacle, unplaced))
            for event in obstacle.events:
                covering[obstacle.kind, event].append(entry)
    return kept


def _floor(proofs: Iterable[Proof]) -> int:
    """Sum the proofs, supposing that any event already counted is one of those left out."""
    floor, seen = 0, set[str]()
    for proof in proofs:
        if (more := proof.unplaced - len(seen.intersection(proof.events))) > 0:
            floor += more
            seen.update(proof.events)
    return floor
