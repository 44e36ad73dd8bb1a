from dataclasses import replace

import pytest

from slotwise import Cohort, Course, Event, InputError, Problem, Room, Section, Timetable
from slotwise.formats import read_timetable


def with_groups(first, second):
    groups = [
        Event(f"Lab {number}", students, course="Lab", group=number, group_limit=2)
        for number, students in enumerate([first, second], 1)
    ]
    online = [Event(name, ["Guest"], rooms=[None]) for name in "AB"]
    course = Course("Art", [Section(name, [name]) for name in "AB"], ["Ada"], cohorts=["Year"])
    return Problem(
        [*groups, *online],
        [Room("Hall")],
        students=["Ada", "Bo", "Cy", "Guest"],
        cohorts=[Cohort("Year", 9)],
        courses=[course],
    )


PROBLEM = with_groups(["Ada", "Bo"], ["Cy"])
SECTIONS = {"A": ["Year"], "B": ["Ada"]}
CHOSEN = Timetable(with_groups(["Bo"], ["Ada", "Cy"]), [0, 1, 2, -1], [0, 0, -1, -1], SECTIONS)


@pytest.mark.parametrize("name", ["a.sln", "a.xml", "a.json"])
def test_the_groups_and_sections_that_the_search_chose_are_read_back(name, tmp_path):
    CHOSEN.write(tmp_path / name)
    assert read_timetable(PROBLEM, tmp_path / name) == CHOSEN


@pytest.mark.parametrize("name", ["a.sln", "a.json"])
def test_groups_that_no_longer_fit_are_noted_and_not_used(name, tmp_path):
    CHOSEN.write(tmp_path / name)
    problem = replace(with_groups(["Ada", "Bo"], ["Cy", "Di"]), notes=[])
    found = read_timetable(problem, tmp_path / name).problem
    assert found == problem
    assert "no longer fit" in found.notes[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("# a comment", "line 9: expected an event's number and a list of names"),
        ("# 1 [2]", "line 9: expected an event's number"),
        ("# 4 []", "line 9: no event 4"),
        ("# 0 []", "line 9: a second list of names for event 0"),
    ],
)
def test_a_damaged_roll_is_refused(line, message, tmp_path):
    CHOSEN.write(path := tmp_path / "a.sln")
    path.write_text(path.read_text() + line)
    with pytest.raises(InputError, match=message):
        read_timetable(PROBLEM, path)
