"""Reading problems and timetables, as every subcommand does it."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from slotwise import formats
from slotwise.cli import console
from slotwise.errors import InputError
from slotwise.model import Problem, Timetable

MENDING = (
    "mend those cells or, to leave the files as they are, use `replace`, `fill`, `unless` or "
    "`ignore` in settings.toml: see docs/reading.md"
)
SWITCHES = {
    "strict": "refuse the input if any column, sheet or file in it is not used",
    "allow_clashes": "let students clash, as few as can be; teachers and rooms never do",
    "skip_unsupported": "leave out the rules of a .fet file that slotwise lacks, and list them",
}


def add_problem_argument(parser: argparse.ArgumentParser) -> None:
    """Add the positional argument `input`, and the switches for how it is read."""
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="the problem: a workbook, a folder of CSV files, a .toml of settings, "
        "or a .json, .tim, .xml or .fet file",
    )
    add_reading_switches(parser)


def add_reading_switches(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the problem")
    for name, purpose in SWITCHES.items():
        group.add_argument(f"--{name.replace('_', '-')}", action="store_true", help=purpose)
    group.add_argument("--notes", action="store_true", help="show the routine notes too")


def reading_switches(args: argparse.Namespace | None) -> dict[str, bool]:
    """The switches that were given, as keywords for `formats.read`."""
    return {name: True for name in SWITCHES if getattr(args, name, False)}


def read_problem(path: Path, args: argparse.Namespace | None = None) -> Problem:
    """Read a problem as the switches in `args` ask, and say what was assumed about it."""
    try:
        problem = formats.read(path, **reading_switches(args))
    except InputError as error:
        cells = [line for line in str(error).splitlines() if ", row " in line]
        if all("settings" in line for line in cells):
            raise
        raise InputError(f"{error}\n{MENDING}") from None
    _tell(problem.notes, getattr(args, "notes", False))
    return problem


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """Read a timetable. Go on with its `problem`, since the file may have other groups."""
    timetable = formats.read_timetable(problem, path)
    _tell(timetable.problem.notes[len(problem.notes) :], routine=True)
    return timetable


def _tell(notes: Sequence[str], routine: bool) -> None:
    """Print notes. Routine ones are indented, under one that counts them."""
    for note, following in zip(notes, [*notes[1:], ""], strict=False):
        if not note.startswith(" "):
            folded = following.startswith(" ") and not routine
            console.remark(f"note: {note}" + "; --notes shows them" * folded)
        elif routine:
            console.remark(note)
