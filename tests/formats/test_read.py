import pytest

from slotwise import Event, InputError, Problem, Room, Timetable, read
from slotwise.model.problem import CLASH_COST


@pytest.mark.parametrize(("stated", "cost"), [(None, CLASH_COST), (3, 3)])
def test_allowing_clashes_keeps_a_stated_cost(stated, cost, tmp_path):
    Problem([Event("a")], [], clash_cost=stated).write(tmp_path / "a.json")
    assert read(tmp_path / "a.json").clash_cost == stated
    assert read(tmp_path / "a.json", allow_clashes=True).clash_cost == cost


def test_strict_refuses_omissions(tmp_path):
    Problem([], [], omissions=["column 'Wing'"]).write(tmp_path / "a.json")
    assert read(tmp_path / "a.json").omissions == ("column 'Wing'",)
    with pytest.raises(InputError, match="not used: column 'Wing'"):
        read(tmp_path / "a.json", strict=True)


@pytest.mark.parametrize("path", [None, 3, b"a.json", "a\0.json"])
def test_what_is_no_path_is_refused(path):
    for use in (read, Problem([], []).write, Timetable.empty(Problem([], [])).write):
        with pytest.raises(InputError, match="expected the name of a file"):
            use(path)


def test_an_option_of_another_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"a \.sln file takes no option 'anonymous'"):
        Timetable.empty(Problem([], [Room("x")])).write(tmp_path / "a.sln", anonymous=True)
