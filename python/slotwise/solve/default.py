"""The default method: place everything, keep that timetable, then anneal."""

from slotwise import _core
from slotwise.solve.session import Session

# If placing is still short of complete by then, the rest goes to making its best pleasant.
PLACING_SHARE = 0.85


def run(session: Session) -> None:
    """Run the method's phases."""
    config = session.config
    session.phase(
        "placing",
        lambda core, worker: _core.place(core, worker, session.start, config.placing.to_dict()),
        share=1.0 if config.feasible_only else PLACING_SHARE,
        until_placed=True,
    )
    if not (session.is_over or config.feasible_only):
        start = session.best.places
        session.phase(
            "annealing",
            lambda core, worker: _core.anneal(core, worker, start, config.annealing.to_dict()),
        )
