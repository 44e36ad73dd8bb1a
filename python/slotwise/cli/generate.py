"""`slotwise generate`: make a random problem that is known to have a timetable."""

import argparse
from pathlib import Path

from slotwise import formats
from slotwise.cli import console, outputs
from slotwise.cli.saving import Outputs, same_file
from slotwise.errors import InputError
from slotwise.generator import RULES, generate_planted

COUNTS = {
    "events": "default: 200",
    "rooms": "default: enough for the tightness",
    "students": "default: three for each event",
    "days": "default: 5",
    "periods": "in a day (default: 9)",
    "features": "that rooms may offer (default: 5)",
    "seed": "default: 1",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="a .tim or .json file")
    add("--planted", type=Path, metavar="FILE", help="also write the planted timetable")
    for name, summary in COUNTS.items():
        add(f"--{name}", type=int, metavar="N", help=summary)
    add("--tightness", type=float, metavar="T", help="from 0 to 1 (default: 0.5)")
    add("--rules", choices=RULES, help="which rules to use (default: itc2002; all needs .json)")
    add("--json", action="store_true", help="print the problem's size as one JSON object")


def run(args: argparse.Namespace) -> int:
    paths = [args.output, args.planted] if args.planted else [args.output]
    outputs.require_safe(paths, inputs=[])
    if args.planted and same_file(args.planted, args.output):
        raise InputError(f"{args.planted}: the problem and its timetable need a file each")
    flags = {name: getattr(args, name) for name in (*COUNTS, "tightness", "rules")}
    planted = generate_planted(**{name: flags[name] for name in flags if flags[name] is not None})
    problem = planted.problem
    timetable_file = Outputs(paths[1:], {}, problem)
    formats.write_problem(problem, args.output)
    timetable_file.save(planted)

    sizes = {part: len(getattr(problem, part)) for part in ("events", "rooms", "students")}
    if args.json:
        console.show_json(sizes | {"outputs": [str(path) for path in paths]})
    else:
        counts = ", ".join(f"{part} {count:,}" for part, count in sizes.items())
        console.show(f"Wrote {' and '.join(map(str, paths))}: {counts}")
    return 0
