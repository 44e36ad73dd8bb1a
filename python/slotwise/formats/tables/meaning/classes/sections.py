"""From pools to the model's courses and sections."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from math import ceil

from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.classes.attendance import Pool
from slotwise.formats.tables.meaning.classes.filling import Stretch, fill
from slotwise.formats.tables.meaning.classes.groups import shares
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.rows import unused_name
from slotwise.model import Course, Section

LEEWAY = Fraction(6, 5)  # Of an even share, for a section with no size.


def make_courses(
    pools: Sequence[Pool], titles: Mapping[str, str], cohorts: Cohorts
) -> list[Course]:
    """A course for each set of people that some sections share out, or for its title alone."""
    by_people: dict[object, list[tuple[Pool, list[int | None]]]] = defaultdict(list)
    for pool, limits in _with_limits(list(filter(_groups, pools)), cohorts):
        people = frozenset([*pool.students, *cohorts.leaves_of(pool.cohorts)])
        by_people[pool.offerings[0].first.course, people].append((pool, limits))
    courses: dict[str, Course] = {}
    taken = {*titles, *(pool.offerings[0].first.course for pool in pools)}
    for together in by_people.values():
        first = together[0][0]
        if (name := first.offerings[0].first.course) in courses:
            taken.add(name := unused_name(f"{first.offerings[0].title} sections", taken))
        parents = {offering for pool, _ in together for offering, _ in _groups(pool)}
        sections = [s for pool, limits in together for s in _sections(pool, limits, parents)]
        title = titles.get(name, "")
        courses[name] = Course(name, sections, first.students, cohorts=first.cohorts, title=title)
    plain = (Course(name, title=title) for name, title in titles.items() if name not in courses)
    return [*courses.values(), *plain]


def _groups(pool: Pool) -> list[tuple[Offering, int]]:
    """Each group of each offering that meets. Each becomes a section."""
    return [(o, group) for o in pool.offerings if any(o.tracks) for group in range(o.groups)]


def _sections(
    pool: Pool, limits: Sequence[int | None], parents: Container[Offering]
) -> Iterator[Section]:
    for (offering, group), limit in zip(_groups(pool), limits, strict=True):
        parent = offering.parent if offering.parent in parents else None
        yield Section(
            offering.group_names[group],
            offering.tracks[group],
            offering.first.name,
            limit=limit,
            parent=parent.group_names[0] if parent and parent.groups == 1 else None,
            given=pool.given.get(offering, ()) if offering.groups == 1 else (),
            assumed=limit is not None and limit != _stated(offering),
        )


def _stated(offering: Offering) -> int | None:
    """The most that each of an offering's groups may take from its pool, if its row says."""
    if offering.groups > 1 or not offering.size:
        return offering.first.largest or None
    return None if offering.students or offering.cohorts else offering.size


def _with_limits(
    pools: Sequence[Pool], cohorts: Cohorts
) -> Iterator[tuple[Pool, list[int | None]]]:
    """Cut the cohorts as all the pools need, and then give each pool limits that its parts fit."""
    sizes = [{leaf: cohorts.sizes[leaf] for leaf in cohorts.leaves_of(p.cohorts)} for p in pools]
    fillings = [
        fill(own, [_stated(offering) for offering, _ in _groups(pool)])
        for pool, own in zip(pools, sizes, strict=True)
    ]
    points: dict[str, set[Fraction]] = defaultdict(set)
    for stretch in chain.from_iterable(chain.from_iterable(fillings)):
        if stretch.last < 1:
            points[stretch.cohort].add(stretch.last)
    cuts = {cohort: sorted(each) for cohort, each in points.items()}
    cohorts.cut(cuts)

    def heads(stretch: Stretch) -> int:
        own = cuts.get(stretch.cohort, [])
        parts = 1 + bisect_left(own, stretch.last) - bisect_right(own, stretch.first)
        return int((stretch.last - stretch.first) * cohorts.sizes[stretch.cohort]) or parts

    for pool, own, filling in zip(pools, sizes, fillings, strict=True):
        loads = [sum(map(heads, stretches)) for stretches in filling]
        yield pool, _limits(pool, loads, all(own.values()))


def _limits(pool: Pool, loads: Sequence[int], is_sized: bool) -> list[int | None]:
    """What each row states, or else about an even share; and always enough for everyone."""
    if not (pool.students or pool.cohorts):
        return [None] * len(loads)
    total, limits = len(pool.students) + sum(loads), []
    even = ceil((LEEWAY * len(pool.students) + sum(loads)) / len(loads))
    for (offering, _), load in zip(_groups(pool), loads, strict=True):
        usual = max(even, offering.heads if offering.parent and is_sized else 0)
        named = ceil(len(pool.given.get(offering, ())) / offering.groups)
        limits.append(max((is_sized and _stated(offering)) or usual, named + load))
    missing = shares(max(total - sum(limits), 0), len(loads))
    return [limit + more for limit, more in zip(limits, missing, strict=True)]
