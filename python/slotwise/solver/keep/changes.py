"""How a re-planned timetable differs from the earlier one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from slotwise.model import Event, Timetable
from slotwise.model.earlier import Earlier, Place
from slotwise.solver.phrases import Finding
from slotwise.wording import counted

# Each kind of change, in the order listed, with how it is counted in the summary.
KINDS = {
    "moved": "moved in time",
    "room": "in another room",
    "unplaced": "left out",
    "added": "added",
    "removed": "removed",
}


@dataclass(frozen=True)
class Change:
    """One event's change.

    Attributes:
        kind: "moved" (to another time), "room" (at the same time), "unplaced", "added" (it had
            no place before) or "removed" (it is no longer in the problem).
        people: Its students and teachers; 0 if the old file does not say who had a removed event.
    """

    event: str
    kind: str
    old: Place | None
    new: Place | None
    people: int

    def to_dict(self) -> dict[str, Any]:
        """The change as plain values, ready for JSON."""
        places = {"old": self.old, "new": self.new}
        return vars(self) | {name: place and place._asdict() for name, place in places.items()}

    def __str__(self) -> str:
        what = {
            "moved": f"{self.old} -> {self.new}",
            "room": f"{self.old} -> {self.new and self.new.room!r}",
            "unplaced": f"left out, was {self.old}",
            "added": f"added at {self.new}",
            "removed": f"removed, was {self.old}",
        }
        people = f" ({counted(self.people, 'person', 'people')})" if self.people else ""
        return f"{self.event!r}: {what[self.kind]}{people}"


@dataclass(frozen=True)
class Changes:
    """All the changes, which it iterates over.

    Attributes:
        people: How many people have a changed event.
        regrouped: How many students are in another group of some course.
        fewest: Whether it is proved that no timetable as full moves fewer events in time.
    """

    events: Sequence[Change]
    people: int
    regrouped: int
    fewest: bool

    @classmethod
    def between(cls, earlier: Earlier, timetable: Timetable, fewest: bool) -> "Changes":
        """Compare two timetables by name."""
        now, matches = Earlier.of(timetable), earlier.matches(timetable.problem)
        changed = []
        for (event, new), match in zip(now.sessions, matches, strict=True):
            old = None if match is None else earlier.sessions[match][1]
            if old != new:
                changed.append((event, _kind(old, new), old, new))
        for index in sorted(set(range(len(earlier.sessions))).difference(matches)):
            event, old = earlier.sessions[index]
            if old:
                changed.append((event, "removed", old, None))
        changed.sort(key=lambda change: list(KINDS).index(change[1]))
        regrouped = {
            student
            for which, members in now.groups.items()
            for student, group in members.items()
            if earlier.groups.get(which, {}).get(student, group) != group
        }
        return cls(
            tuple(Change(e.name, kind, old, new, _heads([e])) for e, kind, old, new in changed),
            _heads(change[0] for change in changed),
            len(regrouped),
            fewest or all(change[1] != "moved" for change in changed),
        )

    @property
    def moved(self) -> int:
        """The number of events at another time."""
        return sum(change.kind == "moved" for change in self)

    def finding(self) -> Finding:
        """A summary, over a line for each change."""
        counts = Counter(change.kind for change in self)
        parts = [f"{counts[kind]:,} {words}" for kind, words in KINDS.items() if counts[kind]]
        if self.fewest and self.moved:
            parts[0] += " (the fewest possible)"
        parts += [f"touching {counted(self.people, 'person', 'people')}"] * bool(self.people)
        parts += [f"{counted(self.regrouped, 'student')} in another group"] * bool(self.regrouped)
        title = f"Changes: {', '.join(parts)}" if parts else "Nothing has changed"
        return Finding(title, [str(change) for change in self])

    def to_dict(self) -> dict[str, Any]:
        """The changes as plain values, ready for JSON."""
        return {"moved": self.moved, **vars(self), "events": [each.to_dict() for each in self]}

    def __iter__(self) -> Iterator[Change]:
        return iter(self.events)

    def __len__(self) -> int:
        return len(self.events)

    def __str__(self) -> str:
        return self.finding().text(len(self))


def _kind(old: Place | None, new: Place | None) -> str:
    if old is None or new is None:
        return "unplaced" if old else "added"
    return "room" if old[:2] == new[:2] else "moved"


def _heads(events: Iterable[Event]) -> int:
    """The people at any of the events. Seats with no name are counted once for each course."""
    students, teachers, unnamed = set[str](), set[str](), Counter[tuple[str, int]]()
    for event in events:
        students.update(event.students)
        teachers.update(event.teachers)
        which = event.course, event.group
        unnamed[which] = max(unnamed[which], event.seats - len(event.students))
    return len(students) + len(teachers) + unnamed.total()
