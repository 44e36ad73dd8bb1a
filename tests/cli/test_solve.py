import errno
import json
import os
import shutil
import tempfile
from datetime import date
from pathlib import Path

import pytest

from slotwise import Event, InputError, Problem, Room, Term, Timetable
from slotwise.checker import check
from slotwise.cli import outputs, saving
from slotwise.formats import read, read_timetable
from slotwise.generator import generate_planted

QUICK = ["--steps", 20_000, "--workers", 1]


@pytest.fixture(autouse=True)
def planted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    timetable = generate_planted(40)
    timetable.problem.write("a.tim")
    return timetable


def test_solve_and_check_agree(command):
    status, out, _ = command("solve", "a.tim", "-o", "a.sln", "--seed", 7, "--json", *QUICK)
    solved, checked = json.loads(out), json.loads(command("check", "a.tim", "a.sln", "--json").out)
    assert (status, solved["seed"], solved["method"]) == (0, 7, "default")
    assert (solved["feasible"], solved["outputs"]) == (True, ["a.sln"])
    for key in ("feasible", "unplaced", "distance", "soft"):
        assert solved[key] == checked[key]


def test_a_seed_and_a_step_budget_repeat(command):
    for name, seed in (("a.sln", 1), ("b.sln", 1), ("c.sln", 2)):
        assert command("solve", "a.tim", "-o", name, "--seed", seed, "-q", *QUICK).err == ""
    assert Path("a.sln").read_text() == Path("b.sln").read_text() != Path("c.sln").read_text()


def test_flags_override_the_config_file(command):
    Path("c.toml").write_text("seed = 5\nfeasible_only = true\nworkers = 1\n")
    result = json.loads(command("solve", "a.tim", "--config", "c.toml", "--json").out)
    assert (result["seed"], result["stopped"]) == (5, "feasible")
    result = json.loads(command("solve", "a.tim", "--config", "c.toml", "--seed", 0, "--json").out)
    assert result["seed"] == 0


@pytest.mark.parametrize(
    ("events", "rooms", "unplaced"),
    [
        ([], [], 0),
        ([Event("a"), Event("b")], [Room("R", 0)], 0),
        ([Event("a", ["Ann"])], [], 1),
        ([Event("a", ["Ann", "Bo"]), Event("b", ["Ann"])], [Room("R", 1)], 1),
        ([Event("a", after="c"), Event("b", after="a"), Event("c", after="b")], [Room("R", 1)], 1),
        ([Event("a", after="a"), Event("b")], [Room("R", 1)], 1),
    ],
    ids=["no events", "no students", "no rooms", "no room suits", "cycle", "after itself"],
)
def test_odd_problems_get_the_best_valid_timetable(command, events, rooms, unplaced):
    Problem(events, rooms).write("odd.tim")
    assert command("solve", "odd.tim", "-o", "a.sln", *QUICK).status == min(unplaced, 1)
    report = check(read_timetable(read("odd.tim"), "a.sln"))
    assert (report.valid, report.unplaced) == (True, unplaced)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["a.tim", "-o", "missing/a.sln"], "there is no folder"),
        (["a.tim", "-o", "a.pdf"], "cannot write a timetable to a .pdf file"),
        (["a.tim", "-o", "a.ics"], "term"),
        (["a.tim", "-o", "link.sln"], "would overwrite the input a.tim"),
        (["term", "-o", "term/rooms.csv"], "would overwrite the input"),
        (["a.tim", "-o", "a.sln", "--only", "Ann"], "--only needs an output that ends in .ics"),
        (["a.tim", "--start", "missing.sln"], "no such file"),
        (["a.tim", "--time-limit", "nan"], "time"),
        (["a.tim", "--workers", 0], "workers"),
    ],
)
def test_mistakes_are_caught_before_the_search(command, monkeypatch, flags, message):
    monkeypatch.setattr("slotwise.cli.solve.solve", lambda *_, **__: pytest.fail("it searched"))
    Path("link.sln").symlink_to("a.tim")
    Path("term").mkdir()
    Path("term/rooms.csv").write_text("room,capacity\nHall,9\n")
    Path("term/enrolments.csv").write_text("student,course\nAnn,Art\n")
    status, out, err = command("solve", *flags)
    assert (status, out) == (2, "")
    assert message in err


