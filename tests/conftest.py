from pathlib import Path
from typing import NamedTuple

import pytest

from slotwise.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmarks and their referee. Skips the test if it is absent."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "instances").is_dir():
        pytest.skip("the public benchmarks are not here")
    return folder


@pytest.fixture
def command(capsys):
    """Run `slotwise` in this process: `status, out, err = command("check", a, b)`."""

    def run(*arguments):
        capsys.readouterr()
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
