import datetime
from dataclasses import replace

import openpyxl
import pytest

from slotwise import Course, Event, InputError, Problem, Room, Section, Time, Timetable, Week, check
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
    sessions, groups, _ = read_old(changed, edited("Sessions"))
    assert [(old.course, old.day, old.room, old.event, old.time) for old in sessions] == [
        ("0101", "Mon", "1.10", None, None),
        ("Art", "Tue", "HALL", 0, Time("Tue", "9:00", "10:00")),
        ("Art", "", "", 1, None),
    ]
    assert groups == memberships(PROBLEM)


TIMES = [Time(["Mon", "Wed"], "9:05", "9:55", weeks) for weeks in ([1, 2], [3, 4])]
TIMES.append(Time("Fri", "9:05", "10:45", [1, 2]))
SECTIONS = [Section(name, [name], "lab") for name in ("A", "B")]
GENERAL = Problem(
    [Event(name, course="Art", activity="lab", times=TIMES, rooms=[None]) for name in ("A", "B")],
    [],
    Week(weeks=4),
    courses=[Course("Art", SECTIONS, ["Ada", "Bo"])],
)
GENERAL_HEADER = "course,activity,section,day,start,end,room,weeks,students\n"


def test_patterns_weeks_and_sections_typed_by_hand(typed):
    rows = 'Art,lab,b,"wednesday, mon",9:05,,,3 - 4,bo;Ada\nArt,lab,A,Fri,9:05,9:55,,02-Jan,\n'
    timetable = read_timetable(GENERAL, typed(GENERAL_HEADER + rows))
    assert timetable.times == (TIMES[2], TIMES[1])
    assert timetable.sections == {"B": ("Ada", "Bo")}
    assert [note.split(": ")[-1][:20] for note in timetable.problem.notes] == [
        "these are not week n",
        "the session keeps it",
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Art,lab,A,Mon/Wed,9:05,,,,", "column E .* may be any of"),
        ("Art,lab,A,Mon/Sat,9:05,,,1-2,", "column D .*not among the days"),
        ("Art,lab,A,Fri,9:05,,,3-9,", "not within weeks 1 to 4"),
        ("Art,lab,C,Fri,9:05,,,,", "unknown section 'C'"),
    ],
)
def test_unclear_general_rows_are_refused(typed, row, message):
    with pytest.raises(InputError, match=message):
        read_timetable(GENERAL, typed(GENERAL_HEADER + row))


@pytest.mark.parametrize("row", ["Art,lab,A,Tue,9:05,,,1-2,", "Art,lab,A,Fri,9:05,,,odd,"])
def test_a_time_that_is_not_listed_is_read_and_breaks_a_rule(typed, row):
    report = check(read_timetable(GENERAL, typed(GENERAL_HEADER + row)))
    assert [violation.events for violation in report.violations] == [("A",)]


def test_a_student_moved_to_another_section(tmp_path):
    members = {"A": ["Ada", "Bo"]}
    Timetable.of_times(GENERAL, TIMES[:2], [-1, -1], members).write(path := tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    book["Sections"]["B3"] = "B"
    book.save(path)
    assert read_timetable(GENERAL, path).sections == {"A": ("Ada",), "B": ("Bo",)}
    assert read_old(GENERAL, path)[2] == {"A": ("Ada",), "B": ("Bo",)}


def test_without_members_only_those_with_no_choice_have_sections(typed):
    course = Course("Art", [replace(SECTIONS[0], given=["Bo"]), SECTIONS[1]], ["Ada", "Bo"])
    timetable = read_timetable(replace(GENERAL, courses=[course]), typed("course,day,start,room\n"))
    assert timetable.sections == {"A": ("Bo",)}
    assert "who is in which section" in timetable.problem.notes[-1]


def split(*groups):
    events = [
        Event(f"g{at}", own, course="Art", group=at, group_limit=9)
        for at, own in enumerate(groups, 1)
    ]
    return Problem(events, [Room("Hall")])


@pytest.mark.parametrize("most", [10, 32_000])
def test_a_csv_file_holds_the_groups_that_the_search_chose(tmp_path, monkeypatch, most):
    monkeypatch.setattr("slotwise.reports.csv_list.MAX_CELL", most)
    names = sorted(["=1", "a;b", 'say "hi"', " x", "Lee, Al", "'y", "two\nlines", "-"])
    chosen = Timetable(split(names[:1], names[1:]), [0, 1], [0, 0])
    chosen.write(tmp_path / "t.csv")
    assert read_timetable(split(names[:4], names[4:]), tmp_path / "t.csv") == chosen


def test_a_csv_files_groups_outlive_a_change_of_enrolments(tmp_path):
    Timetable(split(["a", "c", "d"], ["b"]), [0, 1], [0, 0]).write(tmp_path / "t.csv")
    problem = read_timetable(split(["a", "b"], ["c", "e"]), tmp_path / "t.csv").problem
    assert [event.students for event in problem.events] == [("a", "c"), ("b", "e")]
    assert "'d', 'e' have joined or left" in problem.notes[-1]


def test_sorted_rows_that_look_alike_keep_their_events(tmp_path):
    problem = Problem([Event(name, course="Art") for name in "ab"], [Room("Hall")])
    Timetable(problem, [0, 1], [0, 0]).write(path := tmp_path / "t.csv")
    header, *rows = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join([header, *reversed(rows)]))
    assert read_timetable(problem, path).slots.tolist() == [0, 1]


def test_a_session_is_moved_by_the_name_of_its_period(typed):
    problem = Problem([Event("A")], [Room("R")], Week(["Luni"], 3, period_names=["I", "II", "III"]))
    header = "course,day,start,room,period\n"
    assert read_timetable(problem, typed(header + "A,Luni,,R,III")).slots.tolist() == [2]
    with pytest.raises(InputError, match="a start at 09:00 is 'I', not 'III'"):
        read_timetable(problem, typed(header + "A,Luni,09:00,R,III"))
