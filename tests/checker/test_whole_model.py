import pytest

from slotwise.checker import check, penalties, student_costs, unenrolled
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Problem,
    Room,
    Section,
    Teacher,
    Time,
    Timetable,
    Travel,
    Week,
    Weights,
)

NINE, TEN = Time("Mon", "9:00", "10:00"), Time("Mon", "10:00", "11:00")
ODD, EVEN = (Time("Mon", "9:00", "10:00", weeks) for weeks in ([1, 3], [2, 4]))
ROOMS = [
    Room("Hall", 50, parts=["Left", "Right"], building="Old"),
    Room("Left", 20, building="Old", busy=[Time("Fri", "9:30", "9:40", [2])]),
    Room("Right", 20, building="Old"),
    Room("Lab", 10, building="New", reserved=True),
]
NO_DAY_COSTS = Weights(0, 0, 0)


def timetable(*placed, sections=None, weights=NO_DAY_COSTS, **parts):
    """Events given as (event, time, room)."""
    events, times, rooms = zip(*placed, strict=True)
    problem = Problem(events, ROOMS, Week(weeks=4), weights=weights, **parts)
    return Timetable.of_times(
        problem, times, [problem.room_index.get(r, -1) for r in rooms], sections
    )


def at(name, time, room, **more):
    return Event(name, times=[time], rooms=[room], **more), time, room


def broken(*placed, **parts):
    return [violation.rule for violation in check(timetable(*placed, **parts)).violations]


def test_listed_times_and_rooms_have_costs_and_exclude_others():
    event = Event("a", times={NINE: 3, TEN: 5}, rooms={"Left": 7, None: 11})
    assert check(timetable((event, TEN, "Left"))).breakdown == {
        **dict.fromkeys(["last_period", "three_in_a_row", "single_class", "idle_gap"], 0),
        **{"preference": 0, "time": 5, "room": 7, "student_clash": 0},
    }
    assert check(timetable((event, NINE, None))).soft == 14
    assert broken((event, ODD, "Right")) == ["room_not_offered", "time_not_offered"]


def test_an_event_without_listed_times_keeps_its_length_and_weeks():
    event = Event("a", minutes=90, weeks=[1])
    assert broken((event, Time("Mon", "9:00", "10:30", [1]), "Left")) == []
    for wrong in (Time("Mon", "9:00", "10:30"), Time("Mon", "9:10", "10:40", [1])):
        assert broken((event, wrong, "Left")) == ["time_not_offered"]
    assert broken((event, Time("Mon", "17:00", "18:30", [1]), "Left")) == ["past_end_of_day"]


def test_a_reserved_room_must_be_named():
    assert broken((Event("a"), NINE, "Lab")) == ["room_not_offered"]
    assert broken((Event("a", room="Lab"), NINE, "Lab"), at("b", TEN, "Lab")) == []
    assert broken((Event("a", room="Lab", rooms=["Lab", None]), NINE, None)) == ["pinned_room"]


def test_a_room_shares_its_parts_and_their_absences():
    assert broken(at("a", NINE, "Left"), at("b", NINE, "Right")) == []
    (clash,) = check(timetable(at("a", NINE, "Hall"), at("b", ODD, "Right"))).violations
    assert (clash.rule, clash.room) == ("room_clash", "Right")
    assert broken(at("a", Time("Fri", "9:00", "10:00", [1]), "Hall")) == []
    (closed,) = check(timetable(at("a", Time("Fri", "9:00", "10:00"), "Hall"))).violations
    assert closed.message.endswith("whose part 'Left' is closed at Fri 09:30-09:40, week 2")


def test_different_weeks_share_people_and_rooms():
    people = {"students": "Ann", "teachers": "Lee"}
    assert broken(at("a", ODD, "Left", **people), at("b", EVEN, "Left", **people)) == []


def test_a_clash_is_found_behind_a_longer_event_of_other_weeks():
    long = at("long", Time("Mon", "9:00", "13:00", [2]), "Left")
    later = at("later", Time("Mon", "9:30", "10:30", [1]), "Left")
    (clash,) = check(timetable(long, at("a", ODD, "Left"), later)).violations
    assert clash.events == ("a", "later")


