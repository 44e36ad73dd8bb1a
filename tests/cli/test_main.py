import os
import signal
import subprocess
import sys

import pytest

import slotwise
from slotwise import Event, Problem, Room, Timetable
from slotwise.cli import COMMANDS
from slotwise.cli.signals import interrupting_once, uninterrupted

SLOTWISE = [sys.executable, "-m", "slotwise"]


@pytest.fixture
def unplaced(tmp_path):
    """The arguments of a check that prints a name outside ASCII."""
    problem = Problem([Event("Ökonomie")], [Room("R", 1)])
    problem.write(tmp_path / "a.json")
    Timetable.empty(problem).write(tmp_path / "a.sln")
    return ["check", tmp_path / "a.json", tmp_path / "a.sln"]


def test_the_version(command):
    assert command("--version") == (0, f"slotwise {slotwise.__version__}\n", "")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(command, name):
    assert name in command("--help").out
    status, out, _ = command(name, "--help")
    assert (status, out.split()[:3]) == (0, ["usage:", "slotwise", name])


@pytest.mark.parametrize("arguments", [[], ["fly"], ["solve"], ["solve", "a.tim", "--seed", "x"]])
def test_bad_usage_exits_2(command, arguments):
    status, out, err = command(*arguments)
    assert (status, out, err[:6]) == (2, "", "usage:")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing.tim", "no such file or directory"),
        ("a.doc", "cannot read a problem from a .doc file; use one of .tim"),
        ("a", "cannot read a problem from a file with no extension"),
    ],
)
def test_bad_input_gets_one_line(command, tmp_path, name, message):
    (tmp_path / "a.doc").touch()
    (tmp_path / "a").touch()
    status, out, err = command("solve", tmp_path / name)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"slotwise: {tmp_path / name}: {message}")


def test_a_closed_pipe_changes_nothing(unplaced):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*SLOTWISE, *unplaced], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_an_ascii_terminal_gets_escapes(unplaced):
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*SLOTWISE, *unplaced], capture_output=True, env=ascii_only)
    assert (done.stdout.splitlines()[0], done.stderr) == (rb"unplaced: event '\xd6konomie'", b"")


def test_only_the_first_signal_interrupts_and_never_during_a_save():
    steps, before = [], signal.getsignal(signal.SIGTERM)
    with interrupting_once():
        try:
            with uninterrupted():
                signal.raise_signal(signal.SIGTERM)
                steps.append("saved")
        except KeyboardInterrupt:
            signal.raise_signal(signal.SIGINT)
            steps.append("tidied")
    assert steps == ["saved", "tidied"]
    assert signal.getsignal(signal.SIGTERM) == before


def test_closed_streams_do_not_stop_a_solve(command, unplaced, monkeypatch):
    with monkeypatch.context() as closing:
        closing.setattr(sys, "stderr", None)
        status, out, _ = command("solve", unplaced[1], "--steps=100", "--workers=1", "--json")
    assert (status, out[0], out.count("\n")) == (0, "{", 1)
