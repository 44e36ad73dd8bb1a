import csv
import io

from slotwise import Course, Event, Problem, Room, Section, Timetable, read_timetable
from slotwise.reports import csv_list


def cells(timetable):
    return list(csv.reader(io.StringIO(csv_list.render(timetable).decode("utf-8-sig"), newline="")))


def test_a_row_per_session_as_excel_expects(small):
    assert csv_list.render(small) == (
        b"\xef\xbb\xbfcourse,activity,group,session,day,start,end,room,teacher\r\n"
        b"Algebra,lecture,,1,Mon,09:00,11:00,Hall,Dr Noether\r\n"
        b"Algebra,lecture,,2,Wed,13:00,14:00,Hall,Dr Noether\r\n"
        b"Chemistry,lab,1,1,Mon,12:00,13:00,Lab,Dr Curie; Mr Davy\r\n"
        b"Chemistry,lab,2,1,Tue,10:00,11:00,Lab,Dr Curie; Mr Davy\r\n"
        b"Drawing,,,1,,,,,\r\n"
    )


def test_only_cells_that_could_run_get_an_apostrophe():
    guarded, plain = ["=1+1", "+1", "-1", "@a", "\ta", "\ra", "'a"], ["a=1", 'a,"b"\nc', "é"]
    problem = Problem([Event(name) for name in guarded + plain], [Room("=A1", 1)])
    rows = cells(Timetable(problem, range(10), [0] * 10))[1:]
    assert [row[0] for row in rows] == [f"'{name}" for name in guarded] + plain
    assert {row[7] for row in rows} == {"'=A1"}


def test_no_formula_starts_after_any_separator():
    names = ["x;=1+1;", "x\t@a", "x\n+1", 'x;"=1"', "x; -1", "x;'=1", " =1", "x;'y"]
    timetable = Timetable.empty(Problem([Event(name, teachers=["A", "=B"]) for name in names], []))
    text = csv_list.render(timetable).decode("utf-8-sig")
    for separator in ",;\t":
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
        assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for row in rows for cell in row)
    assert [csv_list.unguarded(row[0]) for row in cells(timetable)[1:]] == names


def test_further_columns_follow_the_first_nine(faculty):
    header, maths, art, _, ethics, lab, _ = cells(faculty)
    assert header[9:] == ["weeks", "section", "cohorts", "title", "full name", "students"]
    assert maths[4:] == [
        "Mon/Wed",
        "08:00",
        "08:50",
        "Hall",
        "LE",
        "1-4",
        "",
        "Year 1",
        "Calculus",
        "Dr Lee",
        "",
    ]
    assert (art[9], ethics[7], lab[10], lab[14]) == ("1, 3", "", "Physics lab A", "Ann")
    assert b"Ann" not in csv_list.render(faculty, anonymous=True)


def test_the_header_is_that_of_the_rows_even_without_any(small):
    assert cells(Timetable.empty(Problem([], []))) == [list(small.rows()[0])]


def test_an_anonymous_list_names_nobody_and_still_reads_back(tmp_path):
    labs = [Section(name, [name], limit=2) for name in ("Lab A", "Lab B")]
    course = Course("Chemistry", labs, ["Ada", "Bo", "Cy"])
    problem = Problem([Event(lab.name) for lab in labs], [Room("Lab")], courses=[course])
    timetable = Timetable(problem, [0, 1], [0, 0], {"Lab A": ["Bo"], "Lab B": ["Ada", "Cy"]})
    timetable.write(path := tmp_path / "list.csv", anonymous=True)
    assert not any(name in path.read_text() for name in course.students)
    assert read_timetable(problem, path) == timetable
