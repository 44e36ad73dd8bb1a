"""Under headers such as `id` and `name`, the title and the values say what a table holds."""

import pytest

COURSES = "code,title,teacher\nA1,Optics,1\nA2,Waves,2"


@pytest.mark.parametrize("title", ["subjects", "modules", "disciplinas"])
def test_a_catalogue_of_codes_and_names_is_no_list_of_students(department, title):
    problem = department(
        enrolments=None,
        groups='group_id,size,subjects\nG1,12,"Optics,Waves"',
        **{title: "subject_id,name\nS1,Optics\nS2,Waves"},
    )
    assert [(event.name, *event.cohorts) for event in problem.events] == [
        ("S1", "G1"),
        ("S2", "G1"),
    ]
    assert not problem.students


@pytest.mark.parametrize("title", ["professors", "docentes"])
def test_teachers_who_list_their_courses_keep_their_times(department, title):
    staff = "id,name,available days,courses\n1,Ann Lee,Tue,A1\n2,Bo Ray,Wed,A2"
    problem = department(enrolments=None, courses=COURSES, **{title: staff})
    assert set(range(45)) - problem.teachers[0].unavailable == set(range(9, 18))


def test_teachers_who_list_their_courses_are_no_students(department):
    staff = "name,courses\nAnn Lee,Optics;Waves"
    problem = department(enrolments=None, courses="course\nOptics\nWaves", lecturers=staff)
    assert [list(event.teachers) for event in problem.events] == [["Ann Lee"]] * 2
    assert not problem.students


@pytest.mark.parametrize("header", ["course_id", "id_curso"])
def test_a_cohorts_one_numbered_course_is_its_programme(errors, header):
    (error,) = errors(
        enrolments=None,
        subjects="id,name,teacher\n1,Optics,Lee\n2,Waves,Ray",
        groups=f"id,name,size,{header}\n1,North,60,1\n2,South,60,1\n3,East,9,2",
    )
    assert "no cohort in it is said to take any course" in error


def test_a_cohort_with_a_row_for_each_numbered_course_takes_them(department):
    problem = department(
        enrolments=None,
        subjects="id,name,teacher\n1,Optics,Lee\n2,Waves,Ray",
        groups="cohort,size,course_id\nNorth,60,1\nNorth,60,2",
    )
    assert [list(event.cohorts) for event in problem.events] == [["North"]] * 2


def test_a_code_alone_names_a_cohort(department):
    courses = "course,cohort\nOptics,P-1"
    problem = department(enrolments=None, courses=courses, cohorts="code,size\nP-1,64")
    assert [(cohort.name, cohort.size) for cohort in problem.cohorts] == [("P-1", 64)]


def test_a_departments_name_comes_before_its_id(department):
    problem = department(
        enrolments=None,
        courses="course,year,dept_id,dept_name\nOptics,1,7,Physics",
        cohorts="name,year,dept_name,size\nP1,1,Physics,64",
    )
    assert list(problem.events[0].cohorts) == ["P1"]


def test_teachers_with_lists_of_courses_do_not_stand_in_for_a_bare_catalogue(department):
    problem = department(
        enrolments=None,
        subjects="subject_id,name\nS1,Optics\nS2,Waves",
        lecturers='lecturer_id,available,subjects\nL1,Mon-Tue,"Optics,Waves"',
    )
    assert [(e.name, *e.teachers) for e in problem.events] == [("S1", "L1"), ("S2", "L1")]
