"""A try at keeping every weighted limit, by placing as if they were hard.

Where limits stack up on the same people, placing's growing prices get past what annealing cannot.
"""

from dataclasses import replace

from slotwise.model import Limit
from slotwise.model.groups import restated
from slotwise.solver.general.engine import GeneralEngine
from slotwise.solver.solving import Solving


def insist(solving: Solving, share: float, steps: int) -> bool:
    """Say whether the try gave the best timetable so far."""
    limits = solving.problem.limits
    if not any(map(_is_wish, limits)):
        return False
    hardened = [replace(limit, weight=None) if _is_wish(limit) else limit for limit in limits]
    engine = GeneralEngine(replace(solving.problem, limits=hardened))
    start = restated(solving.engine.timetable(solving.best.places), engine.problem)
    with solving.detour("placing", engine, solving.config, start, share, steps) as inner:
        inner.phase(
            "placing", lambda core, worker: core.place(worker, inner.start), until_placed=True
        )
    return not inner.best.unplaced and solving.offer(
        restated(engine.timetable(inner.best.places), solving.problem)
    )


def _is_wish(limit: Limit) -> bool:
    return bool(limit.weight) and not limit.assumed
