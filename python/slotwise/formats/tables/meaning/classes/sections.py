"""From pools to the model's courses and sections. Cohorts are cut where they must part."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import ceil

from slotwise.formats.tables.meaning.classes.activity import Offering
from slotwise.formats.tables.meaning.classes.attendance import Pool
from slotwise.formats.tables.meaning.classes.groups import shares
from slotwise.formats.tables.meaning.people.cohorts import Cohorts
from slotwise.formats.tables.meaning.rows import unused_name
from slotwise.model import Course, Section

Part = tuple[Offering, int]


def make_courses(
    pools: Sequence[Pool], titles: Mapping[str, str], cohorts: Cohorts
) -> list[Course]:
    """A course for each set of people that some sections share out, or for its title alone."""
    pools = [pool for pool in pools if any(any(offering.tracks) for offering in pool.offerings)]
    cuts: dict[str, set[Fraction]] = defaultdict(set)
    stretches = [_stretches(pool, cohorts, cuts) for pool in pools]
    cohorts.cut_all(cuts)
    by_people: dict[tuple[object, ...], list[tuple[Pool, list[int | None]]]] = defaultdict(list)
    for pool, own in zip(pools, stretches, strict=True):
        people = frozenset([*pool.students, *cohorts.leaves_of(pool.cohorts)])
        by_people[pool.offerings[0].first.course, people].append(
            (pool, _limits(pool, own, cohorts, cuts))
        )
    courses: dict[str, Course] = {}
    taken = {*titles, *(pool.offerings[0].first.course for pool in pools)}
    for together in by_people.values():
        first = together[0][0]
        name = first.offerings[0].first.course
        if name in courses:
            name = unused_name(f"{first.offerings[0].title} sections", taken)
        taken.add(name)
        offerings = {offering for pool, _ in together for offering in pool.offerings}
        sections = [s for pool, limits in together for s in _sections(pool, limits, offerings)]
        title = titles.get(name, "")
        courses[name] = Course(name, sections, first.students, cohorts=first.cohorts, title=title)
    plain = (Course(name, title=title) for name, title in titles.items() if name not in courses)
    return [*courses.values(), *plain]


def _parts(pool: Pool) -> list[Part]:
    return [(o, group) for o in pool.offerings if any(o.tracks) for group in range(o.groups)]


def _sections(pool: Pool, limits: Sequence[int | None], together: set[Offering]) -> list[Section]:
    found = []
    for (offering, group), limit in zip(_parts(pool), limits, strict=True):
        parent = offering.parent
        is_tied = (
            parent in together and parent is not None and parent.groups == 1 and any(parent.tracks)
        )
        found.append(
            Section(
                offering.group_names[group],
                offering.tracks[group],
                offering.first.name,
                limit=limit,
                parent=parent.group_names[0] if parent and is_tied else None,
                given=pool.given.get(offering, ()) if offering.groups == 1 else (),
            )
        )
    return found


def _stated(part: Part) -> int | None:
    """The most that a section or group may take from its pool, if its row says."""
    offering, _ = part
    first = offering.first
    if offering.groups > 1 or not offering.size:
        return first.largest or None
    return offering.size if not (offering.students or offering.cohorts) else None


def _stretches(
    pool: Pool, cohorts: Cohorts, cuts: dict[str, set[Fraction]]
) -> list[list[tuple[str, Fraction, Fraction]]]:
    """One way to fill the parts: the stretches of cohorts in each. Adds the cuts that it needs."""
    parts, leaves = _parts(pool), cohorts.leaves_of(pool.cohorts)
    found: list[list[tuple[str, Fraction, Fraction]]] = [[] for _ in parts]
    if not leaves:
        return found
    sized = all(cohorts.sizes[leaf] for leaf in leaves)
    heads = {leaf: cohorts.sizes[leaf] if sized else 1 for leaf in leaves}
    total = sum(heads.values())
    places = [_stated(part) or total for part in parts] if sized else [total] * len(parts)
    loads = [0] * len(parts)
    for leaf in sorted(leaves, key=heads.__getitem__, reverse=True):
        emptiest = max(range(len(parts)), key=lambda at: places[at] - loads[at])
        loads[emptiest] += heads[leaf]
        found[emptiest].append((leaf, Fraction(0), Fraction(1)))
    is_even = sized or len(leaves) % len(parts) == 0 or not any(map(_stated, parts))
    if (
        is_even
        and all(found)
        and all(load <= most for load, most in zip(loads, places, strict=True))
    ):
        return found
    all_places = sum(places)
    ends = [Fraction(total * reached, all_places) for reached in accumulate(places)]
    ends = [Fraction(ceil(end)) for end in ends] if sized else ends
    found, start = [[] for _ in parts], 0
    for leaf, size in heads.items():
        for stretches, low, high in zip(found, [Fraction(0), *ends], ends, strict=False):
            first, last = (
                max(low - start, Fraction(0)) / size,
                min(high - start, Fraction(size)) / size,
            )
            if first < last:
                stretches.append((leaf, first, last))
                if last < 1:
                    cuts[leaf].add(last)
        start += size
    return found


def _limits(
    pool: Pool,
    stretches: Sequence[Sequence[tuple[str, Fraction, Fraction]]],
    cohorts: Cohorts,
    cuts: Mapping[str, set[Fraction]],
) -> list[int | None]:
    """What each part's row states, or else an even share; and always enough for everyone."""
    parts = _parts(pool)
    if not (pool.students or pool.cohorts):
        return [None] * len(parts)

    ordered = {
        leaf: sorted(cuts.get(leaf, ())) for leaf in {s[0] for own in stretches for s in own}
    }

    def heads(leaf: str, first: Fraction, last: Fraction) -> int:
        own = ordered[leaf]
        pieces = 1 + bisect_left(own, last) - bisect_right(own, first)
        return int((last - first) * cohorts.sizes[leaf]) or pieces

    loads = [sum(heads(*stretch) for stretch in own) for own in stretches]
    sized = all(cohorts.sizes[leaf] for leaf in cohorts.leaves_of(pool.cohorts))
    total, limits = len(pool.students) + sum(loads), []
    for part, load in zip(parts, loads, strict=True):
        offering = part[0]
        named = ceil(len(pool.given.get(offering, ())) / offering.groups)
        even = max(ceil(total / len(parts)), offering.heads if offering.parent and sized else 0)
        limits.append(max((sized and _stated(part)) or even, named + load))
    missing = shares(max(total - sum(limits), 0), len(parts))
    return [limit + more for limit, more in zip(limits, missing, strict=True)]
