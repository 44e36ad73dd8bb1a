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
from slotwise.solver.session import OnProgress, Session

RUNNERS: dict[str, Callable[[Session], None]] = {"default": default.run, **methods.RUNNERS}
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
    return run_session(Session(engine, config, None, progress), replanning.run, replanning)


def run_method(
    problem: Problem, config: Config, start: Timetable | None, progress: OnProgress | None
) -> Result:
    """Run the configured method on the engine that suits it and the problem."""
    # A step of the general engine takes far longer, so a step budget stays with the other.
    engine = _engine_for(
        problem, config, may_choose=not config.feasible_only and config.steps is None
    )
    session = Session(engine, config, _start_for(engine.problem, start), progress)
    return run_session(session, phases.run if engine.is_general else RUNNERS[config.method])


def find_complete(problem: Problem, config: Config, start: Timetable | None) -> Timetable | None:
    """A complete timetable by the default method, with no time spent on why there is none."""
    engine, config = _engine_for(problem, config), replace(config, feasible_only=True)
    session = Session(engine, config, _start_for(engine.problem, start), None)
    if engine.is_general:
        phases.place(session, 1.0)
    else:
        default.run(session)
    if session.best.unplaced:
        return None
    return _finish(session, Impossibility(), None, rooms.WORK).timetable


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


def run_session(
    session: Session, method: Callable[[Session], None], replanning: AnyReplanning | None = None
) -> Result:
    """Run a method to its end, or to Ctrl-C."""
    known = Impossibility()
    try:
        known = prove(session.problem, _slot_core(session), QUICK)
        session.floor = max(session.floor, known.floor)
        if method is phases.run and len(session.problem.events) <= FEW_EVENTS:
            known = _prove_early(session, known)
        method(session)
        if not (session.placed_all or session.stopped):
            best = session.engine.timetable(session.best.places)
            known = prove_after_search(best, _slot_core(session), known, session.config.seconds)
        return _finish(session, known, replanning, rooms.WORK)
    except KeyboardInterrupt:
        session.stopped = "interrupt"
        raise Interrupted(_finish(session, known, replanning, rooms.HURRIED)) from None


def _prove_early(session: Session, known: Impossibility) -> Impossibility:
    """Place briefly. If that fails, a proof saves the rest of the time for the soft cost."""
    phases.place(session, EARLY_SHARE)
    session.start = session.best.places
    if not (session.placed_all or session.stopped):
        known = prove_after_search(session.engine.timetable(session.start), None, known, 0)
        session.floor = max(session.floor, known.floor)
    return known


def _slot_core(session: Session) -> _core.Problem | None:
    return None if session.engine.is_general else session.core


def _finish(
    session: Session, known: Impossibility, replanning: AnyReplanning | None, room_work: int
) -> Result:
    """Choose the rooms, and say what is left out and what has changed."""
    problem, best = session.problem, session.best
    # With nothing placed, Ctrl-C may have come before the core was ready.
    has_core = best.unplaced < len(problem.events) or session.stopped != "interrupt"
    if has_core and not session.engine.is_general:
        old = replanning.old if isinstance(replanning, Replanning) else None
        places, soft = rooms.choose(problem, session.core, best.places, old, room_work), best.soft
        if session.penalty and soft is not None:
            soft += session.penalty(places) - session.penalty(best.places)
        session.best = best._replace(places=places, soft=soft)
    elif session.engine.is_general and not (replanning or session.stopped == "interrupt"):
        phases.polish(session)
    result = replace(session.result(), proofs=known.proofs, least_unplaced=known.floor)
    if has_core and result.unplaced:
        seconds = 0 if session.stopped else session.config.seconds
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
