"""Each kind of constraint, with a timetable that keeps it and one that breaks it.

Slots 0-5 are Monday, 6-11 Tuesday and 12-17 Wednesday, and slot 3 is a break. Ann and subgroup S1
have activities 1 to 3, of which 2 lasts two hours. Bob teaches activity 4, and G2 attends 3 and 4.
"""

from typing import NamedTuple

import pytest

import slotwise
from slotwise.formats.fet.constraints import KINDS


class Case(NamedTuple):
    """`conflicts` is FET's count for the breach, where a weight below 100% gives the same here."""

    kind: str
    fields: dict
    kept: tuple
    broken: tuple
    conflicts: int = 0


def ids(*numbers, **fields):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers), **fields}


def ordered(*numbers):
    which = ("First", "Second", "Third")
    return {f"{each}_Activity_Id": n for each, n in zip(which, numbers, strict=False)}


def having(**fields):
    empty = dict.fromkeys(
        ["Teacher_Name", "Students_Name", "Subject_Name", "Activity_Tag_Name"], ""
    )
    return empty | fields


def slots(field, *numbers):
    return {"slots": (field, numbers)}


def for_people(
    what, fields, kept, broken, conflicts=0, whose="Teacher Teachers StudentsSet Students"
):
    # FET spells these fields by the kind.
    teacher = "Teacher" if "Building" in what or "MinGaps" in what else "Teacher_Name"
    for who in whose.split():
        named = {"Teacher": {teacher: "Ann"}, "StudentsSet": {"Students": "S1"}}.get(who, {})
        if what.startswith("ActivityTag"):
            named["Activity_Tag_Name" if "Teacher" in who else "Activity_Tag"] = "Lab"
        yield Case(who + what, named | fields, kept, broken, conflicts)


