import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from slotwise import InputError, Room, Weights, example
from slotwise.formats.tables import from_tables

ROOMS = [{"room": "Hall", "capacity": 80}]


def test_every_kind_of_table_gives_the_same_problem():
    tables = example.tables()
    problem = from_tables(**tables)
    frames = {name: pd.DataFrame(rows).replace("", None) for name, rows in tables.items()}
    assert from_tables(**frames) == problem
    assert (
        from_tables(**{name: frame.convert_dtypes() for name, frame in frames.items()}) == problem
    )
    assert from_tables(**{name: frame.to_dict("list") for name, frame in frames.items()}) == problem
    assert from_tables(**frames | {"rooms": frames["rooms"].set_index("room")}) == problem


def test_python_values_in_cells():
    problem = from_tables(
        rooms={"room": np.array([101]), "capacity": np.array([9.0]), "piano": [True]},
        enrolments=[{"student": 1, "course": ["Law, Ethics", "Art"]}],
        weights=Weights(idle_gap=9),
        term={"start": "2027-01-18", "end": "2027-04-30"},
    )
    assert problem.rooms == (Room("101", 9, ["piano"]),)
    assert [event.name for event in problem.events] == ["Art", "Law, Ethics"]
    assert (problem.weights, problem.term.end.month) == (Weights(idle_gap=9), 4)


@pytest.mark.parametrize(
    ("enrolments", "message"),
    [
        ("enrolments.csv", "expected a list of dicts"),
        ([("Ada", "Logic")], "expected a list of dicts"),
        ({"student": [1, 2], "course": [3]}, "student has 2, course has 1"),
        ([{"student": 1, "corse": 2}], "no column 'course'; did you mean 'corse'"),
        ([{"student": 1, "course": 2}, {"course": 2}], "enrolments, row 2, column 'student'"),
    ],
)
def test_wrong_tables(enrolments, message):
    with pytest.raises(InputError, match=message):
        from_tables(rooms=ROOMS, enrolments=enrolments)


def test_neither_pandas_nor_the_workbook_reader_is_loaded():
    script = (
        "import sys; from slotwise.formats.tables import from_tables;"
        f"from_tables(rooms={ROOMS}, enrolments=[dict(student=1, course=2)]);"
        "sys.exit('pandas' in sys.modules or 'python_calamine' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
