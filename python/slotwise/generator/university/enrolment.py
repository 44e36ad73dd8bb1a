"""Students who can attend all their planted classes, but for the walk between them."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from slotwise.generator.university.catalogue import Class, Offering

COURSES = 5
# A student tries so many places in their own department and year, and then in any department.
OWN_TRIES, OTHER_TRIES = 8, 12
OWN_COURSES = 4


class Route(NamedTuple):
    """One way to take a course: a class without children, and its ancestors."""

    offering: Offering
    classes: list[Class]
    moments: int


def enrol(students: Sequence[str], catalogue: Sequence[Offering], rng: Random) -> None:
    """Add the students to the offerings and their classes."""
    everywhere = [route for offering in catalogue for route in _routes(offering)]
    by_programme = defaultdict(list)
    for route in everywhere:
        by_programme[route.offering.department, route.offering.year].append(route)
    for student in students:
        # Larger programmes draw more students.
        home = rng.choice(everywhere).offering
        own = by_programme[home.department, home.year]
        busy, taken = 0, list[Offering]()
        for offered, tries, most in (
            (own, OWN_TRIES, OWN_COURSES),
            (everywhere, OTHER_TRIES, COURSES),
        ):
            for offering, classes, moments in rng.choices(offered, k=tries):
                if len(taken) == most:
                    break
                is_full = len(classes[0].students) == classes[0].size
                if not (is_full or busy & moments or offering in taken):
                    busy |= moments
                    taken.append(offering)
                    offering.students.append(student)
                    for each in classes:
                        each.students.append(student)


def _routes(offering: Offering) -> list[Route]:
    """A parent has as many places as its children together, so it is never full before them."""
    parents = {each.parent for each in offering.classes}
    return [
        Route(offering, each.lineage, sum(other.planted.moments for other in each.lineage))
        for each in offering.classes
        if each not in parents
    ]
