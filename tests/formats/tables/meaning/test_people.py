import pytest

from slotwise import Limit, Time

COURSES = "course,teacher,cohort,size\nA,Lee,Y1,20"
WEEK = "day,start,end\nMon-Tue,9:00,12:00"
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


def stated(problem):
    return [limit for limit in problem.limits if not limit.assumed]


@pytest.mark.parametrize(
    "tables",
    [
        {"teachers": "teacher,available\nLee,Mon 9:00-11:00"},
        {"teachers": "teacher,availability\nLee,Mon 9:00\nLee,Mon 10:00-10:50"},
        {"teachers": "teacher,Mon,Tue\nLee,9-11,no"},
        {"teachers": "teacher,day,start,end,available\nLee,Mon,9:00,11:00,yes"},
        {"teachers": "teacher,day,available\nLee,Mon,9-11"},
        {"availability": "teacher,day,start,end\nLee,Mon,9:00,11:00"},
        {"availability": "teacher,day,period\nLee,Mon,1\nLee,Mon,2"},
        {"availability": "teacher,Mon 9:00,Mon 10:00,Mon 11:00,Tue\nLee,x,x,,"},
        {"availability": "teacher,time,Monday,Tuesday\nLee,9:00,1,0\nLee,10:00,1,0\nLee,11:00,0,0"},
        {"absences": "teacher,day,start,end\nLee,Mon,11:00,12:00\nLee,Tue,,"},
        {"absences": "teacher,Mon,Tue\nLee,11:00,x"},
    ],
)
def test_ways_to_say_when_someone_can_come(read, tables):
    (teacher,) = read(courses=COURSES, week=WEEK, **tables).teachers
    assert teacher.unavailable == {2, 3, 4, 5}


def test_rooms_cohorts_and_students_have_absences_too(read):
    problem = read(
        courses=COURSES,
        week=WEEK,
        enrolments="student,course\nAda,A",
        absences="room,cohort,student,day\nHall,,,Mon\n,Y1,,Tue\n,,Ada,Mon",
    )
    assert (problem.rooms[0].unavailable, problem.cohorts[0].unavailable) == ({0, 1, 2}, {3, 4, 5})
    assert [(limit.students, limit.during[0].days) for limit in stated(problem)] == [
        (("Ada",), ("Mon",))
    ]


def test_an_absence_that_ends_as_a_fixed_class_starts_does_not_bar_it(read, solved):
    problem = read(
        courses="course,teacher,time\nA,Lee,TTh 9:30-10:45",
        teachers="teacher,unavailable\nLee,before 9:30",
    )
    assert solved(problem)["A"].start == 570


@pytest.mark.parametrize(
    ("column", "cell", "limit"),
    [
        ("max per day", "4", Limit("max_daily_hours", 240, teachers=["Lee"])),
        ("Min hours per day", "90 min", Limit("min_daily_hours", 90, teachers=["Lee"])),
        ("max classes a day", "2", Limit("max_daily_classes", 2, teachers=["Lee"])),
        ("max consecutive hours", "3", Limit("max_run", 180, teachers=["Lee"], pause=15)),
        ("days per week", "3", Limit("max_days", 3, teachers=["Lee"])),
        ("max gaps a week", "2", Limit("max_weekly_gaps", 120, teachers=["Lee"])),
        (
            "lunch",
            "30 min between 12 and 14",
            Limit("lunch", 30, teachers=["Lee"], during=[Time(DAYS, 720, 840)]),
        ),
        ("lunch", "yes", Limit("lunch", 60, teachers=["Lee"], during=[Time(DAYS, 690, 870)])),
        (
            "prefer",
            "morning",
            Limit(
                "max_weekly_hours", 0, teachers=["Lee"], during=[Time(DAYS, 720, 1080)], weight=80
            ),
        ),
    ],
)
def test_limits_in_columns(read, column, cell, limit):
    tables = {"teachers": f"teacher,{column}\nLee,{cell}", "cohorts": "cohort,size\nY1,20"}
    assert stated(read(courses=COURSES, **tables)) == [limit]


def test_people_who_ask_the_same_share_a_limit(read):
    problem = read(
        courses=COURSES, teachers="teacher,max days\nLee,3\nWu,3", cohorts="cohort,max days\nY1,3"
    )
    assert [(*limit.teachers, *limit.cohorts) for limit in stated(problem)] == [
        ("Lee", "Wu"),
        ("Y1",),
    ]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"teachers": "teacher,min days,max days\nLee,4,3"}, "column B ('min days'): 4 is more"),
        ({"teachers": "teacher,max days\nLee,3\nLee,4"}, "row 2 gives 'Lee' another value"),
        ({"teachers": "teacher,lunch\nLee,2 h 12-13"}, "do not fit in a window of 60"),
        ({"teachers": "teacher,Mon,Tue\nLee,x,"}, "an x may mean free or busy"),
        ({"teachers": "teacher,day,start\nLee,Mon,9:00"}, "whether this time is free or busy"),
        ({"absences": "teacher,day\nLe,Mon"}, "did you mean 'Lee'?"),
    ],
)
def test_contradictions(refusal, tables, message):
    assert message in refusal(courses=COURSES, **tables)


ALTERNATING = "course,teacher,weeks\nArt,Lee,fortnightly\nLaw,Lee,fortnightly"


@pytest.mark.parametrize(
    "tables",
    [
        {"absences": "teacher,weeks\nLee,even"},
        {"absences": "teacher,day,weeks\nLee,Mon-Wed,even\nLee,Thu-Fri,2"},
        {"availability": "teacher,weeks\nLee,odd"},
    ],
)
def test_a_teacher_may_be_away_in_alternate_weeks(read, solved, tables):
    times = solved(read(courses=ALTERNATING, **tables))
    assert [tuple(time.weeks) for time in times.values()] == [(1,), (1,)]


def test_a_weekly_class_keeps_to_what_is_free_in_every_week(read, solved):
    availability = "teacher,day,weeks\nLee,Mon-Wed,odd\nLee,Wed-Fri,even"
    problem = read(courses="course,teacher\nArt,Lee", availability=availability)
    assert solved(problem)["Art"].days == ("Wed",)


def test_an_absence_must_say_which_weeks(refusal):
    absences = "teacher,weeks\nLee,fortnightly"
    assert "does not say which" in refusal(courses=ALTERNATING, absences=absences)
