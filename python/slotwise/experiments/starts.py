"""Multi-start: independent seeded solves, of which the best wins."""

import logging
import time
from dataclasses import replace
from functools import partial

from slotwise.experiments.cluster import Deserted
from slotwise.experiments.pool import Stop, Where, open_pool
from slotwise.model import Problem, Timetable
from slotwise.model.fields import require_kind, whole
from slotwise.solver import Config, Interrupted, Progress, Result, solve
from slotwise.solver.solving import OnProgress

MAX_STARTS = 100_000


def multi_start(
    problem: Problem,
    config: Config | None = None,
    executor: Where = None,
    starts: int | None = None,
    *,
    start: Timetable | None = None,
    progress: OnProgress | None = None,
) -> Result:
    """Solve with seeds `config.seed`, `config.seed + 1` and so on, and return the best result.

    Each start has the whole of `config`'s budget, and one worker unless it says otherwise. Ties
    go to the lower seed, so under a step budget the result is the same wherever it runs. A start
    that fails is logged and left out; if all fail, the first one's error is raised.

    Args:
        problem: What to solve.
        config: How. By default, `Config()`.
        executor: An executor, a Dask client or a scheduler's address. By default, local cores.
        starts: By default, as many as the cluster or this machine runs at once.
        start: A timetable that every solve begins from.
        progress: Given the best so far as each start ends. Returning True stops the rest.

    Raises:
        Interrupted: On Ctrl-C, with the best that any start had reached.
    """
    config = Config() if config is None else config
    require_kind(problem, Problem, "problem")
    require_kind(config, Config, "config")
    config = replace(config, workers=config.workers or 1)
    if starts is not None:
        whole(starts, "starts", 1, MAX_STARTS)
    contest = _Contest(config, progress)
    try:
        with open_pool(executor, threads=config.workers or 1) as pool:
            seeds = range(config.seed, config.seed + (starts or pool.size))
            pool.run(partial(_start, problem, config, start), seeds, contest.enter)
    except KeyboardInterrupt:
        if contest.best is None:
            raise
        raise Interrupted(replace(contest.best, stopped="interrupt")) from None
    except Deserted as loss:
        if contest.best is None:
            raise
        logging.getLogger("slotwise").warning("Some starts were not made: %s", loss)
    if contest.best is None:
        raise contest.errors[min(contest.errors)]
    for seed, error in sorted(contest.errors.items()):
        logging.getLogger("slotwise").warning("The start with seed %d failed: %s", seed, error)
    return contest.best


def solve_until(
    stop: Stop, problem: Problem, config: Config, start: Timetable | None = None
) -> Result:
    """Solve on a worker, returning early with the best so far if asked to."""
    try:
        return solve(problem, config, start=start, progress=lambda _: stop.is_set())
    except Interrupted as interrupt:  # a worker process shares the terminal's Ctrl-C
        return interrupt.result


def _start(
    problem: Problem, config: Config, start: Timetable | None, seed: int, stop: Stop
) -> Result:
    return solve_until(stop, problem, replace(config, seed=seed), start)


class _Contest:
    """The best result so far, and whether any start still to come could displace it."""

    def __init__(self, config: Config, progress: OnProgress | None) -> None:
        self.config, self.progress = config, progress
        self.began, self.steps = time.monotonic(), 0
        self.best: Result | None = None
        self.errors: dict[int, Exception] = {}
        self.seen: set[int] = set()

    def enter(self, seed: int, outcome: Result | Exception) -> bool:
        self.seen.add(seed)
        if isinstance(outcome, Exception):
            self.errors[seed] = outcome
            return self._settled()
        best = self.best = min(self.best or outcome, outcome, key=self._standing)
        self.steps += outcome.steps
        seconds, phase = time.monotonic() - self.began, f"start {len(self.seen)}"
        score = best.unplaced, best.distance, best.soft
        state = Progress(
            seconds, phase, self.steps, *score, lambda: best.timetable, best.unenrolled
        )
        return bool(self.progress and self.progress(state)) or self._settled()

    def _standing(self, result: Result) -> tuple[int, ...]:
        soft = 0 if self.config.feasible_only else result.soft
        return result.unplaced, result.distance, result.unenrolled, soft, result.seed

    def _settled(self) -> bool:
        if self.best is None or any(self._standing(self.best)[:-1]):
            return False
        # Under a step budget, a lower seed that ties must get its chance to.
        lower = range(self.config.seed, self.best.seed)
        return self.config.steps is None or self.seen.issuperset(lower)
