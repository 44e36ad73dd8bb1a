import datetime

import pytest

from slotwise import Time, Timetable

TERM = '[term]\nstart = 2027-02-01\nend = 2027-04-30\ntimezone = "UTC"\n'
TWO_RHYTHMS = (
    "day,start,end\nMon/Wed/Fri,9:00,9:50\nMon/Wed/Fri,10:00,10:50\n"
    "Tue/Thu,9:00,10:15\nTue/Thu,10:30,11:45"
)
PATTERNS = "days,start,end\nMWF,9:00,9:50\nMW,9:00,10:15\nTR,9:30,10:45\nW,14:00,16:50"


def fixed(problem):
    slots = [event.start or 0 for event in problem.events]
    pinned = Timetable(problem, slots, [0] * len(slots)).times
    return [str(next(iter(e.times), time)) for e, time in zip(problem.events, pinned, strict=True)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("8:10,9:40\n10:00,11:30\n14:05,15:35", ["08:10-09:40", "10:00-11:30", "14:05-15:35"]),
        ("8:00,9:50\n10:10,12:00", ["08:00-09:50", "10:10-12:00"]),
        ("9:00,9:50\n10:00,10:50", ["09:00-09:50", "10:00-10:50"]),
        ("9:00,9:45\n9:45,10:30\n10:50,11:50", ["09:00-09:45", "09:45-10:30", "10:50-11:50"]),
        ("9:00,11:00\n12:10,14:10", ["09:00-10:00", "10:00-11:00", "12:10-13:10", "13:10-14:10"]),
    ],
)
def test_any_bells(read, rows, expected):
    week = read(courses="course\nA", week=f"start,end\n{rows}").week
    monday = [slot for slot in range(week.periods) if slot not in week.closed]
    assert [str(week.time_at(slot)) for slot in monday] == [f"Mon {hours}" for hours in expected]
    assert len(week.days) == 5


def test_classes_take_the_bells_of_their_length(read, solved):
    courses = "course,sessions,length\nA,3,50 min\nB,2,75 min"
    times = solved(read(courses=courses, week=TWO_RHYTHMS))
    days = {name: sorted(t.days[0] for n, t in times.items() if n[0] == name) for name in "AB"}
    assert days == {"A": ["Fri", "Mon", "Wed"], "B": ["Thu", "Tue"]}


@pytest.mark.parametrize(
    ("columns", "cells", "expected"),
    [
        ("time", "MWF 9:00-9:50", ["Mon/Wed/Fri 09:00-09:50"]),
        ("time", "TTh 9:30-10:45", ["Tue/Thu 09:30-10:45"]),
        ("time", "TR 8:00-9:15; F 2pm", ["Tue/Thu 08:00-09:15", "Fri 14:00-15:00"]),
        ("time", "Tue/Thu 14:00-15:20", ["Tue 14:00-15:20", "Thu 14:00-15:20"]),
        ("time", "Sat 9:00", ["Sat 09:00-10:00"]),
        ("days,start,end", '"Mon, Wed",10:00,11:30', ["Mon/Wed 10:00-11:30"]),
        ("day,time", "T,10:00", ["Tue 10:00-11:00"]),
        ("time", "Wed P2-3", ["Wed 10:00-12:00"]),
        ("date,start", "2027-02-09,11:00", ["Tue 11:00-12:00, week 1"]),
    ],
)
def test_fixed_times_are_kept_as_typed(read, columns, cells, expected):
    assert fixed(read(courses=f"course,{columns}\nA,{cells}")) == expected


def test_hours_added_for_a_fixed_class_are_for_it_alone(read):
    problem = read(courses="course,time\nA,Mon 7:00\nB,")
    free = {*range(problem.week.slots)} - problem.week.closed - problem.events[1].unavailable
    assert (problem.week.label(min(free)), len(free)) == ("Mon 09:00", 45)


def test_periods_go_by_their_names(read):
    problem = read(
        courses="course,time\nA,T3",
        week="id,day,start,end,type\nT1,Mon,9:00,10:00,\nT2,Mon,10:00,11:00,break\nT3,Tue,9:00,10:00,",
        teachers="teacher,unavailable\nLee,T1;T3",
    )
    assert (fixed(problem), problem.teachers[0].unavailable) == (["Tue 09:00-10:00"], {0, 1})


@pytest.mark.parametrize(
    ("columns", "cells", "days"),
    [
        ("size", "9", ["Mon/Wed/Fri", "Mon/Wed", "Tue/Thu"]),
        ("sessions", "2", ["Mon/Wed", "Tue/Thu"]),
        ("length", "50 min", ["Mon/Wed/Fri"]),
        ("hours,activity", "3,lab", ["Wed"]),
        ("pattern", "TTh or MWF", ["Tue/Thu", "Mon/Wed/Fri"]),
    ],
)
@pytest.mark.parametrize("table", ["week", "patterns"])
def test_a_table_of_patterns(read, table, columns, cells, days):
    (event,) = read(courses=f"course,{columns}\nA,{cells}", **{table: PATTERNS}).events
    listed = ["/".join(time.days) for time in event.times]
    assert (listed or ["Wed"]) == days


