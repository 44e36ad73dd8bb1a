"""The default method on the general engine: place everything, then anneal in rounds."""

from slotwise.solver.engine import Places
from slotwise.solver.general import insisting, matching
from slotwise.solver.session import Found, Session

# If placing is still short of complete by then, the rest goes to making its best pleasant.
PLACING_SHARE = 0.85
# Most problems are placed within these steps, and this share of placing's time. The slot engine
# takes over the rest, where it can.
FIRST_STEPS, FIRST_STEPS_EACH, FIRST_SHARE = 2_000, 10, 0.3
# A timetable that the caller gave is refined as it stands for this share, before it is melted.
REFINING_SHARE = 0.2
# Where placing took more steps for each event than this, annealing has little freedom. A try at
# keeping every limit then gets at most this share of what is left, and so many times those steps.
HARD_STEPS_EACH, INSISTING_SHARE, INSISTING_STEPS = 5, 0.2, 4
# Placing is blind to costs, so even a first complete timetable is tidied for a moment.
TIDYING_STEPS_EACH, MOST_TIDYING_STEPS = 20, 10_000


def run(session: Session) -> None:
    """Run the method's phases."""
    place(session, 1.0 if session.config.feasible_only else PLACING_SHARE)
    if session.is_warm or _insist(session):
        _anneal(session, REFINING_SHARE, melt=False)
    if session.config.feasible_only and not session.is_warm:
        _tidy(session)
    _anneal(session, 1.0, melt=True)


def place(session: Session, share: float) -> None:
    """Place events until no more can be, or a share of what is left is spent."""
    if not matching.may_hold(session.problem):
        _place(session, session.start, share, None)
        return
    first = FIRST_STEPS + FIRST_STEPS_EACH * len(session.problem.events)
    _place(session, session.start, share * FIRST_SHARE, first)
    if not (session.placed_all or session.stopped):
        matching.place(session, share)


def _place(session: Session, start: Places, share: float, steps: int | None) -> None:
    session.phase(
        "placing",
        lambda core, worker: core.place(worker, start),
        share=share,
        until_placed=True,
        most_steps=steps,
    )


def _insist(session: Session) -> bool:
    was_hard = session.steps > HARD_STEPS_EACH * len(session.problem.events)
    if not (was_hard and session.best.soft) or session.best.unplaced or session.stopped:
        return False
    return insisting.insist(session, INSISTING_SHARE, INSISTING_STEPS * session.steps)


def _tidy(session: Session) -> None:
    start, steps = session.best.places, TIDYING_STEPS_EACH * len(session.problem.events)
    if session.placed_all and session.best.soft:
        session.phase(
            "tidying",
            lambda core, worker: core.anneal(worker, start, False),
            most_steps=min(steps, MOST_TIDYING_STEPS),
        )


def polish(session: Session) -> None:
    """Even out the sections, unless the caller gave them, and take snug rooms; at no cost."""
    best = session.best
    if polished := session.core.polish(best.places, best[:3], not session.is_warm):
        (unplaced, distance, soft), places = polished
        session.best = Found(unplaced, distance, soft, places)


def _anneal(session: Session, share: float, *, melt: bool) -> None:
    if not session.is_over:
        start = session.best.places
        session.phase(
            "annealing", lambda core, worker: core.anneal(worker, start, melt), share=share
        )
