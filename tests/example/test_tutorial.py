"""The pages about spreadsheets do what they say."""

import re
import shlex
import tomllib
from pathlib import Path

from slotwise.formats.tables.settings.document import parse_settings
from slotwise.formats.tables.text.log import Log

DOCS = Path(__file__).resolve().parents[2] / "docs"
BLOCK = re.compile(r"(?:^`(\S+)`\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall((DOCS / page).read_text(encoding="utf-8"))


def test_the_tutorial(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spring").mkdir()
    for file, _, text in blocks("tutorial.md"):
        if file:
            Path(file).write_text(text)
            continue
        for step in text.split("$ slotwise ")[1:]:
            line, *shown = step.splitlines()
            budget = ["--steps", 100_000, "--workers", 1] if line.startswith("solve") else []
            status, out, err = command(*shlex.split(line), *budget)
            assert status == (2 if "\nslotwise: " in step else 0), err
            assert set(shown) - {"..."} <= set((out + err).splitlines())
    assert Path("novak.ics").read_text().count("BEGIN:VEVENT") == 3
    assert "00417" in Path("timetable.html").read_text(encoding="utf-8")
    assert "00417" not in Path("public.html").read_text(encoding="utf-8")


def test_the_reference(capsys):
    code = {language: text for _, language, text in blocks("spreadsheets.md")}
    log = Log()
    settings = parse_settings(tomllib.loads(code["toml"]), "settings", log)
    log.raise_errors()
    assert len(settings.term.holidays) == 6
    exec(code["python"], {})
    assert "Sets Tue 14:00 Hall" in capsys.readouterr().out
