"""Whatever is given for a name means what it says, or is refused."""

import pickle
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from slotwise import Cohort, Event, InputError, Link, Problem, Room, Teacher, Term, Week

LEE = Teacher("Lee", unavailable=range(9))


def test_an_object_stands_for_itself():
    hall, year = Room("Hall", 9), Cohort("Year 1", 7)
    first = Event("a", teachers=["Lee"], room=hall)
    second = replace(Event("b", teachers=[LEE], cohorts=[year], after=[first]), length=2)
    problem = Problem([first, second], [hall], links=[Link("same_room", [first, second])])
    assert (problem.teachers, problem.cohorts) == ((LEE,), (year,))
    assert (first.room, second.teachers, second.after) == ("Hall", ("Lee",), ("a",))
    assert pickle.loads(pickle.dumps(problem)) == problem


def test_one_name_cannot_be_two_teachers():
    with pytest.raises(InputError, match="two teachers are named 'Lee'"):
        Problem([Event("a", teachers=[LEE]), Event("b", teachers=[Teacher("Lee")])], [])


def test_numbers_and_marks():
    assert Event(7, np.arange(2)).students == ("0", "1")
    assert Room("H", 9, {"projector": False, "sinks": True, "ramp": 0}).features == ("sinks",)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Event("a", [None]),
        lambda: Event("a", [float("nan")]),
        lambda: Event("a", [{"id": 1}]),
        lambda: Event("a", [object()]),
        lambda: Event("a", series=float("nan")),
        lambda: Event(None),
        lambda: Room("H", 9, {"projector": "no"}),
        lambda: Room(float("nan")),
        lambda: Problem([Event("a", teachers=[Room("H")])], []),
        lambda: Week("Mon-Fri"),
        lambda: Term(date(2027, 1, 4), date(2027, 2, 4), holidays=None),
        lambda: Term(date(2027, 1, 4), date(2027, 2, 4), swaps=None),
    ],
)
def test_what_is_no_name_is_refused(build):
    with pytest.raises(InputError):
        build()