APART, MONDAY = (0, 6, 12, 13), (0, 1, 4, 5)
STARTS, SLOTS, AWAY = "Preferred_Starting_Time", "Preferred_Time_Slot", "Not_Available_Time"
SELECTED = slots("Selected_Time_Slot", 0, 1, 2)
TWO_SETS = {"First_Activities_Ids_Set": ids(1, 2), "Second_Activities_Ids_Set": ids(3, 4)}
TAGS = {"First_Activity_Tag": "Lab", "Second_Activity_Tag": "Talk"}
# fmt: off
CASES = [
    Case("BreakTimes", slots("Break_Time", 2), APART, MONDAY),
    Case("TeacherNotAvailableTimes", {"Teacher": "Bob"} | slots(AWAY, 0, 5), APART, MONDAY),
    Case("StudentsSetNotAvailableTimes", {"Students": "Y"} | slots(AWAY, 2), APART, MONDAY),
    Case("RoomNotAvailableTimes", {"Room": "R2"} | slots(AWAY, 1, 2), APART, MONDAY, 2),
    Case("ActivityPreferredStartingTime", {"Activity_Id": 2, "Preferred_Day": "Tue",
         "Preferred_Hour": "h0"}, APART, (0, 7, 12, 13), 1),
    Case("ActivityPreferredDay", {"Activity_Id": 2, "Preferred_Day": "Tue"}, APART, MONDAY, 1),
    Case("ActivityPreferredStartingTimes", {"Activity_Id": 2} | slots(STARTS, 2, 6),
         APART, MONDAY, 1),
    Case("ActivityPreferredTimeSlots", {"Activity_Id": 2} | slots(SLOTS, 6, 7),
         APART, MONDAY, 2),
    Case("ActivitiesPreferredStartingTimes", having(Students_Name="G2") | slots(STARTS, 12, 13),
         APART, MONDAY, 2),
    Case("ActivitiesPreferredTimeSlots", having(Teacher_Name="Ann", Subject_Name="Art", Duration=2)
         | slots(SLOTS, 6, 7), APART, MONDAY, 2),
    Case("ActivitiesPreferredTimeSlots", having(Duration=2) | slots(SLOTS, 1, 6, 7),
         APART, MONDAY, 1),
    Case("SubactivitiesPreferredStartingTimes", having(Component_Number=2) | slots(STARTS, 6),
         APART, MONDAY, 1),
    Case("SubactivitiesPreferredTimeSlots", having(Component_Number=1, Activity_Tag_Name="Lab")
         | slots(SLOTS, 0, 12, 13), APART, MONDAY, 2),
    Case("ActivitiesSameStartingTime", ids(1, 4), (0, 6, 12, 0), APART, 1),
    Case("ActivitiesSameStartingDay", ids(3, 4), APART, (0, 6, 12, 0), 1),
    Case("ActivitiesSameStartingHour", ids(1, 2, 3), APART, (0, 7, 12, 13), 2),
    Case("ActivitiesNotOverlapping", ids(2, 4), APART, (0, 6, 12, 7), 1),
    Case("ActivityTagsNotOverlapping", {"Number_of_Activity_Tags": 2,
         "Activity_Tag": ["Lab", "Talk"]}, (0, 6, 12, 0), (0, 6, 12, 7), 1),
    Case("ActivitiesSameRoomIfConsecutive", ids(1, 2), (2, 4, 12, 13), MONDAY),
    Case("TwoActivitiesOrdered", ordered(2, 3), APART, (0, 12, 6, 7), 1),
    Case("TwoActivitiesOrderedIfSameDay", ordered(2, 1), APART, MONDAY, 1),
    Case("TwoSetsOfActivitiesOrdered", TWO_SETS, APART, (0, 6, 12, 1), 1),
    Case("TwoActivitiesConsecutive", ordered(2, 3), MONDAY, (0, 7, 6, 13), 1),
    Case("TwoActivitiesGrouped", ordered(3, 2), MONDAY, (0, 6, 9, 13), 1),
    Case("ThreeActivitiesGrouped", ordered(3, 1, 2), MONDAY, (0, 1, 5, 13), 1),
    Case("MinDaysBetweenActivities", ids(1, 3, MinDays=2, Consecutive_If_Same_Day=False),
         APART, MONDAY, 2),
    Case("MaxDaysBetweenActivities", ids(1, 3, MaxDays=0), MONDAY, APART, 2),
    Case("MinGapsBetweenActivities", ids(1, 2, MinGaps=2), (1, 4, 12, 13), MONDAY, 2),
    Case("ActivityEndsStudentsDay", {"Activity_Id": 3}, (0, 1, 4, 6), MONDAY),
    Case("ActivityEndsTeachersDay", {"Activity_Id": 2}, APART, MONDAY),
    Case("ActivityBeginsStudentsDay", {"Activity_Id": 4}, (0, 6, 12, 1), APART),
    Case("ActivityBeginsTeachersDay", {"Activity_Id": 3}, APART, MONDAY),
    Case("ActivitiesEndStudentsDay", having(Subject_Name="Art"), APART, MONDAY),
    Case("ActivitiesEndTeachersDay", having(Activity_Tag_Name="Lab"), APART, MONDAY),
    Case("ActivitiesBeginStudentsDay", having(Activity_Tag_Name="Talk"), APART, MONDAY),
    Case("ActivitiesBeginTeachersDay", having(Subject_Name="Law"), APART, MONDAY),
    Case("ActivitiesOccupyMaxTimeSlotsFromSelection",
         ids(1, 2, 4, Max_Number_of_Occupied_Time_Slots=2) | SELECTED, (6, 0, 12, 1), MONDAY),
    Case("ActivitiesOccupyMinTimeSlotsFromSelection",
         ids(1, 2, 4, Min_Number_of_Occupied_Time_Slots=3) | SELECTED, MONDAY, (6, 0, 12, 1)),
    Case("ActivitiesMaxSimultaneousInSelectedTimeSlots",
         ids(1, 2, 4, Max_Number_of_Simultaneous_Activities=1) | SELECTED,
         (0, 6, 12, 7), (0, 6, 12, 0)),
    *for_people("MaxDaysPerWeek", {"Max_Days_Per_Week": 2}, (0, 1, 12, 13), APART),
    *for_people("MinDaysPerWeek", {"Minimum_Days_Per_Week": 2}, APART, MONDAY, whose="Teacher"),
    *for_people("IntervalMaxDaysPerWeek", {"Interval_Start_Hour": "h1", "Interval_End_Hour": "h2",
                "Max_Days_Per_Week": 1}, (0, 6, 14, 15), (1, 6, 14, 15)),
    *for_people("MaxHoursDaily", {"Maximum_Hours_Daily": 2}, APART, MONDAY, 1,
                whose="Teacher Teachers StudentsSet"),
    *for_people("MaxHoursContinuously", {"Maximum_Hours_Continuously": 2}, (6, 1, 4, 5), MONDAY, 1),
    *for_people("MinHoursDaily", {"Minimum_Hours_Daily": 2, "Allow_Empty_Days": True},
                (0, 6, 1, 2), APART, whose="Teacher StudentsSet"),
    *for_people("MinHoursDaily", {"Minimum_Hours_Daily": 1, "Allow_Empty_Days": False},
                APART, MONDAY, whose="StudentsSet"),
    *for_people("ActivityTagMaxHoursDaily", {"Maximum_Hours_Daily": 1},
                (0, 1, 6, 12), (0, 1, 4, 12), 1, whose="Teacher Teachers StudentsSet"),
    *for_people("ActivityTagMaxHoursContinuously", {"Maximum_Hours_Continuously": 1},
                (6, 7, 9, 12), (6, 8, 7, 12), 1, whose="Teacher Teachers StudentsSet"),
    *for_people("ActivityTagMinHoursDaily", {"Minimum_Hours_Daily": 2, "Allow_Empty_Days": True},
                MONDAY, APART, whose="Teacher StudentsSet"),
    *for_people("MaxGapsPerDay", {"Max_Gaps": 0}, (2, 0, 4, 5), (0, 1, 5, 4)),
    *for_people("MaxGapsPerWeek", {"Max_Gaps": 1}, (9, 6, 10, 11), (6, 8, 11, 10)),
    *for_people("MaxSpanPerDay", {"Max_Span": 4}, (6, 7, 9, 10), MONDAY),
    *for_people("MinRestingHours", {"Minimum_Resting_Hours": 2, "Circular": True},
                (1, 6, 16, 15), (0, 6, 16, 15)),
    *for_people("EarlyMaxBeginningsAtSecondHour", {"Max_Beginnings_At_Second_Hour": 1},
                (1, 6, 12, 13), (1, 7, 12, 13), whose="StudentsSet"),
    *for_people("MaxBuildingChangesPerDay", {"Max_Building_Changes_Per_Day": 1},
                (6, 1, 4, 5), MONDAY),
    *for_people("MaxBuildingChangesPerWeek", {"Max_Building_Changes_Per_Week": 0}, APART, MONDAY),
    *for_people("MinGapsBetweenBuildingChanges", {"Min_Gaps_Between_Building_Changes": 1},
                (6, 1, 4, 5), MONDAY),
    *for_people("MinGapsBetweenOrderedPairOfActivityTags", TAGS | {"MinGaps": 1},
                (12, 6, 8, 9), MONDAY),
    *for_people("MinGapsBetweenActivityTag", {"Activity_Tag": "Lab", "MinGaps": 2},
                (6, 7, 9, 12), (6, 0, 8, 12)),
]
# fmt: on
ROOMS = ("R1", "R2", "Hall", "Hut")
WEIGHTED = [case for case in CASES if case.conflicts]


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=[case.kind for case in cases])


