"""Constraints on when: breaks, absences, and the times that activities should take."""

from collections.abc import Callable
from functools import partial

from slotwise.formats.fet.constraints.constraint import Constraint
from slotwise.formats.fet.constraints.draft import Draft, TimeWish, Translator
from slotwise.formats.fet.institution import Activity

Selector = Callable[[Constraint], list[Activity]]


def named(constraint: Constraint) -> list[Activity]:
    """The one activity that a constraint names, if it is active."""
    activity = constraint.activity()
    return [activity] if activity else []


def matching(constraint: Constraint) -> list[Activity]:
    """The activities that have whichever teacher, students, subject, tag and duration are given."""
    lists = constraint.institution
    wanted = []
    if teacher := constraint.name("Teacher", lists.teachers, optional=True):
        wanted.append(lists.by_teacher[teacher])
    if students := constraint.name("Students", lists.sizes, optional=True):
        wanted.append(lists.attended_by([students]))
    if subject := constraint.name("Subject", lists.subjects, optional=True):
        wanted.append(lists.by_subject[subject])
    if tag := constraint.name("Activity_Tag", lists.tags, optional=True):
        wanted.append(lists.by_tag[tag])
    found = wanted.pop() if wanted else lists.active
    for activities in wanted:
        ids = {activity.id for activity in activities}
        found = [activity for activity in found if activity.id in ids]
    if constraint.text("Duration").strip():
        length = constraint.whole("Duration")
        found = [activity for activity in found if activity.length == length]
    return found


def _components(constraint: Constraint) -> list[Activity]:
    component = constraint.whole("Component_Number")
    return [activity for activity in matching(constraint) if activity.component == component]


def _no_clashes(constraint: Constraint, _: Draft) -> None:
    constraint.require_hard()


def _breaks(constraint: Constraint, draft: Draft) -> None:
    constraint.require_hard()
    draft.breaks |= constraint.slots("Break_Time")


def _teacher_away(constraint: Constraint, draft: Draft) -> None:
    constraint.require_hard()
    teacher = constraint.name("Teacher", constraint.institution.teachers)
    draft.teachers_away[teacher] |= constraint.slots("Not_Available_Time")


def _students_away(constraint: Constraint, draft: Draft) -> None:
    constraint.require_hard()
    students = constraint.name("Students", constraint.institution.sizes)
    draft.students_away[students] |= constraint.slots("Not_Available_Time")


def _starts(select: Selector, constraint: Constraint, draft: Draft) -> None:
    wish = TimeWish(constraint.slots("Preferred_Starting_Time"), False, constraint.weight)
    _wish(select, wish, constraint, draft)


def _slots(select: Selector, constraint: Constraint, draft: Draft) -> None:
    wish = TimeWish(constraint.slots("Preferred_Time_Slot"), True, constraint.weight)
    _wish(select, wish, constraint, draft)


def _start(constraint: Constraint, draft: Draft) -> None:
    _wish(named, TimeWish(stated_starts(constraint), False, constraint.weight), constraint, draft)


def stated_starts(constraint: Constraint) -> frozenset[int]:
    """The slots of a constraint's day and hour. If it leaves one out, any will do."""
    days, hours = constraint.institution.days, constraint.institution.hours
    day = constraint.name("Day", days, optional=True)
    hour = constraint.name("Hour", hours, optional=True)
    return frozenset(
        each_day * len(hours) + each_hour
        for each_day in ([days[day]] if day in days else days.values())
        for each_hour in ([hours[hour]] if hour in hours else hours.values())
    )


def _wish(select: Selector, wish: TimeWish, constraint: Constraint, draft: Draft) -> None:
    activities = select(constraint)
    draft.count(constraint, len(activities))
    if wish.weight != 0:
        for activity in activities:
            draft.time_wishes[activity.id].append(wish)


KINDS: dict[str, Translator] = {
    "BasicCompulsoryTime": _no_clashes,
    "BasicCompulsorySpace": _no_clashes,
    "BreakTimes": _breaks,
    "TeacherNotAvailableTimes": _teacher_away,
    "StudentsSetNotAvailableTimes": _students_away,
    "ActivityPreferredStartingTime": _start,
    "ActivityPreferredDay": _start,
    "ActivityPreferredStartingTimes": partial(_starts, named),
    "ActivitiesPreferredStartingTimes": partial(_starts, matching),
    "SubactivitiesPreferredStartingTimes": partial(_starts, _components),
    "ActivityPreferredTimeSlots": partial(_slots, named),
    "ActivitiesPreferredTimeSlots": partial(_slots, matching),
    "SubactivitiesPreferredTimeSlots": partial(_slots, _components),
}
