"""Teachers and attendees by number, with their events and absences."""

from collections.abc import Iterator, Sequence
from typing import Any

from slotwise.model import Event, Problem, Time

# Slots of every week, and further times.
Absence = tuple[frozenset[int], Sequence[Time]]


class People:
    """Attendees are numbered students first, then undivided cohorts.

    Attributes:
        names: The attendees.
        teacher_absences: By name, of every teacher.
        cohort_absences: By name, of each undivided cohort and those that it belongs to.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        undivided = [cohort.name for cohort in problem.cohorts if not cohort.parts]
        self.names = [*problem.students, *undivided]
        self.attendee_index = {name: number for number, name in enumerate(self.names)}
        self.teacher_index = {each.name: number for number, each in enumerate(problem.teachers)}
        self.teacher_absences: dict[str, Absence] = {
            each.name: (frozenset(each.unavailable), each.busy) for each in problem.teachers
        }
        self.cohort_absences: dict[str, Absence] = dict.fromkeys(undivided, (frozenset(), ()))
        for cohort in problem.cohorts:
            for leaf in problem.cohort_leaves[cohort.name]:
                slots, times = self.cohort_absences[leaf]
                self.cohort_absences[leaf] = slots.union(cohort.unavailable), (*times, *cohort.busy)

    def absences(self, event: Event) -> Iterator[Absence]:
        """Those of an event's teachers and its own cohorts."""
        yield from map(self.teacher_absences.__getitem__, event.teachers)
        yield from {
            self.cohort_absences[leaf] for leaf in self._problem.attendees_of(event.cohorts)
        }

    def teachers(self) -> list[list[int]]:
        """Each teacher's events."""
        taught: list[list[int]] = [[] for _ in self.teacher_index]
        for number, event in enumerate(self._problem.events):
            for name in event.teachers:
                taught[self.teacher_index[name]].append(number)
        return taught

    def attendees(self) -> list[dict[str, Any]]:
        """Each attendee's heads, own events, courses with sections, and given sections."""
        problem = self._problem
        found: dict[str, dict[str, Any]] = {
            name: {"heads": heads, "events": [], "courses": [], "given": []}
            for name, heads in problem.attendees_of(self.names).items()
        }
        for number, event in enumerate(problem.events):
            for name in (*event.students, *problem.attendees_of(event.cohorts)):
                found[name]["events"].append(number)
        for number, course in enumerate(problem.courses):
            for name in problem.takers(course) if course.sections else ():
                found[name]["courses"].append(number)
        for number, section in enumerate(problem.sections):
            for name in problem.attendees_of(section.given):
                found[name]["given"].append(number)
        return list(found.values())
