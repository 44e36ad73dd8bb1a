import datetime
from dataclasses import replace

import pandas as pd
import pytest

import slotwise
from slotwise import (
    Cohort,
    Course,
    Event,
    InputError,
    Limit,
    Link,
    Problem,
    Room,
    Section,
    Teacher,
    Term,
    Time,
    Travel,
    Week,
    example,
    from_tables,
    to_tables,
)

ODD = [
    "a;b",
    " a",
    "A",
    "a",
    "=1+1",
    '"q"',
    "NA",
    "007",
    "1.10",
    "x\ny",
    "#REF!",
    "(no room)",
    "a = 2",
]
DAYS = ["Luni", "Mon/Tue", "Day 3"]


def everything():
    week = Week.of_bells({day: [(500, 550), (560, 610), (700, 790)] for day in DAYS}, weeks=9)
    early, late = Time(DAYS[:2], 500, 550, [1, 2, 3, 7]), Time(DAYS[2], 705, 780)
    events = [
        Event("e1", ODD[:3], teachers=ODD, times={early: 3, late: 0}, rooms={ODD[0]: 2, None: 0}),
        Event("e2", cohorts=["Y1"], minutes=35, weeks=[2, 4], basket="b", overbook=True, start=3),
        Event("e3", course="C", activity="lab", prefer=[0, 1], avoid=[4], after=["e1"], room="NA"),
        *(Event(name, series="s", group=2, session=3, features=[name]) for name in ODD),
    ]
    return Problem(
        events,
        [
            Room("Whole", 9, parts=ODD[:2], reserved=True, slot_costs={1: 5}, building="B"),
            *(Room(name, unavailable=[0, 5], busy=[late], building="C") for name in ODD),
        ],
        replace(week, period_names=["1st", "", "break", "3"]),
        teachers=[Teacher("NA", [1], busy=[early], full_name="N. A.")],
        cohorts=[
            Cohort("Y1", 9, parts=["p"]),
            Cohort("Y2", parts=["p"]),
            Cohort("p", assumed=True),
        ],
        courses=[Course("C", [Section("s1", ["e3"], limit=0, given=[])], title="Law, Ethics")],
        travel=[Travel("B", "C", 12)],
        links=[Link("min_gap", ODD, 5, weight=0, label="why")],
        limits=[
            Limit("lunch", 30, every=["teachers"], during=[late], unit=5, factor=2, assumed=True)
        ],
        clash_cost=0,
        term=Term(
            datetime.date(2027, 1, 4),
            datetime.date(2027, 3, 5),
            swaps={datetime.date(2027, 1, 5): "Luni"},
        ),
    )


@pytest.mark.parametrize("step", [None, 30])
def test_a_plain_department_comes_back_as_courses(step):
    problem = from_tables(**example.tables(), step=step)
    tables = to_tables(problem)
    assert list(tables) == ["rooms", "enrolments", "courses", "teachers", "week"]
    assert len(tables["courses"]) == len(example.tables()["courses"])
    assert from_tables(**{name: pd.DataFrame(rows) for name, rows in tables.items()}) == problem


@pytest.mark.parametrize(
    "make",
    [
        everything,
        lambda: from_tables(**example.tables("cohorts")),
        lambda: from_tables(**example.tables("patterns")),
        lambda: from_tables(**example.tables(), settings={"version": 1}),
        lambda: slotwise.generate(30, rooms=3, students=20),
        lambda: Problem([Event("A", rooms=[None])], []),
        lambda: Problem(
            [Event("A", [f"student {n}" for n in range(5000)], series="x")], [Room("R")]
        ),
    ],
)
def test_any_problem_comes_back_whole(make, tmp_path):
    problem = make()
    frames = {name: pd.DataFrame(rows) for name, rows in to_tables(problem).items()}
    assert from_tables(**frames) == problem
    problem.write(tmp_path / "problem.xlsx")
    assert slotwise.read(tmp_path / "problem.xlsx", strict=True) == problem


def test_what_would_be_lost_is_refused(tmp_path):
    problem = everything()
    with pytest.raises(InputError, match="tables cannot hold the problem's week"):
        to_tables(replace(problem, week=replace(problem.week, start=0)))
    with pytest.raises(InputError, match=r"left out of this problem \(a rule\)"):
        replace(problem, omissions=["a rule"]).write(tmp_path / "problem.xlsx")


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        ("events", {"event": "new", "session": 1, "start": "Sun 9:00"}, "row 17, column 'start'"),
        ("teachers", {"teacher": "Lee", "max days": 2}, "is not read beside an `events` table"),
        ("courses", {"course": "New"}, "cannot be used beside an `events` table"),
    ],
)
def test_wrong_edits_of_exact_tables(table, row, message):
    tables = to_tables(everything())
    tables[table].append(row)
    with pytest.raises(InputError, match=message):
        from_tables(**tables)
