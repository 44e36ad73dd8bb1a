"""How a re-planned timetable differs from the earlier one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from slotwise.model import Event, Problem, Time, Timetable, Week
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
        room = repr(self.new.room) if self.new and self.new.room else "no room"
        what = {
            "moved": f"{self.old} -> {self.new}",
            "room": f"{self.old} -> {room}",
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
        regrouped: How many students are in another group or section of some course.
        fewest: Whether it is proved that no timetable as full moves fewer events in time.
    """

    events: Sequence[Change]
    people: int
    regrouped: int
    fewest: bool

    @classmethod
    def between(cls, earlier: Earlier, timetable: Timetable, fewest: bool) -> "Changes":
        """Compare two timetables by name."""
        problem, now = timetable.problem, Earlier.of(timetable)
        changed, matches = [], earlier.matches(problem)
        for index, ((event, new), match) in enumerate(zip(now.sessions, matches, strict=True)):
            old = None if match is None else earlier.sessions[match][1]
            if match is not None and old and new and old[:2] == new[:2] and len(event.times) > 1:
                time = now.times[index]
                if time not in earlier.as_before(match, problem.week, event.times):
                    old = old._replace(start=_in_full(problem.week, earlier.times[match]))
                    new = new._replace(start=_in_full(problem.week, time))
            if old != new:
                attending = _Attending(event, timetable.attendees[index], problem.seats[index])
                changed.append((attending, _kind(old, new), old, new))
        for index in sorted(set(range(len(earlier.sessions))).difference(matches)):
            event, old = earlier.sessions[index]
            if old:
                attending = _Attending(event, (*event.students, *event.cohorts), event.seats)
                changed.append((attending, "removed", old, None))
        changed.sort(key=lambda change: list(KINDS).index(change[1]))
        return cls(
            tuple(
                Change(at.event.name, kind, old, new, _heads(problem, [at]))
                for at, kind, old, new in changed
            ),
            _heads(problem, (change[0] for change in changed)),
            sum(problem.attendees_of(_regrouped(earlier, now, problem)).values()),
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


class _Attending(NamedTuple):
    event: Event
    attendees: Sequence[str]
    seats: int


def _heads(problem: Problem, events: Iterable[_Attending]) -> int:
    """The people at any of the events. Seats with no name are counted once for each course."""
    attendees, teachers, unnamed = dict[str, int](), set[str](), Counter[tuple[str, int]]()
    for event, names, seats in events:
        attendees |= (heads := problem.attendees_of(names))
        teachers.update(event.teachers)
        which = event.course, event.group
        if event.size or event.cohorts:
            unnamed[which] = max(unnamed[which], seats - sum(heads.values()))
    return sum(attendees.values()) + len(teachers) + unnamed.total()


def _regrouped(earlier: Earlier, now: Earlier, problem: Problem) -> set[str]:
    """Those who are in another group or section of an activity that they took before."""
    found = {
        student
        for which, members in now.groups.items()
        for student, group in members.items()
        if earlier.groups.get(which, {}).get(student, group) != group
    }
    for course in problem.courses:
        takers = problem.takers(course)
        for section in course.sections:
            left = set(earlier.sections.get(section.name, ())) & takers.keys()
            found |= left.difference(now.sections.get(section.name, ()))
    return found


def _in_full(week: Week, time: Time) -> str:
    """The hours and weeks, for two times that have the same days and start."""
    return week.told(time).removeprefix(f"{'/'.join(time.days)} ")
