"""The default method on the general engine: place everything, then anneal in rounds."""

from slotwise.solver.session import Session

# If placing is still short of complete by then, the rest goes to making its best pleasant.
PLACING_SHARE = 0.85


def run(session: Session) -> None:
    """Run the method's phases."""
    place(session, 1.0 if session.config.feasible_only else PLACING_SHARE)
    if not session.is_over:
        start = session.best.places
        session.phase(
            "annealing", lambda core, worker: core.anneal(worker, start, {"hot": 1.0, "cold": 0.2})
        )


def place(session: Session, share: float) -> None:
    """Place events until no more can be, or a share of what is left is spent."""
    session.phase(
        "placing",
        lambda core, worker: core.place(worker, session.start),
        share=share,
        until_placed=True,
    )
