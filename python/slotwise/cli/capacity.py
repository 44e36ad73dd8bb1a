"""`slotwise capacity`: find the rooms or periods that are needed, or can be spared."""

import argparse

from slotwise.analysis.needs import RESOURCES, Capacity, capacity
from slotwise.cli import INTERRUPTED, console, inputs, outputs
from slotwise.cli.signals import uninterrupted

SEARCH_FLAGS = ("vary", "time_limit", "steps", "seed", "workers")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    outputs.add_output_argument(parser, "the timetable that shows the first answer")
    add = parser.add_argument
    add("--vary", choices=list(RESOURCES), help="answer for one of these alone")
    add("--time-limit", type=float, metavar="S", help="seconds (default: 10, or none with --steps)")
    add("--steps", type=int, metavar="N", help="a budget for each search, for repeatable answers")
    add("--seed", type=int, metavar="N", default=1, help="the random seed (default: 1)")
    add("--workers", type=int, metavar="N", help="parallel searches (default: one for each CPU)")
    outputs.add_format_options(parser)
    add("--json", action="store_true", help="print the answers as one JSON object")


def run(args: argparse.Namespace) -> int:
    problem, files = outputs.read_and_prepare(args)
    so_far: list[Capacity] = []
    try:
        flags = {name: getattr(args, name) for name in SEARCH_FLAGS}
        found = capacity(problem, progress=so_far.append, **flags)
        status = int(not found.feasible)
    except KeyboardInterrupt:
        if not so_far:
            raise
        found, status = so_far[-1], INTERRUPTED
    shown = [each.timetable for each in (found.rooms, found.periods) if each and each.timetable]
    with uninterrupted():
        written = files.save(shown[0], found.findings()) if shown else []
    if args.output and not shown:
        console.remark("note: no timetable was found, so nothing was written")
    console.show_answer(found, written, args.json)
    return status