def test_travel_is_by_room_or_else_by_building():
    first, travel = at("a", NINE, "Left", teachers="Lee"), [Travel("New", "Old", 15)]
    soon = at("b", Time("Mon", "10:10", "11:00"), "Lab", teachers="Lee")
    (clash,) = check(timetable(first, soon, travel=travel)).violations
    assert clash.message == (
        "events 'a' (Mon 09:00-10:00, in 'Left') and 'b' (Mon 10:10-11:00, in 'Lab') share teacher "
        "'Lee', who cannot travel the 15 min between them in time"
    )
    assert broken(first, soon, travel=[Travel("Lab", "Left", 10), *travel]) == []
    within = [Travel("Old", "Old", 5)]
    assert broken(first, at("b", TEN, "Left", teachers="Lee"), travel=within) == []
    assert broken(first, at("b", TEN, None, teachers="Lee"), travel=within) == []
    assert broken(first, at("b", TEN, "Right", teachers="Lee"), travel=within) == ["teacher_clash"]


COHORTS = [Cohort("Year", parts=["X", "Y"], busy=[TEN]), Cohort("X", 15), Cohort("Y", 6)]


def test_a_cohort_brings_its_parts_its_size_and_its_absences():
    whole, part = at("a", NINE, "Left", cohorts="Year"), at("b", NINE, "Right", cohorts="Y")
    clash, small = check(timetable(whole, part, cohorts=COHORTS)).violations
    assert (clash.rule, clash.cohorts, clash.students) == ("student_clash", ("Y",), ())
    assert small.message.endswith("seats 20 of its 21")
    assert broken(at("a", NINE, "Left", cohorts="Year", overbook=True), cohorts=COHORTS) == []
    (away,) = check(timetable(at("b", TEN, "Left", cohorts="X"), cohorts=COHORTS)).violations
    assert (away.rule, away.cohorts) == ("cohort_away", ("Year",))
    lee = [Teacher("Lee", busy=[EVEN])]
    assert broken(at("a", NINE, "Left", teachers="Lee"), teachers=lee) == ["teacher_away"]
    assert broken(at("a", ODD, "Left", teachers="Lee"), teachers=lee) == []


def test_a_basket_starts_together_and_shares_its_students():
    first = at("a", NINE, "Left", cohorts="Year", basket="E")
    assert broken(first, at("b", NINE, "Lab", cohorts="Year", basket="E"), cohorts=COHORTS) == []
    assert broken(first, at("b", TEN, "Lab", basket="E"), cohorts=COHORTS) == ["basket_apart"]
    assert broken(first, at("b", NINE, "Lab", cohorts="Y"), cohorts=COHORTS) == ["student_clash"]


def test_clashes_cost_once_for_each_head_and_pair_however_often_they_meet():
    twice = Time(["Mon", "Wed"], "9:00", "10:00")
    events = [at(name, twice, None, students="Ann", cohorts="Y") for name in "abc"]
    placed = timetable(*events, cohorts=COHORTS, clash_cost=10)
    assert (check(placed).feasible, check(placed).breakdown["student_clash"]) == (True, 3 * 7 * 10)
    listed = [(p.events, p.students, p.cohorts, p.cost) for p in penalties(placed)]
    assert listed == [(tuple(pair), ("Ann",), ("Y",), 70) for pair in ("ab", "ac", "bc")]


