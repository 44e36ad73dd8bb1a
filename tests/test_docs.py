import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from slotwise import Config, check, read, read_timetable

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for code in blocks(page, "python"):
        exec(code, {})
    assert "Feasible" in capsys.readouterr().out


def test_the_documented_settings_are_the_defaults():
    (text,) = blocks("docs/solver.md", "toml")
    assert Config.from_dict(tomllib.loads(text)) == replace(Config(), time_limit=Config().seconds)


def test_the_slot_engines_documented_settings_are_the_defaults():
    (text,) = blocks("docs/slot-engine.md", "toml")
    assert Config.from_dict(tomllib.loads(text)) == Config()


def test_links_within_the_project_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_kept_timetables_have_the_stated_costs(shared):
    page = (ROOT / "docs/results.md").read_text()
    rows = re.findall(r"^\| \[`([\w-]+)`\]\(\.\./(\S+)\) \| ([\d,]+) \|", page, re.M)
    assert {ROOT / path for _, path, _ in rows} == set(ROOT.glob("benches/records/*"))
    for name, path, cost in rows:
        problem = read(next(shared.glob(f"instances/*/{name}.*.gz")))
        report = check(read_timetable(problem, ROOT / path))
        assert (report.feasible, f"{report.soft:,}") == (True, cost)
