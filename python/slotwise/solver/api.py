"""The one entry point to every method."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from slotwise import _core
from slotwise.errors import InputError
from slotwise.limits import LIMITS
from slotwise.model import Problem, Timetable
from slotwise.model.earlier import Earlier
from slotwise.model.fields import require_kind
from slotwise.model.groups import has_free_groups, regroup, restated
from slotwise.solver import default, rooms
from slotwise.solver.config import Config
from slotwise.solver.engine import Engine, SlotEngine
from slotwise.solver.general import phases
from slotwise.solver.general.clock import MAX_DAYS
from slotwise.solver.general.engine import GeneralEngine
from slotwise.solver.keep.general import GeneralReplanning
from slotwise.solver.keep.members import old_sections, with_groups_as_made
from slotwise.solver.keep.replanning import Replanning
from slotwise.solver.left_out import left_out
from slotwise.solver.proofs import QUICK, Impossibility, prove, prove_after_search
from slotwise.solver.published import methods
from slotwise.solver.published.engine import PublishedEngine
from slotwise.solver.result import Interrupted, Result
from slotwise.solver.solving import OnProgress, Solving

RUNNERS: dict[str, Callable[[Solving], None]] = {"default": default.run, **methods.RUNNERS}
AnyReplanning = Replanning | GeneralReplanning
# A problem this small is, as a rule, placed within this share of the budget or not at all.
FEW_EVENTS, EARLY_SHARE = 300, 0.05
# Rooms are loose if events fill no more than this share of their open periods.
LOOSE = 0.7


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
    keep: Timetable | Earlier | None = None,
    keep_groups: bool = True,
    stability: int | None = None,
    allow_clashes: bool = False,
    progress: OnProgress | None = None,
) -> Result:
    """Find the best timetable within the limits. Keywords override the same fields of `config`.

    Args:
        problem: What is to be timetabled.
        config: All settings. By default, `Config()`.
        method, time_limit, steps, seed, workers, feasible_only, stability: As in `Config`.
        start: A timetable to carry on from. Events that break a rule in it begin unplaced.
        keep: A timetable from before the problem changed, to differ from as little as possible.
        keep_groups: With `keep`, put students back in their old groups where those have room.
            The result's `timetable.problem` holds the groups.
        allow_clashes: Place every event, and let as few students clash as can be.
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
        "stability": stability,
    }
    config = Config() if config is None else config
    require_kind(problem, Problem, "problem")
    require_kind(config, Config, "config")
    config = replace(config, **{k: v for k, v in given.items() if v is not None})
    config = replace(config, workers=config.threads)
    if not (progress is None or callable(progress)):
        raise InputError(f"progress must be a function, not {progress!r}")
    if allow_clashes:
        problem = problem.allowing_clashes()
    if keep is None:
        if config.stability is not None:
            raise InputError("stability needs a timetable to keep")
        return run_method(problem, config, start, progress)
    earlier = _earlier(keep, config, start)
    if keep_groups:
        problem = regroup(problem, earlier.groups)
    earlier.require_any_of(problem)
    engine = _engine_for(with_groups_as_made(problem), config)
    replanning: AnyReplanning
    if engine.is_general:
        sections = old_sections(problem, engine.problem, earlier, keep_groups=keep_groups)
        replanning = GeneralReplanning(earlier, sections, config.stability)
    else:
        replanning = Replanning(problem, earlier, config.stability)
    return run_solving(Solving(engine, config, None, progress), replanning.run, replanning)


def run_method(
    problem: Problem, config: Config, start: Timetable | None, progress: OnProgress | None
) -> Result:
    """Run the configured method on the engine that suits it and the problem."""
    # A step of the general engine takes far longer, so a step budget stays with the other.
    engine = _engine_for(
        problem, config, may_choose=not config.feasible_only and config.steps is None
    )
    solving = Solving(engine, config, _start_for(engine.problem, start), progress)
    return run_solving(solving, phases.run if engine.is_general else RUNNERS[config.method])


def find_complete(problem: Problem, config: Config, start: Timetable | None) -> Timetable | None:
    """A complete timetable by the default method, with no time spent on why there is none."""
    engine, config = _engine_for(problem, config), replace(config, feasible_only=True)
    solving = Solving(engine, config, _start_for(engine.problem, start), None)
    if engine.is_general:
        phases.place(solving, 1.0)
    else:
        default.run(solving)
    if solving.best.unplaced:
        return None
    return _finish(solving, Impossibility(), None, rooms.WORK).timetable


