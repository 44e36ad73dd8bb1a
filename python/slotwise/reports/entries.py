"""Each event of a timetable as the reports show it."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

from slotwise.model import Event, Section, Time, Timetable
from slotwise.reports import labels


@dataclass(frozen=True)
class Entry:
    """An event with its place, in words. What does not apply is empty.

    Attributes:
        title: Its course's title.
        part: What tells it from the rest of its course: `lab, group 2`.
        teachers: Their full names.
        cohorts: Its own, and those in its section.
        seats: The heads that attend; outside a section, at least its size.
        hours: When it starts and ends.
        weeks: The weeks in which it meets, unless they are the `usual_weeks`.
        where: Its room as a label, or that it has none where most have one.
    """

    event: Event
    title: str
    part: str
    teachers: tuple[str, ...]
    cohorts: tuple[str, ...]
    seats: int
    time: Time | None
    hours: str
    weeks: str
    room: str
    where: str

    @property
    def course(self) -> str:
        """Its course, as a label."""
        return labels.label("Course", self.event.course)

    @property
    def name(self) -> str:
        """As its students know it: `CS101 lab, group 2`."""
        return f"{self.course} {self.part}" if self.part else self.course

    @property
    def when(self) -> str:
        """`Mon/Wed 09:00-09:50, odd weeks`. Empty if it is unplaced."""
        days = "/".join(self.time.days) if self.time else ""
        return ", ".join(filter(None, [f"{days} {self.hours}".strip(), self.weeks]))


def entries_of(timetable: Timetable) -> list[Entry]:
    """An entry for each event."""
    problem, week = timetable.problem, timetable.problem.week
    titles = {course.name: course.title for course in problem.courses}
    full_names = {teacher.name: teacher.full_name or teacher.name for teacher in problem.teachers}
    sections = {name: section for section in problem.sections for name in section.events}
    usual = usual_weeks(timetable)
    places = [(room.name, labels.label("Room", room.name)) for room in problem.rooms]
    is_unusual = 2 * (timetable.rooms >= 0).sum() > (timetable.slots >= 0).sum()
    places.append(("", "No room" if is_unusual else ""))

    @cache
    def when(time: Time) -> tuple[str, str]:
        numbers = week.weeks_of(time)
        return labels.hours(week, time), "" if numbers == usual else labels.weeks(week, numbers)

    def entry(event: Event, heads: int, time: Time | None, room: int) -> Entry:
        section = sections.get(event.name)
        members = timetable.sections.get(section.name, ()) if section else ()
        joining = [name for name in members if name in problem.cohort_leaves]
        return Entry(
            event,
            titles.get(event.course, ""),
            _part(event, section),
            tuple(map(full_names.__getitem__, event.teachers)),
            (*event.cohorts, *joining),
            max(0 if members else event.size, heads + sum(problem.attendees_of(members).values())),
            time,
            *(when(time) if time else ("", "")),
            *places[room],
        )

    rooms = timetable.rooms.tolist()
    return list(map(entry, problem.events, problem.fixed_heads, timetable.times, rooms))


def usual_weeks(timetable: Timetable) -> tuple[int, ...]:
    """The weeks that need no mark: those of most events, if they are most of the term; or all."""
    week = timetable.problem.week
    counts = Counter(week.weeks_of(time) for time in timetable.times if time)
    for numbers, count in counts.most_common(1):
        if 2 * count > counts.total() and 3 * len(numbers) > 2 * week.weeks:
            return numbers
    return tuple(range(1, week.weeks + 1))


def weeks_note(timetable: Timetable) -> str:
    """Says what the `usual_weeks` are. Empty if they are all."""
    week, usual = timetable.problem.week, usual_weeks(timetable)
    return f"{labels.weeks(week, usual)} unless marked" if len(usual) < week.weeks else ""


def _part(event: Event, section: Section | None) -> str:
    """A section goes by what its name adds to the course and the activity."""
    which = f"group {event.group}" if event.group else ""
    if section:
        own = f"{section.name} "
        for word in (event.course, event.activity, "section"):
            own = own.removeprefix(f"{word} ")
        if (own := own.strip()) and own != which:
            which = own if " " in own else f"section {own}"
    return ", ".join(filter(None, [event.activity, which]))