def stated(fet, case, weight=100):
    fet.activity("Ann", "G1", tag="Lab", Activity_Group_Id=1, Total_Duration=3)
    fet.activity("Ann", "S1", 2, tag="Talk", Activity_Group_Id=1, Total_Duration=3)
    fet.activity("Ann", "Y", subject="Law", tag="Lab").activity(
        "Bob", "G2", subject="Law", tag="Lab"
    )
    fet.add("BreakTimes", **fet.slots("Break_Time", [3]))
    for number, room in enumerate(ROOMS, 1):
        fet.add("ActivityPreferredRoom", Activity_Id=number, Room=room, Permanently_Locked=True)
    if "Early" in case.kind:
        fet.add("StudentsMaxGapsPerWeek", Max_Gaps=9)  # FET takes the one only with the other.
    fields = dict(case.fields)
    if "slots" in fields:
        fields |= fet.slots(*fields.pop("slots"))
    return fet.add(case.kind, weight, **fields).read()


def at(problem, starts):
    return slotwise.Timetable(problem, starts, [problem.room_index[room] for room in ROOMS])


@each(CASES)
def test_at_100_percent_it_is_hard(fet, case):
    problem = stated(fet, case)
    assert slotwise.check(at(problem, case.kept)).feasible
    assert not slotwise.check(at(problem, case.broken)).valid


