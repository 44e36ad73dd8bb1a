"""What `capacity` finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from slotwise.model import Room, Timetable, Week
from slotwise.solver.phrases import Finding, not_used, runs
from slotwise.solver.proofs import Proof
from slotwise.wording import counted

VERDICTS = {
    "feasible": "A complete timetable exists as things are",
    "impossible": "As things are, no complete timetable exists; `explain` says why",
    "unknown": "As things are, no complete timetable was found, though none is proved impossible",
}


@dataclass(frozen=True)
class Answer:
    """How many rooms, or open periods a week, would do. Every count is a total.

    Attributes:
        unit: "room" or "period".
        have: How many the problem has.
        bound: It is proved that fewer would not do; None if no number would.
        best: The fewest with which a timetable was found; None if none was.
        timetable: That timetable. Its `problem` has those rooms or periods.
        add: The rooms, or the periods by name, that it has and the problem lacks.
        spare: Those that it does without.
        proofs: If no number would do, what stands in the way.
    """

    unit: str
    have: int
    bound: int | None
    best: int | None = None
    timetable: Timetable | None = None
    add: Sequence[Room | str] = ()
    spare: Sequence[Room | str] = ()
    proofs: Sequence[Proof] = ()

    def finding(self) -> Finding:
        """The answer under a heading."""
        heading = f"{self.unit.capitalize()}s"
        if self.bound is None:
            title = f"{heading}: adding them would not be enough"
            return Finding(title, [str(proof) for proof in self.proofs])
        if self.best is None:
            least = f"at least {self.bound - self.have:,} more are needed, but "
            title = f"{heading}: {least * (self.bound > self.have)}no timetable was found in time"
            return Finding(title, ())
        if self.best > self.have:
            answer, least = f"add {self.best - self.have:,}", f"{self.bound - self.have:,}"
        elif self.best < self.have:
            answer, least = f"{self.best:,} of the {self.have:,} would do", f"{self.bound:,}"
        else:
            answer, least = f"keep all {self.have:,}", f"{self.bound:,}"
        proved = "proved the fewest" if self.best == self.bound else f"proved lower bound: {least}"
        lines = [f"Add {_told(each)}" for each in self.add]
        lines += [f"Give up {_told(each)}" for each in self.spare]
        if self.unit == "period" and lines and self.timetable:
            verb, names = ("Add", self.add) if self.add else ("Give up", self.spare)
            lines = [f"{verb} {', '.join(_in_ranges(self.timetable.problem.week, names))}"]
        return Finding(f"{heading}: {answer} ({proved})", lines)

    def to_dict(self) -> dict[str, Any]:
        """The answer as plain values, ready for JSON."""
        return {
            "have": self.have,
            "bound": self.bound,
            "best": self.best,
            "add": list(map(_plain, self.add)),
            "spare": list(map(_plain, self.spare)),
            "proofs": [proof.to_dict() for proof in self.proofs],
            "timetable": self.timetable and self.timetable.rows(),
        }


@dataclass(frozen=True, repr=False)
class Capacity:
    """Two separate answers: one for a change of rooms alone, and one for periods alone.

    Attributes:
        verdict: On the problem as it is: "feasible", "impossible" (proved) or "unknown".
        rooms, periods: The answers; None for one that was not asked for.
        omissions: The problem's, which no answer takes into account.
    """

    verdict: str
    rooms: Answer | None = None
    periods: Answer | None = None
    omissions: Sequence[str] = ()

    @property
    def feasible(self) -> bool:
        """Whether a complete timetable was found with nothing added."""
        return self.verdict == "feasible"

    def including(self, answer: Answer) -> "Capacity":
        """A copy with `answer` in the place of any earlier one of its kind."""
        return (
            replace(self, rooms=answer) if answer.unit == "room" else replace(self, periods=answer)
        )

    def findings(self) -> list[Finding]:
        """The answers, as the web page's `findings`."""
        answers = [answer.finding() for answer in (self.rooms, self.periods) if answer]
        return [Finding(VERDICTS[self.verdict], ()), *answers]

    def to_dict(self) -> dict[str, Any]:
        """The answers as plain values, ready for JSON."""
        return {
            "verdict": self.verdict,
            "feasible": self.feasible,
            "omissions": list(self.omissions),
            "rooms": self.rooms and self.rooms.to_dict(),
            "periods": self.periods and self.periods.to_dict(),
        }

    def __str__(self) -> str:
        verdict, *answers = (finding.text() for finding in self.findings())
        return "\n\n".join(["\n".join([verdict, *not_used(self.omissions)]), *answers])

    def __repr__(self) -> str:
        return f"<Capacity: {'; '.join(finding.title for finding in self.findings())}>"


def _in_ranges(week: Week, periods: Sequence[Room | str]) -> Iterator[str]:
    """Named periods, with each run of three or more as `Mon 18:00-21:00`."""
    wanted = set(periods)
    slots = [slot for slot in range(week.slots) if week.label(slot) in wanted]
    for run in runs(week, slots):
        if len(run) < 3:
            yield from map(week.label, run)
        else:
            yield week.told(week.time_at(run[0], len(run)))


def _told(part: Room | str) -> str:
    if isinstance(part, str):
        return part
    facts = [] if part.fits_anything or not part.capacity else [counted(part.capacity, "seat")]
    facts += [f"features: {', '.join(part.features)}"] * bool(part.features)
    return repr(part.name) + (f" ({'; '.join(facts)})" if facts else "")


def _plain(part: Room | str) -> dict[str, Any] | str:
    if isinstance(part, str):
        return part
    return {"name": part.name, "capacity": part.capacity, "features": list(part.features)}
