from dataclasses import replace

import pytest

from slotwise import Event, InputError, Problem, Room
from slotwise.experiments import read_runs
from slotwise.experiments.runs import TRACE_POINTS, Run, digest, thin
from slotwise.experiments.store import Store


@pytest.fixture
def runs(run_of):
    trace = [(0.1, 2, None), (0.5, 0, 40)]
    return [run_of("été", 40, seed, trace=trace, counts={"N1": 3}) for seed in (1, 2, 3)]


def write(path, runs):
    store = Store(path)
    for run in runs:
        store.add(run)
    return path


def test_runs_come_back_as_they_went_in_and_a_configuration_is_written_once(tmp_path, runs):
    path = write(tmp_path / "runs.jsonl", runs)
    assert read_runs(path) == runs
    assert path.read_text().count('"config"') == 1


def test_a_kill_at_any_byte_keeps_whole_lines_and_can_be_added_to(tmp_path, runs, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    whole = write(tmp_path / "whole.jsonl", runs[:2]).read_bytes()
    path = tmp_path / "cut.jsonl"
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        kept = max(whole[: size + 1].count(b"\n") - 2, 0)
        assert read_runs(write(path, runs[2:])) == [*runs[:kept], runs[2]], size


def test_a_success_replaces_a_failure_and_nothing_replaces_a_success(tmp_path, runs):
    failed = Run(runs[0].setup, "été", "été", 1, error="out of memory")
    path = write(tmp_path / "runs.jsonl", [failed])
    assert read_runs(path) == [failed]
    assert read_runs(write(path, [runs[0], replace(runs[0], soft=1), failed])) == runs[:1]


def test_joined_files_and_windows_line_ends_are_read(tmp_path, runs):
    parts = [write(tmp_path / f"{run.seed}.jsonl", [run]).read_bytes() for run in runs]
    path = tmp_path / "all.jsonl"
    path.write_bytes(b"\xef\xbb\xbf" + b"".join(parts).replace(b"\n", b"\r\n"))
    assert read_runs(path) == runs


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("slotwise runs", "other", "not a results file"),
        ('"version":1}', '"version":2}', "version 2"),
        ('"seed":2,', '"seed":2', "line 4: damaged record: it is not a JSON object"),
        ('"soft":40', '"soft":"40"', "line 3: damaged record: soft is '40'"),
        ("[0.1,2,null]", "[0.1]", "line 3: damaged record"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused(tmp_path, runs, old, new, message):
    path = write(tmp_path / "runs.jsonl", runs)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        Store(path)


def test_a_file_that_cannot_be_added_to_is_refused_but_can_be_read(tmp_path, runs):
    path = write(tmp_path / "runs.jsonl", runs)
    path.write_text(path.read_text(), encoding="utf-16")
    assert read_runs(path) == runs
    with pytest.raises(InputError, match="plain UTF-8"):
        Store(path)


def test_thinning_keeps_the_ends_and_the_first_complete_timetable():
    placing = [(step / 1000, 500 - step, None) for step in range(500)]
    improving = [(1 + step / 100, 0, 3000 - step) for step in range(3000)]
    kept = thin(placing + improving)
    assert TRACE_POINTS / 2 < len(kept) <= TRACE_POINTS
    assert {placing[0], improving[0], improving[-1]} <= set(kept)
    assert kept == sorted(kept)


def test_a_digest_follows_a_problem_and_not_its_name():
    def problem(name, closed):
        return Problem([Event("talk", ["ann"])], [Room("hall", 5, unavailable=closed)], name=name)

    assert digest(problem("a", [0, 8, 16])) == digest(problem("b", [16, 8, 0]))
    assert digest(problem("a", [0, 8, 16])) != digest(problem("a", [0, 8]))