def _engine_for(problem: Problem, config: Config, *, may_choose: bool = False) -> Engine:
    if config.method != "default":
        return PublishedEngine(problem, config.method)
    needs_more = problem.extensions or has_free_groups(problem)
    if needs_more or (may_choose and _is_loose_with_long_events(problem)):
        return GeneralEngine(problem)
    return SlotEngine(problem)


def _is_loose_with_long_events(problem: Problem) -> bool:
    """The general engine anneals long events better, unless rooms are nearly full."""
    week, periods = problem.week, sum(event.length for event in problem.events)
    room_periods = len(problem.rooms) * (week.slots - len(week.closed))
    is_held = (
        len(week.days) <= MAX_DAYS and week.slots * len(problem.events) <= LIMITS["possible times"]
    )
    return is_held and len(problem.events) < periods <= LOOSE * room_periods


def run_solving(
    solving: Solving, method: Callable[[Solving], None], replanning: AnyReplanning | None = None
) -> Result:
    """Run a method to its end, or to Ctrl-C."""
    known = Impossibility()
    try:
        known = prove(solving.problem, _slot_core(solving), QUICK)
        solving.floor = max(solving.floor, known.floor)
        if method is phases.run and len(solving.problem.events) <= FEW_EVENTS:
            known = _prove_early(solving, known)
        method(solving)
        if not (solving.placed_all or solving.stopped):
            best = solving.engine.timetable(solving.best.places)
            known = prove_after_search(best, _slot_core(solving), known, solving.config.seconds)
        return _finish(solving, known, replanning, rooms.WORK)
    except KeyboardInterrupt:
        solving.stopped = "interrupt"
        raise Interrupted(_finish(solving, known, replanning, rooms.HURRIED)) from None


def _prove_early(solving: Solving, known: Impossibility) -> Impossibility:
    """Place briefly. If that fails, a proof saves the rest of the time for the soft cost."""
    phases.place(solving, EARLY_SHARE)
    solving.start = solving.best.places
    if not (solving.placed_all or solving.stopped):
        known = prove_after_search(solving.engine.timetable(solving.start), None, known, 0)
        solving.floor = max(solving.floor, known.floor)
    return known


def _slot_core(solving: Solving) -> _core.Problem | None:
    return None if solving.engine.is_general else solving.core


def _finish(
    solving: Solving, known: Impossibility, replanning: AnyReplanning | None, room_work: int
) -> Result:
    """Choose the rooms, and say what is left out and what has changed."""
    problem, best = solving.problem, solving.best
    # With nothing placed, Ctrl-C may have come before the core was ready.
    has_core = best.unplaced < len(problem.events) or solving.stopped != "interrupt"
    if has_core and not solving.engine.is_general:
        old = replanning.old if isinstance(replanning, Replanning) else None
        places, soft = rooms.choose(problem, solving.core, best.places, old, room_work), best.soft
        if solving.penalty and soft is not None:
            soft += solving.penalty(places) - solving.penalty(best.places)
        solving.best = best._replace(places=places, soft=soft)
    elif solving.engine.is_general and not (replanning or solving.stopped == "interrupt"):
        phases.polish(solving)
    result = replace(solving.result(), proofs=known.proofs, least_unplaced=known.floor)
    if has_core and result.unplaced:
        seconds = 0 if solving.stopped else solving.config.seconds
        result = replace(result, left_out=left_out(result.timetable, known, seconds))
    if replanning:
        result = replace(result, changes=replanning.changes(result.timetable, result.counts))
    return result


def _earlier(keep: Timetable | Earlier, config: Config, start: Timetable | None) -> Earlier:
    if not isinstance(keep, Timetable | Earlier):
        raise InputError(f"keep must be a Timetable, or what read_earlier gives, not {keep!r}")
    if start is not None:
        raise InputError("give start or keep, not both: re-planning starts from what it keeps")
    if config.method != "default":
        raise InputError(f"keep has a search of its own, so cannot use method {config.method!r}")
    return Earlier.of(keep) if isinstance(keep, Timetable) else keep


def _start_for(problem: Problem, start: Timetable | None) -> Timetable | None:
    """The start as a timetable of `problem`, which may be a changed copy of its own."""
    if start is None:
        return None
    require_kind(start, Timetable, "start")
    if start.problem is problem:
        return start
    old = start.problem
    if (old.event_index, old.room_index, old.week.periods) != (
        problem.event_index,
        problem.room_index,
        problem.week.periods,
    ):
        raise InputError("start is a timetable of other events, rooms or days than this problem's")
    return restated(start, problem)
