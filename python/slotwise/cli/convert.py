"""`slotwise convert`: write a problem, or a timetable for it, in another format."""

import argparse
from pathlib import Path

from slotwise import formats
from slotwise.checker import check
from slotwise.cli import console, inputs, outputs
from slotwise.cli.saving import Outputs
from slotwise.errors import InputError
from slotwise.files import extension

NUMBERED = {".tim": "names and clock times", ".xml": "names"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    add = parser.add_argument
    add("target", type=Path, nargs="?", metavar="FILE", help="the same as -o FILE")
    problem_formats = " ".join(formats.PROBLEM_WRITERS)
    outputs.add_output_argument(parser, f"the problem ({problem_formats}) or the timetable")
    add("--timetable", type=Path, metavar="FILE", help="convert this timetable, not the problem")
    outputs.add_format_options(parser)
    add("--json", action="store_true", help="print the files written as one JSON object")


def run(args: argparse.Namespace) -> int:
    paths = ([args.target] if args.target else []) + args.output
    if not paths:
        raise InputError("say where to write it, with -o FILE")
    options = outputs.format_options(args, paths)
    sources = formats.input_files(args.input) + ([args.timetable] if args.timetable else [])
    outputs.require_safe(paths, sources)
    if args.timetable:
        timetable = inputs.read_timetable(inputs.read_problem(args.input, args), args.timetable)
        if not (report := check(timetable)).feasible:
            console.remark(f"note: {args.timetable}: {report}")
        Outputs(paths, options, timetable.problem).save(timetable)
    else:
        _convert_problem(args, paths)
    if args.json:
        console.show_json({"outputs": [str(path) for path in paths]})
    else:
        console.show("\n".join(f"Wrote {path}" for path in paths))
    return 0


def _convert_problem(args: argparse.Namespace, paths: list[Path]) -> None:
    for path in paths:
        if extension(path) in formats.TIMETABLE_WRITERS.keys() - formats.PROBLEM_WRITERS.keys():
            raise InputError(f"{path}: this format holds a timetable; give --timetable FILE")
    problem = inputs.read_problem(args.input, args)
    for path in paths:
        formats.write_problem(problem, path)
        if extension(path) in NUMBERED and extension(path) != extension(args.input):
            console.remark(f"note: {path} has numbers in place of {NUMBERED[extension(path)]}")