def test_a_pattern_with_no_table_may_have_any_hour(read):
    (event,) = read(courses="course,hours,pattern\nA,3,MW or TTh").events
    assert len(event.times) == 16
    assert Time(["Tue", "Thu"], "16:00", "17:30") in event.times


@pytest.mark.parametrize(
    ("cell", "weeks"),
    [
        ("odd", (1, 3, 5, 7, 9, 11, 13)),
        ("Even weeks", (2, 4, 6, 8, 10, 12)),
        ('"1-3, 7"', (1, 2, 3, 7)),
        ("wk 2 to 6 even", (2, 4, 6)),
        ("all", ()),
        ("ungerade Wochen", (1, 3, 5, 7, 9, 11, 13)),
    ],
)
def test_weeks(read, cell, weeks):
    assert read(TERM, courses=f"course,weeks\nA,{cell}").events[0].weeks == weeks


@pytest.mark.parametrize("weeks", ["odd", "fortnightly"])
def test_classes_in_other_weeks_share_a_period(read, solved, weeks):
    courses = f"course,teacher,room,weeks\nA,Lee,Hall,{weeks}\nB,Lee,Hall,even"
    times = solved(read(courses=courses, week="day,start,end\nMon,9:00,10:00"))
    assert list(map(str, times.values())) == ["Mon 09:00-10:00, week 1", "Mon 09:00-10:00, week 2"]


@pytest.mark.parametrize("settings", [TERM, None])
def test_dates_are_weeks(read, settings):
    rows = "A,01/02/2027,12/03/2027\nB,15/03/2027,30/04/2027"
    problem = read(settings, courses=f"course,start date,end date\n{rows}")
    assert [event.weeks for event in problem.events] == [(*range(1, 7),), (*range(7, 14),)]
    assert problem.term.end == datetime.date(2027, 4, 30)


def test_a_class_may_end_in_the_middle_of_a_week(read):
    (event,) = read(TERM, courses="course,end date\nA,2027-02-10").events
    weeks = {time.days[0]: time.weeks for time in event.times}
    assert (weeks["Wed"], weeks["Thu"]) == ((1, 2), (1,))


@pytest.mark.parametrize(
    "swaps", ['[{ date = 2027-02-16, as = "Monday" }]', '{ 2027-02-16 = "Mon" }']
)
def test_a_date_may_run_another_days_timetable(read, swaps):
    term = read(f"{TERM}swaps = {swaps}", courses="course\nA").term
    assert term.swaps == ((datetime.date(2027, 2, 16), "Mon"),)


def test_days_in_another_language_are_named_so_in_every_rule(read):
    problem = read(
        courses="course,teacher\nA,Lee", week="day,start,end\nMontag,9,18\nDienstag,9,18"
    )
    assert {t.days for limit in problem.limits for t in limit.during} == {("Montag", "Dienstag")}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"courses": "course,time\nA,Mon 9:30", "week": TWO_RHYTHMS}, "bells are at 09:00, 10:00"),
        ({"courses": "course,time\nA,Sat 9:00", "week": TWO_RHYTHMS}, "leaves no 60 minutes"),
        ({"courses": "course,sessions,time\nA,2,MWF 9:00"}, "3 fixed times for 2 sessions"),
        ({"courses": "course,sessions,pattern\nA,2,MWF"}, "column C ('pattern')"),
        ({"courses": "course,time,unavailable\nA,Mon 9:00,Mon"}, "the row itself rules out"),
        ({"courses": "course,weeks\nA,1-14", "settings": TERM}, "no week 14 in a term of 13"),
        ({"courses": "course,weeks\nA,12"}, "a number of weeks or one week"),
        ({"courses": "course,start date\nA,2028-01-01", "settings": TERM}, "no teaching day"),
        ({"week": "day,start,end,week\nMon,9,12,1\nMon,9,12,2"}, "row 3: these hours are also"),
        ({"settings": TERM + 'swaps = { 2027-02-16 = "Sun" }'}, "the week has no such day"),
    ],
)
def test_contradictions(refusal, tables, message):
    assert message in refusal(**{"courses": "course\nA"} | tables)


def test_a_class_available_only_outside_the_week_is_not_free(read):
    assert len(read(courses="course,available\nA,Sat").events[0].unavailable) == 45


def open_hours(problem, day):
    week = problem.week
    first = week.day_index[day] * week.periods
    spans = enumerate(week.spans[week.day_index[day]], first)
    return [start / 60 for slot, (start, _) in spans if slot not in week.closed]


