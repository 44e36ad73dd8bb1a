"""Who attends each class, and which classes share out the same people."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil

from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.classes.groups import Splitter
from slotwise.formats.tables.meaning.classes.offerings import Offerings
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.people.enrolments import Enrolments
from slotwise.formats.tables.text import cells
from slotwise.formats.tables.text.log import Log, listed, quoted


@dataclass
class Pool:
    """Sections and groups, of which each of some students and cohorts takes one.

    Attributes:
        given: The students whose enrolments name a section.
    """

    offerings: Sequence[Offering]
    students: Sequence[str] = ()
    cohorts: Sequence[str] = ()
    given: dict[Offering, list[str]] = field(default_factory=dict)


class Attendance:
    """Fills in who attends each offering, and gathers the pools that the search shares out."""

    def __init__(
        self, offerings: Offerings, enrolments: Enrolments, cohorts: Cohorts, log: Log
    ) -> None:
        self.enrolments, self.cohorts, self.log = enrolments, cohorts, log
        self.pools: list[Pool] = []
        self._split: list[Offering] = []
        by_course: dict[str, list[list[Offering]]] = defaultdict(list)
        for (course, _), sections in offerings.items():
            by_course[course].append(sections)
        for course, activities in by_course.items():
            self._check_sections(course, activities)
            on_rows = [name for each in activities for o in each for name in o.first.cohorts]
            for sections in activities:
                self._attend(course, sections, on_rows)
        # In order of name, so that the order of the rows does not change the groups.
        splitter = Splitter(enrolments.rosters if self._split else {})
        for offering in sorted(self._split, key=lambda o: (o.first.course, o.first.name)):
            offering.rosters, offering.students = (
                splitter.split(offering.students, offering.groups),
                (),
            )

    def _attend(self, course: str, offerings: Sequence[Offering], on_rows: Sequence[str]) -> None:
        students = self.enrolments.rosters.get(course, [])
        takers = self.enrolments.cohorts.get(course, [])
        if len(offerings) == 1:
            self._share(
                offerings, students, [*takers, *(offerings[0].first.cohorts or on_rows)], {}
            )
            return
        given = self._given(course, offerings)
        own = {
            o: [*o.first.cohorts, *(n for n in given.get(o, ()) if n in takers)] for o in offerings
        }
        if not any(own.values()):
            takers = [*takers, *on_rows]
        else:
            placed = {leaf for names in own.values() for leaf in self.cohorts.leaves_of(names)}
            takers = [leaf for leaf in self.cohorts.leaves_of(takers) if leaf not in placed]
        given = {o: [n for n in names if n not in self.cohorts.sizes] for o, names in given.items()}
        alike: dict[frozenset[str], list[Offering]] = defaultdict(list)
        for offering in offerings:
            alike[frozenset(own[offering])].append(offering)
        if len(alike) == 1 and not any(
            o.first.largest and given.get(o) and not o.parent for o in offerings
        ):
            self._share(offerings, students, [*takers, *own[offerings[0]]], given)
        elif (
            not takers
            and sum(map(len, given.values())) == len(students)
            and (students or len(alike) == len(offerings))
        ):
            for offering in offerings:
                self._share([offering], given.get(offering, []), own[offering], {})
        elif not (students or takers):
            for sections in alike.values():
                self._share(sections, [], own[sections[0]], {})
        else:
            for offering in offerings:
                offering.students, offering.cohorts = self.cohorts.people(own[offering])
            self._share(offerings, students, takers, given)

    def _share(
        self,
        offerings: Sequence[Offering],
        students: Sequence[str],
        cohorts: Sequence[str],
        given: dict[Offering, list[str]],
    ) -> None:
        """Give some people one of some offerings, each split as its `max group` asks."""
        members, cohorts = self.cohorts.people(cohorts)
        if seated := {student for offering in offerings for student in offering.students}:
            students = [student for student in students if student not in seated]
        students = list(dict.fromkeys([*students, *members])) if members else students
        heads = len(students) + self.cohorts.heads(cohorts)
        unsized = sum(not self.cohorts.sizes[leaf] for leaf in self.cohorts.leaves_of(cohorts))
        for offering in offerings:
            first, parent = offering.first, offering.parent
            expected = ceil(heads / len(offerings))
            if first.size and len(offerings) > 1 and sum(o.first.size for o in offerings) >= heads:
                expected = 0
            if parent and parent.label:
                siblings = sum(other.parent is parent for other in offerings)
                expected = ceil(parent.heads * parent.groups / siblings) if heads else 0
            expected = max(expected, len(given.get(offering, ())))
            fixed = len(offering.students) + self.cohorts.heads(offering.cohorts)
            if 0 < first.size < expected + fixed and first.row:
                first.row.note(
                    "size", f"{expected + fixed:,} students are enrolled, so that many get seats"
                )
            seats = max(first.size, expected + fixed)
            offering.size = first.size
            offering.groups = max(1, ceil(seats / first.largest)) if first.largest else 1
            offering.heads = ceil(((seats if heads else fixed) + unsized) / offering.groups)
            if first.largest and not seats and cohorts and first.row:
                cause = (
                    "nothing says how many attend, so the class cannot be split; give it a `size`"
                )
                first.row.error("max group", cause)
            if offering.groups > 1 and (fixed or offering.cohorts) and first.row:
                cause = "a section with a cohort of its own and other students cannot be split"
                first.row.error("max group", f"{cause}; give each group a row")
        only = offerings[0]
        if len(offerings) == 1 and (only.groups == 1 or not (cohorts or only.label)):
            only.students, only.cohorts = students, cohorts
            self._split += [only] * (only.groups > 1)
            students, cohorts = [], []
        if only.label or students or cohorts:
            self.pools.append(Pool(offerings, students, cohorts, given))

    def _given(self, course: str, offerings: Sequence[Offering]) -> dict[Offering, list[str]]:
        """The students and cohorts whose enrolments name one of an activity's sections."""
        given: dict[Offering, dict[str, None]] = {}
        seen: dict[str, Offering] = {}
        for choice, people in self.enrolments.sections.get(course, {}).items():
            for offering in [o for o in offerings if _names(choice, o)][:1]:
                given.setdefault(offering, {}).update(dict.fromkeys(people))
                for name in people:
                    if (other := seen.setdefault(name, offering)) is not offering:
                        both = f"{quoted(other.title)} and {quoted(offering.title)}"
                        self.log.error(
                            people.place(name), f"{quoted(name)} is in both {both}; keep one"
                        )
        return {offering: list(people) for offering, people in given.items()}

    def _check_sections(self, course: str, activities: Sequence[Sequence[Offering]]) -> None:
        choices = self.enrolments.sections.get(course, {})
        offerings = [offering for each in activities for offering in each]
        labels = list(dict.fromkeys(o.first.section for o in offerings if o.first.section))
        for choice, people in choices.items():
            if any(_names(choice, offering) for offering in offerings):
                continue
            where = people.place(next(iter(people)))
            if labels or any(offering.label for offering in offerings):
                known = (
                    f"its sections are {listed(labels)}" if labels else "its rows name no `section`"
                )
                self.log.error(
                    where, f"{quoted(course)} has no section {quoted(choice[1])}; {known}"
                )
            elif len(choices) > 1:
                remedy = "give the courses table a row for each `section`"
                self.log.omit(
                    where, f"the sections of courses that have one row are not used; {remedy}"
                )


def _names(choice: tuple[str, str], offering: Offering) -> bool:
    activity, section = choice
    first = offering.first
    if activity and first.name and cells.key(activity) != cells.key(first.name) and not first.kind:
        return False
    whole = cells.key(f"{first.name}/{first.section}")
    return (
        cells.number_key(section) == cells.number_key(first.section) or cells.key(section) == whole
    )
