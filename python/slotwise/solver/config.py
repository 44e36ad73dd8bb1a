"""How to solve: the method, its limits and its parameters."""

import os
from dataclasses import dataclass, field
from typing import Literal, Self, get_args

from slotwise.errors import InputError
from slotwise.solver.parameters import Parameters, bounded
from slotwise.solver.published.settings import (
    CompetitionHybrid,
    HybridAnnealing,
    IterativeImprovement,
    KempeInsertion,
)

Method = Literal[
    "default", "kempe-insertion", "hybrid-annealing", "iterative-improvement", "competition-hybrid"
]
METHODS: tuple[str, ...] = get_args(Method)

DEFAULT_TIME_LIMIT = 10.0
MAX_WORKERS = 1024
MAX_STABILITY = 1_000_000_000


@dataclass(frozen=True, kw_only=True)
class Placing(Parameters):
    """The search for a complete timetable.

    Attributes:
        hot, cold: The range of temperatures that it sweeps, in mean prices of an event.
    """

    hot: float = bounded(0.5, 0.001, 10)
    cold: float = bounded(0.2, 0.001, 10)


@dataclass(frozen=True, kw_only=True)
class Annealing(Parameters):
    """The search for a low soft cost.

    Attributes:
        hot, warm: The temperatures between which most of a round is spent, as shares of what is
            at stake in an average event: about its students times the weights.
        cold: The last temperature, as a share of the smallest weight.
        waiting: The share of the events that wait outside the timetable as a round begins.
            With 0, none ever leaves.
        attraction: The weight of kinship at its highest, in mid-round, in temperatures.
    """

    hot: float = bounded(0.095, 0.001, 10)
    warm: float = bounded(0.038, 0.001, 10)
    cold: float = bounded(0.17, 0.001, 10)
    waiting: float = bounded(0.1, 0, 0.5)
    attraction: float = bounded(0.6, 0, 10)


@dataclass(frozen=True, kw_only=True)
class Config(Parameters):
    """Everything that decides a solve, but for the problem and a starting timetable.

    Attributes:
        method: The default, or one of the four published methods.
        seed: Of the random numbers.
        time_limit: Seconds. By default 10, or no limit if `steps` is given.
        steps: Each worker's budget of steps. It makes a run repeatable.
        workers: Threads. By default, the CPUs that this process may use.
        feasible_only: Stop at the first complete timetable, whatever its soft cost.
        kinship: Whether the slot engine draws kin into the same slots, in placing and annealing.
        stability: With `keep`, the soft cost that moving one event is worth. By default, no
            saving is worth a move.
        placing, annealing: The slot engine's settings. The general engine has none.
        kempe_insertion, hybrid_annealing, iterative_improvement, competition_hybrid: Each
            published method's settings.
    """

    method: Method = "default"
    time_limit: float | None = None
    steps: int | None = None
    seed: int = 1
    workers: int | None = bounded(None, 1, MAX_WORKERS)
    feasible_only: bool = False
    kinship: bool = True
    stability: int | None = bounded(None, 0, MAX_STABILITY)
    placing: Placing = field(default_factory=Placing)
    annealing: Annealing = field(default_factory=Annealing)
    kempe_insertion: KempeInsertion = field(default_factory=KempeInsertion)
    hybrid_annealing: HybridAnnealing = field(default_factory=HybridAnnealing)
    iterative_improvement: IterativeImprovement = field(default_factory=IterativeImprovement)
    competition_hybrid: CompetitionHybrid = field(default_factory=CompetitionHybrid)

    @classmethod
    def from_toml(cls, path: str | os.PathLike[str]) -> Self:
        """Load from the TOML file at `path`, whose keys and tables are this class's fields."""
        import tomllib
        from pathlib import Path

        from slotwise.files import decode, read_bytes

        text = decode(read_bytes(Path(path)), Path(path))
        try:
            return cls.from_dict(tomllib.loads(text))
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}: {error}") from None

    def to_toml(self) -> str:
        """The text that `from_toml` reads back as this configuration."""
        import json

        # JSON spells numbers, plain words, truth values and lists as TOML does.
        settings, lines = self.to_dict(), []
        tables = {
            name: settings.pop(name) for name in list(settings) if isinstance(settings[name], dict)
        }
        for name, table in {"": settings, **tables}.items():
            lines += [f"\n[{name}]"] if name else []
            lines += [
                f"{key} = {json.dumps(value)}" for key, value in table.items() if value is not None
            ]
        return "\n".join(lines) + "\n"

    @property
    def seconds(self) -> float | None:
        """The time limit in force."""
        return (
            DEFAULT_TIME_LIMIT
            if self.time_limit is None and self.steps is None
            else self.time_limit
        )

    @property
    def threads(self) -> int:
        """The number of workers in force."""
        if self.workers is not None:
            return self.workers
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
