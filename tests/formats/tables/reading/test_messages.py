"""Errors that repeat, tables that are not found, and notes."""

import pytest

from slotwise import InputError, Room, from_tables
from slotwise.cli import main


def test_a_repeated_error_is_shown_once_with_a_count(errors):
    courses = "course,room\n" + "".join(f"G{n},Hal\n" for n in range(60))
    (error,) = errors(courses=courses, enrolments=None)
    assert error.startswith("courses.csv, row 2, column B ('room') (and 59 more like it): unknown")


def test_errors_that_differ_only_in_their_cells_stop_after_five(errors):
    lines = errors(rooms="room,capacity\n" + "".join(f"R{n},x{n}\n" for n in range(40)))
    assert len(lines) == 5
    assert lines[-1].endswith("(and 35 more like it): 'x4' is not a number")


def test_a_missing_table_shows_what_was_seen_and_what_to_type(errors, tmp_path):
    lines = errors(rooms=None, pomieszczenia="Pokój,Miejsca\nA,30")
    assert "found no rooms table" in lines[0]
    assert "  saw pomieszczenia.csv: 'Pokój', 'Miejsca'" in lines
    assert f"`slotwise init {tmp_path}`" in lines[-4]
    assert lines[-3:] == [
        "  [rooms]",
        '  file = "pomieszczenia.csv"',
        '  columns = { room = "...", capacity = "..." }',
    ]


def test_routine_notes_fold_to_a_line(department, tmp_path, capsys):
    department(
        rooms="Raum,Plätze\nA,9", enrolments="Stud.Nr.,Vak\n1,A", courses="course,teacher\nA,Staff"
    )
    arguments = ["convert", str(tmp_path), "-o", str(tmp_path / "out.json")]
    assert main(arguments) == 0
    folded = capsys.readouterr().err
    assert "routine notes on how the tables were read; --notes shows them" in folded
    assert "read 'Staff' as no teacher yet" in folded
    assert "Plätze" not in folded
    assert main([*arguments, "--notes"]) == 0
    assert "capacity is 'Plätze'" in capsys.readouterr().err


def test_the_command_is_strict_on_request(department, tmp_path, capsys):
    department(rooms="room,capacity,Floor\nA,9,2")
    assert main(["solve", str(tmp_path), "--steps", "100"]) == 0
    assert "rooms.csv: column 'Floor'" in capsys.readouterr().out
    assert main(["solve", str(tmp_path), "--strict"]) == 2
    assert 'put ignore = ["Floor"] under [rooms]' in capsys.readouterr().err


@pytest.mark.parametrize("cell", [{"name": "A"}, object(), b"A", [["A"]], print.__call__])
def test_a_cell_in_code_is_never_named_by_its_repr(cell):
    with pytest.raises(InputError, match="enrolments, row 2, column 'course': expected text"):
        from_tables(rooms={"room": ["R"]}, enrolments={"student": [1, 2], "course": ["A", cell]})


def test_a_cell_in_code_may_be_something_with_a_name():
    problem = from_tables(
        rooms={"room": [Room("R", 9)]}, enrolments={"student": [1], "course": ["A"]}
    )
    assert problem.rooms[0].name == "R"


def test_a_header_shorter_than_most_rows_is_refused_once_with_settings(department, errors):
    rooms = "room,seats\nHall,90,North\nLab,20,South\nLoft,9,West"
    (error,) = errors(rooms=rooms)
    assert 'header = false, unless = { A = "room" }' in error
    settings = '[rooms]\nheader = false\nunless = { A = "room" }\n'
    problem = department(settings + 'columns = { room = "A", capacity = "B" }', rooms=rooms)
    assert [room.capacity for room in problem.rooms] == [90, 20, 9]
