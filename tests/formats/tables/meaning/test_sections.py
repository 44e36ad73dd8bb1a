import pytest

from slotwise import check, explain, solve

FOUR = "student,course\na,X\nb,X\nc,X\nd,X"


def sections(problem):
    return {s.name: (s.limit, s.parent, s.given) for s in problem.sections}


@pytest.mark.parametrize(
    ("courses", "expected"),
    [
        ("course,section\nX,A\nX,B", {"X A": 3, "X B": 3}),
        ("course,teacher\nX,Lee\nX,Wu", {"X section 1": 3, "X section 2": 3}),
        ("course,size\nX,1\nX,5", {"X section 1": 1, "X section 2": 5}),
        ("course,section,size\nX,A,1\nX,B,1", {"X A": 2, "X B": 2}),
        ("course,time\nX,MWF 9:00\nX,TTh 9:00", {"X section 1": 3, "X section 2": 3}),
        ("course,activity\nX,Lab/01\nX,Lab/02", {"X Lab section 01": 3, "X Lab section 02": 3}),
    ],
)
def test_rows_of_one_course_are_alternatives(read, courses, expected):
    problem = read(courses=courses, enrolments=FOUR)
    assert {section.name: section.limit for section in problem.sections} == expected
    assert problem.courses[0].students == tuple("abcd")
    assert not any(event.students for event in problem.events)


@pytest.mark.parametrize("courses", ["course,section\nX,1\nX,2", None])
def test_enrolments_may_name_the_section(read, courses):
    problem = read(courses=courses, enrolments="student,course,section\na,X,1\nb,X,1\nc,X,2\nd,X,")
    assert sections(problem) == {
        "X section 1": (3, None, ("a", "b")),
        "X section 2": (3, None, ("c",)),
    }


def test_sections_that_the_courses_lack_are_an_omission(read):
    problem = read(courses="course\nX", enrolments="student,course,section\na,X,1\nb,X,2")
    assert "sections of courses that have one row" in problem.omissions[0]


def test_rows_that_differ_only_in_time_are_meetings_of_one_class(read):
    rows = "X,Lee,Tue,10:00,11:00,2\nX,Lee,Thu,10:00,12:00,2"
    problem = read(courses=f"course,teacher,day,start,end,sessions\n{rows}", enrolments=FOUR)
    found = [(e.name, problem.week.label(e.start), e.length, e.seats) for e in problem.events]
    assert found == [("X session 1", "Tue 10:00", 1, 4), ("X session 2", "Thu 10:00", 2, 4)]


def test_rows_for_one_time_and_room_are_one_class(read):
    rows = "X,Lee,Y1,20,Mon 9:00,Hall\nX,Wu,Y2,30,Mon 9:00,Hall"
    (event,) = read(courses=f"course,teacher,cohort,size,time,room\n{rows}").events
    assert (event.teachers, event.cohorts, event.size) == (("Lee", "Wu"), ("Y1", "Y2"), 50)


@pytest.mark.parametrize(
    "courses",
    [
        "course,activity,section,parent\nX,lecture,A,\nX,lecture,B,\nX,lab,1,A\nX,lab,2,B",
        "course,activity,section\nX,lecture,A\nX,lecture,B\nX,lab,A1\nX,lab,B1",
        "course,section,lectures,labs\nX,A,1,1\nX,B,1,1",
    ],
)
def test_a_lab_is_tied_to_its_lecture(read, courses):
    problem = read(courses=courses, enrolments=FOUR)
    parents = [section.parent for section in problem.sections if section.activity == "lab"]
    assert parents == ["X lecture A", "X lecture B"]


def test_the_search_chooses_the_groups(read):
    problem = read(
        courses="course,max group,teacher\nLab,2,\nA,,Lee\nB,,Lee\nC,,Wu\nD,,Wu",
        enrolments='student,course\n1,"Lab;A"\n2,"Lab;B"\n3,"Lab;C"\n4,"Lab;D"',
        rooms="room\nR1\nR2\nR3",
        week="day,start,end\nMon,9:00,11:00",
    )
    assert solve(problem, steps=20_000, workers=1).feasible


def test_a_cohort_is_cut_to_fit_each_size_of_group(read):
    problem = read(
        courses="course,cohort,max group\nThirds,Y1,20\nHalves,Y1,30", cohorts="cohort,size\nY1,60"
    )
    assert [(c.size, c.assumed) for c in problem.cohorts[1:]] == [
        (n, True) for n in (20, 10, 10, 20)
    ]
    assert check(solve(problem, steps=5000, workers=1).timetable).feasible


def test_cohorts_that_fit_stay_whole(read):
    problem = read(
        courses="course,cohort,max group\nLab,A; B; C,40", cohorts="cohort,size\nA,35\nB,20\nC,15"
    )
    assert [cohort.name for cohort in problem.cohorts] == ["A", "B", "C"]
    assert [section.limit for section in problem.sections] == [40, 40]


