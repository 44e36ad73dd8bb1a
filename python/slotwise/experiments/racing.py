"""F-Race, knowing nothing of timetables: who runs what next, and who falls.

A block is one instance with one seed, which every candidate still in the race runs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slotwise.errors import InputError
from slotwise.model.fields import whole

TESTS = ("friedman", "t-holm", "t-bonferroni")
MEASURES = ("soft", "seconds", "steps")
MAX_STAGES = 10_000


@dataclass(frozen=True)
class Rules:
    """How a race is run.

    Attributes:
        stages: The most stages.
        blocks_per_stage: By default one for each instance, as in the paper.
        first_test: Nobody falls before this many blocks.
        test: "friedman" (with Conover's comparisons, and Wilcoxon's test for the last two),
            "t-holm" or "t-bonferroni".
        alpha: The level of each stage's test.
        measure: What ranks feasible runs: "soft", "seconds" or "steps". By default the soft
            cost, but seconds if the candidates are `feasible_only`.
        seed: The seed of the first pass over the instances; each pass takes the next.
    """

    stages: int = 10
    blocks_per_stage: int | None = None
    first_test: int = 5
    test: str = "friedman"
    alpha: float = 0.05
    measure: str | None = None
    seed: int = 1

    def __post_init__(self) -> None:
        whole(self.stages, "stages", 1, MAX_STAGES)
        whole(self.first_test, "first_test", 2)
        whole(self.seed, "seed")
        if self.blocks_per_stage is not None:
            whole(self.blocks_per_stage, "blocks_per_stage", 1, 10_000)
        if self.test not in TESTS:
            raise InputError(f"test must be one of {', '.join(TESTS)}, not {self.test!r}")
        if self.measure not in (None, *MEASURES):
            raise InputError(f"measure must be one of {', '.join(MEASURES)}, not {self.measure!r}")
        if not isinstance(self.alpha, float) or not 0 < self.alpha < 1:
            raise InputError(f"alpha must lie between 0 and 1, not {self.alpha!r}")


class Outcome(NamedTuple):
    """A run, for ranking. `shortfall` is 0 if it is feasible and infinite if it failed."""

    cost: float
    shortfall: float = 0


class Standing(NamedTuple):
    """A candidate at the last stage that it ran. `mean` is over its feasible runs."""

    name: str
    joined: int
    fell: int | None
    runs: int
    feasible: int
    mean: float | None
    rank: float


class Stage(NamedTuple):
    """What a stage did. `alive` is best first, and `test` is empty if none was due."""

    number: int
    blocks: int
    runs: int
    joined: list[str]
    fell: list[str]
    alive: list[str]
    test: str
    p: float

    def __str__(self) -> str:
        test = f"{self.test} p = {self.p:.2g}" if self.test else "no test"
        joined = f"{len(self.joined)} joined, " if self.joined and self.number > 1 else ""
        return (
            f"stage {self.number}: {self.blocks} blocks, {self.runs:,} runs so far; {test}; "
            f"{joined}{len(self.fell)} fell, {len(self.alive)} left; leader: {self.alive[0]}"
        )


Evaluate = Callable[[list[tuple[str, int]]], Sequence[Outcome]]
"""The outcome of each (candidate, block)."""


class Field:
    """The candidates of a race, by name, and how each has done."""

    def __init__(self, rules: Rules, blocks_per_stage: int) -> None:
        self.rules = rules
        self.blocks_per_stage = blocks_per_stage
        self.stages: list[Stage] = []
        self.joins: dict[str, int] = {}
        self._outcomes: dict[str, list[Outcome]] = {}
        self._standings: dict[str, Standing] = {}

    def enter(self, name: str, joins: int = 1) -> None:
        """Add a candidate, at stage `joins` or the next one, whichever is later."""
        if name in self.joins:
            raise InputError(f"another candidate is named {name!r}")
        self.joins[name] = max(joins, len(self.stages) + 1)

    @property
    def survivors(self) -> list[str]:
        """Those still in the race, best first."""
        return list(self.stages[-1].alive) if self.stages else []

    @property
    def over(self) -> bool:
        """Whether nobody waits to join, and one is left or the stages are used up."""
        if any(stage > len(self.stages) for stage in self.joins.values()):
            return False
        return len(self.survivors) < 2 or len(self.stages) >= self.rules.stages

    @property
    def runs(self) -> int:
        """The runs made so far."""
        return sum(map(len, self._outcomes.values()))

    @property
    def brute_force(self) -> int:
        """The runs needed to test every candidate as thoroughly as the survivors."""
        return len(self._outcomes) * len(self.stages) * self.blocks_per_stage

    def standings(self) -> list[Standing]:
        """The survivors, best first, and then the others from the last to fall."""
        fallen = [name for stage in reversed(self.stages) for name in stage.fell]
        return [self._standings[name] for name in self.survivors + fallen]

    def duel(self, instances: int) -> tuple[int, int]:
        """On how many instances the leader's best run beats the runner-up's, and loses to it.

        Block `b` is of instance `b % instances`. Only blocks that both ran count.
        """
        first, second = (self._outcomes[standing.name] for standing in self.standings()[:2])
        costs = comparable([first[: len(second)], second])
        bests = [costs[at::instances].min(axis=0) for at in range(min(instances, len(costs)))]
        return sum(int(a < b) for a, b in bests), sum(int(a > b) for a, b in bests)

    def advance(self, evaluate: Evaluate) -> Stage:
        """Run a stage. Newcomers first run every block that they missed."""
        from slotwise.experiments import statistics  # SciPy is slow to load

        number = len(self.stages) + 1
        blocks = number * self.blocks_per_stage
        joined = [name for name, stage in self.joins.items() if stage == number]
        names = self.survivors + joined
        if not names:
            raise InputError("no candidate is in the race at its first stage")
        due = [
            (name, block)
            for block in range(blocks)
            for name in names
            if block >= len(self._outcomes.get(name, ()))
        ]
        for (name, _), outcome in zip(due, evaluate(due), strict=True):
            self._outcomes.setdefault(name, []).append(outcome)

        costs = comparable([self._outcomes[name] for name in names])
        if len(names) > 1 and blocks >= self.rules.first_test:
            test, p, order, worse = statistics.judge(costs, self.rules.test, self.rules.alpha)
        else:
            test, p, order, worse = "", 1.0, statistics.by_rank(costs), []
        fell = [names[column] for column in worse]
        for name, rank in zip(names, statistics.mean_ranks(costs).tolist(), strict=True):
            feasible = [cost for cost, shortfall in self._outcomes[name] if not shortfall]
            mean = sum(feasible) / len(feasible) if feasible else None
            fall = number if name in fell else None
            self._standings[name] = Standing(
                name, self.joins[name], fall, blocks, len(feasible), mean, rank
            )
        alive = [names[column] for column in order if column not in worse]
        self.stages.append(Stage(number, blocks, self.runs, joined, fell, alive, test, p))
        return self.stages[-1]


def comparable(outcomes: Sequence[Sequence[Outcome]]) -> NDArray[np.float64]:
    """Blocks by candidates, with each infeasible run costing more than twice any feasible one.

    So it ranks last in its block, and its gap outranks any between two feasible runs.
    """
    costs = np.array([[outcome.cost for outcome in each] for each in outcomes], float).T
    shortfalls = np.array([[outcome.shortfall for outcome in each] for each in outcomes], float).T
    short = shortfalls > 0
    ceiling = 2 * np.abs(costs[~short]).max(initial=0) + 1
    levels, level = np.unique(shortfalls[short], return_inverse=True)
    costs[short] = ceiling * (1 + level / max(len(levels), 1))
    return costs
