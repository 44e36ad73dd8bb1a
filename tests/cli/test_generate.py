import json

import pytest

from slotwise.formats import read
from slotwise.generator import generate


@pytest.mark.parametrize(("name", "rules"), [("a.tim", "itc2007"), ("a.json", "all")])
def test_the_planted_timetable_passes_check(command, tmp_path, name, rules):
    problem, planted = tmp_path / name, tmp_path / "a.sln"
    flags = ["--events", 30, "--rooms", 3, "--rules", rules, "--json"]
    status, out, _ = command("generate", "-o", problem, "--planted", planted, *flags)
    sizes = {"events": 30, "rooms": 3, "students": 90}
    assert (status, json.loads(out)) == (0, sizes | {"outputs": [str(problem), str(planted)]})
    assert command("check", problem, planted).status == 0


def test_flags_reach_the_generator(command, tmp_path):
    settings = {"events": 9, "students": 0, "days": 2, "periods": 3, "tightness": 0, "seed": 0}
    command("generate", "-o", tmp_path / "a.json", *(f"--{k}={v}" for k, v in settings.items()))
    assert read(tmp_path / "a.json") == generate(**settings)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "a.tim", "--rules", "all"], "a .tim file cannot hold"),
        (["-o", "a.tim", "--planted", "a.ics"], "term"),
        (["-o", "a.json", "--planted", "./a.json"], "need a file each"),
        (["-o", "a.sln"], "cannot write a problem to a .sln file"),
    ],
)
def test_a_refusal_writes_nothing(command, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    status, _, err = command("generate", "--events", 20, *flags)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert message in err
