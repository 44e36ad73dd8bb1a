import csv
import io

from slotwise import Event, Problem, Room, Timetable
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


def test_the_header_is_that_of_the_rows_even_without_any(small):
    assert cells(Timetable.empty(Problem([], []))) == [list(small.rows()[0])]
