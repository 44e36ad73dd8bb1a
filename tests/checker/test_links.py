import pytest

from slotwise.checker import check, describe, links, penalties, rule_title
from slotwise.model import Event, Link, Problem, Room, Time, Timetable, Travel, Week
from slotwise.model.rules import LINKS

ROOMS = [Room("A"), Room("B"), Room("C")]
WEEK = Week(weeks=4, closed=[4])  # Monday 13:00.


def place(text):
    """`Mon/Wed 9:00 10:00 B 12` is a time, a room and weeks 1 and 2."""
    days, start, end, room, weeks = [*text.split(), ""][:5]
    return Time(days.split("/"), start, end, list(map(int, weeks))), "ABC".find(room)


def timetable(link, *places):
    times, rooms = zip(*(place(text) if text else (None, -1) for text in places), strict=True)
    events = [
        Event(str(number), times=[time] if time else (), rooms=["A", "B", "C", None])
        for number, time in enumerate(times)
    ]
    problem = Problem(events, ROOMS, WEEK, links=[link], travel=[Travel("A", "C", 20)])
    return Timetable.of_times(problem, times, rooms)


FIRST = "Mon/Wed 10:00 11:00 A 23"
# The kind, its amount, places of a second event that pass, and places that fail.
CASES = [
    ("same_time", 0, ["Wed/Mon 10:00 12:00 B 1"], ["Mon 10:00 11:00 B", "Mon/Wed 10:05 11:00 B"]),
    ("same_start", 0, ["Fri 10:00 12:00 B"], ["Fri 10:05 11:00 B"]),
    ("same_hours", 0, ["Fri 9:00 11:00 B", "Fri 10:10 10:50 B"], ["Fri 10:30 11:30 B"]),
    ("different_hours", 0, ["Mon 11:00 12:00 B", "Fri 9:00 10:00 B"], ["Fri 10:55 12:00 B 1"]),
    ("same_days", 0, ["Wed 9:00 10:00 B", "Mon/Wed/Fri 9:00 10:00 B"], ["Mon/Tue 9:00 10:00 B"]),
    ("different_days", 0, ["Tue/Thu 10:00 11:00 B"], ["Wed 15:00 16:00 B 1"]),
    ("same_weeks", 0, ["Fri 9:00 10:00 B 2", "Fri 9:00 10:00 B"], ["Fri 9:00 10:00 B 12"]),
    ("different_weeks", 0, ["Mon 9:00 10:00 B 14"], ["Fri 9:00 10:00 B 34"]),
    ("overlap", 0, ["Wed 10:55 12:00 B"], ["Wed 11:00 12:00 B", "Wed 10:00 11:00 B 1"]),
    ("no_overlap", 0, ["Wed 11:00 12:00 C", "Tue 10:00 11:00 B"], ["Wed 10:55 12:00 B"]),
    ("same_attendees", 0, ["Wed 11:20 12:00 C", "Wed 11:00 12:00 -"], ["Wed 9:00 9:45 C"]),
    ("same_room", 0, ["Fri 9:00 10:00 A"], ["Fri 9:00 10:00 B", "Fri 9:00 10:00 -"]),
    ("different_rooms", 0, ["Fri 9:00 10:00 -"], ["Fri 9:00 10:00 A"]),
    (
        "earlier_in_term",
        0,
        ["Mon 9:00 10:00 B 3", "Tue 9:00 10:00 B 2", "Mon 11:00 12:00 B 24"],
        ["Fri 9:00 10:00 B", "Mon/Fri 10:55 12:00 B 2"],
    ),
    ("earlier_in_week", 0, ["Tue 9:00 10:00 B 1", "Mon 11:00 12:00 B"], ["Mon 9:00 10:00 B 4"]),
    ("earlier_in_day", 0, ["Wed 11:00 12:00 B", "Wed 9:00 10:00 B 1"], ["Wed 9:00 10:00 B"]),
    ("work_day", 120, ["Wed 11:00 12:00 B", "Tue 16:00 17:00 B"], ["Wed 11:00 12:05 B"]),
    ("min_gap", 30, ["Wed 11:30 12:00 B", "Tue 11:00 12:00 B"], ["Wed 9:00 9:35 B"]),
    ("gap_after", 30, ["Wed 11:30 12:00 B", "Wed 9:00 10:00 B"], ["Wed 11:25 12:00 B"]),
    (
        "straight_after",
        90,
        ["Wed 11:00 12:00 B", "Wed 11:55 13:00 B"],
        ["Wed 12:00 13:00 B", "Wed 9:00 10:00 B", "Tue 11:00 12:00 B"],
    ),
    ("back_to_back", 10, ["Wed 9:00 9:50 B", "Wed 11:10 12:00 B"], ["Wed 11:15 12:00 B"]),
    ("back_to_back_if_same_day", 0, ["Tue 15:00 16:00 B"], ["Wed 15:00 16:00 B"]),
    (
        "same_room_if_back_to_back",
        0,
        ["Wed 11:00 12:00 A", "Wed 11:00 12:00 -", "Wed 12:00 13:00 B"],
        ["Wed 9:00 10:00 B"],
    ),
    ("min_days_apart", 2, ["Fri 9:00 10:00 B", "Tue 9:00 10:00 B 1"], ["Thu 9:00 10:00 B"]),
    ("max_days_apart", 3, ["Thu 9:00 10:00 B", "Fri 9:00 10:00 B 4"], ["Fri 9:00 10:00 B"]),
]


