"""`slotwise check`: score a timetable and list the rules that it breaks."""

import argparse
from pathlib import Path

from slotwise.checker import check
from slotwise.cli import console, inputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    parser.add_argument(
        "timetable", type=Path, metavar="TIMETABLE", help="a .sln, .json, .csv or workbook"
    )
    parser.add_argument("--json", action="store_true", help="print the report as one JSON object")


def run(args: argparse.Namespace) -> int:
    timetable = inputs.read_timetable(inputs.read_problem(args.input, args), args.timetable)
    report = check(timetable)
    places = zip(timetable.problem.events, timetable.slots.tolist(), strict=True)
    unplaced = [event.name for event, slot in places if slot < 0]
    if args.json:
        console.show_json(report.to_dict() | {"unplaced_events": unplaced})
    else:
        lines = [
            f"{violation.rule.replace('_', ' ')}: {violation}" for violation in report.violations
        ]
        lines += [f"unplaced: event {name!r}" for name in unplaced]
        console.show("\n".join([*lines, str(report)]))
    return int(not report.feasible)
