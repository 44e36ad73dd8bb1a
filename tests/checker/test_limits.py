from dataclasses import replace

import pytest

from slotwise.checker import check, limits, penalties
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Limit,
    Problem,
    Room,
    Section,
    Teacher,
    Time,
    Timetable,
    Week,
)
from slotwise.model.rules import LIMITS

ROOMS = [Room("A", building="North"), Room("B", building="South"), Room("C")]
NOON = [Time(["Mon", "Tue", "Wed"], "11:00", "14:00")]
# Two weeks, of which the second lacks the last class. Monday 13:00 is closed.
PLACES = [
    (Time("Mon", "10:00", "12:00"), 0),
    (Time("Mon", "12:10", "13:00"), 1),
    (Time("Mon", "15:00", "16:00"), 2),
    (Time("Mon", "16:00", "17:00"), 0),
    (Time(["Tue", "Wed"], "9:00", "10:00"), 0),
    (Time("Tue", "9:30", "13:30", [1]), 1),
]
NAMES = [str(number) for number in range(len(PLACES))]


def timetable(limit, attending=None, unplaced=(), **parts):
    events = [
        Event(name, times=[time], **attending or {})
        for name, (time, _) in zip(NAMES, PLACES, strict=True)
    ]
    problem = Problem(events, ROOMS, Week(weeks=2, closed=[4]), limits=[limit], **parts)
    places = [(None, -1) if index in unplaced else each for index, each in enumerate(PLACES)]
    return Timetable.of_times(problem, *zip(*places, strict=True))


# The kind, its amount, further fields, and its excess over both weeks, or twice that counted once.
CASES = [
    ("max_days", 1, {}, 2 * 2),
    ("max_days", 1, {"during": NOON}, 2 * 1),
    ("min_days", 5, {}, 2 * 2),
    ("max_daily_hours", 240, {}, 2 * 50 + 30),
    ("no_long_day", 240, {}, 2 + 1),
    ("no_long_day", 270, {}, 2),
    ("min_daily_hours", 90, {}, 3 * 30),
    ("max_daily_load", 240, {}, 2 * 50 + 60),
    ("max_weekly_hours", 600, {}, 290 + 270 + 60 - 600),
    ("max_weekly_hours", 0, {"during": NOON}, 2 * 110 + 150),
    ("min_weekly_hours", 600, {}, 600 - 290 - 60 - 60),
    ("max_daily_classes", 1, {}, 2 * 3 + 1),
    ("min_daily_classes", 2, {}, 3),
    ("max_at_once", 1, {}, 1),
    ("max_at_once", 1, {"during": NOON}, 0),
    ("max_run", 120, {}, 150),
    ("max_run", 120, {"pause": 10}, 2 * 50 + 150),
    ("max_block", 119, {}, 2 + 1),
    ("max_block", 179, {"pause": 10}, 2 + 1),
    ("max_block", 180, {"pause": 10}, 1),
    ("max_breaks", 0, {}, 2 * 2),
    ("max_breaks", 0, {"pause": 10}, 2 * 1),
    ("max_span", 240, {}, 2 * 180 + 30),
    ("max_daily_gaps", 30, {}, 2 * 40),
    ("max_weekly_gaps", 0, {}, 2 * 70),
    ("lunch", 60, {"during": NOON}, 1),
    ("lunch", 61, {"during": NOON}, 2 + 1),
    ("lunch", 30, {"during": NOON}, 0),
    ("max_start_delay", 20, {}, 2 * 40),
    ("max_late_starts", 0, {}, 2),
    ("max_daily_building_changes", 1, {}, 2),
    ("max_weekly_building_changes", 2, {}, 1),
    ("building_gap", 180, {}, 2 + 1),
    ("building_gap", 181, {}, 2 * 2 + 1),
    ("max_rooms", 1, {}, 2 * 2),
]


def test_every_kind_has_a_file_and_a_case():
    assert limits.kinds().keys() == LIMITS.keys() == {case[0] for case in CASES}


@pytest.mark.parametrize(("kind", "amount", "more", "excess"), CASES)
def test_a_limit_hard_and_weighted(kind, amount, more, excess):
    hard = Limit(kind, amount, events=NAMES, **more)
    assert [v.rule for v in check(timetable(hard)).violations] == [kind] * bool(excess)
    weighted = timetable(replace(hard, weight=2, unit=1))
    assert check(weighted).breakdown[kind] == excess
    assert sum(penalty.cost for penalty in penalties(weighted)) == excess


