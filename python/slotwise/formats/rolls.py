"""Takes the members of groups and sections from a timetable's file: the search chose them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from slotwise.files import AnyPath
from slotwise.model import Problem
from slotwise.model.groups import Memberships, memberships, still_fitting, with_memberships

# The students and undivided cohorts of some events, by name.
Rolls = Mapping[str, Sequence[str]]


def with_saved_groups(problem: Problem, saved: Memberships, path: AnyPath) -> Problem:
    """The problem with the groups that the timetable was made for, where they still fit."""
    fitting = still_fitting(problem, saved)
    regrouped = with_memberships(problem, fitting)
    notes = [] if regrouped is problem else [f"{path}: took the members of groups from it"]
    if stale := sorted((saved.keys() & memberships(problem).keys()) - fitting.keys()):
        titles = ", ".join(repr(" ".join(which).strip()) for which in stale)
        notes.append(
            f"{path}: its groups of {titles} no longer fit the enrolments, so are not used; "
            "`solve --keep` keeps what it can of them"
        )
    return replace(regrouped, notes=[*problem.notes, *notes]) if notes else problem


def with_saved_rolls(problem: Problem, rolls: Rolls, path: AnyPath) -> Problem:
    """The same, from the rolls of the groups' events."""
    saved: dict[tuple[str, str], dict[str, int]] = {}
    for event in problem.events:
        if (event.group_limit or event.students) and event.group and event.name in rolls:
            students = (name for name in rolls[event.name] if name not in problem.cohort_leaves)
            members = saved.setdefault((event.course, event.activity), {})
            members.update(dict.fromkeys(students, event.group))
    return with_saved_groups(problem, saved, path) if saved else problem


def sections_of(problem: Problem, rolls: Rolls) -> dict[str, list[str]]:
    """Each section's members: those on its events' rolls who would not be there in any case."""
    found: dict[str, list[str]] = {}
    for course in problem.courses:
        takers = problem.takers(course)
        for section in course.sections:
            members = found[section.name] = []
            for name in section.events:
                event = problem.events[problem.event_index[name]]
                own = problem.attendees_of((*event.students, *event.cohorts))
                members += [who for who in rolls.get(name, ()) if who in takers or who not in own]
    return found
