from pathlib import Path

import pytest

from slotwise.formats import read, read_timetable
from slotwise.generator import generate_planted


@pytest.fixture(autouse=True)
def planted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    timetable = generate_planted(20, rules="all")
    timetable.problem.write("a.json")
    timetable.write("a.sln")
    return timetable


def test_a_tim_file_goes_to_json_and_back(command):
    command("generate", "-o", "b.tim", "--events", 20, "--rules", "itc2007")
    assert command("convert", "b.tim", "b.json") == (0, "Wrote b.json\n", "")
    assert "numbers in place of names" in command("convert", "b.json", "-o", "c.tim.gz").err
    assert read("c.tim.gz") == read("b.json") == read("b.tim")


@pytest.mark.parametrize("name", ["b.sln", "b.json", "b.csv", "b.xlsx"])
def test_a_timetable_converts_and_reads_back(command, planted, name):
    assert command("convert", "a.json", "--timetable", "a.sln", "-o", name).status == 0
    assert read_timetable(planted.problem, name) == planted


def test_each_option_goes_to_its_own_format(command, planted):
    convert = ["convert", "a.json", "--timetable", "a.sln"]
    command(*convert, "-o", "all.html", "-o", "all.ics")
    command(*convert, "-o", "some.html", "-o", "some.ics", "--anonymous", "--only", "C1")
    sessions = sum(event.course == "C1" for event in planted.problem.events)
    assert Path("some.ics").read_text().count("BEGIN:VEVENT") == sessions
    assert Path("all.ics").read_text().count("BEGIN:VEVENT") == 20
    assert '"S17"' in Path("all.html").read_text()
    assert '"S17"' not in Path("some.html").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "say where to write it"),
        (["a.json"], "would overwrite the input"),
        (["b.html"], "give --timetable"),
        (["b.tim"], "cannot hold"),
        (["--timetable", "a.sln", "a.sln"], "would overwrite the input"),
        (["--timetable", "a.sln", "b.csv", "--anonymous"], "--anonymous needs"),
    ],
)
def test_a_refusal_writes_nothing(command, tmp_path, flags, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, err = command("convert", "a.json", *flags)
    assert status == 2
    assert message in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
