"""For each event that a timetable leaves out: where it would disturb least, and who is there."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from slotwise import _core
from slotwise.model import Timetable
from slotwise.solver.phrases import Finding, joined, named
from slotwise.solver.proofs import Proof

PLACES_EACH = 3
# Past this many, events are listed without places.
MAX_EXAMINED = 500


@dataclass(frozen=True)
class Blocker:
    """A placed event that would have to make way.

    Attributes:
        rule: The first that applies of "teacher", "student", "order", "same_day" and "room".
        room: The room that it holds.
        teachers, students: Those that the two events share.
    """

    event: str
    rule: str
    room: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]

    def __str__(self) -> str:
        why = {
            "teacher": named("teacher", self.teachers),
            "student": named("student", self.students),
            "order": "the required order",
            "same_day": "the same day",
            "room": f"room {self.room!r}",
        }
        return f"{self.event!r} ({why[self.rule]})"


@dataclass(frozen=True)
class Opening:
    """A start, with all that would have to leave for the event to take it."""

    day: str
    start: str
    blockers: tuple[Blocker, ...]

    def __str__(self) -> str:
        blockers = joined([str(blocker) for blocker in self.blockers])
        return f"{self.day} {self.start} is " + (f"blocked by {blockers}" if blockers else "free")


@dataclass(frozen=True)
class LeftOut:
    """An unplaced event and its least disruptive starts.

    Attributes:
        proved: Whether it is among the events of a proof. If not, it was only not placed in time.
    """

    event: str
    proved: bool
    openings: tuple[Opening, ...]

    def to_dict(self) -> dict[str, Any]:
        """The same as plain values, ready for JSON."""
        return asdict(self)

    def __str__(self) -> str:
        return f"{self.event!r}" + (f": {'; '.join(map(str, self.openings))}" * bool(self.openings))


def left_out(
    timetable: Timetable, core: _core.Problem | None, proofs: Sequence[Proof]
) -> tuple[LeftOut, ...]:
    """The unplaced events of a valid timetable."""
    problem, week = timetable.problem, timetable.problem.week
    events = np.flatnonzero(timetable.slots < 0).tolist()
    places = timetable.slots, timetable.rooms
    found = _core.least_disruptive(core, places, events[:MAX_EXAMINED], PLACES_EACH) if core else []
    openings = {
        event: tuple(
            Opening(
                week.day_of(start),
                week.clock(start % week.periods),
                tuple(_blocker(timetable, event, start, other) for other in others),
            )
            for start, others in starts
        )
        for event, starts in zip(events, found, strict=False)
    }
    proved = {name for proof in proofs for name in proof.events}
    names = {event: problem.events[event].name for event in events}
    return tuple(LeftOut(name, name in proved, openings.get(e, ())) for e, name in names.items())


def by_cause(events: Sequence[LeftOut], floor: int) -> list[Finding]:
    """The events under two headings, which keep what is proved apart from what is not."""
    proved = [f"{event}." for event in events if event.proved]
    others = [f"{event}." for event in events if not event.proved]
    title = "Left out because of those proofs"
    if len(proved) > floor:
        title = f"Left out, and named in a proof that accounts for {floor:,} of them"
    sections = [
        Finding(title, proved),
        Finding("Not placed in the time given, but not proved impossible", others),
    ]
    return [section for section in sections if section.lines]


def _blocker(timetable: Timetable, index: int, start: int, other_index: int) -> Blocker:
    problem = timetable.problem
    event, other = problem.events[index], problem.events[other_index]
    at, periods = int(timetable.slots[other_index]), problem.week.periods
    ends_before, starts_after = at + other.length <= start, start + event.length <= at
    overlap = not (ends_before or starts_after)
    teachers = _shared(event.teachers, other.teachers) if overlap else ()
    students = _shared(event.students, other.students) if overlap else ()
    rules = {
        "teacher": bool(teachers),
        "student": bool(students),
        "order": (other.name in event.after and not ends_before)
        or (event.name in other.after and not starts_after),
        "same_day": event.series is not None
        and (event.series, start // periods) == (other.series, at // periods),
    }
    rule = next((name for name, broken in rules.items() if broken), "room")
    room = problem.rooms[timetable.rooms[other_index]].name
    return Blocker(other.name, rule, room, teachers, students)


def _shared(ours: Sequence[str], theirs: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(set(theirs).__contains__, ours))
