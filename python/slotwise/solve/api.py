"""The one entry point to every method."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from slotwise.errors import InputError
from slotwise.model import Problem, Timetable
from slotwise.solve import default
from slotwise.solve.config import Config
from slotwise.solve.result import Interrupted, Result
from slotwise.solve.session import OnProgress, Session

RUNNERS: dict[str, Callable[[Session], None]] = {"default": default.run}


def solve(
    problem: Problem,
    config: Config | None = None,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    steps: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    feasible_only: bool | None = None,
    start: Timetable | None = None,
    progress: OnProgress | None = None,
) -> Result:
    """Find the best timetable within the limits. Keywords override the same fields of `config`.

    Args:
        start: A timetable to carry on from. Events that break a rule in it begin unplaced.
        progress: Called on this thread about ten times a second. Returning True stops the run.

    Raises:
        Interrupted: On Ctrl-C. It is a `KeyboardInterrupt` that holds the best `result` so far.
    """
    given: dict[str, Any] = {
        "method": method,
        "time_limit": time_limit,
        "steps": steps,
        "seed": seed,
        "workers": workers,
        "feasible_only": feasible_only,
    }
    if not isinstance(problem, Problem):
        raise InputError(f"solve needs a Problem, such as slotwise.read gives, not {problem!r}")
    if not isinstance(config, Config | None):
        raise InputError(f"config must be a slotwise.Config, not {config!r}")
    config = replace(config or Config(), **{k: v for k, v in given.items() if v is not None})
    config = replace(config, workers=config.threads)
    session = Session(problem, config, _start_for(problem, start), progress)
    return run_session(session, RUNNERS[config.method])


def run_session(session: Session, method: Callable[[Session], None]) -> Result:
    """Run a method to its end, or to Ctrl-C."""
    try:
        method(session)
        return session.result()
    except KeyboardInterrupt:
        session.stopped = "interrupt"
        raise Interrupted(session.result()) from None


def _start_for(problem: Problem, start: Timetable | None) -> Timetable | None:
    """The start as a timetable of `problem`, which may be a changed copy of its own."""
    if not isinstance(start, Timetable | None):
        raise InputError(f"start must be a Timetable, not {start!r}")
    if start is None or start.problem is problem:
        return start
    old = start.problem
    if (old.event_index, old.room_index, old.week.periods) != (
        problem.event_index,
        problem.room_index,
        problem.week.periods,
    ):
        raise InputError("start is a timetable of other events, rooms or days than this problem's")
    return Timetable(problem, start.slots, start.rooms)
