"""A reason why no complete timetable exists."""

from dataclasses import asdict, dataclass
from typing import Any

ALLOW_CLASHES = "let students clash with --allow-clashes"


@dataclass(frozen=True)
class Proof:
    """Events that cannot all be placed, whatever becomes of the others.

    Attributes:
        kind: "no_room", "no_time" or "too_long" for events that have no place even alone;
            "student", "teacher" or "clique" for too many that clash; "rooms", "pins", "days",
            "cycle" or "chain"; "limit" for too much under a hard limit; "seats" for sections that
            cannot seat their course; "conflict" for a few events whose every placing was tried;
            "sections" for someone with whom each section of a course fails.
        message: The argument, with the figures needed to check it.
        remedy: What would lift it.
        unplaced: The fewest of its `events` that every timetable leaves out, if it gives
            everyone their sections.
        events, rooms, teachers, students, cohorts: The names of all that it rests on.
    """

    kind: str
    message: str
    remedy: str
    events: tuple[str, ...]
    unplaced: int = 1
    rooms: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    students: tuple[str, ...] = ()
    cohorts: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The proof as plain values, ready for JSON."""
        return asdict(self)

    def __str__(self) -> str:
        return f"{self.message}: {self.remedy}."
