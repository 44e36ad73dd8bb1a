"""Every column is used, ignored by request, named beside the verdict, or an error."""

import re

import pytest

from slotwise import InputError, read
from slotwise.formats.tables.text.names import Names

TEACHERS = "teacher,unavailable\nAnn Lee,Fri\nBo Ray,"


def test_a_harmless_column_is_named_or_ignored_or_with_strict_refused(department, tmp_path):
    courses = "course,Credits,E-mail,Prerequisites,Empty\nLogic,15,a@b.c,,\nSets,30,d@e.f,Logic,"
    (omission,) = department(courses=courses).omissions
    assert omission.endswith("courses.csv: columns 'Credits', 'E-mail', 'Prerequisites'")
    with pytest.raises(InputError, match="not used: columns") as refusal:
        read(tmp_path, strict=True)
    (tmp_path / "settings.toml").write_text(
        "[courses]\n" + re.search(r"ignore = \[.*?\]", str(refusal.value))[0]
    )
    assert read(tmp_path, strict=True).omissions == ()


@pytest.mark.parametrize(
    ("table", "text", "remedy"),
    [
        ("courses", "course,Prowadzący\nLogic,Dr Nowak\nSets,Dr Lis", 'teacher = "Prowadzący"'),
        ("courses", "course,Kto\nLogic,Ann Lee\nSets,Bo Ray", 'teacher = "Kto"'),
        ("courses", "course,teacher,TA\nLogic,Ann Lee,Cy Fox", 'teacher = ["teacher", "TA"]'),
        ("courses", "course,Forecast students\nLogic,80", 'size = "Forecast students"'),
        ("courses", "course,Slot A\nLogic,Tue 10:00\nSets,Wed 9:00", 'time = "Slot A"'),
        ("courses", "course,Quando\nLogic,lunedì\nSets,giovedì", 'day = "Quando"'),
        ("courses", "course,Where\nLogic,Hall\nSets,Lab", 'room = "Where"'),
        ("enrolments", "Student Name,SPR Code,course\nA,1,X\nA,1,Y\nA,2,X", 'student = "SPR Code"'),
        ("courses", "course,Meets in weeks no\nLogic,1-6", 'weeks = "Meets in weeks no"'),
        ("courses", "course,Best day,prefer\nLogic,Monday,9:00", 'day = "Best day"'),
        ("teachers", "teacher,Day pref A,prefer\nAnn Lee,Monday,9:00", '"{Day pref A} {prefer}"'),
        ("courses", "course,length,Carga horária\nLogic,2,4", 'hours = "Carga horária"'),
        ("courses", "course,Duração blocos\nLogic,2", 'length = "Duração blocos"'),
        ("courses", "course,hours,Lab continuous hours\nLogic,4,2", 'length = "Lab continuous'),
        ("rooms", "room,Miejsca\nHall,100\nLab,20", 'capacity = "Miejsca"'),
        ("rooms", "room,capacity,Booked\nHall,9,Mon 9:00-11:00", 'unavailable = "Booked"'),
        ("teachers", "teacher,availble\nAnn Lee,Mon", 'put available = "availble"'),
        ("teachers", "teacher,Known unavailability\nAnn Lee,Mon", 'put unavailable = "Known'),
        ("enrolments", "student,course,Term\nA,Logic,Fall 2026\nA,Sets,Spring 2027", "where = {"),
    ],
)
def test_a_column_that_states_a_rule_is_an_error_with_a_way_past(
    department, errors, table, text, remedy
):
    tables = {"teachers": TEACHERS, table: text}
    (error,) = errors(**tables)
    assert remedy in error
    ignoring = re.search(r"ignore = \[.*?\]", error)[0]
    assert department(f"[{table}]\n{ignoring}", **tables).omissions == ()


@pytest.mark.parametrize("column", ["available", "unavailable", "max days", "min days"])
def test_no_hint_reverses_a_meaning(column):
    opposite = {"available": "unavailable", "max days": "min days"}
    opposite |= {second: first for first, second in opposite.items()}
    assert Names("column", [opposite[column]]).hint(column) == ""


@pytest.mark.parametrize("table", ["teachers", "rooms"])
def test_two_columns_of_clock_times_are_offered_as_one_range(department, errors, table):
    own, name = ("teacher", "Ann Lee") if table == "teachers" else ("room", "Hall")
    tables = {"teachers": TEACHERS, table: f"{own},Masuk,Pulang\n{name},10:00,17:00"}
    error = errors(**tables)[0]
    assert "nothing says whether they are free or busy" in error
    setting = re.search(r'available = ".*?"', error)[0]
    problem = department(f"[{table}.columns]\n{setting}", **tables)
    holder = next(each for each in getattr(problem, table) if each.name == name)
    assert holder.unavailable == {9 * day + hour for day in range(5) for hour in (0, 8)}


def test_the_type_of_room_that_a_teacher_needs_is_not_dropped(errors):
    rooms, teachers = "room,type\nA,mac\nB,pc", "teacher,Besoin salle\nLee,mac\nRay,pc"
    assert "types of room for their classes" in errors(rooms=rooms, teachers=teachers)[0]


