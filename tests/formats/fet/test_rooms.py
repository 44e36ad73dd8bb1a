import pytest

import slotwise
from slotwise import InputError


def rooms(*names):
    if len(names) == 1:
        return {"Room": names[0]}
    return {"Number_of_Preferred_Rooms": len(names), "Preferred_Room": list(names)}


def choices(fet):
    return [dict(event.rooms) for event in fet.read().events]


NO_ROOM = {None: 0}


@pytest.mark.parametrize("names", [["Hall"], ["Hall", "R2"]])
@pytest.mark.parametrize(
    ("kind", "fields", "chosen"),
    [
        ("ActivityPreferred", {"Activity_Id": 2}, [2]),
        ("SubjectPreferred", {"Subject": "Art"}, [1, 2]),
        ("ActivityTagPreferred", {"Activity_Tag": "Lab"}, [1, 3]),
        ("SubjectActivityTagPreferred", {"Subject": "Art", "Activity_Tag": "Lab"}, [1]),
        ("TeacherHome", {"Teacher": "Ann"}, [1]),
        ("StudentsSetHome", {"Students": "G1"}, [3]),
    ],
)
def test_only_the_activities_that_a_rule_chooses_need_a_room(fet, kind, fields, chosen, names):
    fet.activity("Ann", "S1", tag="Lab").activity(["Ann", "Bob"], ["S1", "S2"])
    fet.activity("Bob", "G1", subject="Law", tag=["Talk", "Lab"])
    fet.add(kind + ("Rooms" if names[1:] else "Room"), **fields, **rooms(*names))
    assert choices(fet) == [dict.fromkeys(names, 0) if n in chosen else NO_ROOM for n in (1, 2, 3)]


def test_a_room_seats_the_stated_number_or_else_the_students(fet):
    fet.activity(students="G1").activity(students="Y", Number_Of_Students=20)
    fet.add("SubjectPreferredRooms", Subject="Art", **rooms("R1", "Hut"))
    assert choices(fet) == [{"R1": 0}, {"R1": 0, "Hut": 0}]
    assert slotwise.check(slotwise.Timetable(fet.read(), [0, 1], [1, 3])).feasible


def test_a_room_that_is_too_small_is_never_feasible(fet):
    fet.activity(students="Y").add("SubjectPreferredRoom", Subject="Art", Room="Hut")
    assert not slotwise.check(slotwise.Timetable(fet.read(), [0], [3])).valid


def test_hard_rules_narrow_the_rooms_and_soft_ones_price_them(fet):
    fet.activity().activity(subject="Law")
    fet.add("SubjectPreferredRooms", Subject="Art", **rooms("Hall", "R1", "R2"))
    fet.add("ActivityPreferredRooms", Activity_Id=1, **rooms("R1", "R2", "Hut"))
    fet.add("ActivityPreferredRoom", 80, Activity_Id=1, Room="R2")
    fet.add("ActivityPreferredRoom", 80, Activity_Id=2, Room="R2")
    fet.add("SubjectPreferredRoom", 5, Subject="Law", Room="R1")
    assert choices(fet) == [{"R1": 8_000, "R2": 0}, {"R1": 8_000, "R2": 500, None: 8_500}]


def test_a_home_room_gives_way_to_a_preferred_room(fet):
    fet.activity("Ann").activity("Ann").activity("Ann")
    fet.add("TeacherHomeRoom", Teacher="Ann", Room="Hut")
    fet.add("ActivityPreferredRoom", Activity_Id=1, Room="R1")
    fet.add("ActivityPreferredRoom", 70, Activity_Id=2, Room="R1")
    assert choices(fet) == [{"R1": 0}, {"R1": 0, "Hut": 7_000}, {"Hut": 0}]


def test_rooms_with_none_in_common_are_refused(fet):
    fet.activity().add("SubjectPreferredRoom", Subject="Art", Room="R1")
    fet.add("ActivityPreferredRoom", Activity_Id=1, Room="R2")
    with pytest.raises(InputError, match=r"line \d+: activity 1 must be in rooms that have none"):
        fet.read()


def test_most_different_rooms(fet):
    fet.activity().activity().add("SubjectPreferredRooms", Subject="Art", **rooms("R1", "R2"))
    both = {"Number_of_Activities": 2, "Activity_Id": [1, 2], "Max_Number_of_Different_Rooms": 1}
    problem = fet.add("ActivitiesOccupyMaxDifferentRooms", **both).read()
    assert slotwise.check(slotwise.Timetable(problem, [0, 6], [1, 1])).feasible
    assert not slotwise.check(slotwise.Timetable(problem, [0, 6], [1, 2])).valid


@pytest.fixture
def suite(fet):
    fet.virtual_room("Suite", ["R1", "R2"], ["R2", "R1", "Hut"]).activity().activity(subject="Law")
    fet.add("SubjectPreferredRoom", Subject="Art", Room="Suite")
    return fet.add("SubjectPreferredRoom", Subject="Law", Room="R1")


def test_a_virtual_room_is_a_room_for_each_way_of_making_it_up(suite):
    problem = suite.read()
    ways = [problem.rooms[problem.room_index[name]] for name in problem.events[0].rooms]
    assert [sorted(way.parts) for way in ways] == [["R1", "R2"], ["Hut", "R1"], ["Hut", "R2"]]
    both_at_once = [slotwise.Timetable(problem, [0, 0], [way, 1]) for way in (4, 5, 6)]
    assert [slotwise.check(each).valid for each in both_at_once] == [False, False, True]


def test_fet_takes_and_gives_the_real_rooms_of_a_virtual_one(suite, fet_cl):
    ours = slotwise.Timetable(suite.read(), [0, 0], [6, 1])
    ours.write(path := suite.folder / "ours.fet")
    assert slotwise.read_timetable(ours.problem, fet_cl(path)[0]) == ours


def test_a_virtual_room_with_too_many_choices_is_unsupported(fet):
    names = [f"Box {number}" for number in range(12)]
    fet.rooms += [{"Name": name} for name in names]
    with pytest.raises(InputError, match=r"virtual room with over 64 choices \(1\)"):
        fet.virtual_room("Two boxes", names, names).read()
