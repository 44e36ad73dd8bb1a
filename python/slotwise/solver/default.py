"""The default method: place everything, keep that timetable, then anneal in rounds."""

from dataclasses import replace

from slotwise import _core
from slotwise.solver.config import Annealing, Config
from slotwise.solver.session import Session

# If placing is still short of complete by then, the rest goes to making its best pleasant.
PLACING_SHARE = 0.85
# If it took more than this, events that left the timetable might never get back: none may.
TIGHT_SHARE = 0.15
# A timetable that the caller gave is refined as it stands for this share, before any melting.
REFINING_SHARE = 0.25
# Each round is this many times longer than the one before. The short ones finish an easy problem at
# once and give an interrupted run something good; and each is a fresh chance of the right shape.
GROWTH = 2.5
SHORTEST_STEPS_PER_EVENT = 100
SHORTEST_SECONDS_PER_EVENT = 4e-5


def run(session: Session) -> None:
    """Run the method's phases."""
    config = session.config
    is_warm = bool((session.start[0] >= 0).any())
    before = session.spent
    session.phase(
        "placing",
        lambda core, worker: _core.place(core, worker, session.start, placing_settings(config)),
        share=1.0 if config.feasible_only else PLACING_SHARE,
        until_placed=True,
    )
    if config.feasible_only:
        return
    annealing = config.annealing
    if session.placed_all and session.spent - before > TIGHT_SHARE:
        annealing = replace(annealing, waiting=0)
    if is_warm:
        _anneal(session, annealing, REFINING_SHARE, melt=False)
    # Problems differ in how much attraction suits them, so every other round has half.
    milder = replace(annealing, attraction=annealing.attraction / 2)
    shares = _shares(session)
    for rounds_left, share in zip(reversed(range(len(shares))), shares, strict=True):
        _anneal(session, milder if rounds_left % 2 else annealing, share, melt=True)


def placing_settings(config: Config) -> dict[str, float]:
    """What `_core.place` takes."""
    return {**config.placing.to_dict(), "kinship": config.kinship}


def _shares(session: Session) -> list[float]:
    """Each round's share of what is left when it begins."""
    config, events = session.config, max(len(session.problem.events), 1)
    if config.steps is not None:
        shortest_rounds = config.steps / (SHORTEST_STEPS_PER_EVENT * events)
    else:
        shortest_rounds = (config.seconds or 0) / (SHORTEST_SECONDS_PER_EVENT * events)
    lengths = [1 - 1 / GROWTH]
    while shortest_rounds * lengths[0] >= GROWTH:
        lengths.insert(0, lengths[0] / GROWTH)
    return [length / sum(lengths[index:]) for index, length in enumerate(lengths)]


def _anneal(session: Session, annealing: Annealing, share: float, *, melt: bool) -> None:
    if session.is_over:
        return
    start = session.best.places
    settings = placing_settings(session.config), annealing.to_dict()
    session.phase(
        "annealing",
        lambda core, worker: _core.anneal(core, worker, start, *settings, melt),
        share=share,
    )
