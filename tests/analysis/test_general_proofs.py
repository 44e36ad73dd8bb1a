import json
from dataclasses import replace

import pytest

from slotwise import explain, read, solve
from slotwise.model import (
    Cohort,
    Course,
    Event,
    Limit,
    Link,
    Problem,
    Room,
    Section,
    Teacher,
    Time,
    Timetable,
    Travel,
    Week,
)
from slotwise.solver.left_out import by_cause, left_out
from slotwise.solver.proofs import QUICK, Impossibility, prove, prove_after_search

WEEK = Week(["Mon", "Tue"], 3)
ROOMS = [Room("Hall", 9), Room("Nook", 2)]
NINE, TEN = Time("Mon", "9:00", "10:00"), Time("Mon", "10:00", "11:00")
BELLS = Week.of_bells({"Mon": [("8:00", "9:30"), ("9:45", "11:15"), ("13:00", "14:30")]})


def problem_of(events, rooms=ROOMS, week=WEEK, **more):
    return Problem(events, rooms, week, **more)


def several(count, **fields):
    return [Event(f"E{n}", **fields) for n in range(count)]


def names(count):
    return [f"E{n}" for n in range(count)]


YEAR = [Cohort("Year", parts=["X", "Y"], unavailable=[0, 1, 2]), Cohort("X", 1), Cohort("Y", 1)]
CASES = {
    "a cohort's hours": (
        problem_of([*several(3, cohorts="Year"), Event("F", cohorts="X")], cohorts=YEAR),
        ("student", 1, "Cohort 'X' has 4 hours", "given the absences of cohort 'Year'"),
    ),
    "meeting patterns": (
        problem_of(
            several(3, teachers="Jo", times=[Time(["Mon", "Tue"], s, s + 50) for s in (540, 600)])
        ),
        ("teacher", 1, "has 6 hours of classes", "given the listed times of each"),
    ),
    "one week of two": (
        problem_of(
            [*several(7, teachers="Jo", weeks=[2]), Event("F", teachers="Jo", weeks=[1])],
            week=replace(WEEK, weeks=2),
        ),
        ("teacher", 1, "has 7 hours", "in week 2"),
    ),
    "online classes": (
        problem_of(several(7, teachers="Jo", rooms=[None]), []),
        ("teacher", 1, "space for only 6 in the week"),
    ),
    "a double period": (
        problem_of(several(2, length=2, cohorts="X"), week=BELLS),
        ("student", 1, "has 4 periods of classes"),
    ),
    "minutes": (
        problem_of([Event("Art", minutes=200)], week=BELLS),
        ("too_long", 1, "lasts 3 h 20 min, but no day has more than 3 h 15 min in a row"),
    ),
    "steps of the grid": (
        problem_of(several(3, teachers="Jo", minutes=45), week=Week(["Mon"], 8, minutes=15)),
        ("teacher", 1, "has 2 h 15 min of classes", "space for only 2 h in the week"),
    ),
    "a divided room": (
        problem_of(
            [*several(4, rooms=["Whole"]), *(Event(name, rooms=["Left"]) for name in "ABC")],
            [Room("Whole", parts=["Left", "Right"]), Room("Left"), Room("Right")],
        ),
        ("clique", 1, "cannot overlap. They need 7 hours"),
    ),
    "a room closed by the clock": (
        problem_of(several(6, size=3), [Room("Hall", 9, busy=[NINE])]),
        ("rooms", 1, "given the closures of room 'Hall'"),
    ),
    "a link": (
        problem_of(several(3), links=[Link("different_days", names(3), label="row 2")]),
        ("days", 1, "must be on different days (row 2)"),
    ),
    "a chain between absences": (
        problem_of(
            [Event("A", teachers="Jo"), Event("B", teachers="Al", after="A")],
            teachers=[Teacher("Jo", [0, 1, 2]), Teacher("Al", [3, 4, 5])],
        ),
        ("chain", 1, "given the absences of teachers 'Jo' and 'Al'"),
    ),
    "hours a day": (
        problem_of(
            several(6, teachers="Jo"), limits=[Limit("max_daily_hours", 120, teachers="Jo")]
        ),
        ("limit", 2, "at most 2 h of classes a day, but has 6 h", "only 4 h would fit in 2 days"),
    ),
    "hours a day and days a week": (
        problem_of(
            several(3, teachers="Jo"),
            limits=[
                Limit("max_daily_classes", 2, every="teachers"),
                Limit("max_days", 1, teachers="Jo"),
            ],
        ),
        ("limit", 1, "would fit in 1 day, as they must have classes on at most 1 day a week"),
    ),
    "too few days": (
        problem_of(several(1, teachers="Jo"), limits=[Limit("min_days", 2, teachers="Jo")]),
        ("limit", 1, "at least 2 days a week, but has only 1 class"),
    ),
    "seats of sections": (
        problem_of(
            several(2, rooms=["Nook"]),
            courses=[Course("C", [Section("1", "E0"), Section("2", "E1")], list("abcde"))],
        ),
        ("seats", 1, "5 students need a place", "only 4 places"),
    ),
    "a week in any sections": (
        problem_of(
            [*several(5, students="a"), Event("L1", length=2), Event("L2", length=3)],
            courses=[Course("Lab", [Section("1", "L1"), Section("2", "L2")], ["a"])],
        ),
        ("student", 1, "Student 'a' has at least 7 hours", "the week can hold only 6 hours"),
    ),
    "a section that must be nearly full": (
        problem_of(
            [Event("E0", rooms=["Nook"]), Event("E1")],
            courses=[Course("C", [Section("1", "E0"), Section("2", "E1", limit=2)], list("abcde"))],
        ),
        ("no_room", 1, "'E0' needs 3 seats, but the largest room open to it, 'Nook', has 2"),
    ),
    "every section clashes": (
        problem_of(
            [
                Event("Art", "a", start=0, length=2),
                Event("L1", times=[NINE], size=1),
                Event("L2", times=[TEN], size=1),
            ],
            courses=[Course("Lab", [Section("1", "L1"), Section("2", "L2")], ["a"])],
        ),
        ("sections", 1, "Student 'a' can have no section of 'Lab'. In '1': ", "--allow-clashes"),
    ),
    "days apart": (
        problem_of(several(2), links=[Link("min_days_apart", names(2), 2)]),
        ("conflict", 1, "fails, as 'E0' and 'E1' must be at least 2 days apart"),
    ),
    "lunch": (
        problem_of(
            several(2, teachers="Jo", unavailable=range(2, 6)),
            limits=[Limit("lunch", 30, teachers="Jo", during=[NINE, TEN])],
        ),
        ("conflict", 1, "teacher 'Jo' must have 30 min free for lunch", "`unavailable` times"),
    ),
    "travel": (
        problem_of(
            [
                Event("A", teachers="Jo", times=[NINE], room="Hall"),
                Event("B", teachers="Jo", times=[TEN], room="Nook"),
            ],
            travel=[Travel("Hall", "Nook", 5)],
        ),
        ("conflict", 1, "only rooms 'Hall' and 'Nook', with the travel between them"),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_proof_names_what_it_rests_on(case):
    problem, (kind, unplaced, *words) = CASES[case]
    result = solve(problem, steps=20_000, workers=1, feasible_only=True)
    (proof,) = result.proofs
    assert (proof.kind, proof.unplaced) == (kind, unplaced)
    for each in words:
        assert each in str(proof)
    assert (result.unplaced + result.report.unenrolled, result.stopped) == (unplaced, "lower bound")
    json.dumps(result.to_dict())


@pytest.mark.parametrize(
    "problem",
    [
        problem_of(
            [Event(f"E{n}", "a", weeks=[1 + n % 2]) for n in range(12)], week=replace(WEEK, weeks=2)
        ),
        problem_of(several(2, cohorts="X", basket="K"), week=Week(["Mon"], 1)),
        problem_of(several(7, students="a"), clash_cost=1),
        problem_of(
            several(
                12,
                teachers="Jo",
                times=[Time(day, s, s + 30) for day in WEEK.days for s in range(540, 720, 30)],
            )
        ),
    ],
    ids=["alternate weeks", "a basket", "clashes allowed", "two classes a period"],
)
def test_what_only_looks_overfull_is_placed(problem):
    result = solve(problem, steps=20_000, workers=1, feasible_only=True)
    assert (result.feasible, result.proofs) == (True, ())


def test_no_proof_rests_on_slotwises_own_groups():
    def lab(group, students):
        fields = {"course": "Lab", "group": group, "group_limit": 2, "teachers": "Jo"}
        return Event(f"Lab {group}", students, **fields)

    pinned = [Event("A", "a", start=0), Event("B", "b", start=1)]
    problem = problem_of([lab(1, ["a", "b"]), lab(2, ["c"]), *pinned], week=Week(["Mon"], 2))
    assert prove(problem, None, QUICK).proofs == ()
    assert solve(problem, steps=5000, workers=1).feasible
    by_hand = replace(problem, events=[replace(e, group_limit=0) for e in problem.events])
    assert solve(by_hand, steps=5000, workers=1).proofs


def test_no_proof_rests_on_a_default_rule_but_the_blocker_names_it():
    limit = Limit("max_daily_classes", 1, teachers="Jo", assumed=True)
    result = solve(problem_of(several(3, teachers="Jo"), limits=[limit]), steps=2000, workers=1)
    assert (result.unplaced, result.proofs) == (1, ())
    assert "a limit (teacher 'Jo' must have at most 1 class a day (a default))" in str(result)


def test_a_set_that_is_too_hard_to_settle_is_named_as_not_proved():
    # No count sees this limit, and eleven events have too many ways to fill ten hours.
    events, week = several(11, rooms=[None]), Week(["Mon"], 10)
    limits = [Limit("max_at_once", 1, events=names(11))]
    timetable = Timetable(problem_of(events, week=week, limits=limits), [*range(10), -1], [-1] * 11)
    known = prove_after_search(timetable, None, Impossibility(), 1)
    assert (known.proofs, len(known.suspects)) == ((), 11)
    titles = [finding.title for finding in by_cause(left_out(timetable, known), 0)]
    assert "Where to look first, though this is not proved" in titles


def test_students_alone_are_told_apart_from_teachers():
    for teacher, advised in (((), True), ("Jo", False)):
        events = several(2, cohorts="X", teachers=teacher, times=[NINE])
        result = solve(problem_of(events), steps=500, workers=1)
        assert result.left_out[0].only_students == advised
        assert ("--allow-clashes" in str(result)) == advised


def test_a_link_in_the_way_is_named():
    events = [Event("A", times=[NINE]), Event("B", times=[TEN])]
    problem = problem_of(events, links=[Link("min_gap", ["A", "B"], 30)])
    (event,) = left_out(Timetable.of_times(problem, [NINE, None], [0, -1]), Impossibility())
    assert (
        str(event)
        == "'B': Mon 10:00 is blocked by 'A' (they must have at least 30 min between them)"
    )


def test_no_instance_of_itc_2019_is_called_impossible(shared):
    paths = sorted(shared.glob("instances/itc2019/small/*.gz"))
    assert len(paths) == 4
    for path in paths:
        assert prove(read(path), None, QUICK).proofs == (), path


def test_the_most_rooms_that_a_problem_may_have():
    rooms = [Room(str(number)) for number in range(2048)]
    events = [*several(7, rooms=["0"]), *(Event(str(n), rooms=["2047", None]) for n in range(7))]
    found = explain(problem_of(events, rooms))
    assert [(proof.kind, proof.rooms) for proof in found.proofs] == [("rooms", ("0",))]
