import pytest

from slotwise import Limit


def attending(problem):
    return {event.name: sorted(problem.attendees_of(event.cohorts)) for event in problem.events}


def test_head_counts_are_enough(read):
    problem = read(courses="course,teacher,size\nA,Lee,90\nB,Lee,10")
    assert (problem.seats, problem.students) == ((90, 10), ())
    assert any("nothing says who attends" in note for note in problem.notes)


def test_cohorts_join_and_nest(read):
    problem = read(
        courses="course,cohort\nA,Y1\nB,y1a\nC,Y1B; Y2",
        cohorts="cohort,size,part of\nY1,50,\nY1A,20,Y1\nY1B,,Y1\nY2,7,",
    )
    assert attending(problem) == {"A": ["Y1A", "Y1B"], "B": ["Y1A"], "C": ["Y1B", "Y2"]}
    assert problem.seats == (50, 20, 37)


def test_a_combination_is_a_cohort_and_a_blank_widens_it(read):
    rows = "A,CS,3,\nB,CS,3,B1\nC,CS,3,B2\nD,EE,3,\nE,,3,\nF,CS; EE,5,"
    problem = read(courses=f"course,Branch,Sem,Batch\n{rows}")
    batches = ["CS semester 3 B1", "CS semester 3 B2"]
    assert attending(problem) == {
        "A": batches,
        "B": batches[:1],
        "C": batches[1:],
        "D": ["EE semester 3"],
        "E": [*batches, "EE semester 3"],
        "F": ["CS semester 5", "EE semester 5"],
    }


def test_a_table_gives_combinations_their_names_and_sizes(read):
    problem = read(
        courses="course,programme,year\nA,Law,1\nB,Law,2",
        cohorts="cohort,programme,year,size\nL1,Law,1,40\nL2,Law,2,30",
    )
    assert (attending(problem), problem.seats) == ({"A": ["L1"], "B": ["L2"]}, (40, 30))


@pytest.mark.parametrize(
    ("header", "cell", "enrolments"), [("Year", "2027", None), ("Year", "1", "student,course\ns,A")]
)
def test_a_year_that_is_no_cohort_is_reported_as_unused(read, header, cell, enrolments):
    problem = read(courses=f"course,{header}\nA,{cell}\nB,{cell}", enrolments=enrolments)
    assert not problem.cohorts
    assert "'Year'" in problem.omissions[0]


def test_sections_that_all_courses_share_are_parts_of_the_cohort(read):
    rows = "X,CS,A\nX,CS,B\nY,CS,A\nY,CS,B\nLab,CS,A1\nLab,CS,A2\nLab,CS,B\nZ,CS,"
    found = attending(read(courses=f"course,programme,section\n{rows}"))
    assert found["X A"] == found["Y A"] == [*found["Lab A1"], *found["Lab A2"]]
    assert found["Z"] == [*found["X A"], *found["X B"]]


def test_a_section_such_as_cs3a_is_the_cohort_if_nothing_else_is(read):
    problem = read(courses="course,section\nX,CS-3A\nY,CS-3A\nX,CS-3B\nY,CS-3B")
    assert attending(problem)["Y CS-3B"] == ["CS-3B"]


@pytest.mark.parametrize(
    "tables",
    [
        {"cohorts": 'cohort,size,courses\nY1,30,"A, B"'},
        {"cohorts": "cohort,size\nY1,30", "enrolments": "student,course\nY1,A\nY1,B"},
        {"cohorts": "cohort,size\nY1,30", "enrolments": "cohort,course\nY1,A\nY1,B"},
    ],
)
def test_other_tables_may_say_what_a_cohort_takes(read, tables):
    problem = read(courses="course\nA\nB", **tables)
    assert (attending(problem), problem.students) == ({"A": ["Y1"], "B": ["Y1"]}, ())


def test_a_named_member_attends_the_cohorts_classes_and_their_own(read):
    problem = read(
        courses="course,cohort\nCore,Y1\nExtra,",
        cohorts="cohort,size,unavailable\nY1,30,Fri",
        students="student,cohort\nAda,Y1",
        enrolments="student,course\nAda,Extra",
    )
    assert [event.students for event in problem.events] == [("Ada",), ("Ada",)]
    assert problem.seats == (30, 1)
    (away,) = (limit for limit in problem.limits if not limit.assumed)
    assert away == Limit(
        "max_weekly_hours", 0, students=["Ada"], cohorts=["Y1"], during=away.during
    )
    assert away.during[0].days == ("Fri",)


def test_a_basket_runs_at_once_and_shares_its_cohort(read, solved):
    problem = read(
        courses="course,cohort,basket,sessions\nCore,Y1,,\nE1,Y1,1,2\nE2,Y1,1,2",
        cohorts="cohort,size\nY1,40",
        week="day,start,end\nMon,9:00,11:00\nTue,9:00,10:00",
    )
    times = solved(problem)
    assert problem.seats == (40, 20, 20, 20, 20)
    assert times["E1 session 1"] == times["E2 session 1"] != times["E1 session 2"]
    assert len(set(times.values())) == 3


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"cohorts": "cohort,size,part of\nY1,10,\nA,8,Y1\nB,8,Y1"}, "row 2, column B ('size')"),
        ({"cohorts": "cohort,part of\nY1,Y2\nY2,Y1"}, "cannot be part of itself"),
        ({"cohorts": "cohort,size\nY1,10\nY1,12"}, "has 10 students in row 2"),
        ({"cohorts": "cohort\nYear 1x", "courses": "course,cohort\nA,Year 1"}, "did you mean"),
        ({"courses": "course,cohort,max group\nA,Y1,10"}, "nothing says how many attend"),
        ({"courses": "course,teacher,basket\nA,Lee,1\nB,Lee,1"}, "row 3, column C ('basket')"),
    ],
)
def test_contradictions(refusal, tables, message):
    assert message in refusal(**{"courses": "course,cohort\nA,Y1"} | tables)


