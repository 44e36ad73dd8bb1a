"""Any mix of columns is read or refused with a place, and what is read comes back out whole."""

import random

import pytest

from slotwise import InputError, from_tables, to_tables

CELLS = {
    "courses": {
        "activity": ["lecture", "lab", "Workshop/01", "Workshop/02"],
        "type": ["Lecture", "Lab", "Core"],
        "section": ["A", "B", "A1", "1", "2"],
        "parent": ["", "", "A"],
        "teacher": ["Lee", "Wu", "Lee; Wu", "Diaz"],
        "teachers per group": ["1"],
        "cohort": ["Y1", "Y1A", "Y1B", "Y2", "Y1A; Y2"],
        "programme": ["CS", "EE", "CS; EE"],
        "semester": ["1", "3"],
        "basket": ["1", "2"],
        "size": ["1", "7", "20", "45"],
        "max group": ["2", "10", "25"],
        "groups": ["1", "2", "3"],
        "sessions": ["0", "1", "2", "3"],
        "length": ["1", "2", "2+1", "50 min", "90 min"],
        "hours": ["1.5", "2", "3", "7"],
        "l-t-p": ["3-1-2", "2-0-0", "0-0-3"],
        "labs": ["0", "1"],
        "lab group size": ["2", "12"],
        "time": ["Mon 9:00", "MWF 9:00-9:50", "Tue morning", "Mon 9:00 or Tue 9:00", "TTh", "P2"],
        "day": ["Tue", "Mon, Wed", "Mon-Fri"],
        "start": ["9:00", "10:00"],
        "pattern": ["MWF", "TTh", "MW or TTh"],
        "weeks": ["odd", "even", "1-3", "fortnightly"],
        "start date": ["2027-02-03", "2027-03-01"],
        "date": ["2027-02-09"],
        "available": ["Mon-Wed"],
        "prefer": ["morning"],
        "room": ["Hall", "online", "East + West", "Hall or Bench", "East; West"],
        "rooms": ["Hall, East"],
        "preferred rooms": ["Hall"],
        "room type": ["lab", "theory"],
        "cross-listed": ["Art", "Maps"],
        "after": ["", "Sets"],
        "straight after": ["", "Logic"],
        "same time as": ["", "Art"],
        "days apart": ["0", "2"],
    },
    "teachers": {
        "available": ["Mon-Thu", "no"],
        "unavailable": ["Fri", "Mon 9:20-9:40"],
        "prefer": ["afternoon"],
        "max hours a day": ["4"],
        "lunch": ["yes", "30 min 12-14"],
    },
    "cohorts": {"size": ["5", "30", "41"], "unavailable": ["Fri"], "courses": ["Logic", "Art"]},
    "enrolments": {"section": ["A", "B", "1"]},
}
WEEKS = [
    None,
    [("Mon-Fri", "9:00", "9:50"), ("Mon-Fri", "10:00", "10:50"), ("Mon-Thu", "11:00", "11:50")],
    [("Mon-Fri", "9:00", "10:30"), ("Mon-Fri", "10:45", "12:15"), ("Mon-Fri", "14:00", "15:30")],
    [("MWF", "9:00", "9:50"), ("MW", "9:00", "10:15"), ("TTh", "9:00", "10:15")],
    [("Mon-Sat", "9:00", "12:30"), ("Mon-Fri", "13:30", "17:00")],
]
COURSES = ["Logic", "Sets", "Art"]
ROOMS = [
    {"room": "Hall", "capacity": 90, "type": "lecture"},
    {"room": "East", "capacity": 30, "type": "lecture", "part of": "Hall"},
    {"room": "West", "capacity": 30, "type": "lecture", "part of": "Hall"},
    {"room": "Bench", "capacity": 30, "type": "lab"},
]


def department(seed):
    draw = random.Random(seed)

    def rows(table, firsts, most):
        columns = draw.sample(sorted(CELLS[table]), draw.randint(0, most))
        return [
            first | {c: draw.choice(CELLS[table][c]) for c in columns if draw.random() < 0.75}
            for first in firsts
        ]

    names = [*draw.choices(COURSES, k=draw.randint(0, 3)), *COURSES]
    courses = rows("courses", [{"course": name} for name in names], 6)
    for number, row in enumerate(courses[:-3]):
        row.setdefault("section", "BCD"[number])
    tables = {"rooms": ROOMS, "courses": courses}
    if draw.random() < 0.5:
        pairs = [{"student": f"s{n}", "course": c} for n in range(5) for c in names[-3:][n % 2 :]]
        tables["enrolments"] = rows("enrolments", pairs, draw.random() < 0.2)
    if draw.random() < 0.5:
        parts = [{"cohort": name, "part of": "Y1"} for name in ("Y1A", "Y1B")]
        tables["cohorts"] = rows("cohorts", [*parts, {"cohort": "Y2"}], 3)
    if draw.random() < 0.2:
        tables["students"] = [{"student": "s1", "cohort": "Y1A"}, {"student": "t", "cohort": "Y2"}]
    if draw.random() < 0.3:
        tables["teachers"] = rows("teachers", [{"teacher": "Lee"}, {"teacher": "Wu"}], 3)
    if week := draw.choice(WEEKS):
        tables["week"] = [{"day": day, "start": start, "end": end} for day, start, end in week]
    if draw.random() < 0.5:
        tables["term"] = {"start": "2027-02-01", "end": "2027-03-26"}
    return tables


def assert_nobody_is_lost(tables, problem):
    """Each enrolled student attends each activity, or is owed a section of it."""
    if any("cross-listed" in row for row in tables["courses"]):
        return
    attending = {event.name: set(event.students) for event in problem.events}
    for course in problem.courses:
        for name in (name for section in course.sections for name in section.events):
            attending[name].update(course.students)
    for row in tables.get("enrolments", ()):
        own = [event for event in problem.events if event.course == row["course"]]
        taken = {event.activity for event in own if row["student"] in attending[event.name]}
        assert taken == {event.activity for event in own}


def outcome(seed):
    """Whether it was read."""
    tables, errors = department(seed), []
    try:
        problem = from_tables(**tables)
    except InputError as error:
        errors = str(error).splitlines()
    else:
        assert_nobody_is_lost(tables, problem)
        assert from_tables(**to_tables(problem)) == problem
    assert all(", row " in line or ", column " in line for line in errors)
    return not errors


@pytest.mark.parametrize("first", [0, 50])
def test_random_departments(first):
    assert 10 < sum(map(outcome, range(first, first + 50))) < 50