def test_every_kind_has_a_file_and_a_case():
    assert links.kinds().keys() == LINKS.keys() == {case[0] for case in CASES}


@pytest.mark.parametrize(("kind", "amount", "passing", "failing"), CASES)
def test_a_link_hard_and_weighted(kind, amount, passing, failing):
    for second in [*passing, *failing, None]:
        fails = second in failing
        hard = check(timetable(Link(kind, ["0", "1"], amount), FIRST, second))
        assert [(v.rule, v.events) for v in hard.violations] == [(kind, ("0", "1"))] * fails, second
        soft = check(timetable(Link(kind, ["0", "1"], amount, weight=7), FIRST, second))
        assert (soft.valid, soft.breakdown[kind]) == (True, 7 * fails), second


def test_a_closed_period_does_not_part_two_classes():
    link = Link("straight_after", ["0", "1"], 60)
    assert check(timetable(link, "Mon 12:00 13:00 A", "Mon 14:00 15:00 A")).valid
    assert not check(timetable(link, "Tue 12:00 13:00 A", "Tue 14:00 15:00 A")).valid


def test_straight_after_tests_neighbours_and_other_kinds_every_pair():
    places = ["Tue 9:00 10:00 A", "Tue 10:00 11:00 A", "Tue 11:00 12:00 A"]
    assert check(timetable(Link("straight_after", ["0", "1", "2"]), *places)).valid
    weighted = timetable(Link("same_start", ["0", "1", "2"], weight=2), *places)
    assert check(weighted).breakdown["same_start"] == 6
    assert sorted((p.events, p.cost) for p in penalties(weighted)) == [
        (("0", "1"), 2),
        (("0", "2"), 2),
        (("1", "2"), 2),
    ]


def test_a_long_link_is_counted_in_batches():
    names = [str(number) for number in range(600)]
    link = Link("different_days", names, weight=1)
    report = check(timetable(link, *["Mon 9:00 10:00 -"] * 600))
    assert report.breakdown["different_days"] == 600 * 599 // 2


def test_a_broken_link_is_told_with_times_and_its_source():
    link = Link("min_gap", ["0", "1"], 90, label="rules.csv row 2")
    (violation,) = check(timetable(link, FIRST, "Wed 11:30 12:00 B")).violations
    assert violation.message == (
        "events '0' (Mon/Wed 10:00-11:00, weeks 2-3) and '1' (Wed 11:30-12:00) must have at least "
        "1 h 30 min between them (rules.csv row 2)"
    )
    assert describe(Link("min_days_apart", ["0", "1"], 2)) == "be at least 2 days apart"
    assert rule_title("min_gap") == "Too close together"
