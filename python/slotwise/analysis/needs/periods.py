"""The fewest periods: first with days that end together, then with each day on its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from slotwise.analysis.needs.answers import Answer
from slotwise.analysis.needs.days import Days, Shape
from slotwise.analysis.needs.trials import PROBE_SHARE, Trials, carried_over
from slotwise.analysis.tightest import tightest
from slotwise.checker import check
from slotwise.model import Problem, Timetable
from slotwise.model.groups import groups_as_sections
from slotwise.solver.proofs import Proof
from slotwise.solver.proofs.grid import busiest_grid

# Of the time left, at most, for each stage but the last.
STAGE_SHARE = 0.5
# Shapes, whole or in part, to put to the proofs.
MAX_SHAPES = 300


def add(problem: Problem, trials: Trials, proofs: Sequence[Proof]) -> Iterator[Answer]:
    """Ever better answers for a problem with no known timetable, and any `proofs` of that."""
    search = _Search(Days(problem, adding=True), trials, None)
    search.bound += bool(proofs)
    return search.answers()


def spare(timetable: Timetable, trials: Trials) -> Iterator[Answer]:
    """Ever better answers for a feasible problem."""
    return _Search(Days(timetable.problem, adding=False), trials, timetable).answers()


class _Search:
    def __init__(self, days: Days, trials: Trials, known: Timetable | None) -> None:
        self.days, self.trials, self.known = days, trials, known
        self.shape, self.bound = days.even(days.most), days.fixed
        self.shapes_left = MAX_SHAPES

    @property
    def ceiling(self) -> int:
        """The most periods that would be an improvement."""
        return self.days.fixed + sum(self.shape) - (self.known is not None)

    def answers(self) -> Iterator[Answer]:
        days = self.days
        if self.known:
            self._take(self.shape, self.known)

        def even(total: int) -> Problem:
            return days.shaped(days.even(total))

        least, proofs = self.trials.part(STAGE_SHARE).bound(even, days.fixed, self.ceiling)
        if least > days.most:
            yield Answer("period", days.have, None, proofs=proofs)
            return
        self.bound = max([self.bound, *self._counted(proofs)])
        yield self._answer()
        # If even days cannot meet the bound, uneven ones may, and need some of the time.
        trials = self.trials.part(STAGE_SHARE if least > self.bound else 1)
        for total, found in trials.descend(even, max(least, self.bound), self.ceiling, self.known):
            self._take(days.even(total), found)
            yield self._answer()
        if self.known:
            yield from self._trim_each_day()
            yield from self._try_every_shape()

    def _counted(self, proofs: Sequence[Proof]) -> Iterator[int]:
        """Bounds for any shape: a period gives each person and each room one period, no more."""
        problem = groups_as_sections(self.days.problem)
        if self.days.adding and problem.week.bells:
            # Between other bells, so many minutes may fill fewer periods.
            events = [replace(e, minutes=1) if e.minutes else e for e in problem.events]
            problem = replace(problem, events=events)
        grid = busiest_grid(problem)
        for what, loads in tightest(grid).items():
            for load in loads if what != "courses" else ():
                have, free = (self.days.have, load.available) if self.days.adding else (0, 0)
                yield have - (free - load.needed) // max(len(load.names), 1)
        lengths = np.bincount(grid.event, grid.arrays.lengths, len(problem.events))
        for proof in proofs:
            if proof.kind in ("student", "teacher", "clique", "rooms"):
                needed = int(sum(lengths[problem.event_index[name]] for name in proof.events))
                yield -(-needed // (len(proof.rooms) if proof.kind == "rooms" else 1))

    def _trim_each_day(self) -> Iterator[Answer]:
        for day in reversed(range(len(self.shape))):
            while self.shape[day] and self.ceiling >= self.bound and self.trials.left:
                shorter = (*self.shape[:day], self.shape[day] - 1, *self.shape[day + 1 :])
                if self.trials.refute(self.days.shaped(shorter)) or not self._finds(shorter):
                    break
                yield self._answer()

    def _try_every_shape(self) -> Iterator[Answer]:
        """One period fewer, in every way. If all ways are refuted, so are all smaller shapes."""
        while self.ceiling >= self.bound:
            refuted = True
            for shape in self._unrefuted((), self.ceiling - self.days.fixed):
                refuted = False
                if shape is None:
                    return
                if self._finds(shape):
                    break
            else:
                if not refuted:
                    return
                self.bound = self.ceiling + 1
            yield self._answer()

    def _unrefuted(self, first: Shape, left: int) -> Iterator[Shape | None]:
        """Shapes that begin with `first` and have `left` periods more; None once cut short."""
        rest = [min(len(periods), left) for periods in self.days.optional[len(first) :]]
        if sum(rest) < left:
            return
        self.shapes_left -= 1
        if self.shapes_left < 0 or not self.trials.left:
            yield None
        elif self.trials.refute(self.days.shaped((*first, *rest))):
            return
        elif sum(rest) == left or len(rest) == 1:
            yield (*first, *rest)
        else:
            # Shapes near the best so far are the likeliest.
            for count in sorted(range(rest[0] + 1), key=lambda n: abs(n - self.shape[len(first)])):
                yield from self._unrefuted((*first, count), left - count)

    def _finds(self, shape: Shape) -> bool:
        if found := self.trials.find(self.days.shaped(shape), PROBE_SHARE, self.known):
            self._take(shape, found)
        return found is not None

    def _take(self, shape: Shape, timetable: Timetable) -> None:
        """Keep a timetable if it is the best, less the periods that it leaves idle as days end."""
        used = self.days.used(timetable)
        if used != shape:
            trimmed = carried_over(timetable, self.days.shaped(used))
            if check(trimmed).feasible:
                shape, timetable = used, trimmed
        if self.known is None or sum(shape) <= sum(self.shape):
            self.shape, self.known = shape, timetable

    def _answer(self) -> Answer:
        days = self.days
        answer = Answer("period", days.have, self.bound)
        if self.known is None:
            return answer
        answer = replace(answer, best=days.fixed + sum(self.shape), timetable=self.known)
        week = self.known.problem.week
        names = [week.label(day * week.periods + at) for day, at in days.changed(self.shape)]
        return replace(answer, add=names) if days.adding else replace(answer, spare=names)
