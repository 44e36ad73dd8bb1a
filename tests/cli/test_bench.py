import csv
import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from slotwise import Event, Problem, Room
from slotwise.experiments import read_runs
from slotwise.generator import generate


@pytest.fixture(autouse=True)
def instances(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "set").mkdir()
    for seed in (1, 2):
        generate(80, seed=seed).write(tmp_path / "set" / f"made{seed}.tim")


def test_a_report_prints_what_the_run_did_and_a_rerun_adds_nothing(command, tmp_path):
    status, out, err = command("bench", "set", "--steps", "2000,4000", "--seeds", 2)
    assert status == 0
    assert "[8/8]" in err
    assert "default steps=4000: 4000 steps; workers 1; seeds 1, 2; slotwise" in out
    recorded = (tmp_path / "bench.jsonl").read_text()
    assert str(tmp_path) not in recorded
    assert command("bench", "set", "--steps", "2000,4000", "--seeds", 2) == (0, out, "")
    assert (tmp_path / "bench.jsonl").read_text() == recorded
    assert sorted(command("bench", "--report", "bench.jsonl").out.split()) == sorted(out.split())


def test_a_configuration_file_as_csv(command, tmp_path):
    (tmp_path / "brief.toml").write_text("steps = 50_000")
    flags = ["--config", "brief.toml", "--feasible-only", "--format", "csv"]
    rows = csv.DictReader(command("bench", "set", *flags).out.splitlines())
    assert [(r["instance"], r["configuration"], r["measure"], r["feasible"]) for r in rows] == [
        ("made1", "brief", "unplaced", "3"),
        ("made2", "brief", "unplaced", "3"),
    ]


def test_plots(command, tmp_path):
    pytest.importorskip("matplotlib")
    flags = ["--steps", 5000, "--seeds", 1, "--plots", "plots", "--plot-format", "svg"]
    status, _, err = command("bench", "set/made1.tim", *flags)
    assert status == 0
    assert "no time-limits.svg: no configuration has results at two time limits" in err
    drawn = {path.stem for path in (tmp_path / "plots").iterdir()}
    assert drawn >= {"made-cost", "made-boxes", "made-run-times"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_experiment_resumes(command, tmp_path, name, status):
    never_perfect = Problem([Event("solo", ["loner"])], [Room("hall", 5)])
    never_perfect.write(tmp_path / "set" / "made1.tim")
    (tmp_path / "quick.toml").write_text("steps = 2000")
    (tmp_path / "endless.toml").write_text("time_limit = 600")
    quick = ["bench", "set/made1.tim", "--jobs", "1", "--config", "quick.toml"]
    arguments = [sys.executable, "-m", "slotwise", *quick, "--config", "endless.toml"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr.readline().startswith("[1/6] made1, quick, seed 1")
            process.send_signal(getattr(signal, name))
            assert process.wait(60) == status
        finally:
            process.kill()
    assert [run.setup.name for run in read_runs("bench.jsonl")] == ["quick"]
    assert [line[:5] for line in command(*quick).err.splitlines()] == ["[2/3]", "[3/3]"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give either instances"),
        (["missing.tim"], "missing.tim: no such file"),
        (["set", "--method", "magic"], "magic"),
        (["set", "--time-limit", "1,soon"], "invalid float list"),
        (["set", "--time-limit", "-1"], "time"),
        (["set", "--seeds", "0"], "--seeds must be"),
        (["set", "--results", "set/made1.tim"], "not a results file"),
        (["set", "--solutions", "set/made1.tim"], "cannot make this folder"),
        (["--report", "missing.jsonl"], "missing.jsonl"),
        (["--report", "x.jsonl", "--steps", "5"], "takes no --steps"),
    ],
)
def test_bad_input_is_refused_before_any_run(command, tmp_path, arguments, message):
    status, out, err = command("bench", *arguments)
    assert (status, out) == (2, "")
    assert message in err
    assert not (tmp_path / "bench.jsonl").exists()


def test_itc2019_instances_keep_solutions_in_their_own_format(command, tmp_path):
    shutil.copy(Path(__file__).parents[1] / "formats/tiny_itc2019.xml", tmp_path / "tg-fal17.xml")
    flags = ["--steps", 200, "--seeds", 1, "--format", "csv", "--results", tmp_path / "runs.jsonl"]
    status, out, _ = command("bench", tmp_path, *flags, "--solutions", tmp_path)
    (row,) = csv.DictReader(out.splitlines())
    assert (status, row["feasible"], row["best published"]) == (0, "1", "4215")
    (solution,) = tmp_path.glob("*.seed1.xml")
    checked = json.loads(command("check", tmp_path / "tg-fal17.xml", solution, "--json").out)
    assert (checked["feasible"], checked["soft"]) == (True, int(row["best"]))
    assert command("bench", tmp_path, *flags).out == out
