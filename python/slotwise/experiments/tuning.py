"""A race between configurations of the solver."""

import random
from collections.abc import Callable, Mapping
from functools import partial
from math import inf

from slotwise.errors import InputError
from slotwise.experiments.benchmark import OnRun, run_trials, setup_of, trial
from slotwise.experiments.instances import Sources, load
from slotwise.experiments.layout import Table
from slotwise.experiments.pool import Pool, Where, open_pool
from slotwise.experiments.racing import Field, Outcome, Rules, Stage
from slotwise.experiments.runs import Run, Setup
from slotwise.experiments.store import Store
from slotwise.files import AnyPath
from slotwise.solver import Config
from slotwise.wording import counted


class Race(Field):
    """F-Race over named configurations. Call `run`, or `step` to `add` others between stages.

    Args:
        instances: Problems, files, or folders of `.tim`, `.xml` or `.fet` problems.
        candidates: Configurations by name.
        rules: How the race is run. By default, `Rules()`.
        results: The file that runs are added to. A race that is started again replays its
            stages from it.
        executor: An executor, a Dask client or a scheduler's address. By default, local cores.
        jobs: How many local runs are made at once.
        on_run: Given each new run, how many of its stage's are recorded, and how many it has.

    Attributes:
        configs: The candidates, by name.
        twins: Candidates left out for being the same as another, and that other.
        stages: What each stage did.
    """

    def __init__(
        self,
        instances: Sources,
        candidates: Mapping[str, Config] | None = None,
        rules: Rules | None = None,
        *,
        results: AnyPath | None = None,
        executor: Where = None,
        jobs: int | None = None,
        on_run: OnRun | None = None,
    ) -> None:
        rules = rules or Rules()
        self._store = Store(results)
        self.instances = load(instances)
        # A stage shorter than the list must not meet one set of instances only.
        random.Random(rules.seed).shuffle(self.instances)
        super().__init__(rules, rules.blocks_per_stage or len(self.instances))
        self.configs: dict[str, Config] = {}
        self.twins: dict[str, str] = {}
        self._setups: dict[str, Setup] = {}
        self._names: dict[str, str] = {}
        self._open = partial(open_pool, executor, jobs)
        self._on_run = on_run
        for name, config in (candidates or {}).items():
            self.add(name, config)

    def add(self, name: str, config: Config, joins: int = 1) -> None:
        """Enter a candidate at stage `joins` or the next. It catches up before it is judged.

        Args:
            name: What tables call it.
            config: Its configuration.
            joins: The stage at which it enters.
        """
        setup = setup_of(name, config)
        if setup.id in self._names:
            self.twins[name] = self._names[setup.id]
            return
        if config.feasible_only != next(iter(self.configs.values()), config).feasible_only:
            raise InputError(f"candidate {name!r}: all or none must be feasible_only")
        self.enter(name, joins)
        self.configs[name], self._setups[name], self._names[setup.id] = config, setup, name

    def step(self) -> Stage:
        """Run one stage."""
        with self._open(self._threads()) as pool:
            return self.advance(partial(self._evaluate, pool))

    def run(self, on_stage: Callable[[Stage], object] | None = None) -> "Race":
        """Run stages until the race is `over`. `on_stage` is given each as it ends."""
        with self._open(self._threads()) as pool:
            while not self.over:
                stage = self.advance(partial(self._evaluate, pool))
                if on_stage:
                    on_stage(stage)
        return self

    @property
    def measure(self) -> str:
        """What ranks feasible runs."""
        timed = any(config.feasible_only for config in self.configs.values())
        return self.rules.measure or ("seconds" if timed else "soft")

    @property
    def winner(self) -> Config:
        """The configuration of the best survivor."""
        if not self.stages:
            raise InputError("the race has not run a stage yet")
        return self.configs[self.survivors[0]]

    def table(self) -> Table:
        """A row per candidate, best first. A rank is among those in its last stage."""
        return Table(
            {
                "candidate": standing.name,
                "joined": standing.joined,
                "fell": standing.fell,
                "runs": standing.runs,
                "feasible": standing.feasible,
                f"mean {self.measure}": standing.mean,
                "mean rank": standing.rank,
            }
            for standing in self.standings()
        )

    def conclusion(self) -> str:
        """Who won, how clearly, and the runs saved."""
        if not self.stages:
            return "The race has not run a stage yet."
        best, *others = self.survivors
        verdict = (
            f"; no test told it from the {counted(len(others), 'other survivor')}" if others else ""
        )
        saved = self.brute_force - self.runs
        return (
            f"Winner: {best}{verdict}.\n{self._duel()}{self.runs:,} runs where brute force takes "
            f"{self.brute_force:,}: {saved:,} saved ({saved / self.brute_force:.0%})."
        )

    def __str__(self) -> str:
        return f"{self.table()}\n\n{self.conclusion()}".lstrip()

    def _duel(self) -> str:
        """The paper's last test, in the competition's terms. It drops nobody."""
        from slotwise.experiments.statistics import binomial  # SciPy is slow to load

        if len(standings := self.standings()) < 2:
            return ""
        wins, losses = self.duel(len(self.instances))
        return (
            f"By best run, it beats {standings[1].name} on {counted(wins, 'instance')} and loses "
            f"on {losses:,} (exact binomial p = {binomial(wins, losses):.2g}).\n"
        )

    def _threads(self) -> int:
        return max((config.workers or 1 for config in self.configs.values()), default=1)

    def _evaluate(self, pool: Pool, due: list[tuple[str, int]]) -> list[Outcome]:
        trials = []
        for name, block in due:
            passes, index = divmod(block, len(self.instances))
            instance, seed = self.instances[index], self.rules.seed + passes
            trials.append(trial(self._setups[name], self.configs[name], instance, seed))
        runs = run_trials(trials, pool, self._store, on_run=self._on_run)
        if not self.stages and runs and all(run.error for run in runs):
            raise InputError(f"every run of the first stage failed, such as {runs[0]}")
        return [_outcome(run, self.measure) for run in runs]


def _outcome(run: Run, measure: str) -> Outcome:
    if run.error:
        return Outcome(0, inf)
    if run.feasible:
        return Outcome(getattr(run, measure))
    if run.setup.measure == "unplaced":
        return Outcome(0, run.missing)
    return Outcome(0, run.distance + run.missing / (run.missing + 1))  # events break ties
