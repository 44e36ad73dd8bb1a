"""Whose weeks there are: each cohort's, course's, teacher's, room's and student's."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from slotwise.model import Cohort, Problem, Room, Teacher, Timetable

KINDS = ("cohort", "course", "teacher", "room", "student")

Holder = Cohort | Room | Teacher


def events_by(kind: str, timetable: Timetable) -> dict[str, list[int]]:
    """For everyone of one of `KINDS`, in the problem's order, the positions of their events.

    A cohort or a room has the events of every other with which it shares a part.
    """
    problem, events = timetable.problem, timetable.problem.events
    if kind == "course":
        return _gathered((e.course for e in events), ([e.course] for e in events))
    if kind == "teacher":
        return _gathered((t.name for t in problem.teachers), (e.teachers for e in events))
    if kind == "student":
        return _gathered(problem.students, timetable.attendees)
    leaves = leaves_by(kind, problem)
    booked = (leaves[problem.rooms[at].name] if at >= 0 else () for at in timetable.rooms.tolist())
    own = _gathered(leaves, booked if kind == "room" else timetable.attendees)
    return {name: sorted({at for part in leaves[name] for at in own[part]}) for name in leaves}


def leaves_by(kind: str, problem: Problem) -> Mapping[str, Sequence[str]]:
    """The undivided parts of each room or cohort. The other kinds have none."""
    return (
        problem.room_leaves if kind == "room" else problem.cohort_leaves if kind == "cohort" else {}
    )


def full_names(kind: str, problem: Problem) -> dict[str, str]:
    """The courses that have a title and the teachers that have a full name, each with both."""
    if kind == "course":
        return {one.name: f"{one.name} {one.title}" for one in problem.courses if one.title}
    teachers = problem.teachers if kind == "teacher" else ()
    named = (one for one in teachers if one.full_name not in ("", one.name))
    return {one.name: f"{one.full_name} \N{MIDDLE DOT} {one.name}" for one in named}


def absences_by(kind: str, problem: Problem) -> dict[str, list[Holder]]:
    """For each teacher, room or cohort, those whose absences are its own too.

    A room closes when a part does, and a cohort is away when one that holds it is.
    """
    if kind == "teacher":
        return {teacher.name: [teacher] for teacher in problem.teachers}
    holders: Sequence[Holder] = problem.rooms if kind == "room" else problem.cohorts
    leaves = leaves_by(kind, problem)
    found: dict[str, list[Holder]] = {name: [] for name in leaves}
    wholes = defaultdict(list)
    for holder in holders if leaves else ():
        for leaf in leaves[holder.name]:
            wholes[leaf].append(holder)
    parts = {name: frozenset(own) for name, own in leaves.items()}
    for holder in holders if leaves else ():
        for whole in wholes[leaves[holder.name][0]]:
            if parts[holder.name] <= parts[whole.name]:
                heir, source = (whole, holder) if kind == "room" else (holder, whole)
                found[heir.name].append(source)
    return found


def wholes_of_cohorts(problem: Problem) -> dict[str, list[str]]:
    """For each cohort, itself and those that hold all of it."""
    holders = absences_by("cohort", problem)
    return {name: [whole.name for whole in own] for name, own in holders.items()}


def _gathered(everyone: Iterable[str], owners: Iterable[Sequence[str]]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {name: [] for name in everyone}
    for index, names in enumerate(owners if found else ()):
        for name in names:
            if name in found:
                found[name].append(index)
    return found
