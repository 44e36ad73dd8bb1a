import datetime
from dataclasses import replace

import openpyxl
import pytest

from slotwise import Event, InputError, Problem, Room, Timetable, Week
from slotwise.formats import read_timetable
from slotwise.formats.sessions import read_old
from slotwise.model.groups import memberships

PROBLEM = Problem(
    [
        Event("0101", ["Ada", "Bo", "007"], teachers=["Lee"], length=2),
        Event("lab 1", ["Ada", "Bo"], course="Art", activity="lab", group=1),
        Event("lab 2", ["007"], course="Art", activity="lab", group=2),
    ],
    [Room("Hall", 9), Room("1.10", 9)],
)
TIMETABLE = Timetable(PROBLEM, [5, 9, -1], [1, 0, -1])
HEADER = "course,activity,group,session,day,start,end,room,teacher\n"


@pytest.fixture
def typed(tmp_path):
    def write(text):
        (tmp_path / "t.csv").write_text(text)
        return tmp_path / "t.csv"

    return write


@pytest.fixture
def edited(tmp_path):
    """The workbook, with some cells of a sheet changed."""

    def write(sheet, **cells):
        TIMETABLE.write(path := tmp_path / "t.xlsx")
        book = openpyxl.load_workbook(path)
        for cell, value in cells.items():
            book[sheet][cell] = value
        book.save(path)
        return path

    return write


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_awkward_names_survive(tmp_path, suffix):
    names = ["=1+1", "'=1+1", "<script>", "-", "n/a", "Total", "a", "A", " a", "7", "07", "#REF!"]
    names += ['say "a" ; b, c', "two\nlines", "\tx", "@x", "1.0", "2027-01-01", '"q" ,r']
    events = [Event(n, [n], teachers=[n], activity=n, group=1) for n in names]
    problem = Problem(events, [Room(name, 9) for name in names], Week(["=Mon", "Day 2"], 20))
    timetable = Timetable(problem, range(8, 8 + len(names)), range(len(names)))
    timetable.write(tmp_path / f"t.{suffix}")
    assert read_timetable(problem, tmp_path / f"t.{suffix}") == timetable


def test_a_csv_file_that_a_spreadsheet_saved_again(typed):
    rows = "Art;Lab;1,0;1;tuesday;9:00:00;10:00:00;hall;\n101;;;1;Mon;2:00 PM;4:00 PM;1.1;Lee\n"
    timetable = read_timetable(PROBLEM, typed(HEADER.replace(",", ";") + rows))
    assert (timetable.slots.tolist(), timetable.rooms.tolist()) == ([5, 9, -1], [1, 0, -1])
    assert "no row: 'lab 2'" in timetable.problem.notes[0]


def test_a_session_moved_with_a_time_cell(edited):
    timetable = read_timetable(PROBLEM, edited("Sessions", E2="Fri", F2=datetime.time(9), E3=None))
    assert timetable.slots.tolist() == [36, -1, -1]
    assert "keeps its length, so ends at 11:00" in timetable.problem.notes[0]


def test_a_student_moved_to_another_group(edited):
    timetable = read_timetable(PROBLEM, edited("Groups", C3=2, D4=7))
    assert [event.students for event in timetable.problem.events[1:]] == [("Ada",), ("007", "Bo")]


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        ("Groups", {"C2": 3}, "row 2: 'Art lab' has no group 3"),
        ("Groups", {"D4": "Ada"}, "'Ada' is in two groups"),
        ("Groups", {"D3": "Ada"}, "no group of 'Art lab' has 'Bo'"),
        ("Groups", {"D2": "Adam"}, "did you mean 'Ada'"),
        ("Groups", {"A2": "0101", "B2": None}, "'Ada' is not enrolled in a group of '0101'"),
        ("Sessions", {"A3": "Arts"}, "row 3, column A .*did you mean 'Art'"),
        ("Sessions", {"C4": 1}, "already has a row"),
        ("Sessions", {"D2": 2}, "'0101' has no session 2"),
        ("Sessions", {"E2": "Sat"}, "'Sat' is not among the days"),
        ("Sessions", {"F2": "9:30"}, "no class starts at 09:30"),
        ("Sessions", {"F2": "18:00"}, "outside the week"),
        ("Sessions", {"H2": None}, "needs a room"),
        ("Sessions", {"I2": "Wu"}, "teachers are changed in the courses table"),
    ],
)
def test_edits_that_cannot_take_effect_are_refused(edited, sheet, cells, message):
    with pytest.raises(InputError, match=message):
        read_timetable(PROBLEM, edited(sheet, **cells))


def test_an_old_timetable_is_read_whatever_has_changed(edited):
    week = Week(["Tue", "Wed"], start=8 * 60)
    changed = replace(PROBLEM, events=PROBLEM.events[1:], rooms=[Room("HALL", 9)], week=week)
    sessions, groups = read_old(changed, edited("Sessions"))
    assert [(old.course, old.day, old.room, old.event, old.slot) for old in sessions] == [
        ("0101", "Mon", "1.10", None, None),
        ("Art", "Tue", "HALL", 0, 1),
        ("Art", "", "", 1, None),
    ]
    assert groups == memberships(PROBLEM)
