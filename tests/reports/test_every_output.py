import json
from dataclasses import replace

import icalendar
import numpy as np
import pytest

from slotwise import Event, Problem, Timetable
from slotwise.formats import read, read_timetable
from slotwise.generator import generate_planted

READ_BACK = (".csv", ".xlsx", ".json")
OUTPUTS = (*READ_BACK, ".html", ".ics")


def test_the_example_goes_from_its_workbook_to_all_five_outputs(command, tmp_path):
    folder, week = tmp_path / "department", tmp_path / "week"
    assert command("example", folder).status == 0
    assert (folder / "department.xlsx").is_file()
    outputs = [part for suffix in OUTPUTS for part in ("-o", week.with_suffix(suffix))]
    solved = command("solve", folder, "--steps", 200_000, "--workers", 1, "--json", *outputs)
    assert solved.status == 0

    for suffix in READ_BACK:
        checked = command("check", folder, week.with_suffix(suffix), "--json")
        assert checked.status == 0
        assert json.loads(checked.out)["soft"] == json.loads(solved.out)["soft"]
    page = week.with_suffix(".html").read_text(encoding="utf-8")
    assert "All placed, no clashes" in page
    assert f"Soft cost {json.loads(solved.out)['soft']:,}<" in page
    calendar = icalendar.Calendar.from_ical(week.with_suffix(".ics").read_bytes())
    rows = read_timetable(read(folder), week.with_suffix(".json")).rows()
    assert [
        (f"{entry['dtstart'].dt:%H:%M}", f"{entry['dtend'].dt:%H:%M}", entry["location"])
        for entry in calendar.walk("VEVENT")
    ] == [(row["start"], row["end"], row["room"]) for row in rows]


@pytest.fixture(scope="module")
def timetables(small, awkward, broken, faculty):
    term = small.problem.term
    benchmark = generate_planted(events=30, rules="itc2007")
    rich, random = generate_planted(events=30, rules="all").problem, np.random.default_rng(1)
    return {
        "partial": small,
        "general": faculty,
        "general, empty": Timetable.empty(faculty.problem),
        "awkward names": awkward,
        "invalid": broken,
        "scattered": Timetable(
            rich, random.integers(45, size=30), random.integers(len(rich.rooms), size=30)
        ),
        "benchmark": Timetable(
            replace(benchmark.problem, term=term), benchmark.slots, benchmark.rooms
        ),
        "no rooms": Timetable.empty(Problem([Event("A", ["Ada"])], [], term=term)),
        "nothing": Timetable.empty(Problem([], [], term=term)),
    }


@pytest.mark.parametrize(
    "case",
    [
        "partial",
        "general",
        "general, empty",
        "awkward names",
        "invalid",
        "scattered",
        "benchmark",
        "no rooms",
        "nothing",
    ],
)
def test_any_timetable_is_written_and_reads_back(case, timetables, tmp_path):
    timetable, week = timetables[case], tmp_path / "week"
    for suffix in OUTPUTS:
        timetable.write(week.with_suffix(suffix))
    for suffix in READ_BACK:
        assert read_timetable(timetable.problem, week.with_suffix(suffix)) == timetable, suffix
    if case == "general":
        return  # Its patterns, swaps and parts of rooms are counted in their own tests.
    calendar = icalendar.Calendar.from_ical(week.with_suffix(".ics").read_bytes())
    assert len(calendar.walk("VEVENT")) == (timetable.slots >= 0).sum()
    page = week.with_suffix(".html").read_text(encoding="utf-8")
    assert page.count("</script>") == 2
    assert page.count("<rect ") == (timetable.slots >= 0).sum()
