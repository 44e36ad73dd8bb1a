from itertools import pairwise

import pytest

from slotwise import Limit, Link, Timetable, check, from_tables, limits, solve
from slotwise.model.rules import LIMITS, LINKS

COURSES = "course,activity,teacher,cohort,sessions\nA,lecture,Lee,Y1,2\nA,lab,Lee,Y1,\nB,,Wu,Y2,2"
A1, A2, B1, B2 = "A lecture session 1", "A lecture session 2", "B session 1", "B session 2"


def stated(problem):
    return [rule for rule in (*problem.links, *problem.limits) if not rule.assumed]


@pytest.mark.parametrize(
    ("column", "cell", "links"),
    [
        (
            "same time as",
            "A",
            [Link("same_time", ["A session 1", B1]), Link("same_time", ["A session 2", B2])],
        ),
        ("immediately after", "A session 2", [Link("straight_after", ["A session 2", B1], 30)]),
        ("same room as", "A session 1", [Link("same_room", ["A session 1", b]) for b in (B1, B2)]),
        ("days apart", "3", [Link("min_days_apart", [B1, B2], 3)]),
    ],
)
def test_links_in_columns(read, column, cell, links):
    assert stated(read(courses=f"course,sessions,{column}\nA,2,\nB,2,{cell}")) == links


def test_a_lab_straight_after_its_lecture(read, solved):
    times = solved(
        read(courses="course,activity,length,straight after\nA,lecture,2,\nA,lab,2,lecture")
    )
    assert (times["A lab"].days, times["A lab"].start) == (
        times["A lecture"].days,
        times["A lecture"].end,
    )


@pytest.mark.parametrize("kind", [*LINKS, *LIMITS])
def test_the_table_states_every_kind(kind):
    unit = {**LINKS, **LIMITS}[kind]
    amount = {"": None, "minutes": "45 min"}.get(unit, 2)
    problem = from_tables(
        rooms=[{"room": "Hall"}],
        courses=[{"course": "A"}, {"course": "B"}],
        rules=[{"rule": kind.replace("_", " "), "classes": "A; B", "amount": amount, "weight": 7}],
    )
    (rule,) = stated(problem)
    assert (rule.kind, rule.events, rule.weight) == (kind, ("A", "B"), 7)
    assert rule.amount == {"": 0, "minutes": 45}.get(unit, 2)


@pytest.mark.parametrize(
    ("cells", "rules"),
    [
        ("days apart,A lecture,,2,", [Link("min_days_apart", [A1, A2], 2)]),
        (
            "different days,A lab; B,,,soft",
            [Link("different_days", ["A lab", b], weight=4) for b in (B1, B2)],
        ),
        ("max hours a day,,all teachers,4,", [Limit("max_daily_hours", 240, every=["teachers"])]),
        (
            "max days,,Lee; Y2,3,9",
            [Limit("max_days", 3, teachers=["Lee"], cohorts=["Y2"], weight=9)],
        ),
        ("max at once,lab,,1,hard", [Limit("max_at_once", 1, events=["A lab"])]),
        ("building gap,,students,15,", [Limit("building_gap", 15, every=["students", "cohorts"])]),
    ],
)
def test_who_and_what_a_rule_names(read, cells, rules):
    assert stated(read(courses=COURSES, rules=f"rule,classes,who,amount,weight\n{cells}")) == rules


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("same tiem,A; B,,", "column A ('rule'): no rule is called 'same tiem'; did you mean"),
        ("same room,A; C,,", "column B ('classes'): unknown course or activity 'C'"),
        ("same room,A; B,Lee,", "links classes, so takes no `who`"),
        ("same room,A; B,,2", "takes no amount"),
        ("max days,,Lee,", "needs an amount"),
        ("max days,,,2", "say whose days are limited"),
        ("max days,,Leigh,2", "no teacher, cohort or student is called 'Leigh'"),
        ("overlap,A lab; A lecture,,", "at the same time"),
        ("same time,A lecture; A lab,,", "'Lee' cannot teach"),
    ],
)
def test_wrong_rules(refusal, cells, message):
    assert message in refusal(courses=COURSES, rules=f"rule,classes,who,amount\n{cells}")


def test_defaults_are_weighted_and_can_be_turned_off(read):
    def rules(settings):
        problem = read(settings, courses=COURSES)
        return [*problem.links, *problem.limits]

    assert all(rule.assumed and rule.weight for rule in rules(""))
    assert {r.label for r in rules("")} - {r.label for r in rules("weights.lunch = 0")} == {"lunch"}
    assert rules("version = 1") == rules("defaults = false") == []


@pytest.mark.parametrize("step", [15, 30])
def test_costs_do_not_depend_on_the_step(read, step):
    courses = "course,teacher,cohort,length\nA,Lee,Y,3\nB,Lee,Y,3\nC,Lee,Y,1\nD,Lee,Y,1\nE,Lee,Y,1"

    def costs(step):
        problem = read(f"step = {step}", courses=courses)
        slots = [hour * 60 // step for hour in (0, 3, 8, 10, 20)]
        return check(Timetable(problem, slots, [0] * 5)).breakdown

    assert costs(step) == costs(60)
    assert sum(map(bool, costs(60).values())) == 6


def test_one_long_class_costs_nothing(read):
    problem = read(courses="course,teacher,cohort,length,time\nA,Lee,Y1,4,Mon 9:00")
    assert check(Timetable(problem, [0], [0])).soft == 0


@pytest.mark.parametrize("who", ["teacher", "cohort"])
def test_everyone_gets_lunch(read, solved, who):
    courses = f"course,{who}\n" + "".join(f"C{number},Lee\n" for number in range(6))
    times = solved(read("step = 30", courses=courses, week="day,start,end\nMon,10:00,17:00"))
    day = sorted((time.start, time.end) for time in times.values())
    assert any(690 <= a[1] <= b[0] - 60 <= 810 for a, b in pairwise(day))


def test_sessions_spread_and_keep_their_hour_and_room(read):
    problem = read(courses="course,cohort,sessions\nA,Y1,3")
    rows = solve(problem, steps=10_000, workers=1).timetable.rows()
    assert {row["day"] for row in rows} == {"Mon", "Wed", "Fri"}
    assert len({(row["start"], row["room"]) for row in rows}) == 1


def test_allowing_clashes_places_every_class(department):
    tables = {
        "enrolments": 'student,course\na,"A;B"\nb,"A;B"\nc,"B;C"\nd,"B;C"\ne,"A;C"',
        "week": "day,start,end\nMon,9:00,11:00",
    }
    assert not solve(department(**tables), steps=2000, workers=1).feasible
    timetable = solve(department("allow_clashes = true", **tables), steps=2000, workers=1).timetable
    assert timetable.times[0] == timetable.times[2] != timetable.times[1]
    assert from_tables(
        rooms=[{"room": "R"}], courses=[{"course": "A"}], allow_clashes=True
    ).clash_cost


def test_too_many_links_are_refused(refusal, monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "rules from tables", 8)
    assert "the limit is 8" in refusal(courses="course,sessions,not with\nA,3,\nB,3,A")


@pytest.mark.parametrize(
    ("rule", "hours", "weight"), [("unavailable", (0, 720), None), ("prefer", (720, 1080), 4)]
)
def test_rules_that_keep_times_free(read, rule, hours, weight):
    (limit,) = stated(read(courses=COURSES, rules=f"rule,who,during\n{rule},Lee,morning"))
    assert (limit.kind, limit.amount, limit.weight) == ("max_weekly_hours", 0, weight)
    assert [(time.start, time.end) for time in limit.during] == [hours]
