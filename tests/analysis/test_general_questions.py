from dataclasses import replace

import pytest

from slotwise import capacity, check, explain, read_earlier, solve
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Limit,
    Problem,
    Room,
    Section,
    Time,
    Timetable,
    Travel,
    Week,
)

ODD, EVEN = (Time("Mon", "9:00", "10:00", [week]) for week in (1, 2))
TWICE, LATE = Time(["Mon", "Tue"], "10:00", "10:50"), Time("Tue", "11:00", "12:00")


@pytest.fixture(scope="module")
def old():
    events = [
        Event("Lab 1", times=[ODD, EVEN, LATE]),
        Event("Lab 2", times=[ODD, EVEN, LATE]),
        Event("Lecture", cohorts="Year", times={TWICE: 5, LATE: 0}),
        Event("Online", teachers="Jo", rooms=[None]),
    ]
    sections = [Section(name, name, limit=2) for name in ("Lab 1", "Lab 2")]
    problem = Problem(
        events,
        [Room("A", 30), Room("B", 30)],
        Week(["Mon", "Tue"], 3, weeks=2),
        cohorts=[Cohort("Year", 20)],
        courses=[Course("Lab", sections, ["a", "b", "c"])],
    )
    members = {"Lab 1": ["c"], "Lab 2": ["a", "b"]}
    return Timetable.of_times(problem, [EVEN, ODD, TWICE, LATE], [1, 1, 0, -1], members)


def replan(problem, old, **more):
    return solve(problem, keep=old, workers=1, steps=100_000, **more)


def with_event(problem, index, **changes):
    events = list(problem.events)
    events[index] = replace(events[index], **changes)
    return replace(problem, events=events)


@pytest.mark.parametrize("name", ["old.csv", "old.xlsx", "old.json"])
def test_weeks_patterns_and_sections_are_kept(old, tmp_path, name):
    old.write(tmp_path / name)
    result = replan(old.problem, read_earlier(old.problem, tmp_path / name))
    assert (result.timetable, result.steps, len(result.changes)) == (old, 0, 0)


def test_a_move_counts_the_heads_of_a_cohort(old):
    result = replan(with_event(old.problem, 2, unavailable=[1]), old)
    assert str(result.changes) == (
        "Changes: 1 moved in time (the fewest possible), touching 20 people:\n"
        "  'Lecture': Mon/Tue 10:00 in 'A' -> Tue 11:00 in 'A' (20 people)"
    )


def test_another_week_is_a_move(old):
    problem = with_event(old.problem, 0, times=[ODD, EVEN])
    away = replace(problem.rooms[1], busy=[EVEN])
    problem = replace(problem, rooms=[replace(problem.rooms[0], busy=[EVEN]), away])
    (change,) = replan(problem, old).changes
    assert (change.kind, change.people) == ("moved", 1)
    assert "09:00-10:00, week 2 in 'B' -> Mon 09:00-10:00, week 1 in 'A'" in str(change)


def test_a_new_student_joins_and_nobody_else_changes_section(old):
    course = replace(old.problem.courses[0], students=["new", "a", "b", "c"])
    result = replan(replace(old.problem, courses=[course]), old)
    assert result.timetable.sections == {"Lab 1": ("c", "new"), "Lab 2": ("a", "b")}
    assert (len(result.changes), result.changes.regrouped) == (0, 0)


def test_a_smaller_section_sends_on_only_those_that_it_must(old):
    course = old.problem.courses[0]
    sections = [course.sections[0], replace(course.sections[1], limit=1)]
    result = replan(replace(old.problem, courses=[replace(course, sections=sections)]), old)
    assert (result.feasible, len(result.changes), result.changes.regrouped) == (True, 0, 1)


def test_stability_prices_a_move(old):
    assert [replan(old.problem, old, stability=cost).breakdown["time"] for cost in (99, 1)] == [
        5,
        0,
    ]


def test_explain_counts_a_cohort_and_every_day_of_a_pattern(old):
    found = explain(with_event(old.problem, 2, times=[TWICE]))
    assert found.verdict == "feasible"
    assert str(found.tightest["students"][0]) == "'Year': 2 of 6 hours (33%)"


def test_an_added_room_joins_the_lists_and_seats_a_cohort():
    events = [Event(name, cohorts=name.upper(), rooms=["Hall"], times=[LATE]) for name in "xy"]
    problem = Problem(events, [Room("Hall", 50)], cohorts=[Cohort("X", 40), Cohort("Y", 12)])
    answer = capacity(problem, vary="rooms", steps=500, workers=1).rooms
    assert (answer.bound, answer.best, answer.add[0].capacity) == (2, 2, 12)
    assert check(answer.timetable).feasible


def test_a_spare_room_leaves_the_lists_and_the_travel_times():
    events = [Event("x", rooms=["A", "B"]), Event("y", rooms=["B", "C"]), Event("z", rooms=[None])]
    problem = Problem(events, [Room(name) for name in "ABC"], travel=[Travel("A", "C", 5)])
    answer = capacity(problem, vary="rooms", steps=500, workers=1).rooms
    assert (answer.bound, [room.name for room in answer.spare]) == (1, ["A", "C"])


def test_periods_are_added_after_the_last_bell():
    week = Week.of_bells({"Mon": [("8:00", "9:30"), ("9:45", "11:00")], "Tue": [("8:00", "9:00")]})
    events = [Event(f"E{n}", cohorts="X") for n in range(4)]
    limit = Limit("max_daily_classes", 2, cohorts="X")
    found = capacity(Problem(events, [Room("A")], week, limits=[limit]), steps=500, workers=1)
    assert (found.periods.bound, found.periods.add) == (4, ["Tue 09:00"])
    assert found.rooms.bound is None


def test_a_student_whose_section_now_clashes_swaps_rather_than_a_class_moving(old):
    extra = Event("Extra", "c", times=[EVEN], rooms=[None])
    course = old.problem.courses[0]
    full = [replace(course.sections[0], limit=1), course.sections[1]]
    problem = replace(
        old.problem, events=[*old.problem.events, extra], courses=[replace(course, sections=full)]
    )
    before = Timetable.of_times(
        with_event(problem, 4, students=()), [*old.times, EVEN], [*old.rooms, -1], old.sections
    )
    result = replan(problem, before)
    assert (result.feasible, len(result.changes), result.changes.regrouped) == (True, 0, 2)


def test_idle_periods_are_given_up_as_ranges():
    problem = Problem(
        [Event("Art", times=[ODD])], [Room("A")], Week(["Mon", "Tue"], 4, weeks=2, closed=[6])
    )
    found = capacity(problem, vary="periods", steps=100, workers=1)
    assert str(found).endswith("Give up Mon 10:00-13:00, Tue 09:00, Tue 10:00, Tue 12:00")