@each(CASES)
def test_an_inactive_one_is_no_rule(fet, case):
    problem = stated(fet, case._replace(fields=case.fields | {"Active": False}))
    assert slotwise.check(at(problem, case.broken)).feasible


@each(WEIGHTED)
def test_below_100_percent_each_conflict_costs_a_hundred_times_the_percentage(fet, case):
    problem = stated(fet, case, 62.5)
    kept, broken = (slotwise.check(at(problem, starts)) for starts in (case.kept, case.broken))
    assert (kept.soft, broken.feasible, broken.soft) == (0, True, 6_250 * case.conflicts)


@each(CASES)
def test_fet_and_we_accept_each_others_timetables(fet, fet_cl, case):
    problem = stated(fet, case)
    theirs, _ = fet_cl(fet.write())
    assert slotwise.check(slotwise.read_timetable(problem, theirs)).feasible
    at(problem, case.kept).write(ours := fet.folder / "ours.fet")
    assert fet_cl(ours)


@each(WEIGHTED)
def test_fet_counts_the_same_conflicts(fet, fet_cl, case):
    at(stated(fet, case, 50), case.broken).write(ours := fet.folder / "ours.fet")
    assert fet_cl(ours)[1] == case.conflicts / 2


def test_every_measure_has_a_case():
    def measure(kind):
        for whose in ("Teachers", "Teacher", "StudentsSet", "Students"):
            kind = kind.removeprefix(whose)
        return kind

    untried = set(map(measure, KINDS)) - {measure(case.kind) for case in CASES}
    # test_rooms.py has those that choose rooms.
    assert {kind for kind in untried if "Room" not in kind} == {
        "BasicCompulsoryTime",
        "BasicCompulsorySpace",
    }


@pytest.mark.parametrize("weight", [0, 95])
def test_min_days_has_two_hard_rules_whatever_its_weight(new_fet, weight):
    def valid(starts, consecutive):
        fet = new_fet().activity().activity().activity()
        rule = ids(1, 2, 3, MinDays=1, Consecutive_If_Same_Day=consecutive)
        problem = fet.add("MinDaysBetweenActivities", weight, **rule).read()
        return slotwise.check(slotwise.Timetable(problem, starts, [-1] * 3)).valid

    assert valid([0, 2, 6], consecutive=False)
    assert not valid([0, 1, 2], consecutive=False)
    assert valid([0, 1, 6], consecutive=True)
    assert not valid([0, 2, 6], consecutive=True)


def test_a_long_day_is_one_conflict_for_each_subgroup_whatever_its_size(fet):
    fet.activity(students="Y", length=5).add("StudentsMaxHoursDaily", 90, Maximum_Hours_Daily=2)
    assert slotwise.check(slotwise.Timetable(fet.read(), [0], [-1])).soft == 3 * 9_000


def test_an_inactive_activity_leaves_the_rules_that_name_it(fet):
    fet.activity().activity(Active=False).activity()
    fet.add("ActivitiesSameStartingTime", **ids(1, 2, 3))
    fet.add("ThreeActivitiesGrouped", **ordered(1, 2, 3))
    fet.add("ActivityPreferredRoom", Activity_Id=2, Room="R1")
    problem = fet.read()
    assert [event.name for event in problem.events] == ["Art #1", "Art #3"]
    assert problem.links == (slotwise.Link("same_time", ["Art #1", "Art #3"]),)


def test_times_with_none_in_common_leave_no_place(fet):
    fet.activity()
    for slot in (0, 1):
        fet.add("ActivityPreferredStartingTimes", Activity_Id=1, **fet.slots(STARTS, [slot]))
    assert fet.read().events[0].unavailable == frozenset(range(18))