def test_the_cost_is_rounded_down_once_and_then_multiplied():
    limit = Limit("max_daily_hours", 240, every="cohorts", weight=3, factor=10)
    cohorts = [Cohort("Year", parts=["X", "Y"]), Cohort("X", 5), Cohort("Y")]
    weighted = timetable(limit, {"cohorts": "Year"}, cohorts=cohorts, clash_cost=0)
    assert check(weighted).breakdown["max_daily_hours"] == 10 * (3 * 130 * 6 // (60 * 2))
    shares = [(p.cohorts, p.cost) for p in penalties(weighted) if p.rule == "max_daily_hours"]
    assert shares == [(("X",), 160), (("Y",), 30)]


def test_a_person_is_not_idle_when_away():
    limit = Limit("max_daily_gaps", 0, teachers="Lee", weight=1, unit=1)
    for away, gaps in (([], 70), ([5], 10)):
        placed = timetable(limit, {"teachers": "Lee"}, teachers=[Teacher("Lee", away)])
        assert check(placed).breakdown["max_daily_gaps"] == gaps
    cohorts = [Cohort("Year", parts=["X"], unavailable=[5]), Cohort("X")]
    placed = timetable(replace(limit, teachers=(), cohorts="X"), {"cohorts": "X"}, cohorts=cohorts)
    assert check(placed).breakdown["max_daily_gaps"] == 10


def test_events_narrow_a_persons_set():
    limit = Limit("max_days", 0, students=["Ann", "Bo"], events=["0", "5"], weight=1)
    placed = timetable(limit, {"students": "Ann"}, students=["Bo"])
    assert check(placed).breakdown["max_days"] == 2


def test_a_limit_that_another_event_could_mend_waits_for_the_whole_set():
    assert check(timetable(Limit("max_daily_gaps", 0, events=NAMES), unplaced=[5])).valid
    assert not check(timetable(Limit("max_daily_gaps", 0, events=NAMES[:5]), unplaced=[5])).valid
    assert not check(timetable(Limit("max_days", 1, events=NAMES), unplaced=[5])).valid
    course = Course("C", [Section("S", ["0"])], ["Ann"])
    waiting = timetable(Limit("min_days", 2, students="Ann"), courses=[course])
    assert (check(waiting).valid, check(waiting).unenrolled) == (True, 1)
    enrolled = Timetable.of_times(waiting.problem, waiting.times, waiting.rooms, {"S": ["Ann"]})
    assert [v.rule for v in check(enrolled).violations] == ["min_days"]


def test_a_broken_limit_tells_of_the_worst_date():
    limit = Limit("max_daily_load", 240, every="teachers", label="teachers.csv row 2")
    violation = check(timetable(limit, {"teachers": "Lee"})).violations[-1]
    assert (violation.teachers, violation.events) == (("Lee",), ("4", "5"))
    assert violation.message == (
        "teacher 'Lee' must have a load of at most 4 h a day (teachers.csv row 2), but has 5 h on "
        "Tue in week 1: '4' (Tue/Wed 09:00-10:00) and '5' (Tue 09:30-13:30, week 1)"
    )


def test_a_limit_on_a_list_names_its_events():
    (violation,) = (
        each
        for each in check(timetable(Limit("max_days", 1, events=["0", "4"]))).violations
        if each.rule == "max_days"
    )
    assert violation.message.startswith("the set of '0' and '4' must")


@pytest.mark.parametrize("kind", LIMITS)
def test_an_empty_timetable_breaks_no_limit(kind):
    limit = Limit(kind, 1, events=NAMES, during=NOON)
    assert check(timetable(limit, unplaced=range(6))).valid
    assert check(timetable(replace(limit, events=(), every="teachers"))).valid


@pytest.mark.parametrize("rooms", [[0, 1, 0, 1], [0, 0, 1, 1]])
def test_events_at_one_time_are_taken_in_the_order_of_their_buildings(rooms):
    times = [Time("Mon", 60 * hour, 60 * hour + 60) for hour in (9, 10, 10, 11)]
    limit = Limit("max_daily_building_changes", 0, events=NAMES[:4], weight=1)
    problem = Problem([Event(name) for name in NAMES[:4]], ROOMS, limits=[limit])
    assert check(Timetable.of_times(problem, times, rooms)).soft == 1