def test_carrying_on_in_place_never_makes_it_worse(command, planted):
    planted.write("a.sln")
    costs = [check(planted).soft]
    for steps in (20_000, 1, 500):
        command(
            "solve", "a.tim", "--start", "a.sln", "-o", "a.sln", "--steps", steps, "--workers=1"
        )
        report = check(read_timetable(planted.problem, "a.sln"))
        assert report.feasible
        costs.append(report.soft)
    assert costs[0] > costs[1] >= costs[2] >= costs[3]


def test_a_broken_start_is_repaired(command):
    Path("a.sln").write_text("0 0\n" * 40)
    status, _, err = command("solve", "a.tim", "--start", "a.sln", "-o", "a.sln", *QUICK)
    assert "a.sln breaks rules" in err
    assert status == command("check", "a.tim", "a.sln").status == 0


def test_an_interrupt_before_anything_is_placed_keeps_the_old_output(command, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Problem, "arrays", property(interrupt))
    Path("a.sln").write_text("old")
    assert command("solve", "a.tim", "-o", "a.sln") == (130, "", "slotwise: interrupted\n")
    assert Path("a.sln").read_text() == "old"


@pytest.mark.parametrize("clash", [False, True])
def test_a_worse_timetable_does_not_replace_the_start(planted, clash):
    if clash:
        places = ([column[1], *column[1:]] for column in (planted.slots, planted.rooms))
        planted = Timetable(planted.problem, *places)
    planted.write("a.sln")
    files = saving.Outputs([Path("a.sln"), Path("b.sln")], {}, planted.problem)
    files.protect(Path("a.sln"), planted)
    assert files.save(Timetable.empty(planted.problem)) == [Path("b.sln")]
    assert read_timetable(planted.problem, "a.sln") == planted


def test_a_result_outlives_its_folder(planted, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(saving, "CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(saving, "CHECKPOINT_SHARE", float("inf"))
    Path("out").mkdir()
    files = saving.Outputs([Path("out/a.sln")], {}, planted.problem)
    shutil.rmtree("out")
    files.checkpoint(lambda: planted)
    assert "no checkpoint" in capsys.readouterr().err
    with pytest.raises(InputError, match="the timetable is in") as error:
        files.save(planted)
    assert read_timetable(planted.problem, str(error.value).split(" is in ")[-1]) == planted


def test_a_full_disk_is_named_and_leaves_nothing_behind(planted, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    Path("old.csv").write_text("as it was")
    files, before = saving.Outputs([Path("old.csv")], {}, planted.problem), set(tmp_path.iterdir())
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(
        InputError, match=r"old.csv: cannot be written: no space.*\n.*was not saved"
    ):
        files.save(planted)
    assert (Path("old.csv").read_text(), set(tmp_path.iterdir())) == ("as it was", before)


def test_an_output_that_excel_has_open_is_refused_before_the_search(tmp_path, monkeypatch):
    def locked(path, mode="r", *others, **options):
        if path.name == "week.xlsx" and mode != "rb":
            raise PermissionError(errno.EACCES, "Permission denied")
        return open(path, mode, *others, **options)  # noqa: PTH123

    (path := tmp_path / "week.xlsx").touch()
    outputs.require_safe([path], [])
    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(InputError, match=r"week\.xlsx: .* open in another program"):
        outputs.require_safe([path], [])


def test_a_calendars_dates_may_be_given_as_a_flag(command, planted):
    planted.problem.write("given.json")
    solve = ["solve", "given.json", "--steps", 100, "--workers", 1, "-o", "a.ics"]
    command(*solve, "--term", "2031-03-03", "2031-03-28", "Asia/Tokyo")
    assert "DTSTART;TZID=Asia/Tokyo:203103" in Path("a.ics").read_text()
    assert "--term takes dates" in command(*solve, "--term", "March", "April", "UTC").err


def test_a_calendar_is_not_saved_while_sessions_are_missing(planted, monkeypatch):
    monkeypatch.setattr(saving, "CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(saving, "CHECKPOINT_SHARE", float("inf"))
    term = Term(date(2027, 1, 4), date(2027, 2, 5))
    files = saving.Outputs([Path("a.ics"), Path("a.csv")], {"term": term}, planted.problem)
    for timetable, saved in [(Timetable.empty(planted.problem), False), (planted, True)]:
        files.checkpoint(lambda timetable=timetable: timetable)
        assert (Path("a.ics").exists(), Path("a.csv").exists()) == (saved, True)
