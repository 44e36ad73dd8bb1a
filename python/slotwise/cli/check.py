"""`slotwise check`: score a timetable and list the rules that it breaks."""

import argparse
from dataclasses import asdict
from pathlib import Path

from slotwise.checker import Violation, check, penalties, unenrolled
from slotwise.cli import console, inputs
from slotwise.solver.phrases import not_used


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    add = parser.add_argument
    add(
        "timetable",
        type=Path,
        metavar="TIMETABLE",
        help="a workbook, .csv, .json, .sln, .xml or .fet",
    )
    add("--costs", action="store_true", help="list each clash, link and limit that has a cost")
    add("--json", action="store_true", help="print the report as one JSON object")


def run(args: argparse.Namespace) -> int:
    timetable = inputs.read_timetable(inputs.read_problem(args.input, args), args.timetable)
    report, problem = check(timetable), timetable.problem
    places = zip(problem.events, timetable.slots.tolist(), strict=True)
    unplaced = [event.name for event, slot in places if slot < 0]
    waiting = unenrolled(timetable) if report.unenrolled else []
    paid = list(penalties(timetable)) if args.costs else []
    if args.json:
        lists = {
            "unplaced_events": unplaced,
            "without_section": [{"who": who, "course": course} for who, course in waiting],
            "omissions": list(problem.omissions),
        }
        costs = {"penalties": list(map(asdict, paid))} if args.costs else {}
        console.show_json(report.to_dict() | lists | costs)
    else:
        lines = [f"cost {penalty.cost:,}, {_line(penalty)}" for penalty in paid]
        lines += map(_line, report.violations)
        lines += [f"unplaced: event {name!r}" for name in unplaced]
        lines += [f"unenrolled: {who!r} has no section of {course!r}" for who, course in waiting]
        console.show("\n".join([*lines, str(report), *not_used(problem.omissions)]))
    return int(not report.feasible)


def _line(violation: Violation) -> str:
    return f"{violation.rule.replace('_', ' ')}: {violation}"
