import gzip
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from slotwise import Event, InputError, Problem, Room, Time, Timetable, generate, read
from slotwise.experiments.instances import load
from slotwise.experiments.runs import digest
from slotwise.experiments.store import Store, read_runs
from slotwise.experiments.tuning import _outcome

TINY = Path(__file__).parents[1] / "formats" / "tiny_itc2019.xml"


def test_a_folder_stands_for_its_problems_and_not_their_solutions(tmp_path):
    (tmp_path / "b10.xml.gz").write_bytes(gzip.compress(TINY.read_bytes()))
    shutil.copy(TINY, tmp_path / "b9.xml")
    generate(5).write(tmp_path / "a.tim")
    Timetable.empty(read(TINY)).write(tmp_path / "solution.xml")
    assert [(each.name, each.solution_format) for each in load(tmp_path)] == [
        ("a", ".sln"),
        ("b9", ".xml"),
        ("b10", ".xml"),
    ]
    assert load(read(TINY))[0].solution_format == ".json"
    assert load(tmp_path / "a.tim", allow_clashes=True)[0].problem.clash_cost
    with pytest.raises(InputError, match="an instance must be a Problem or a file, not 3"):
        load([3])


def test_an_instance_has_the_content_that_the_first_release_recorded():
    assert digest(read(TINY.with_name("timetable_version_1.json"))) == "67c3180dc805"


def test_content_covers_the_extended_model():
    events = [
        Event("a"),
        Event("a", minutes=1),
        Event("a", group_limit=1),
        Event("a", rooms=["x"]),
        Event("a", rooms={"x": 1}),
        Event("a", times=[Time("Mon", 540, 600)]),
        Event("a", times=[Time("Mon", 540, 601)]),
    ]
    problems = [Problem([event], [Room("x")]) for event in events]
    problems.append(replace(problems[0], clash_cost=0))
    assert len(set(map(digest, problems))) == len(problems)


def test_a_run_with_unenrolled_students_is_not_complete(run_of, tmp_path):
    run = run_of("a", None, config={"feasible_only": True}, unplaced=0, unenrolled=2, trace=[])
    assert (run.cost, _outcome(run, "seconds").shortfall) == (2, 2)
    assert "2 unenrolled" in str(run)
    Store(tmp_path / "runs.jsonl").add(run)
    assert read_runs(tmp_path / "runs.jsonl") == [run]
