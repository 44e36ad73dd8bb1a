from datetime import date

import pytest

from slotwise import (
    Cohort,
    Course,
    Event,
    Limit,
    Problem,
    Room,
    Section,
    Teacher,
    Term,
    Time,
    Timetable,
    Week,
    Weights,
)

AWKWARD = [
    "=1+1",
    "+44",
    "-x",
    "@home",
    "'tis",
    "<script>window.hacked=1</script>",
    "</script><img src=x onerror=window.hacked=1>",
    "<!--<script>",
    "<r>&</r>",
    '"a,b"',
    "{{ 7 * 7 }}",
    "C:\\New",
    "007",
    "Zoë & 李 #1",
    "__proto__",
    "http://localhost/x",
]


@pytest.fixture(scope="session")
def small():
    """Three days of 09:00 to 14:00 with lunch on Wednesday; Drawing is unplaced.

    By hand: Ada, Bob and Cyd each have a single class on Wednesday, in the last period (3 * 2 and
    3 * 5); Cyd has another on Tuesday (2); Ada and Bob idle once on Monday (2 * 1); the three
    students of Algebra's second session would avoid Wednesday (3 * 1).
    """
    everyone = ["Ada Quill", "Bob Rook", "Cyd Stone"]
    algebra = {"course": "Algebra", "activity": "lecture", "teachers": ["Dr Noether"]}
    lab = {"course": "Chemistry", "activity": "lab", "teachers": ["Dr Curie", "Mr Davy"]}
    problem = Problem(
        [
            Event("alg 1", everyone, length=2, series="alg", **algebra),
            Event("alg 2", everyone, session=2, series="alg", avoid=range(10, 15), **algebra),
            Event("chem 1", everyone[:2], group=1, features=["sinks"], **lab),
            Event("chem 2", everyone[2:], group=2, features=["sinks"], **lab),
            Event("Drawing", everyone[:1], size=12, features=["easels"]),
        ],
        [Room("Hall", 10), Room("Lab", 2, ["sinks"], unavailable={10, 11})],
        Week(["Mon", "Tue", "Wed"], 5, closed={13}),
        teachers=[Teacher("Dr Curie", {0})],
        weights=Weights(last_period=5, single_class=2, idle_gap=1),
        term=Term(date(2027, 3, 16), date(2027, 4, 12), "Europe/London", {date(2027, 3, 29)}),
        name="Sciences",
    )
    return Timetable(problem, [0, 14, 3, 6, -1], [0, 0, 1, 1, -1])


@pytest.fixture(scope="session")
def awkward(small):
    """Each awkward name is a course, an activity, a student, a teacher and a room."""
    events = [Event(name, [name], teachers=[name], activity=name, group=1) for name in AWKWARD]
    rooms = [Room(name, 5, [name]) for name in AWKWARD]
    problem = Problem(events, rooms, term=small.problem.term, name="</title>" + AWKWARD[5])
    return Timetable(problem, range(len(events)), range(len(events)))


@pytest.fixture(scope="session")
def broken(small):
    """Everything at once in one room, with the first lecture running past the day's end."""
    return Timetable(small.problem, [4] * 5, [1] * 5)


@pytest.fixture(scope="session")
def faculty():
    """Bells, a meeting pattern, odd and even weeks, cohorts, sections and a divisible hall.

    Ann has Maths and her lab at once. Cy has no lab. Lee teaches 2 h 40 min in a row on Monday.
    The term is four weeks from Monday 4 January; its second Friday runs Monday's timetable.
    """
    bells = [("8:00", "8:50"), ("9:00", "9:50"), ("10:00", "10:50"), ("13:15", "14:45")]
    week = Week.of_bells({"Mon": bells, "Wed": bells, "Fri": bells[:2]}, weeks=4)
    patterns = [Time(["Mon", "Wed"], *hours) for hours in bells[:3]]
    lab = {"course": "Physics", "activity": "lab", "length": 2}
    events = [
        Event("Maths", ["Ann"], cohorts=["Year 1"], teachers=["LE"], times=patterns),
        Event("Art", cohorts=["1A"], teachers=["LE"], length=2, weeks=[1, 3]),
        Event("Music", cohorts=["1A"], teachers=["Wu"], length=2, weeks=[2, 4]),
        Event("Ethics", cohorts=["1B"], rooms=[None]),
        Event("lab A", **lab),
        Event("lab B", **lab),
    ]
    sections = [Section(f"Physics lab {name}", [f"lab {name}"], "lab", limit=2) for name in "AB"]
    rooms = [Room("East", 30), Room("West", 30), Room("Hall", 60, parts=["East", "West"])]
    problem = Problem(
        events,
        [*rooms, Room("Lab")],
        week,
        teachers=[Teacher("LE", full_name="Dr Lee", busy=[Time("Fri", "8:00", "8:30")])],
        cohorts=[Cohort("Year 1", parts=["1A", "1B"]), Cohort("1A", 20), Cohort("1B", 25)],
        courses=[
            Course("Maths", title="Calculus"),
            Course("Physics", sections, ["Ann", "Bo", "Cy"]),
        ],
        limits=[Limit("max_run", 120, teachers=["LE"], pause=10, weight=3, unit=10)],
        weights=Weights(0, 0, 0),
        clash_cost=7,
        term=Term(date(2027, 1, 4), date(2027, 1, 29), swaps={date(2027, 1, 15): "Mon"}),
        name="Faculty",
        omissions=["courses.csv: column 'Campus'"],
    )
    times = [
        patterns[0],
        Time("Mon", "9:00", "10:50", [1, 3]),
        Time("Mon", "9:00", "10:50", [2, 4]),
        Time("Wed", "13:15", "14:45"),
        Time("Wed", "8:00", "9:50"),
        Time("Fri", "8:00", "9:50"),
    ]
    members = {"Physics lab A": ["Ann"], "Physics lab B": ["Bo"]}
    return Timetable.of_times(problem, times, [2, 0, 0, -1, 3, 3], members)