@pytest.mark.parametrize(
    "tables",
    [
        {"breaks": "name,start,end\nLunch,12:00,14:00"},
        {"lunch": "day,start,end\nMon,12:00,14:00"},
        {"Pausen": "Beginn;Ende\n12:00;14:00"},
        {"Break times": "day,time\nAll,12:00-13:00\nMon-Fri,13:00-14:00"},
        {"breaks": "start,length\n12:00,2 h", "week": "day,start,end\nMon-Tue,9:00,18:00"},
        {"week": "day,start,end,break\nMon-Fri,9:00,18:00,\nMon-Fri,12:00,14:00,yes"},
    ],
)
def test_breaks_are_taken_out_of_the_week(read, tables):
    problem = read(courses="course\nA", **tables)
    assert open_hours(problem, "Mon") == [9, 10, 11, 14, 15, 16, 17]


def test_a_break_on_one_day_leaves_the_others(read):
    problem = read(courses="course\nA", breaks="day,start,end\nFriday,11:00,18:00")
    assert problem.week.days == ("Mon", "Tue", "Wed", "Thu", "Fri")
    assert (len(open_hours(problem, "Thu")), open_hours(problem, "Fri")) == (9, [9, 10])


@pytest.mark.parametrize(
    ("breaks", "words"),
    [
        ("start,end\n8:00,19:00", "no time to teach"),
        ("name,start\nTea,11:00", "needs an `end`"),
        ("day,start,end\nFirday,11:00,12:00", "unknown day 'Firday'"),
    ],
)
def test_a_wrong_break(refusal, breaks, words):
    assert words in refusal(courses="course\nA", breaks=breaks)


@pytest.mark.parametrize(
    "courses",
    [
        "course,Semester_Half\nA,1\nB,2\nC,0",
        "course,Half\nA,First\nB,2nd half\nC,Full",
        "course,weeks\nA,first half\nB,Second half\nC,",
    ],
)
def test_halves_of_the_term(read, courses):
    weeks = [tuple(event.weeks) for event in read("weeks = 5", courses=courses).events]
    assert weeks == [(1, 2, 3), (4, 5), ()]
    assert tuple(read("").events[1].weeks) == tuple(range(8, 15))


def test_a_mark_does_not_say_which_half(refusal):
    assert "1 may mean yes" in refusal(courses="course,Half semester\nA,1\nB,0")


@pytest.mark.parametrize(
    ("available", "days"),
    [
        ("Sun-Thu 8:00-17:00", "Sun Mon Tue Wed Thu"),
        ("Sat-Wed", "Sat Sun Mon Tue Wed"),
        ("Tue-Sat", "Tue Wed Thu Fri Sat"),
        ("Mon-Sun", "Mon Tue Wed Thu Fri"),
        ("Mon-Thu", "Mon Tue Wed Thu Fri"),
    ],
)
def test_rooms_that_keep_another_working_week_give_the_days(read, available, days):
    problem = read(rooms=f"room,available\nHall,{available}", courses="course\nLogic")
    assert list(problem.week.days) == days.split()


def test_a_period_past_midnight_is_refused_with_a_setting_that_ends_it(read, refusal):
    tables = {"courses": "course\nLogic", "week": "day,start,end\nMon,22:30,23:20\nMon,23:20,00:10"}
    setting = refusal(**tables).partition(" put ")[2].removesuffix(" under [week]")
    assert read(f"[week]\n{setting}", **tables).week.spans[0][-1][1] == 24 * 60


def test_an_evening_outside_the_week_is_refused_with_hours_to_type(read, refusal):
    courses = "course,turno\nLogic,noite\nSets,integral"
    setting = refusal(courses=courses).partition(" such as ")[2].removesuffix(" under [week]")
    assert len(read(f"[week]\n{setting}", courses=courses).events) == 2


@pytest.mark.parametrize(
    ("teachers", "is_named"),
    [
        ("available\nLee,Mon 17:00-21:00", True),
        ("available\nLee,Mon 8:00-10:00", True),
        ("available\nLee,Mon evening;Tue", True),
        ("available\nLee,Mon-Sat", True),
        ("available\nLee,Mon;Tue morning;Wed afternoon;Thu 9:00-18:00", False),
        ("unavailable\nLee,Sat;Mon 17:00-21:00", False),
    ],
)
def test_free_times_outside_an_assumed_week_stand_beside_the_verdict(read, teachers, is_named):
    tables = {"courses": "course,teacher\nLogic,Lee", "teachers": f"teacher,{teachers}"}
    named = ["outside the assumed week" in line for line in read(**tables).omissions]
    assert named == [True] * is_named
    assert not read(**tables, week="day,start,end\nMon-Fri,9:00,18:00").omissions
