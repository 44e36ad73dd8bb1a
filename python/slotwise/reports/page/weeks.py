"""The data from which the page's script draws anyone's week."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from slotwise.checker import Violation, rule_title
from slotwise.model import Timetable
from slotwise.reports import labels
from slotwise.reports.clashes import clashes_by
from slotwise.reports.entries import Entry
from slotwise.reports.frame import Frame, Stretch
from slotwise.reports.loads import Load
from slotwise.reports.page.costs import Borne
from slotwise.reports.views import KINDS, absences_by, events_by, full_names, wholes_of_cohorts
from slotwise.wording import counted


@dataclass(frozen=True)
class Views:
    """What is known of a timetable, to be put in the script's terms.

    Attributes:
        faults: The checker's violations and penalties.
        patterns: Numbers each list of weeks that has been met. 0 is for every week.
    """

    timetable: Timetable
    frame: Frame
    faults: Sequence[Violation]
    loads: Mapping[str, Sequence[Load]]
    borne: Borne
    patterns: dict[tuple[int, ...], int] = field(default_factory=lambda: {(): 0})

    def page_data(self, entries: Sequence[Entry], anonymous: bool) -> dict[str, Any]:
        """The frame, the events, and a view of each kind that has anyone in it."""
        week = self.frame.week
        kinds = [kind for kind in KINDS if not (anonymous and kind == "student")]
        views = {kind: self._view(kind, entries) for kind in kinds}
        return {
            "days": [week.days[day] for day in self.frame.days],
            "rows": self.frame.rows,
            "period": week.minutes if labels.counts_periods(week) else 0,
            "tellsHours": self.frame.tells_hours,
            "weeks": week.weeks,
            "closed": self._stretches(self.frame.closed()),
            "events": list(map(self._event, entries)),
            "views": {kind: view for kind, view in views.items() if view["names"]},
            "patterns": list(self.patterns),
        }

    def _pattern(self, weeks: tuple[int, ...]) -> int:
        is_every = len(weeks) == self.frame.week.weeks
        return self.patterns.setdefault(() if is_every else weeks, len(self.patterns))

    def _stretches(self, stretches: Sequence[Stretch]) -> list[list[int]]:
        return [[*stretch[:3], self._pattern(stretch.weeks)] for stretch in stretches]

    def _event(self, entry: Entry) -> dict[str, Any]:
        """Whatever is empty is left out."""
        teachers = zip(entry.event.teachers, entry.teachers, strict=True)
        shown: dict[str, Any] = {
            "part": entry.part,
            "heading": "" if entry.course == entry.event.course else entry.course,
            "title": entry.title,
            "teachers": [list(dict.fromkeys(names)) for names in teachers],
            "cohorts": entry.cohorts,
            "seats": entry.seats,
            "room": entry.room,
            "where": entry.where,
            "hours": entry.hours,
            "marked": entry.weeks,
        }
        if time := entry.time:
            shown["days"] = [stretch.day for stretch in self.frame.stretches(time)]
            shown["span"] = [time.start, time.end]
            shown["pattern"] = self._pattern(time.weeks)
        return {"course": entry.event.course} | {
            key: value for key, value in shown.items() if value
        }

    def _view(self, kind: str, entries: Sequence[Entry]) -> dict[str, Any]:
        """Lists in the order of the names, and what only some have by their positions."""
        problem, events = self.timetable.problem, events_by(kind, self.timetable)
        named = full_names(kind, problem)
        names = sorted(events, key=lambda name: labels.natural(named.get(name) or name))
        absences = absences_by(kind, problem)
        sparse: dict[str, Mapping[str, Any]] = {
            "labels": named,
            "wholes": wholes_of_cohorts(problem) if kind == "cohort" else {},
            "facts": self._facts(kind),
            "away": {name: self._stretches(self.frame.away(absences[name])) for name in absences},
            "clashes": clashes_by(kind, self.timetable, self.faults),
            "rosters": self._rosters(entries) if kind == "course" else {},
        }
        view: dict[str, Any] = {"names": names, "events": [events[name] for name in names]}
        # A cohort of the user's with no stated parts is simpler to start with than a whole year.
        stated = {one.name for one in problem.cohorts if kind == "cohort" and not one.assumed}
        simple = {one.name for one in problem.cohorts if stated.isdisjoint(one.parts)} & stated
        view["first"] = next((at for at, name in enumerate(names) if name in simple), 0)
        for key, own in sparse.items():
            view[key] = {
                at: own[name] for at, name in enumerate(names if own else ()) if own.get(name)
            }
        if kind == "student":
            position = {name: at for at, name in enumerate(problem.students)}
            order = [position[name] for name in names]
            costs = ((rule, cost) for rule, cost in self.borne.items() if cost.any())
            view["costs"] = {rule_title(rule): cost[order].tolist() for rule, cost in costs}
        return view

    def _facts(self, kind: str) -> dict[str, list[str]]:
        problem = self.timetable.problem
        facts = {load.name: load.facts(problem.week)[1:] for load in self.loads.get(kind, ())}
        for room in problem.rooms if kind == "room" else ():
            parts = [f"made of {', '.join(room.parts)}"] if room.parts else []
            facts[room.name] = [*labels.room_facts(room), *room.features, *parts]
        for name, size in problem.cohort_sizes.items() if kind == "cohort" else ():
            facts[name] = [counted(size, "student")] * bool(size) + facts.get(name, [])
        return facts

    def _rosters(self, entries: Sequence[Entry]) -> dict[str, list[tuple[int, str]]]:
        """For each course, one event of each group or section, with how many are in that."""
        problem = self.timetable.problem
        found: dict[str, dict[str, tuple[int, str]]] = {}
        for index, entry in enumerate(entries):
            if entry.event.group and (heads := len(entry.event.students)):
                own = found.setdefault(entry.event.course, {})
                own.setdefault(entry.part, (index, counted(heads, "student")))
        for section in problem.sections:
            heads = sum(
                problem.attendees_of(self.timetable.sections.get(section.name, ())).values()
            )
            limit = "" if section.limit is None else f", at most {section.limit:,}"
            for index in map(problem.event_index.__getitem__, section.events[:1]):
                own = found.setdefault(entries[index].event.course, {})
                own[section.name] = index, counted(heads, "student") + limit
        return {course: list(own.values()) for course, own in found.items()}
