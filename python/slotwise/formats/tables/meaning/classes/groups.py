"""Splitting a course's students into groups."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain


class Splitter:
    """Makes groups of students who share their other classes, so that groups clash with little.

    Students are ordered by whether they take the most common class among them, then the next, and
    so on, and the order is cut into equal parts. Groups already made count as classes, so later
    splits follow earlier ones.
    """

    def __init__(self, rosters: Mapping[str, Sequence[str]]) -> None:
        self._classes: dict[str, list[int]] = defaultdict(list)
        self._count = 0
        for course in sorted(rosters):
            self._enter(rosters[course])

    def split(self, students: Sequence[str], count: int) -> list[list[str]]:
        classes = self._classes
        common = Counter(chain.from_iterable(classes[student] for student in students))
        ranked = sorted(sorted(common), key=common.__getitem__, reverse=True)
        rank = {number: position for position, number in enumerate(ranked)}.__getitem__
        order = iter(sorted(students, key=lambda s: (sorted(map(rank, classes[s])), s)))
        groups = [sorted(next(order) for _ in range(size)) for size in shares(len(students), count)]
        for group in groups:
            self._enter(group)
        return groups

    def _enter(self, students: Sequence[str]) -> None:
        for student in students:
            self._classes[student].append(self._count)
        self._count += 1


def shares(total: int, count: int) -> list[int]:
    """`count` parts of `total` that differ by at most one, largest first."""
    return [total // count + (part < total % count) for part in range(count)]
