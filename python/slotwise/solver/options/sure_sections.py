"""Who is in which section in every timetable that enrols everyone."""

from collections import defaultdict

import numpy as np

from slotwise.model import Course, Problem, Timetable


def certain(problem: Problem) -> Timetable:
    """A timetable with nothing placed, and in each section only those who have no other choice.

    Students are left out where no hard rule looks at who they are.
    """
    hard = (limit for limit in problem.limits if limit.weight is None)
    with_students = problem.clash_cost is None or any(
        limit.students or "students" in limit.every for limit in hard
    )
    members: dict[str, list[str]] = {}
    for course in problem.courses:
        if with_students or course.cohorts:
            members |= _members(problem, course)
    nowhere = np.full(len(problem.events), -1)
    return Timetable(problem, nowhere, nowhere, members)


def least_heads(problem: Problem) -> list[int]:
    """For each event of a section, its own heads and those that the other sections cannot take."""
    least = [0] * len(problem.events)
    for course in problem.courses:
        if len(configurations := course.configurations) != 1:
            continue
        heads = sum(problem.takers(course).values())
        for peers in next(iter(configurations.values())).values():
            limits = [section.places(heads) for section in peers]
            spare = sum(limits) - heads
            for section, limit in zip(peers, limits, strict=True):
                for index in map(problem.event_index.__getitem__, section.events):
                    if problem.events[index].basket is None:
                        least[index] = problem.fixed_heads[index] + max(limit - spare, 0)
    return least


def _members(problem: Problem, course: Course) -> dict[str, list[str]]:
    sections, configurations = {each.name: each for each in course.sections}, course.configurations
    assumed = (
        {cohort.name for cohort in problem.cohorts if cohort.assumed} if course.cohorts else ()
    )
    members: dict[str, list[str]] = defaultdict(list)
    for section in course.sections:
        peers = configurations[section.configuration][section.activity]
        if len(configurations) == len(peers) == 1:
            names = [*course.students, *course.cohorts]
        else:
            names = [name for name in section.given if name not in assumed]
        holder = section if names else None
        while holder:
            members[holder.name] += names
            holder = None if holder.parent is None else sections[holder.parent]
    return members
