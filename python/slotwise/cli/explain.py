"""`slotwise explain`: say why there is no timetable, or what is tightest."""

import argparse

from slotwise.analysis import explain
from slotwise.analysis.explanation import SEARCH_SECONDS
from slotwise.cli import console, inputs, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    outputs.add_output_argument(parser, "a rough timetable, which as .html shows the explanation")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        default=SEARCH_SECONDS,
        help="the most seconds to look for a timetable (default: %(default)g)",
    )
    outputs.add_format_options(parser)
    parser.add_argument("--json", action="store_true", help="print the answer as one JSON object")


def run(args: argparse.Namespace) -> int:
    problem, files = outputs.read_and_prepare(args)
    explanation = explain(problem, time_limit=args.time_limit)
    written = files.save(explanation.timetable, explanation.findings())
    console.show_answer(explanation, written, args.json)
    return int(explanation.impossible)
