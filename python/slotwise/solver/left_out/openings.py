"""What is said of an event that a timetable leaves out."""

from dataclasses import asdict, dataclass
from typing import Any

from slotwise.checker.people import Attendees
from slotwise.wording import joined, named


@dataclass(frozen=True)
class Blocker:
    """A placed event that would have to make way.

    Attributes:
        event: Its name.
        rule: The first that applies of "teacher", "order", "same_day", "basket", "link", "student"
            and "room".
        room: The room that it holds, if any.
        teachers, students, cohorts: Those that the two events share.
        link: What a basket or a link asks of the two.
    """

    event: str
    rule: str
    room: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    cohorts: tuple[str, ...] = ()
    link: str = ""

    def __str__(self) -> str:
        why = {
            "teacher": named("teacher", self.teachers),
            "student": str(Attendees(self.students, self.cohorts)),
            "order": "the required order",
            "same_day": "the same day",
            "room": f"room {self.room!r}",
        }
        return f"{self.event!r} ({why.get(self.rule, f'they must {self.link}')})"


@dataclass(frozen=True)
class Opening:
    """A start, with all that would have to leave for the event to take it.

    Attributes:
        day, start: When.
        blockers: The events in the way.
        limits: The hard limits that it would break, in words.
        only_students: Whether it would be free if students could clash.
    """

    day: str
    start: str
    blockers: tuple[Blocker, ...]
    limits: tuple[str, ...] = ()
    only_students: bool = False

    def __str__(self) -> str:
        causes = [*map(str, self.blockers), *(f"a limit ({limit})" for limit in self.limits)]
        return f"{self.day} {self.start} is " + (
            f"blocked by {joined(causes)}" if causes else "free"
        )


@dataclass(frozen=True)
class LeftOut:
    """An unplaced event and its least disruptive starts.

    Attributes:
        event: Its name.
        proved: Whether it is among the events of a proof. If not, it was only not placed in time.
        openings: The starts.
        hard_with: Events with which no way to place it was found, even with no others about.
            Not every way was tried, so that is not proved.
    """

    event: str
    proved: bool
    openings: tuple[Opening, ...]
    hard_with: tuple[str, ...] = ()

    @property
    def only_students(self) -> bool:
        """Whether it would have a place if students could clash."""
        return any(opening.only_students for opening in self.openings)

    def to_dict(self) -> dict[str, Any]:
        """The same as plain values, ready for JSON."""
        return asdict(self) | {"only_students": self.only_students}

    def __str__(self) -> str:
        return f"{self.event!r}" + (f": {'; '.join(map(str, self.openings))}" * bool(self.openings))
