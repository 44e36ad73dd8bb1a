"""The phases of each published method. Every phase carries on from the best timetable so far."""

from collections.abc import Callable
from itertools import product
from typing import Any

from slotwise import _core
from slotwise.solver.default import PLACING_SHARE, placing_settings
from slotwise.solver.engine import Places
from slotwise.solver.session import Session

Search = Callable[[_core.Problem, _core.Worker, Places, Any], None]

# What a first phase may take of a budget so small that the second would otherwise get nothing.
# More gives the insertion a better start, and less time.
STARTS_SHARE = 0.25


def kempe_insertion(session: Session) -> None:
    """The best of many sequential starts, then the insertion heuristic."""
    sequential_phase(session, STARTS_SHARE)
    insertion_phase(session)


def sequential_phase(session: Session, share: float = 1.0) -> None:
    """Share out the starts of the sequential heuristic, and keep the best."""

    def starts(number: int) -> int:
        return len(range(number, session.config.kempe_insertion.starts, session.config.threads))

    run_phase(session, "sequential", _core.sequential_heuristic, starts, share, until_placed=True)


def insertion_phase(session: Session) -> None:
    """Insert what the best timetable leaves out."""
    settings = session.config.kempe_insertion.to_dict()
    run_phase(session, "insertion", _core.insertion_heuristic, settings, until_placed=True)


def hybrid_annealing(session: Session) -> None:
    """Construction with artificial slots, then annealing to empty them, on one matrix."""
    settings = session.config.hybrid_annealing.to_dict()
    run_phase(session, "annealing", _core.relaxed_annealing, settings, until_placed=True)


def iterative_improvement(session: Session) -> None:
    """The default method's first complete timetable, then rounds of the best of several moves."""
    config = session.config
    share = 1.0 if config.feasible_only else PLACING_SHARE
    run_phase(session, "placing", _core.place, placing_settings(config), share, until_placed=True)
    settings = config.iterative_improvement.to_dict()
    run_phase(session, "improvement", _core.composite_improvement, settings)


def competition_hybrid(session: Session) -> None:
    """The most promising of sixty constructions, then descent, then annealing."""
    problem, settings = session.problem, session.config.competition_hybrid
    heuristics = list(product(settings.event_rules, settings.place_rules))
    traits = {
        "features": [len(event.features) for event in problem.events],
        "capacities": [room.capacity for room in problem.rooms],
    }

    def constructions(number: int) -> tuple[Any, ...]:
        return heuristics[number :: session.config.threads], traits, settings.to_dict()

    if session.best.unplaced:
        run_phase(session, "construction", _core.competition_construction, constructions)
    run_phase(session, "descent", _core.competition_descent, None)
    run_phase(session, "annealing", _core.competition_annealing, settings.to_dict())


def run_phase(
    session: Session,
    name: str,
    search: Search,
    settings: Any,
    share: float = 1.0,
    *,
    until_placed: bool = False,
) -> None:
    """Run a search unless nothing is left for it. `settings` may be a function of the worker."""
    if session.is_over or (until_placed and session.placed_all):
        return
    # A start that breaks rules is never the session's best: the first search repairs it.
    start = session.best.places if (session.best.places[0] >= 0).any() else session.start

    def work(core: _core.Problem, worker: _core.Worker) -> None:
        search(core, worker, start, settings(worker.number) if callable(settings) else settings)

    session.phase(name, work, share=share, until_placed=until_placed)


RUNNERS: dict[str, Callable[[Session], None]] = {
    "kempe-insertion": kempe_insertion,
    "hybrid-annealing": hybrid_annealing,
    "iterative-improvement": iterative_improvement,
    "competition-hybrid": competition_hybrid,
}
