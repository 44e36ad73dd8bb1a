"""Constraints on where: the rooms that activities should take, and when rooms are closed."""

from functools import partial

from slotwise.formats.fet.constraints.constraint import Constraint
from slotwise.formats.fet.constraints.draft import Draft, RoomWish, Translator
from slotwise.formats.fet.constraints.times import Selector, named
from slotwise.formats.fet.institution import Activity
from slotwise.formats.fet.premises import Venue


def stated_venues(constraint: Constraint) -> list[Venue]:
    """The venues of a constraint's rooms. A lock may name the real rooms of a virtual one."""
    premises = constraint.institution.premises
    parts = constraint.names("Real_Room", premises.venues)
    rooms = constraint.names("Room", premises.venues)
    venues = [venue for room in rooms for venue in premises.made_of(room, parts)]
    if not venues:
        raise constraint.error("its real rooms do not make up its room" if rooms else "no <Room>")
    return venues


def _closed(constraint: Constraint, draft: Draft) -> None:
    room = constraint.name("Room", constraint.institution.premises.venues)
    slots, weight = constraint.slots("Not_Available_Time"), constraint.weight
    if weight is None:
        draft.rooms_closed[room] |= slots
    elif weight:
        for slot in slots:
            draft.slot_costs[room][slot] += weight


def _rooms(select: Selector, home: bool, constraint: Constraint, draft: Draft) -> None:
    venues = frozenset(venue.name for venue in stated_venues(constraint))
    wish = RoomWish(venues, constraint.weight, home)
    activities = select(constraint)
    draft.count(constraint, len(activities))
    for activity in activities:
        draft.room_wishes[activity.id].append(wish)


def _of_subject(constraint: Constraint) -> list[Activity]:
    lists = constraint.institution
    return lists.by_subject[constraint.name("Subject", lists.subjects)]


def _of_tag(constraint: Constraint) -> list[Activity]:
    lists = constraint.institution
    return lists.by_tag[constraint.name("Activity_Tag", lists.tags)]


def _of_subject_and_tag(constraint: Constraint) -> list[Activity]:
    tag = constraint.name("Activity_Tag", constraint.institution.tags)
    return [activity for activity in _of_subject(constraint) if tag in activity.tags]


def _of_teacher_alone(constraint: Constraint) -> list[Activity]:
    lists = constraint.institution
    activities = lists.by_teacher[constraint.name("Teacher", lists.teachers)]
    return [activity for activity in activities if len(activity.teachers) == 1]


def _of_students_alone(constraint: Constraint) -> list[Activity]:
    lists = constraint.institution
    students = constraint.name("Students", lists.sizes)
    activities = lists.by_subgroup[lists.subgroups[students][0]]
    return [activity for activity in activities if activity.students == (students,)]


SELECTORS = {
    "ActivityPreferred": named,
    "SubjectPreferred": _of_subject,
    "ActivityTagPreferred": _of_tag,
    "SubjectActivityTagPreferred": _of_subject_and_tag,
    "TeacherHome": _of_teacher_alone,
    "StudentsSetHome": _of_students_alone,
}
KINDS: dict[str, Translator] = {
    "RoomNotAvailableTimes": _closed,
    **{
        whose + rooms: partial(_rooms, select, whose.endswith("Home"))
        for whose, select in SELECTORS.items()
        for rooms in ("Room", "Rooms")
    },
}
