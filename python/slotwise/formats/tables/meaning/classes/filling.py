"""One way to put a pool's cohorts in its sections, cutting them only where they must part."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil
from typing import NamedTuple


class Stretch(NamedTuple):
    """Some of an undivided cohort, between two fractions of it."""

    cohort: str
    first: Fraction = Fraction(0)
    last: Fraction = Fraction(1)


def fill(sizes: Mapping[str, int], stated: Sequence[int | None]) -> list[list[Stretch]]:
    """For each section, what goes in it.

    Args:
        sizes: Each undivided cohort's heads, or 0. If any is unknown, all count alike.
        stated: The most that each section takes, where that is stated.
    """
    if not sizes:
        return [[] for _ in stated]
    is_sized = all(sizes.values())
    heads = dict(sizes) if is_sized else dict.fromkeys(sizes, 1)
    total = sum(heads.values())
    places = [most if most and is_sized else total for most in stated]
    # With no sizes to hold against a stated limit, only equal shares are sure to keep it.
    may_stay_whole = is_sized or len(heads) % len(places) == 0 or not any(stated)
    if may_stay_whole and (whole := _kept_whole(heads, places)):
        return whole
    all_places = sum(places)
    ends = [Fraction(total * reached, all_places) for reached in accumulate(places)]
    return _cut(heads, [Fraction(ceil(end)) for end in ends] if is_sized else ends)


def _kept_whole(heads: Mapping[str, int], places: Sequence[int]) -> list[list[Stretch]] | None:
    """The largest first, each into the emptiest section. None if one overflows or stays empty."""
    found: list[list[Stretch]] = [[] for _ in places]
    free = list(places)
    for cohort in sorted(heads, key=heads.__getitem__, reverse=True):
        emptiest = free.index(max(free))
        free[emptiest] -= heads[cohort]
        found[emptiest].append(Stretch(cohort))
    return found if all(found) and min(free) >= 0 else None


def _cut(heads: Mapping[str, int], ends: Sequence[Fraction]) -> list[list[Stretch]]:
    """The cohorts in a line, cut where each section ends."""
    found: list[list[Stretch]] = [[] for _ in ends]
    for (cohort, size), start in zip(
        heads.items(), accumulate(heads.values(), initial=0), strict=False
    ):
        edges = (min(max((end - start) / size, Fraction(0)), Fraction(1)) for end in ends)
        for stretches, (first, last) in zip(found, pairwise([Fraction(0), *edges]), strict=True):
            if first < last:
                stretches.append(Stretch(cohort, first, last))
    return found
