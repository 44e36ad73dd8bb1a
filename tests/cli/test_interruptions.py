"""Real processes, signals and terminals."""

import json
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from slotwise.checker import check
from slotwise.formats import read, read_timetable
from slotwise.generator import generate


@pytest.fixture(autouse=True)
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # With one period a day every class has a cost, so the search never stops at 0.
    generate(60, days=20, periods=1).write("a.json")
    return read("a.json")


@contextmanager
def solving(*flags, **streams):
    arguments = ["solve", "a.json", "-o", "a.sln", "--time-limit=60", "--workers=1", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | streams
    # A background job inherits an ignored SIGINT.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([sys.executable, "-m", "slotwise", *arguments], **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_best_so_far(problem, stop):
    with solving("--json") as process:
        next(line for line in process.stderr if "all placed" in line)
        process.send_signal(stop)
        out, err = process.communicate(timeout=30)
    result, saved = json.loads(out), check(read_timetable(problem, "a.sln"))
    assert (process.returncode, result["stopped"]) == (130, "interrupt")
    assert (saved.feasible, saved.soft) == (True, result["soft"])
    assert "Traceback" not in err


def test_a_killed_run_carries_on_from_its_checkpoint(problem, command, tmp_path):
    with solving() as process:
        while not (tmp_path / "a.sln").exists() and process.poll() is None:
            time.sleep(0.05)
    assert process.returncode == -signal.SIGKILL
    checkpoint = check(read_timetable(problem, "a.sln"))
    status, out, _ = command("solve", "a.json", "--start=a.sln", "--steps=1", "--json")
    assert (checkpoint.feasible, status) == (True, 0)
    assert json.loads(out)["soft"] <= checkpoint.soft


def test_a_terminal_gets_one_live_line_and_its_cursor_back():
    screen, terminal = pty.openpty()
    with solving(stderr=terminal, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while shown.count(b"all placed") < 2:
            shown += os.read(screen, 4096)
        assert b"\n" not in shown
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # How Linux reports the end of a terminal.
            while more := os.read(screen, 4096):
                shown += more
        assert process.wait(timeout=30) == 130
    os.close(screen)
    assert shown.rindex(b"\x1b[?25h") > shown.rindex(b"\x1b[?25l")
