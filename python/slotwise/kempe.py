"""The pieces of the Kempe insertion method, to compose as you like.

Each takes a timetable, which may be `Timetable.empty(problem)`, and returns a `Result`. Limits,
seeds and parameters come from `config`, as in `solve`.
"""

from collections.abc import Callable
from dataclasses import replace

from slotwise import _core
from slotwise.errors import InputError
from slotwise.model import Timetable
from slotwise.model.fields import require_kind
from slotwise.solver.api import run_solving
from slotwise.solver.config import Config
from slotwise.solver.published import methods
from slotwise.solver.published.engine import PublishedEngine
from slotwise.solver.result import Result
from slotwise.solver.solving import OnProgress, Solving

__all__ = ["insertion_heuristic", "neighbourhood_search", "sequential_heuristic"]


def sequential_heuristic(
    start: Timetable, config: Config | None = None, *, progress: OnProgress | None = None
) -> Result:
    """The best of `config.kempe_insertion.starts` greedy completions, which change no time.

    Args:
        start: The timetable to complete.
        config, progress: As for `solve`.
    """
    return _run(methods.sequential_phase, start, config, progress)


def insertion_heuristic(
    start: Timetable, config: Config | None = None, *, progress: OnProgress | None = None
) -> Result:
    """Search, and force events in when stuck, until all are placed or the budget is spent.

    Args:
        start: The timetable to carry on from.
        config, progress: As for `solve`.
    """
    return _run(methods.insertion_phase, start, config, progress)


def neighbourhood_search(start: Timetable, event: str, config: Config | None = None) -> Result:
    """Try once to place an event by Kempe moves, which eject nothing.

    Args:
        start: The timetable to carry on from. If the search fails, the result has its times.
        event: The name of an event that it leaves out.
        config: As for `solve`.
    """

    def search(solving: Solving) -> None:
        if event not in solving.problem.event_index:
            raise InputError(f"there is no event named {event!r}")
        events = [solving.problem.event_index[event]]
        methods.run_phase(solving, "search", _core.neighbourhood_search, events, until_placed=True)

    return _run(search, start, config, None)


def _run(
    piece: Callable[[Solving], None],
    start: Timetable,
    config: Config | None,
    progress: OnProgress | None,
) -> Result:
    config = Config() if config is None else config
    require_kind(start, Timetable, "start")
    require_kind(config, Config, "config")
    config = replace(config, method="kempe-insertion", workers=config.threads)
    engine = PublishedEngine(start.problem, config.method)
    start = Timetable(engine.problem, start.slots, start.rooms)
    return run_solving(Solving(engine, config, start, progress), piece)
