"""Why there is no timetable; or, if nothing says so, what is tightest."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from slotwise.analysis.tightest import Load, tightest
from slotwise.checker import check
from slotwise.model import Problem, Timetable
from slotwise.solver import solve
from slotwise.solver.left_out import LeftOut, by_cause, without_sections
from slotwise.solver.phrases import Finding, not_used
from slotwise.solver.proofs import Impossibility, Proof
from slotwise.solver.proofs.grid import busiest_grid

SEARCH_SECONDS = 3.0


@dataclass(frozen=True, repr=False)
class Explanation:
    """What is known of whether a problem has a complete timetable.

    Attributes:
        proofs: Why it has none.
        least_unplaced: The fewest events that any timetable leaves out, by those proofs.
        tightest: The fullest "rooms", "teachers" and "students", and least free "courses".
        timetable: The fullest that a short search found, with no thought for soft cost.
        left_out: What that timetable leaves out, and what is in the way.
    """

    proofs: Sequence[Proof]
    least_unplaced: int
    tightest: Mapping[str, Sequence[Load]]
    timetable: Timetable
    left_out: Sequence[LeftOut] = ()

    @property
    def impossible(self) -> bool:
        """Whether it is proved that no complete timetable exists."""
        return bool(self.proofs)

    @property
    def verdict(self) -> str:
        """One of "impossible", "feasible" (a timetable was found) and "unknown"."""
        if self.impossible:
            return "impossible"
        return "feasible" if check(self.timetable).feasible else "unknown"

    def findings(self) -> list[Finding]:
        """The explanation, as the web page's `findings`."""
        if self.impossible:
            return [Impossibility(self.proofs, self.least_unplaced).finding(self.timetable)]
        verdict = {
            "feasible": "A complete timetable exists",
            "unknown": "No proof was found, but a short search fell short; try `solve`",
        }
        missing = [*by_cause(self.left_out, 0), *without_sections(self.timetable)]
        return [Finding(verdict[self.verdict], ()), *missing] + [
            Finding(f"Tightest {what}", [str(load) for load in loads])
            for what, loads in self.tightest.items()
            if loads
        ]

    def to_dict(self) -> dict[str, Any]:
        """The explanation as plain values, ready for JSON."""
        return {
            "verdict": self.verdict,
            "impossible": self.impossible,
            "least_unplaced": self.least_unplaced,
            "proofs": [proof.to_dict() for proof in self.proofs],
            "left_out": [event.to_dict() for event in self.left_out],
            "omissions": list(self.timetable.problem.omissions),
            "tightest": {what: list(map(asdict, loads)) for what, loads in self.tightest.items()},
        }

    def __str__(self) -> str:
        verdict, *rest = (finding.text(100) for finding in self.findings())
        return "\n\n".join(
            ["\n".join([verdict, *not_used(self.timetable.problem.omissions)]), *rest]
        )

    def __repr__(self) -> str:
        return f"<Explanation: {self.verdict}, {len(self.proofs):,} proofs>"


def explain(problem: Problem, *, time_limit: float = SEARCH_SECONDS) -> Explanation:
    """Look for proofs that a problem is impossible, and briefly for a timetable.

    Args:
        problem: What is to be placed.
        time_limit: Seconds for the search, which ends once it has placed all that it can. The
            proofs by counting do not depend on it.
    """
    result = solve(problem, time_limit=time_limit, workers=1, feasible_only=True)
    loads = tightest(busiest_grid(result.timetable.problem))
    return Explanation(
        result.proofs, result.least_unplaced, loads, result.timetable, result.left_out
    )