def test_day_costs_count_heads_in_an_average_week():
    events = (
        at("a", NINE, None, cohorts="Y", students="Ann"),
        at("b", Time("Mon", "16:30", "17:10", [1]), None, cohorts="Y"),
    )
    placed = timetable(*events, cohorts=COHORTS, weights=Weights(1, 1, 1, 1))
    costs = check(placed).breakdown
    assert (costs["last_period"], costs["idle_gap"]) == (6 // 4, 6 * 6 // 4)
    assert costs["single_class"] == (3 * 6 + 4) // 4
    assert student_costs(placed)["single_class"].tolist() == [1]


def test_distance_and_preference_count_the_seats_of_cohorts():
    event = Event("a", cohorts="Year", avoid=[0])
    assert check(timetable((event, None, None), cohorts=COHORTS)).distance == 21
    assert check(timetable((event, NINE, "Hall"), cohorts=COHORTS)).breakdown["preference"] == 21


SECTIONS = [
    Section("L1", ["l1"], "lecture", given=["Ann"]),
    Section("L2", ["l2"], "lecture"),
    Section("T1", ["t1"], "tutorial", parent="L1", limit=2),
    Section("T2", ["t2"], "tutorial"),
    Section("Alone", ["alone"], configuration="by post"),
]
GOOD = {"L1": ["Ann", "Bo"], "T1": ["Ann", "Bo"], "Alone": ["Y"]}


def sectioned(sections):
    events = [
        at(section.events[0], Time("Tue", 540 + 60 * n, 600 + 60 * n), "Lab")
        for n, section in enumerate(SECTIONS)
    ]
    course = Course("C", SECTIONS, ["Ann", "Bo"], cohorts=["Y", "X"])
    return timetable(*events, sections=sections, courses=[course], cohorts=COHORTS, students=["Cy"])


def test_someone_with_no_section_breaks_no_rule_but_leaves_it_incomplete():
    report = check(sectioned(GOOD))
    assert (report.valid, report.feasible, report.unenrolled) == (True, False, 1)
    assert str(report).startswith("Incomplete: 1 enrolment without a section.")
    assert unenrolled(sectioned(GOOD)) == [("X", "C")]
    assert (check(sectioned({})).valid, check(sectioned({})).unenrolled) == (True, 4)


@pytest.mark.parametrize(
    ("change", "rule", "words"),
    [
        ({"Alone": ["Y", "Cy"]}, "not_enrolled", "student 'Cy' is in section 'Alone' but not on"),
        ({"Alone": ["Y", "Bo"]}, "section_choice", "student 'Bo' is in two configurations"),
        ({"T1": ["Ann"]}, "section_choice", "'Bo' is left out of sections 'T1' and 'T2'"),
        ({"T2": ["Ann"]}, "section_choice", "'Ann' is in more than one of sections 'T1' and 'T2'"),
        ({"L1": ["Ann"], "L2": ["Bo"]}, "section_parent", "not in its parent 'L1'"),
        ({"L1": ["Bo"], "T1": ["Bo"], "Alone": ["Ann"]}, "section_given", "given section 'L1'"),
        ({"L1": ["Ann", "Y"], "T1": ["Ann", "Y"], "Alone": []}, "section_full", "7 students"),
        ({"Alone": ["X"]}, "room_too_small", "seats 10 of its 15"),
    ],
)
def test_a_wrong_section(change, rule, words):
    (violation,) = check(sectioned(GOOD | change)).violations
    assert violation.rule == rule
    assert words in violation.message


def test_a_section_brings_its_students_to_its_events():
    course = Course("C", [Section("S", ["a"])], ["Ann"])
    events = at("a", NINE, None, students="Ann"), at("b", NINE, None, students="Ann")
    placed = timetable(*events, courses=[course], sections={"S": ["Ann"]}, clash_cost=1)
    assert check(placed).soft == 1
    events = at("a", NINE, None), events[1]
    assert broken(*events, courses=[course], sections={"S": ["Ann"]}) == ["student_clash"]


def test_a_room_costs_for_each_of_its_slots_that_an_event_touches():
    time = Time(["Mon", "Tue"], "9:30", "10:30", [1])
    rooms = [Room("A", slot_costs={0: 1, 1: 2, 2: 4, 9: 8})]
    problem = Problem([Event("a", times=[time], rooms={"A": 16})], rooms, Week(weeks=2))
    assert check(Timetable.of_times(problem, [time], [0])).breakdown["room"] == 27