def test_with_head_counts_alone_a_lab_still_keeps_clear_of_its_lecture(read):
    problem = read(courses="course,activity,size,max group\nA,lecture,40,\nA,lab,40,20\nB,,9,")
    assert [link.events for link in problem.links] == [
        ("A lecture", f"A lab group {n}") for n in (1, 2)
    ]


@pytest.mark.parametrize(("rows", "cohorts"), [("Y,A\nY,B", 2), ("Y,A\nZ,A\nW,A", 0)])
def test_lettered_sections_are_cohorts_only_if_all_courses_have_them(read, rows, cohorts):
    assert len(read(courses=f"course,section\nX,A\nX,B\n{rows}").cohorts) == cohorts


def test_enrolments_may_put_a_student_in_a_cohort(read):
    problem = read(
        courses="course,cohort\nCore,Y1\nExtra,", enrolments="student,cohort,course\nAda,Y1,Extra"
    )
    assert [event.students for event in problem.events] == [("Ada",), ("Ada",)]


@pytest.mark.parametrize(
    ("lab", "clashes"), [("A,G1", ["X A"]), (",A1", ["X A"]), (",G1", ["X A", "X B"])]
)
def test_a_batch_shares_students_with_any_section_that_may_hold_it(read, lab, clashes):
    rows = f"X,CS,A,\nX,CS,B,\nY,CS,A,\nY,CS,B,\nLab,CS,{lab}"
    found = attending(read(courses=f"course,programme,section,batch\n{rows}"))
    assert [name for name in ("X A", "X B") if {*found[name]} & {*found["Lab"]}] == clashes


@pytest.mark.parametrize(("cell", "cohorts"), [("BSc1", ["BSc1"]), ("Lecture", [])])
def test_class_beside_a_subject_is_who_attends(read, cell, cohorts):
    assert attending(read(courses=f"Class,Subject\n{cell},Maths")) == {"Maths": cohorts}


@pytest.mark.parametrize(
    ("cell", "cohorts"),
    [
        ("Y1 & Y2", ["Y1", "Y2"]),
        ("P + Q", ["P", "Q"]),
        ("P1+Q1", ["P1", "Q1"]),
        ("Art & Design", ["Art & Design"]),
    ],
)
def test_cohorts_joined_by_a_sign(read, cell, cohorts):
    assert attending(read(courses=f"course,cohort\nA,{cell}\nB,Y1"))["A"] == cohorts


@pytest.mark.parametrize(
    ("cell", "expected"), [("Y1", {"A": ["Y1"]}), ("2", {"A group 1": [], "A group 2": []})]
)
def test_groups_are_names_or_a_number(read, cell, expected):
    assert attending(read(courses=f"course,Groups\nA,{cell}")) == expected


def test_a_table_of_cohorts_may_be_cited_by_its_class_ids(read):
    classes = "class_id,class_name,size\nC1,Class 10A,90\nC2,Class 10B,15"
    problem = read(subjects="subject,class_id\nArt,C1\nLaw,C1\nInk,C2", classes=classes)
    assert [(cohort.name, cohort.size) for cohort in problem.cohorts] == [("C1", 90), ("C2", 15)]


def test_semesters_that_share_a_week_are_pointed_out(read):
    courses = "course,year,semester\nA,1,1\nB,1,2\nC,2,1\nD,2,2"
    assert any("semesters '1', '2' share one week" in n for n in read(courses=courses).notes)
    assert [e.name for e in read('courses.where.semester = "1"').events] == ["A", "C"]


COMBINED = "course,cohort,teacher,size,Is_Combined\nArt,A,Lee,30,1\nArt,B,Ray,{},1\n"


def test_rows_marked_combined_are_one_class(read):
    art, *law = read(courses=COMBINED.format(40) + "Law,A,Wu,30,0\nLaw,B,Wu,40,0").events
    assert (art.cohorts, art.teachers, art.size) == (("A", "B"), ("Lee", "Ray"), 70)
    assert len(law) == 2


@pytest.mark.parametrize(("word", "size"), [("own", 60), ("total", 30)])
def test_one_size_in_combined_rows_is_not_guessed_at(read, refusal, word, size):
    assert 'combined = { 1 = "own" } under' in refusal(courses=COMBINED.format(30))
    (art,) = read(f'[courses.replace]\ncombined = {{ 1 = "{word}" }}').events
    assert art.size == size


def test_combined_rows_must_agree_and_have_a_partner(read, refusal):
    assert "has another 'sessions'" in refusal(
        courses="course,cohort,sessions,joint\nArt,A,1,yes\nArt,B,2,yes"
    )
    assert "neither yes nor no" in refusal(courses="course,combined\nArt,Law")
    assert "no other row" in read(courses="course,cohort,joint\nArt,A,yes").omissions[0]


def test_sections_and_enrolments_join_cohorts_by_a_sign_too(read):
    rows = "A,CS-1A + CS-1B\nB,CS-1A\nC,CS-1B"
    assert attending(read(courses=f"course,section\n{rows}"))["A"] == ["CS-1A", "CS-1B"]
    problem = read(courses="course\nA\nB", enrolments="cohort,course\nP + Q,A\nP,B")
    assert problem.cohort_leaves["P + Q"] == ("P", "Q")
