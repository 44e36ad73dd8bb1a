"""One solve: its clock, its budget, its threads and its best timetable, from phase to phase."""

import math
import os
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise import _core
from slotwise.checker import Report, check
from slotwise.errors import InputError
from slotwise.model import Problem, Timetable
from slotwise.solver.config import Config
from slotwise.solver.result import Progress, Result, TracePoint

Places = tuple[NDArray[np.int32], NDArray[np.int32]]
OnProgress = Callable[[Progress], bool | None]

POLL_SECONDS = 0.05
PROGRESS_SECONDS = 0.1
# The search ends early enough for the rooms to be chosen and the result rescored within the time
# limit, but gives up no more than this share of it.
FINISHING_SHARE = 0.1


class Found(NamedTuple):
    """A valid timetable with the figures that a search claims for it, any penalty in `soft`."""

    unplaced: int
    distance: int
    soft: int | None
    places: Places

    @property
    def rank(self) -> tuple[int, int, float]:
        """Lower is better."""
        return self.unplaced, self.distance, math.inf if self.soft is None else self.soft


class Session:
    """A method calls `phase` for each of its searches; the session keeps the best of them all.

    Attributes:
        start: Where the first phase begins. It may break rules; the searches drop what does.
        floor: The fewest unplaced events that any timetable can have, as far as is proved.
        penalty: What the method adds to a timetable's soft cost, if anything; see `Found.soft`.
    """

    def __init__(
        self, problem: Problem, config: Config, start: Timetable | None, progress: OnProgress | None
    ) -> None:
        self._began = self._reported = time.monotonic()
        self.problem, self.config, self._progress = problem, config, progress
        self._kernel = chosen_kernel()
        self._deadline = search_seconds(problem, config.seconds)
        empty = Timetable.empty(problem)
        start = start or empty
        self.start: Places = start.slots, start.rooms
        self.best = self._scored((empty.slots, empty.rooms))
        if start is not empty and check(start).valid:
            self.best = self._scored(self.start)
        self.floor = 0
        self.penalty: Callable[[Places], int] | None = None
        self.stopped: str | None = None
        self._steps_left, self._steps, self._phase_count = config.steps, 0, 0
        self._phases: dict[str, float] = {}
        self._trace: list[TracePoint] = []
        self._counts: Counter[str] = Counter()

    @cached_property
    def core(self) -> _core.Problem:
        """The problem as the searches take it."""
        began = time.monotonic()
        arrays = self.problem.arrays
        try:
            core = _core.Problem(arrays)
        except ValueError as error:
            raise InputError(str(error)) from None
        self.floor = max(self.floor, core.unplaceable)
        self._phases["preparing"] = time.monotonic() - began
        return core

    @property
    def placed_all(self) -> bool:
        """Whether the best timetable holds every event that any can."""
        return self.best.unplaced <= self.floor

    @property
    def is_over(self) -> bool:
        """Whether another phase could do nothing."""
        return self._reason() is not None

    @property
    def spent(self) -> float:
        """The share of the budget that is used up. A step budget takes precedence."""
        if self._steps_left is not None:
            return 1 - self._steps_left / self.config.steps if self.config.steps else 1.0
        return min(self._elapsed() / self._deadline, 1.0) if self._deadline else 1.0

    def phase(
        self,
        name: str,
        search: Callable[[_core.Problem, _core.Worker], None],
        *,
        share: float = 1.0,
        until_placed: bool = False,
    ) -> Found | None:
        """Run `search` on every worker for a `share` of what is left, and return their best.

        The phase ends early at cost 0, or with `until_placed` at the first complete timetable.
        """
        core, began = self.core, self._elapsed()
        if self.stopped:
            return None
        limit, left = self._deadline, self._steps_left
        steps = None if left is None else min(left, math.ceil(share * left))
        run = _core.Run(
            seconds=None if limit is None else share * max(limit - began, 0),
            steps=steps,
            unplaced=self.floor,
            soft=None if until_placed or self.config.feasible_only else 0,
        )
        workers = self._workers(run)
        with ThreadPoolExecutor(len(workers), "slotwise") as pool:
            try:
                jobs = [pool.submit(search, core, worker) for worker in workers]
                while (state := wait(jobs, POLL_SECONDS, FIRST_EXCEPTION)).not_done:
                    for job in state.done:
                        job.result()
                    self._report(name, run)
                for job in jobs:
                    job.result()
            finally:
                run.stop()
                found = self._absorb(name, run, began, steps, until_placed)
        self._report(name, None)
        return found

    def result(self) -> Result:
        """The best timetable, rescored by the checker."""
        timetable, report = self._verified(self.best)
        seconds = self._elapsed()
        return Result(
            timetable=timetable,
            report=report,
            config=self.config,
            seconds=seconds,
            steps=self._steps,
            stopped=self._reason() or "finished",
            phases=self._phases,
            trace=(*self._trace, TracePoint(seconds, report.unplaced, report.soft)),
            counts=dict(self._counts),
        )

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _reason(self) -> str | None:
        if self.stopped:
            return self.stopped
        if self.placed_all and (self.config.feasible_only or self.best.soft == 0):
            if self.best.unplaced:
                return "lower bound"
            return "feasible" if self.config.feasible_only else "cost 0"
        if self._steps_left == 0:
            return "step budget"
        if self._deadline is not None and self._elapsed() >= self._deadline:
            return "time limit"
        return None

    def _workers(self, run: _core.Run) -> list[_core.Worker]:
        self._phase_count += 1
        # Odd multipliers keep the seeds of all phases and workers apart.
        first = self.config.seed * 0x9E3779B97F4A7C15 + self._phase_count * 0xD1B54A32D192ED03
        return [
            _core.Worker(run, number, (first + number) % 2**64, self._kernel)
            for number in range(self.config.threads)
        ]

    def _absorb(
        self, name: str, run: _core.Run, began: float, granted: int | None, until_placed: bool
    ) -> Found | None:
        self._phases[name] = self._phases.get(name, 0.0) + self._elapsed() - began
        self._steps += run.steps()
        self._counts.update(run.counts())
        for seconds, (unplaced, distance, soft) in run.trace():
            if Found(unplaced, distance, soft, self.start).rank < self.best.rank:
                self._trace.append(
                    TracePoint(began + seconds, unplaced, None if self.penalty else soft)
                )
        best = run.best()
        if best is None:
            return None
        (unplaced, distance, soft), places, step = best
        found = Found(unplaced, distance, soft, places)
        if self._steps_left is not None and granted is not None:
            # Past a goal, only the winner's count is the same on every run.
            won = until_placed and unplaced <= self.floor
            self._steps_left -= (
                step if won else min(granted, -(-run.steps() // self.config.threads))
            )
        if found.rank < self.best.rank:
            self.best = found
        return found

    def _report(self, name: str, run: _core.Run | None) -> None:
        now = time.monotonic()
        if (
            self._progress is None
            or self.stopped
            or (run and now - self._reported < PROGRESS_SECONDS)
        ):
            return
        self._reported, found = now, self.best
        if run and (best := run.best()):
            found = min(found, Found(*best[0], best[1]), key=lambda each: each.rank)
        steps = self._steps + (run.steps() if run else 0)
        fetch = partial(lambda kept: self._verified(kept)[0], found)
        if self._progress(Progress(self._elapsed(), name, steps, *self._figures(found), fetch)):
            self.stopped = self._reason() or "callback"
            if run:
                run.stop()

    def _figures(self, found: Found) -> tuple[int, int, int | None]:
        if found.soft is None or self.penalty is None:
            return found[:3]
        return found.unplaced, found.distance, found.soft - self.penalty(found.places)

    def _scored(self, places: Places) -> Found:
        report = check(Timetable(self.problem, *places))
        return Found(report.unplaced, report.distance, report.soft, places)

    def _verified(self, found: Found) -> tuple[Timetable, Report]:
        timetable = Timetable(self.problem, *found.places)
        report = check(timetable)
        soft, claim = None if found.soft is None else report.soft, self._figures(found)
        if not report.valid or (report.unplaced, report.distance, soft) != claim:
            raise RuntimeError(f"a fault in slotwise: the search claims {claim}, but {report}")
        return timetable, report


def search_seconds(problem: Problem, limit: float | None) -> float | None:
    """The time limit, less what finishing should take. The rates were measured on a Zen 3."""
    if limit is None:
        return None
    choosing_rooms = min(1e-7 * len(problem.events) * len(problem.rooms), 0.5)
    rescoring = 1.5e-7 * sum(len(event.students) for event in problem.events)
    return limit - min(choosing_rooms + rescoring, FINISHING_SHARE * limit)


def chosen_kernel() -> str:
    """The widest kernel that this processor supports, or the one named by `SLOTWISE_KERNEL`."""
    supported = _core.kernels()
    name = os.environ.get("SLOTWISE_KERNEL", "").strip().lower() or supported[0]
    if name == "avx512":  # The first release had this kernel. All give the same results.
        name = supported[0]
    if name not in supported:
        raise InputError(f"SLOTWISE_KERNEL is {name!r}; this processor has {', '.join(supported)}")
    return name
