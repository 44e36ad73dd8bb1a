"""Splitting a course's students into groups."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from slotwise.model import Problem

# For each split (course, activity), each student's group, from 1.
Memberships = Mapping[tuple[str, str], Mapping[str, int]]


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


def memberships(problem: Problem) -> dict[tuple[str, str], dict[str, int]]:
    """Who is in which group of each split activity."""
    found: dict[tuple[str, str], dict[str, int]] = {}
    for event in problem.events:
        if event.group:
            members = found.setdefault((event.course, event.activity), {})
            members.update(dict.fromkeys(event.students, event.group))
    return found


def with_memberships(problem: Problem, wanted: Memberships) -> Problem:
    """The problem with the groups of the given activities made up as stated."""
    current = memberships(problem)
    rosters: dict[tuple[str, str, int], list[str]] = defaultdict(list)
    changed = {which for which in current if wanted.get(which, current[which]) != current[which]}
    for which in changed:
        for student, group in sorted(wanted[which].items()):
            rosters[*which, group].append(student)
    events = [
        replace(event, students=rosters[event.course, event.activity, event.group])
        if event.group and (event.course, event.activity) in changed
        else event
        for event in problem.events
    ]
    return replace(problem, events=events) if changed else problem


def regroup(problem: Problem, old: Memberships) -> Problem:
    """The problem with students back in their `old` groups, as far as those exist and have room.

    No group grows past the largest that the problem has now, so `max group` still holds. Everyone
    else goes to the smallest group.
    """
    counts = Counter((e.course, e.activity) for e in problem.events if e.group and e.session == 1)
    wanted = {}
    for which, fresh in memberships(problem).items():
        if which not in old or not fresh:
            continue
        largest = max(Counter(fresh.values()).values())
        sizes = dict.fromkeys(range(1, counts[which] + 1), 0)
        members = {}
        for student in fresh:
            if sizes.get(group := old[which].get(student, 0), largest) < largest:
                members[student] = group
                sizes[group] += 1
        for student in fresh:
            if student not in members:
                members[student] = min(sizes, key=sizes.__getitem__)
                sizes[members[student]] += 1
        wanted[which] = members
    return with_memberships(problem, wanted)
