"""The core's counts on a grid: Hall violators among times, rooms and days, and required orders."""

from collections import defaultdict

import numpy as np

from slotwise import _core
from slotwise.checker.columns import Integers
from slotwise.errors import InputError
from slotwise.solver.options import Options
from slotwise.solver.proofs.grid import Grid
from slotwise.solver.proofs.proof import Proof
from slotwise.solver.proofs.together import Obstacle, Together

# Small problems get enough work to finish, and large ones a fraction of a second.
MIN_EVENTS, MAX_EVENTS = 1_000, 4_000


def obstacles(grid: Grid, core: _core.Problem | None, effort: int) -> list[Obstacle]:
    """What the core finds, with `effort` for each piece in its search for cliques."""
    if core is None:
        try:
            core = grid.core
        except InputError:  # Past one of the slot engine's size limits.
            return []
    work = effort * min(max(len(grid.event), MIN_EVENTS), MAX_EVENTS)
    found = (Obstacle(*each) for each in _core.obstacles(core, work))
    return [each for each in found if each.kind != "rooms" or grid.needs_room[each.pieces].all()]


def counted_proofs(grid: Grid, options: Options, found: list[Obstacle]) -> list[Proof]:
    """The obstacles that involve several pieces, as proofs."""
    shared = [(each, _unplaced(grid, each)) for each in found if each.kind != "alone"]
    words = Together(grid, options)
    return [words.proof(obstacle, unplaced) for obstacle, unplaced in _distinct(shared)]


def fewest_to_cover(sizes: Integers, shortfall: int) -> int:
    """How many events must go to cover a shortfall, if the largest go first."""
    return int(np.searchsorted(np.cumsum(np.sort(sizes)[::-1]), shortfall)) + 1


def _unplaced(grid: Grid, obstacle: Obstacle) -> int:
    blocks = np.ones(len(obstacle.pieces), dtype=np.int64)
    if obstacle.kind in ("times", "rooms"):
        blocks *= grid.arrays.lengths[obstacle.pieces] // obstacle.block
    _, event = np.unique(grid.event[obstacle.pieces], return_inverse=True)
    sizes = np.bincount(event, blocks).astype(np.int64)
    return fewest_to_cover(sizes, obstacle.needed - obstacle.offered)


def _distinct(obstacles: list[tuple[Obstacle, int]]) -> list[tuple[Obstacle, int]]:
    """Strongest first, without those that a count in other blocks has already covered."""
    kept, covering = [], defaultdict[tuple[str, int], list[tuple[int, set[int]]]](list)
    for obstacle, unplaced in sorted(obstacles, key=lambda pair: (-pair[1], pair[0].block)):
        entry = obstacle.block, set(obstacle.pieces)
        earlier = covering[obstacle.kind, obstacle.pieces[0]]
        if not any(block != obstacle.block and entry[1] <= pieces for block, pieces in earlier):
            kept.append((obstacle, unplaced))
            for piece in obstacle.pieces:
                covering[obstacle.kind, piece].append(entry)
    return kept
