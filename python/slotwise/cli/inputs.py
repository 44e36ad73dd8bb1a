"""Reading problems and timetables, as every subcommand does it."""

import argparse
from pathlib import Path

from slotwise import formats
from slotwise.cli import console
from slotwise.model import Problem, Timetable


def add_problem_argument(parser: argparse.ArgumentParser) -> None:
    """Add the positional argument `input`."""
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="the problem: a workbook, a folder of CSV files, a .toml of settings, .json or .tim",
    )


def read_problem(path: Path) -> Problem:
    """Read a problem, and say what was assumed about it."""
    problem = formats.read(path)
    for note in problem.notes:
        console.remark(f"note: {note}")
    return problem


def read_timetable(problem: Problem, path: Path) -> Timetable:
    """Read a timetable. Go on with its `problem`, since the file may have other groups."""
    timetable = formats.read_timetable(problem, path)
    for note in timetable.problem.notes[len(problem.notes) :]:
        console.remark(f"note: {note}")
    return timetable
