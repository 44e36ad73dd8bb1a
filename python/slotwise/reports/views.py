"""Which events belong to each student, teacher, room and course."""

from collections.abc import Sequence

from slotwise.model import Timetable

KINDS = ("course", "teacher", "room", "student")


def events_by(kind: str, timetable: Timetable) -> dict[str, list[int]]:
    """For everyone of one of `KINDS`, in the problem's order, the positions of their events."""
    problem, events = timetable.problem, timetable.problem.events
    owners: Sequence[Sequence[str]]
    if kind == "course":
        everyone = [event.course for event in events]
        owners = [(course,) for course in everyone]
    elif kind == "teacher":
        everyone = [teacher.name for teacher in problem.teachers]
        owners = [event.teachers for event in events]
    elif kind == "room":
        everyone = [room.name for room in problem.rooms]
        owners = [(everyone[room],) if room >= 0 else () for room in timetable.rooms.tolist()]
    else:
        everyone = list(problem.students)
        owners = [event.students for event in events]
    found: dict[str, list[int]] = {name: [] for name in everyone}
    for index, names in enumerate(owners):
        for name in names:
            found[name].append(index)
    return found


def slots_held(timetable: Timetable, index: int) -> range:
    """The slots that an event fills. One that overruns its day is cut off there."""
    slot, periods = int(timetable.slots[index]), timetable.problem.week.periods
    if slot < 0:
        return range(0)
    day_end = slot - slot % periods + periods
    return range(slot, min(slot + timetable.problem.events[index].length, day_end))
