"""What a solve tells its caller, during the run and after it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from slotwise.checker import Report
from slotwise.model import Timetable
from slotwise.solve.config import Config


class TracePoint(NamedTuple):
    """The best timetable at one moment. `soft` is None while the search ignores it."""

    seconds: float
    unplaced: int
    soft: int | None


@dataclass(frozen=True)
class Progress:
    """The best so far. `soft` is None while the search ignores it; `timetable()` fetches it."""

    seconds: float
    phase: str
    steps: int
    unplaced: int
    distance: int
    soft: int | None
    timetable: Callable[[], Timetable] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Result:
    """The best timetable of a run. It breaks no hard rule, but may leave events out.

    Attributes:
        report: The checker's verdict, from which all the costs here come.
        steps: The steps of all workers together.
        stopped: Why the run ended: "time limit", "step budget", "cost 0", "feasible",
            "lower bound" (no more events can be placed), "finished" (the method's own end),
            "callback" or "interrupt".
        phases: Seconds spent in each phase.
        trace: The best timetable over time.
        counts: What the method counted, by name.
    """

    timetable: Timetable
    report: Report
    config: Config
    seconds: float
    steps: int
    stopped: str
    phases: Mapping[str, float]
    trace: Sequence[TracePoint]
    counts: Mapping[str, int]

    @property
    def feasible(self) -> bool:
        """Whether every event is placed."""
        return self.report.feasible

    @property
    def unplaced(self) -> int:
        """The number of events left out."""
        return self.report.unplaced

    @property
    def distance(self) -> int:
        """The seats of the events left out."""
        return self.report.distance

    @property
    def soft(self) -> int:
        """The soft cost of the placed events."""
        return self.report.soft

    @property
    def breakdown(self) -> Mapping[str, int]:
        """The soft cost by rule."""
        return self.report.breakdown

    @property
    def seed(self) -> int:
        """The run's seed."""
        return self.config.seed

    @property
    def method(self) -> str:
        """The run's method."""
        return self.config.method

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain values, ready for JSON."""
        plain = ("feasible", "unplaced", "distance", "soft", "seconds", "steps", "seed", "method")
        return {
            **{name: getattr(self, name) for name in plain},
            "workers": self.config.threads,
            "stopped": self.stopped,
            "breakdown": dict(self.breakdown),
            "phases": dict(self.phases),
            "counts": dict(self.counts),
        }

    def __str__(self) -> str:
        events = len(self.timetable.slots)
        if self.feasible:
            verdict = f"Feasible: all {events:,} events placed."
        else:
            verdict = (
                f"No complete timetable found: {self.unplaced:,} of {events:,} events unplaced "
                f"(distance to feasibility {self.distance:,})."
            )
        costs = [
            f"{rule.replace('_', ' ')} {cost:,}" for rule, cost in self.breakdown.items() if cost
        ]
        return (
            f"{verdict}\nSoft cost {self.soft:,}{': ' if costs else ''}{', '.join(costs)}.\n"
            f"Stopped after {self.seconds:.2f} s and {self.steps:,} steps: {self.stopped}."
        )

    def __repr__(self) -> str:
        return (
            f"<Result: {self.unplaced:,} unplaced, soft cost {self.soft:,}, {self.seconds:.2f} s>"
        )

    def _repr_html_(self) -> str:
        from slotwise.reports.notebook import result_html

        return result_html(self)


class Interrupted(KeyboardInterrupt):
    """The Ctrl-C that stopped a solve, carrying the best `result` so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
