import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from slotwise import Event, InputError, Problem, Room, Weights, example
from slotwise.formats.tables import from_tables, to_tables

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


@pytest.mark.parametrize("step", [None, 30])
def test_tables_come_back_out(step):
    problem = from_tables(**example.tables(), step=step)
    again = from_tables(**{name: pd.DataFrame(rows) for name, rows in to_tables(problem).items()})
    assert again.week == problem.week
    assert (again.events, again.rooms) == (problem.events, problem.rooms)
    assert again.teachers == problem.teachers


@pytest.mark.parametrize(
    "events",
    [
        [
            Event("A", course="C", series="x", teachers="Wu"),
            Event("B", course="C", series="x", session=2),
        ],
        [Event("A", series="x"), Event("B", series="x")],
        [Event("A", ["Ada"], course="C", activity="a"), Event("B", ["Bo"], course="C")],
        [
            Event("A", course="C", series="x"),
            Event("B", course="C", series="x", session=2, length=2),
        ],
        [Event("A", course="C", group=1), Event("B", course="C", group=2), Event("D", after="A")],
        [
            Event("A", course="C", series="x"),
            Event("B", course="C", series="x", session=2, start=3),
        ],
    ],
)
def test_what_tables_cannot_state_is_refused(events):
    with pytest.raises(InputError, match="tables"):
        to_tables(Problem(events, [Room("Hall", 9)]))


def test_neither_pandas_nor_the_workbook_reader_is_loaded():
    script = (
        "import sys; from slotwise.formats.tables import from_tables;"
        f"from_tables(rooms={ROOMS}, enrolments=[dict(student=1, course=2)]);"
        "sys.exit('pandas' in sys.modules or 'python_calamine' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
