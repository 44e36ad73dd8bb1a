import pytest

import slotwise
from slotwise import Event, InputError, Problem, Room
from slotwise.model.earlier import Place

PROBLEM = Problem([Event("Art", ["Bo"])], [Room("Hall", 5)])


@pytest.fixture
def places(tmp_path):
    def read(*rows):
        path = tmp_path / "week.csv"
        path.write_text("\n".join(["course,session,day,start,room", *rows, ""]))
        return [place for _, place in slotwise.read_earlier(PROBLEM, path).sessions]

    return read


def test_a_day_that_has_left_the_week_is_no_error(places):
    assert places("Art,1,Sat,09:00,Hall") == [Place("Sat", "09:00", "Hall")]


def test_a_misspelt_day_is_not_taken_for_one_that_has_gone(places):
    with pytest.raises(InputError, match=r"row 2.*'Tusday' is not among the days"):
        places("Art,1,Tusday,09:00,Hall")


def test_a_second_row_is_not_taken_for_a_removed_session(places):
    with pytest.raises(InputError, match=r"row 3.*already has a row"):
        places("Art,1,Mon,09:00,Hall", "Art,1,Tue,09:00,Hall")


@pytest.mark.parametrize("blank", ["", "TBA", "n/a"])
def test_a_blank_day_is_unplaced(places, blank):
    assert places(f"Art,1,{blank},,") == [None]
