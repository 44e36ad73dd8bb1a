import pytest

from slotwise import Event, InputError, Problem, Room, Timetable
from slotwise.formats import read_timetable

PROBLEM = Problem([Event("a"), Event("b"), Event("c")], [Room("x", 1), Room("y", 1)])
TIMETABLE = Timetable(PROBLEM, [44, -1, 0], [1, -1, 0])


def read(tmp_path, data):
    (tmp_path / "a.sln").write_bytes(data)
    return read_timetable(PROBLEM, tmp_path / "a.sln")


def test_a_line_per_event(tmp_path):
    TIMETABLE.write(tmp_path / "a.sln")
    assert (tmp_path / "a.sln").read_bytes() == b"44 1\n-1 -1\n0 0\n"


@pytest.mark.parametrize(
    "data",
    [
        b"44 1\n-1 -1\n0 0",
        b"\r\n 44\t1 \r\n\r\n-1  -1\r\n0 0\r\n\x1a",
        b"44 1\r-1 -1\r0 0\r",
        b"44 1\n7 -1\n0 0\n",
        "44\xa01\n-1 -1\n0 0\n".encode("utf-16"),
    ],
)
def test_untidy_files_read_as_clean(tmp_path, data):
    assert read(tmp_path, data) == TIMETABLE


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "ends after 0 of the problem's 3 events"),
        (b"0 0\n1 1\n", "ends after 2 of"),
        (b"0 0\n1 1\n2 0\n\n3 0\n", "line 5: more lines than the problem's 3 events"),
        (b"0 0\n1\n1 2 0\n", "line 2: expected two whole numbers"),
        (b"slot room\n", "line 1: .* not 'slot room'"),
        (b"0 0\r\n45 0\r\n", "line 2: no slot 45; the problem has 45, counted from 0"),
        (b"0 2\n", "line 1: no room 2"),
        (b"-2 0\n", "line 1: no slot -2"),
        (b"9" * 5000 + b" 0\n", "line 1: expected two whole numbers"),
    ],
)
def test_faults_are_placed(tmp_path, data, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, data)
