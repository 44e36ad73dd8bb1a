"""The flags that name a subcommand's outputs, which are vetted before the work."""

import argparse
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from slotwise import formats
from slotwise.cli.inputs import read_problem
from slotwise.cli.saving import FORMAT_OPTIONS, Outputs, same_file
from slotwise.errors import InputError
from slotwise.files import extension, require_writable
from slotwise.model import Problem, Term


def add_output_argument(parser: argparse.ArgumentParser, what: str) -> None:
    """Add the repeatable flag `-o`, for a timetable."""
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"where to write {what} ({' '.join(formats.TIMETABLE_WRITERS)}); repeatable",
    )


def add_format_options(parser: argparse.ArgumentParser) -> None:
    """Add the flags named in `FORMAT_OPTIONS`."""
    add = parser.add_argument
    add("--anonymous", action="store_true", help="name no students in a .html page and a .csv")
    add("--only", metavar="NAME", help="limit a .ics to a cohort, student, teacher, room or course")
    add(
        "--term",
        nargs=3,
        metavar=("START", "END", "ZONE"),
        help="the dates of a .ics, such as 2027-01-11 2027-03-19 Europe/London",
    )


def format_options(args: argparse.Namespace, paths: Sequence[Path]) -> dict[str, Any]:
    """The format flags that were given. One that no output would heed is refused."""
    options = {name: getattr(args, name) for name in FORMAT_OPTIONS}
    given = {name: value for name, value in options.items() if value not in (None, False)}
    for name in given:
        if (needed := FORMAT_OPTIONS[name][0]) not in map(extension, paths):
            raise InputError(f"--{name} needs an output that ends in {needed}")
    if "term" in given:
        given["term"] = _term(*given["term"])
    return given


def _term(start: str, end: str, zone: str) -> Term:
    try:
        dates = date.fromisoformat(start), date.fromisoformat(end)
    except ValueError:
        raise InputError(f"--term takes dates such as 2027-01-11, not {start} and {end}") from None
    return Term(*dates, zone)


def read_and_prepare(args: argparse.Namespace, *others: Path | None) -> tuple[Problem, Outputs]:
    """Read the problem and vet the outputs, which may replace neither its files nor `others`."""
    options = format_options(args, args.output)
    require_safe(args.output, [*formats.input_files(args.input), *filter(None, others)])
    problem = read_problem(args.input, args)
    return problem, Outputs(args.output, options, problem)


def require_safe(paths: Iterable[Path], inputs: Sequence[Path]) -> None:
    """Refuse an output that cannot be written, or that would replace an input."""
    for path in paths:
        require_writable(path)
        _require_closed(path)
        for source in inputs:
            if same_file(path, source):
                raise InputError(f"{path}: this would overwrite the input {source}")


def _require_closed(path: Path) -> None:
    """Windows lets nobody replace a file that Excel has open, or even open it for writing."""
    try:
        path.open("r+b").close()
    except PermissionError:
        raise InputError(
            f"{path}: cannot be written: it is open in another program, such as Excel; "
            "close it there, or give -o another name"
        ) from None
    except OSError:
        return  # There is no such file yet.