@pytest.mark.parametrize(
    "courses",
    [
        "course,teacher\nMUS310/PHY310,Lee",
        "course,teacher,cross-listed\nMUS310,Lee,PHY310",
        "course,teacher,cross-listed\nMUS310,Lee,PHY310\nPHY310,Lee,",
    ],
)
def test_cross_listed_codes_are_one_class(read, courses):
    (event,) = read(courses=courses, enrolments="student,course\na,MUS310\nb,PHY310").events
    assert (event.students, event.teachers) == (("a", "b"), ("Lee",))


def test_titles_and_full_names(read):
    problem = read(
        courses="Course Code,Course Name,Teacher ID\nX1,Logic,T1",
        teachers="Teacher ID,Teacher Name,unavailable\nT1,Ann Lee,Mon",
        enrolments="student,course\na,Logic",
    )
    (teacher,) = problem.teachers
    assert (teacher.name, teacher.full_name, len(teacher.unavailable)) == ("T1", "Ann Lee", 9)
    assert (problem.courses[0].title, problem.events[0].students) == ("Logic", ("a",))


def test_teachers_may_list_their_courses(read):
    problem = read(
        "shared_courses = true",
        courses="course,section\nX,A\nX,B\nY,\nZ,",
        teachers='teacher,courses\nLee,"X;Y;Z"\nWu,"X;Z"',
    )
    assert [e.teachers for e in problem.events] == [("Lee",), ("Wu",), ("Lee",), ("Lee", "Wu")]


@pytest.mark.parametrize(
    ("courses", "rule"),
    [
        ("course\nX", "are all at every class of it"),
        ("course,section\nX,A\nX,B", "take its sections in turn"),
    ],
)
def test_teachers_who_list_one_course_are_not_assumed_to_share_it(refusal, courses, rule):
    message = refusal(courses=courses, teachers="teacher,courses\nLee,X\nWu,X")
    assert message.startswith(
        "teachers.csv, row 3, column B ('courses'): 'Lee' and 'Wu' both list 'X'"
    )
    assert message.endswith(f"if they {rule}, set shared_courses = true")


def test_a_course_that_names_its_teacher_settles_who_of_several_has_it(read):
    problem = read(courses="course,teacher\nX,Wu", teachers="teacher,courses\nLee,X\nWu,X")
    assert [event.teachers for event in problem.events] == [("Wu",)]


@pytest.mark.parametrize(
    ("courses", "enrolled", "message"),
    [
        ("course,Remark\nX,one\nX,two", "a,X,", "with another 'Remark'; give each row its own"),
        ("course,section,teacher\nX,A,Lee\nX,A,Wu", "a,X,", "with another 'teacher'"),
        (
            "course,section\nX,A\nX,B",
            "a,X,C",
            "row 2, column C ('section'): 'X' has no section 'C'",
        ),
        ("course,section\nX,A\nX,B", "a,X,A\na,X,B", "'a' is in both 'X A' and 'X B'"),
        ("course,time,sessions\nX,Mon 9:00,\nX,Tue 9:00,3", "a,X,", "its rows give 2 meetings"),
        ("course,section,parent\nX,A,Q\nX,B,", "a,X,", "column C ('parent')"),
    ],
)
def test_contradictions(refusal, courses, enrolled, message):
    assert message in refusal(courses=courses, enrolments=f"student,course,section\n{enrolled}")


def test_a_joint_class_may_have_a_row_for_each_cohort_and_meeting(read):
    rows = "X,Y1,Tue 9:00,Hall\nX,Y2,Tue 9:00,Hall\nX,Y1,Thu 9:00,Hall\nX,Y2,Thu 9:00,Hall"
    problem = read(courses=f"course,cohort,time,room\n{rows}")
    assert [(event.session, event.cohorts) for event in problem.events] == [
        (n, ("Y1", "Y2")) for n in (1, 2)
    ]


def test_a_section_with_no_cohort_is_for_those_that_have_none(read):
    rows = "X,lecture,Y1; Y2,\nX,lab,Y1,Lee\nX,lab,,Wu"
    assert read(courses=f"course,activity,cohort,teacher\n{rows}").events[2].cohorts == ("Y2",)


def test_no_proof_rests_on_sections_being_even(read):
    """Nine and one would fit the rooms."""
    problem = read(
        courses="course,section,room\nX,A,Nook\nX,B,Hall",
        rooms="room,capacity\nNook,1\nHall,99",
        enrolments="student,course\n" + "".join(f"s{n},X\n" for n in range(10)),
    )
    assert [(section.limit, section.assumed) for section in problem.sections] == [(6, True)] * 2
    assert not explain(problem).proofs


def test_a_number_of_groups(read):
    problem = read(courses="course,sections,teacher\nX,2,Lee; Wu", enrolments=FOUR)
    assert [event.teachers for event in problem.events] == [("Lee",), ("Wu",)]
    assert [(s.name, s.limit) for s in problem.sections] == [("X group 1", 3), ("X group 2", 3)]
