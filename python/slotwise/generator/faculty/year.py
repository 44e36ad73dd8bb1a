"""The 50 weekly sessions of one year of a department."""

from collections.abc import Sequence
from random import Random
from typing import Any

from slotwise.generator.diary import Diary
from slotwise.generator.faculty.bells import EVEN, ODD, WEEK, moments
from slotwise.generator.faculty.department import YEARS, Department
from slotwise.generator.faculty.planting import Planter
from slotwise.model import Cohort, Course, Event, Link, Section

# Each core course's lectures, as a pattern or as lengths, and the weeks of its lab if it has one.
CORE: Sequence[tuple[str, Sequence[int], tuple[int, ...] | None]] = (
    ("MWF", [1], None),
    ("TTh", [1], ()),
    ("", [2, 1], ODD),
    ("", [1, 1, 1], EVEN),
    ("", [1, 1], None),
)
NAMED_STUDENTS = 24
ELECTIVES = 3
LAST_PERIODS = range(WEEK.periods - 1, WEEK.slots, WEEK.periods)
# The end of Wednesday is kept for sport.
SPORT = range(3 * WEEK.periods - 2, 3 * WEEK.periods)


class Year:
    """Plants itself as it is made, hardest sessions first, or raises `Stuck`."""

    def __init__(self, home: Department, number: int, diary: Diary, rng: Random) -> None:
        self.name, self.planter = f"{home.name}Y{number}", Planter(home, diary, rng)
        self.batches = _batches(self.name)
        self.cohorts = [Cohort(self.name, parts=self.batches, unavailable=SPORT)]
        self.cohorts += [Cohort(batch, rng.randint(22, 32)) for batch in self.batches]
        self.students = [f"{self.name}S{n + 1}" for n in range(NAMED_STUDENTS)]
        self.courses: list[Course] = []
        self.links: list[Link] = []
        self.sections: dict[str, list[str]] = {}
        diary.book(self.batches, moments(SPORT))

        self._colloquium([f"{home.name}Y{n}" for n in (number, number + 1) if n <= YEARS])
        self._others()
        core = [f"{self.name}C{n + 1}" for n in range(len(CORE))]
        for course, (pattern, lengths, _) in zip(core, CORE, strict=True):
            self._lectures(course, pattern, lengths, rng.sample(self.students, 8))
        for course, (*_, weeks) in zip(core, CORE, strict=True):
            if weeks is not None:
                self._for_each_batch(course, "lab", "lab", length=2, weeks=weeks)
        self._electives()
        self._language()
        for course in core:
            self._for_each_batch(course, "tutorial", "classroom")

    def _event(self, course: str, activity: str, **given: Any) -> Event:
        numbers = [str(given[part]) for part in ("group", "session") if part in given]
        given.setdefault("teachers", self.planter.hire())
        return Event(
            " ".join([course, activity, *numbers]), course=course, activity=activity, **given
        )

    def _colloquium(self, years: list[str]) -> None:
        """The next year joins this one for it, under two teachers."""
        event = self._event(
            f"{self.name}Q", "colloquium", cohorts=years, teachers=self.planter.hire(2)
        )
        self.planter.plant(
            [event], [batch for year in years for batch in _batches(year)], "assembly"
        )

    def _lectures(
        self, course: str, pattern: str, lengths: Sequence[int], guests: list[str]
    ) -> None:
        self.courses.append(Course(course, title=f"Core course {course}"))
        shared = {"teachers": self.planter.hire(), "cohorts": [self.name], "students": guests}
        events = [
            self._event(
                course,
                "lecture",
                session=n,
                length=length,
                series=course,
                avoid=LAST_PERIODS,
                **shared,
            )
            for n, length in enumerate(lengths, 1)
        ]
        for event in events:
            self.planter.plant([event], [*self.batches, *guests], "hall", pattern=pattern)
        if len(names := [event.name for event in events]) > 1:
            self.links += [
                Link("min_days_apart", names, 2, weight=30),
                Link("same_room", names, weight=10),
            ]

    def _electives(self) -> None:
        teachers = self.planter.hire(ELECTIVES)
        for session in (1, 2):
            basket = [
                self._event(
                    course := f"{self.name}E{n}",
                    "elective",
                    session=session,
                    series=course,
                    teachers=[teacher],
                    cohorts=[self.name],
                    size=40,
                    basket=f"{self.name} electives {session}",
                )
                for n, teacher in enumerate(teachers, 1)
            ]
            self.planter.plant(basket, self.batches, "classroom")

    def _language(self) -> None:
        """Its takers attend an online lecture, and one of four groups that visitors teach."""
        course, takers = f"{self.name}L", [*([batch] for batch in self.batches), self.students]
        lecture = self._event(course, "lecture")
        self.planter.plant([lecture], [*self.batches, *self.students], None)
        self.sections[lecture.name] = [*self.batches, *self.students]
        sections = [Section(lecture.name, [lecture.name], "lecture")]
        for group, members in enumerate(takers, 1):
            visitor = self.planter.hire(visiting=True)
            event = self._event(course, "practice", group=group, teachers=visitor)
            self.planter.plant([event], members, "classroom")
            self.sections[event.name] = members
            given = self.students[:2] if members is self.students else ()
            sections.append(Section(event.name, [event.name], "practice", limit=40, given=given))
        self.courses.append(Course(course, sections, self.students, cohorts=[self.name]))

    def _for_each_batch(self, course: str, activity: str, kind: str, **given: Any) -> None:
        teachers = self.planter.hire()
        for group, batch in enumerate(self.batches, 1):
            event = self._event(
                course, activity, group=group, cohorts=[batch], teachers=teachers, **given
            )
            self.planter.plant([event], [batch], kind)

    def _others(self) -> None:
        """The named students' own sessions, and one that has only a head count."""
        course, plant = f"{self.name}P", self.planter.plant
        project = self._event(course, "project", students=self.students)
        plant([project], self.students, "suite")
        seminar = self._event(course, "seminar", students=self.students)
        plant([seminar], self.students, "classroom", follows=True)
        halves = [
            self._event(
                course,
                "workshop",
                group=n,
                students=self.students[n - 1 :: 2],
                group_limit=14,
                teachers=[teacher],
            )
            for n, teacher in enumerate(self.planter.hire(2), 1)
        ]
        plant(halves, self.students, "classroom")
        plant([self._event(f"{self.name}F", "fieldwork", size=200, length=3)], [], "field")
        self.links += [
            Link("straight_after", [project.name, seminar.name], 15),
            Link("same_time", [half.name for half in halves]),
        ]


def _batches(year: str) -> list[str]:
    return [f"{year}{letter}" for letter in "abc"]