def test_values_confirm_a_header(department):
    offerings = "Course_Code,Faculty,Students\nGEO1,Pike,100\nGEO2,Pike,25"
    problem = department(enrolments=None, offerings=offerings)
    assert [(e.size, e.teachers, e.students) for e in problem.events] == [
        (100, ("Pike",), ()),
        (25, ("Pike",), ()),
    ]


@pytest.mark.parametrize(
    "headers", ["Course,Module", "Course Name,Subject", "Curso,Asignatura", "Corso,Insegnamento"]
)
@pytest.mark.parametrize(("first", "second"), [("Law", "Arts"), ("1", "2")])
def test_a_course_made_of_modules_is_their_students(department, headers, first, second):
    courses = f"{headers}\n{first},Tort\n{first},Equity\n{second},Latin"
    tort, equity, latin = department(enrolments=None, courses=courses).events
    assert [tort.course, equity.course, latin.course] == ["Tort", "Equity", "Latin"]
    assert tort.cohorts == equity.cohorts != latin.cohorts


def test_students_on_one_course_are_enrolled_in_its_modules(department):
    problem = department(enrolments="student,Course,Module\nAda,Law,Tort\nBo,Law,Equity")
    assert {e.name: e.students for e in problem.events} == {"Tort": ("Ada",), "Equity": ("Bo",)}


def test_a_numbered_course_is_no_programme(department):
    courses = "Course,Unit,section\nLAW101,Tort,A\nLAW101,Equity,B"
    assert {e.course for e in department(enrolments=None, courses=courses).events} == {"LAW101"}


def test_of_two_lists_of_courses_the_one_that_says_more_is_read(department):
    tables = {"cursos": "id,nome\n1,Direito", "disciplinas": "nome,professor\nPenal,Ana Lima"}
    problem = department(enrolments=None, **tables)
    assert [event.name for event in problem.events] == ["Penal"]
    assert "'cursos.csv'" in problem.omissions[0]


def test_numbers_are_students_where_a_course_has_several(department):
    assert department(enrolments="Students,course\n85,A\n75,A\n85,B").students == ("85", "75")


def test_a_faculty_of_science_teaches_nothing(department):
    problem = department(courses="course,Faculty\nLogic,Arts\nSets,Science and Engineering")
    assert problem.teachers == ()
    assert "'Faculty'" in problem.omissions[0]


def test_a_column_that_is_turned_off_is_not_suspected(department):
    problem = department('courses.columns.room = ""', courses="course,room\nLogic,Hall\nSets,Lab")
    assert [event.room for event in problem.events] == [None, None]


@pytest.mark.parametrize(
    ("header", "kept", "gone"),
    [
        ("Status", "Enrolled", "Dropped"),
        ("Registration Status", "**Web Registered**", "Waitlisted"),
        ("Situação", "Matriculado", "Trancado"),
        ("active", "TRUE", "FALSE"),
        ("Withdrawn", "", "x"),
        ("Dropped", "", "2027-01-20"),
    ],
)
def test_enrolments_that_have_ended_do_not_count(department, header, kept, gone):
    problem = department(enrolments=f"student,course,{header}\nAda,A,{kept}\nBo,A,{gone}")
    assert problem.students == ("Ada",)
    assert any("left out 1 row" in note for note in problem.notes)


@pytest.mark.parametrize(
    ("header", "kept", "gone"),
    [
        ("available", "yes", "no"),
        ("In use", "x", ""),
        ("closed", "no", "yes"),
        ("Status", "Open", "Closed"),
        ("Verfügbar", "ja", "nein"),
        ("Estado", "Disponible", "En mantenimiento"),
    ],
)
def test_rooms_out_of_use_are_left_out(department, header, kept, gone):
    (room,) = department(rooms=f"room,capacity,{header}\nA,9,{gone}\nB,9,{kept}").rooms
    assert (room.name, room.features) == ("B", ())


def test_a_closed_class_is_full_and_a_cancelled_one_is_gone(department):
    courses = "course,status\nA,Open\nB,Closed\nC,Cancelled"
    assert [e.name for e in department(courses=courses, enrolments=None).events] == ["A", "B"]


def test_a_status_that_is_not_understood_is_asked_about(department, errors):
    enrolments = "student,course,status\nAda,A,E\nBo,A,D"
    assert "cannot tell whether rows with 'D', 'E' count" in errors(enrolments=enrolments)[0]
    assert department('enrolments.where.status = "E"', enrolments=enrolments).students == ("Ada",)


def test_what_teachers_could_teach_is_not_offered_as_what_they_do(errors):
    teachers = "teacher,qualified courses\nAnn Lee,Logic;Sets\nBo Ray,Logic"
    (error,) = errors(courses="course\nLogic\nSets", teachers=teachers)
    assert "a choice among teachers" in error
    assert "[teachers.columns]" not in error


@pytest.mark.parametrize("cell", ["Lecture:3", "2 lectures + 1 lab"])
def test_counted_classes_in_a_column_of_text_are_refused(errors, cell):
    (error,) = errors(courses=f"course,make-up\nLogic,{cell}\nSets,{cell}")
    assert "how much is taught" in error


def test_ten_hours_are_first_offered_as_a_weeks(errors):
    teachers = "teacher,max_hours\nAnn Lee,10\nBo Ray,8"
    (error,) = errors(courses="course,teacher\nLogic,Ann Lee\nSets,Bo Ray", teachers=teachers)
    assert 'put "max hours a week" = "max_hours"' in error
