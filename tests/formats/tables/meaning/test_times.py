import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slotwise import InputError
from slotwise.formats.tables import from_tables


def closed(department, text, **tables):
    problem = department(rooms=f'room,capacity,unavailable\nHall,9,"{text}"', **tables)
    return [problem.week.label(slot) for slot in sorted(problem.rooms[0].unavailable)]


def hours(days, *starts):
    return [f"{day} {start:02}:00" for day in days.split() for start in starts]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mon", hours("Mon", *range(9, 18))),
        ("Monday 9:00", hours("Mon", 9)),
        ("Monday, 9:00", hours("Mon", 9)),
        ("Tue 14:00-16:00", hours("Tue", 14, 15)),
        ("Tues. 2 \u2013 4 p.m.", hours("Tue", 14, 15)),
        ("wed 2pm", hours("Wed", 14)),
        ("WED 2:00", hours("Wed", 14)),
        ("Wed 11-1pm", hours("Wed", 11, 12)),
        ("Wed 12pm", hours("Wed", 12)),
        ("thurs 9.30 to 10h15", hours("Thu", 9, 10)),
        ("Fri0900", hours("Fri", 9)),
        ("Fridays at noon", hours("Fri", 12)),
        ("Mon-Wed 17:00", hours("Mon Tue Wed", 17)),
        ("Mon/Fri mornings", hours("Mon Fri", 9, 10, 11)),
        ("Mon and Thu after 4pm", hours("Mon Thu", 16, 17)),
        ("Mon 9:00, 14:00; Tue before 10", hours("Mon", 9, 14) + hours("Tue", 9)),
        ("Mon, Tue 9:00", hours("Mon", *range(9, 18)) + hours("Tue", 9)),
        ("13:00:00", hours("Mon Tue Wed Thu Fri", 13)),
        ("0.375", hours("Mon Tue Wed Thu Fri", 9)),
        ("Sat; Mon 20:00", []),
        ("Mon 17:00-0:00", hours("Mon", 17)),
        ("n/a", []),
    ],
)
def test_written_times(department, text, expected):
    assert closed(department, text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Munday", "did you mean 'Monday'?"),
        ("Mon 25:00", "is not a time"),
        ("Mon 9:75", "is not a time"),
        ("Mon 16:00-14:00", "does not end after it starts"),
        ("Mon 11-10", "does not end after it starts"),
        ("2027-09-11", "is not a time"),
        ("Tz", "is not a time"),
    ],
)
def test_wrong_times(errors, text, message):
    (line,) = errors(rooms=f"room,capacity,unavailable\nHall,9,{text}")
    assert line.startswith("rooms.csv, row 2, column C ('unavailable')")
    assert message in line


@pytest.mark.parametrize(
    ("rows", "options", "shape", "length"),
    [
        ("Mon-Tue,9:00,11:00\nMon,12:00,13:00", "", (540, 60, 4, {2, 6, 7}), 1),
        ("Mon,21:00,00:00", "", (1260, 60, 3, set()), 1),
        ("Mon,9,5", "", (540, 60, 8, set()), 1),
        ("Mon,9:00-11:00,", "", (540, 60, 2, set()), 1),
        ("Mon,9:00,10:30\nMon,11:30,12:30", "", (540, 30, 7, {3, 4}), 2),
        ("Mon,9:00,10:30\nMon,10:30,12:00", "", (540, 90, 2, set()), 1),
        ("Mon,9:00,9:50\nMon,10:00,10:50\nMon,12:00,12:50", "", (540, 60, 4, {2}), 1),
        ("Mon,9:00,\nMon,9:30,\nMon,10:00,", "", (540, 30, 3, set()), 1),
        ("Mon,8:00,9:30\nMon,9:45,11:15\nMon,12:00,13:30", "", (480, 15, 22, {6, 13, 14, 15}), 6),
        ("Mon,9:00,11:00", "step = 30", (540, 30, 4, set()), 2),
        ("Mon,9:00,11:00", 'period = "30 min"', (540, 30, 4, set()), 1),
    ],
)
def test_weeks(department, rows, options, shape, length):
    problem = department(f"version = 1\n{options}", week=f"day,start,end\n{rows}")
    week = problem.week
    assert (week.start, week.minutes, week.periods, week.closed) == shape
    assert problem.events[0].length == length
    assert (problem.weights.three_in_a_row == 0) == (week.minutes < 45)


@pytest.mark.parametrize(
    ("written", "days"),
    [
        ("Sun-Tue", ("Sun", "Mon", "Tue")),
        ("friday; Mon; Thurs", ("Mon", "Thurs", "Friday")),
        ("Lundi; Mardi", ("Lundi", "Mardi")),
        ("Xq; Wt; Zq", ("Xq", "Wt", "Zq")),
        ("Day 1; Day 10", ("Day 1", "Day 10")),
    ],
)
def test_days(department, written, days):
    week = f"day,start,end\n{written},9:00,11:00"
    assert department(week=week).week.days == days
    assert closed(department, f"{days[-1]} 10:00", week=week) == [f"{days[-1]} 10:00"]


def test_settings_translate_days(department):
    week = "day,start,end\nLundi-mardi,9:00,11:00"
    options = '[days]\nMon = "lundi"\nTue = ["mardi", "ma"]'
    assert closed(department, "ma 9h", week=week, settings=options) == ["Tue 09:00"]


def test_a_wrong_week_hides_no_other_error_and_causes_none(errors):
    lines = errors(
        week="day,start,end\nMon-Wed,9:00,8:00am\nThrusday,9,12\nFri,9,12",
        courses="course,time,size\nLogic,Sat 20:00,x",
    )
    assert [line.partition(": ")[2] for line in lines] == [
        "08:00 is not after the start, 09:00",
        "unknown day 'Thrusday'; did you mean 'Thursday'?",
        "'x' is not a number",
    ]


WORDS = "Mon|tue|Sat|9|10:30|2pm|0|24:00|1.5|-|,|;|/|h|min|after|to|noon|pm|e9|\u0663|\xb2|x| | "
SCRAPS = st.lists(st.sampled_from(WORDS.split("|")), max_size=5).map("".join)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(["time", "prefer", "length", "size", "day", "start", "end"]), SCRAPS)
def test_any_cell_is_read_or_refused_with_its_place(column, text):
    course, day = {"course": "A"}, {"day": "Mon", "start": "9:00", "end": "17:00"}
    (day if column in day else course)[column] = text
    try:
        outcome = (
            from_tables(
                rooms=[{"room": "Hall", "capacity": 9}],
                enrolments=[{"student": "Ada", "course": "A"}],
                courses=[course],
                week=[day],
            )
            .events[0]
            .name
        )
    except InputError as error:
        outcome = str(error)
    assert outcome in ("A", "A session 1") or outcome.startswith(("courses, row 1, column", "week"))
