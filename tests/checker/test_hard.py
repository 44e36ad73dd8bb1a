import json
import pickle
import tracemalloc

import pytest

from slotwise import Event, Problem, Room, Teacher, Timetable, Week
from slotwise.checker import check
from slotwise.checker.report import MAX_LISTED

ROOMS = [Room("Hall", 9, ["screen"]), Room("Nook", 1, unavailable=[4])]


def report_on(*placed, **parts):
    """Check events given as (event, slot, room)."""
    events, slots, rooms = zip(*placed, strict=True)
    return check(Timetable(Problem(events, ROOMS, **parts), slots, rooms))


def broken(*placed, **parts):
    return [violation.rule for violation in report_on(*placed, **parts).violations]


def test_a_clash_names_the_events_and_the_students_they_share():
    first, second = Event("Art", ["Ann", "Bo", "Cy"], length=2), Event("Law", ["Bo"])
    (clash,) = report_on((first, 9, 0), (second, 10, 1)).violations
    assert (clash.rule, clash.events, clash.students) == ("student_clash", ("Art", "Law"), ("Bo",))
    assert str(clash) == "events 'Art' (Tue 09:00) and 'Law' (Tue 10:00) share student 'Bo'"
    assert broken((first, 9, 0), (second, 11, 1)) == []


def test_a_long_event_clashes_with_each_short_one_inside_it():
    report = report_on((Event("long", length=4), 0, 0), (Event("a"), 1, 0), (Event("b"), 3, 0))
    assert [(v.rule, v.events, v.room) for v in report.violations] == [
        ("room_clash", ("long", "a"), "Hall"),
        ("room_clash", ("long", "b"), "Hall"),
    ]


def test_teachers_clash_but_take_no_seat_and_bear_no_cost():
    first, second = Event("a", teachers=["Kim"]), Event("b", ["Kim"], teachers=["Kim", "Lee"])
    (clash,) = report_on((first, 8, 0), (second, 8, 1)).violations
    assert (clash.rule, clash.teachers) == ("teacher_clash", ("Kim",))
    assert report_on((first, 8, 0)).soft == 0


@pytest.mark.parametrize(
    ("event", "good", "bad", "rule", "words"),
    [
        (
            Event("e", ["A", "B"]),
            (0, 0),
            (0, 1),
            "room_too_small",
            "'Nook', which seats 1 of its 2",
        ),
        (Event("e", size=2), (0, 0), (0, 1), "room_too_small", "seats 1 of its 2"),
        (Event("e", features="screen"), (0, 0), (0, 1), "room_lacks_feature", "feature 'screen'"),
        (Event("e", length=2), (2, 1), (3, 1), "room_closed", "closed at Mon 13:00"),
        (Event("e", room="Hall"), (0, 0), (0, 1), "pinned_room", "pinned to room 'Hall'"),
        (Event("e", start=0), (0, 0), (1, 0), "pinned_time", "pinned to Mon 09:00"),
        (Event("e", length=2), (7, 0), (8, 0), "past_end_of_day", "2 periods run past"),
        (Event("e", length=2), (43, 0), (44, 0), "past_end_of_day", "Fri 17:00"),
        (Event("e", length=2), (19, 0), (20, 0), "slot_closed", "taught at Wed 12:00"),
        (Event("e", length=2, unavailable=[2]), (0, 0), (1, 0), "unavailable", "at Mon 11:00"),
        (Event("e", length=2, teachers="Kim"), (4, 0), (5, 0), "teacher_away", "teacher 'Kim'"),
    ],
)
def test_a_rule_on_one_event(event, good, bad, rule, words):
    parts = {"week": Week(closed=[21]), "teachers": [Teacher("Kim", [6])]}
    assert report_on((event, *good), **parts).feasible
    (violation,) = report_on((event, *bad), **parts).violations
    assert (violation.rule, violation.events) == (rule, ("e",))
    assert words in violation.message


def test_an_event_that_runs_over_does_not_clash_with_the_next_morning():
    late, early = Event("late", ["A"], length=3), Event("early", ["A"])
    assert broken((late, 8, 0), (early, 9, 0)) == ["past_end_of_day"]


def test_order_counts_length_and_binds_only_placed_events():
    first, second = Event("a", length=2), Event("b", after="a")
    assert broken((first, 0, 0), (second, 2, 1)) == []
    assert broken((first, 0, 0), (second, 1, 1)) == ["out_of_order"]
    assert broken((first, 5, 0), (second, 0, 1)) == ["out_of_order"]
    assert broken((first, -1, -1), (second, 0, 1)) == []
    assert broken((first, 0, 0), (second, -1, -1)) == []
    assert broken((Event("a", after="a"), 3, 0)) == ["out_of_order"]


def test_a_series_needs_different_days():
    first, second = Event("a", series="s"), Event("b", series="s")
    assert broken((first, 0, 0), (second, 8, 0)) == ["same_day"]
    assert broken((first, 8, 0), (second, 9, 0)) == []
    assert broken((first, -1, -1), (second, -1, -1)) == []
    assert broken((first, 0, 0), (Event("b", series="t"), 8, 0)) == []


def test_distance_sums_the_seats_of_unplaced_events():
    report = report_on((Event("a", ["A", "B"]), -1, -1), (Event("b", ["A"], size=7), -1, -1))
    assert (report.valid, report.feasible, report.unplaced, report.distance) == (True, False, 2, 9)
    assert str(report) == "Incomplete: 2 events unplaced (distance to feasibility 9). Soft cost 0."


def test_nothing_to_place_is_feasible():
    assert check(Timetable.empty(Problem([], []))).feasible


def test_a_report_survives_json_and_pickle():
    report = report_on((Event("a", ["A", "B"]), 8, 1))
    assert pickle.loads(pickle.dumps(report)) == report
    found = json.loads(json.dumps(report.to_dict()))
    assert (found["feasible"], found["soft"], found["violations"][0]["room"]) == (False, 4, "Nook")


def test_a_hopeless_timetable_lists_a_bounded_number_of_violations():
    count = MAX_LISTED + 2
    report = report_on(*((Event(str(number)), 0, 0) for number in range(count)))
    assert (len(report.violations), report.truncated) == (MAX_LISTED, True)
    assert f"more than {MAX_LISTED:,} broken rules" in str(report)


def test_memory_does_not_grow_with_students_times_slots():
    students = [str(number) for number in range(50_000)]
    problem = Problem([Event("a", students), Event("b", students)], ROOMS, Week.grid(2048, 1))
    tracemalloc.start()
    report = check(Timetable(problem, [7, 7], [0, 1]))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert report.violations[0].message.endswith("'5' and 49,994 more")
    assert peak < 30e6  # A byte per student and slot would be 100 MB.


def test_a_new_problem_is_not_mistaken_for_one_that_has_gone():
    for size in range(1, 30):  # Python soon reuses the address of a discarded problem.
        assert report_on((Event("a", range(size)), 0, 0)).soft == size
