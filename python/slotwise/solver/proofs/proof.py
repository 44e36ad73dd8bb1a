"""A reason why no complete timetable exists."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Proof:
    """Events that cannot all be placed, whatever becomes of the others.

    Attributes:
        kind: "no_room", "no_time" or "too_long" for events that have no place even alone;
            "student", "teacher" or "clique" for too many that clash; "rooms", "pins", "days",
            "cycle" or "chain".
        message: The argument, with the figures needed to check it.
        remedy: What would lift it.
        unplaced: The fewest of its `events` that every timetable leaves out.
    """

    kind: str
    message: str
    remedy: str
    events: tuple[str, ...]
    unplaced: int = 1
    rooms: tuple[str, ...] = ()
    teachers: tuple[str, ...] = ()
    students: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The proof as plain values, ready for JSON."""
        return asdict(self)

    def __str__(self) -> str:
        return f"{self.message}: {self.remedy}."
