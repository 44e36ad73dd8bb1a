import datetime

import pytest

from slotwise.formats import input_files, read

TERM = "[term]\nstart = 2027-01-18\nend = 2027-04-30\n"


def test_files_and_headers_in_another_language(department, tmp_path):
    problem = department(
        """
        name = "Informatik"
        courses = false
        [Rooms]
        file = "raum.csv"
        ignore = "Alt"
        columns = { room = "Raum", capacity = "Plätze" }
        [enrolments.columns]
        student = "学号"
        course = ["Pflicht", "Wahl"]
        [weights]
        "idle gap" = "7"
        """,
        raum="Raum;Plätze;Alt\nAula;50;x",
        enrolments="学号,Pflicht,Wahl 1,Wahl 2\n1,A,B,C",
        courses="not a table",
    )
    assert [(r.name, r.capacity, r.features) for r in problem.rooms] == [("Aula", 50, ())]
    assert [event.name for event in problem.events] == ["A", "B", "C"]
    assert (problem.name, problem.weights.idle_gap, problem.weights.single_class) == (
        "Informatik",
        7,
        0,
    )
    assert read(tmp_path / "settings.toml") == problem
    assert {tmp_path / "settings.toml", tmp_path / "raum.csv"} <= set(input_files(tmp_path))


def test_only_a_toml_file_of_settings_is_picked_up(department, tmp_path):
    (tmp_path / "solver.toml").write_text("seed = 3")
    (tmp_path / "spring.toml").write_text("period = 30")
    assert department().week.minutes == 30


def test_the_term(department):
    holidays = '[2027-02-15, "2027-03-01 to 2027-03-02", { from = 2027-04-05, to = 2027-04-06 }]'
    term = department(f'{TERM}timezone = "Asia/Kolkata"\nholidays = {holidays}').term
    assert (term.start, term.timezone) == (datetime.date(2027, 1, 18), "Asia/Kolkata")
    days = [(day.month, day.day) for day in sorted(term.holidays)]
    assert days == [(2, 15), (3, 1), (3, 2), (4, 5), (4, 6)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 3", "reads version 1"),
        ("perod = 30", "unknown setting 'perod'; did you mean 'period'?"),
        ("period = true", "period: expected text or a number"),
        ("period = 0", "from 5 to 720"),
        ("step = 5", "the limit is 64"),
        ("name = Maths", "not valid TOML"),
        ("weights = 3", "expected a table"),
        ("weights.idle_gaps = 1", "did you mean 'idle_gap'?"),
        ("weights.idle_gap = -1", "weights.idle_gap: '-1' is not a whole number"),
        ('rooms.file = "room.csv"', "did you mean 'rooms.csv'?"),
        ('rooms.file = "a\\u0000"', "there is no file"),
        ('rooms.sheet = "Spring"', "rooms.sheet: unknown sheet 'Spring'"),
        ('rooms.columns.features = "Kit"', "no column 'Kit'"),
        ('encoding = "latin-99"', "unknown encoding"),
        ("[term]\nstart = 2027-01-18", "term.end: is missing"),
        (TERM.replace("2027-04", "2026-04"), "2026-04-30 is before 2027-01-18"),
        (TERM + 'holidays = ["01/02/2027"]', "write the year first"),
        (TERM + 'timezone = "London"', "did you mean 'Europe/London'?"),
    ],
)
def test_wrong_settings(errors, text, message):
    assert message in errors(text)[0]
