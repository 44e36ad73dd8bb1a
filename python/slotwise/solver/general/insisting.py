"""A try at keeping every weighted limit, by placing as if they were hard.

Where limits stack up on the same people, placing's growing prices get past what annealing cannot.
"""

from dataclasses import replace

from slotwise.model import Limit
from slotwise.model.groups import restated
from slotwise.solver.general.engine import GeneralEngine
from slotwise.solver.session import Session


def insist(session: Session, share: float, steps: int) -> bool:
    """Say whether the try gave the best timetable so far."""
    limits = session.problem.limits
    if not any(map(_is_wish, limits)):
        return False
    hardened = [replace(limit, weight=None) if _is_wish(limit) else limit for limit in limits]
    engine = GeneralEngine(replace(session.problem, limits=hardened))
    start = restated(session.engine.timetable(session.best.places), engine.problem)
    with session.detour("placing", engine, session.config, start, share, steps) as inner:
        inner.phase(
            "placing", lambda core, worker: core.place(worker, inner.start), until_placed=True
        )
    return not inner.best.unplaced and session.offer(
        restated(engine.timetable(inner.best.places), session.problem)
    )


def _is_wish(limit: Limit) -> bool:
    return bool(limit.weight) and not limit.assumed
