"""`slotwise example`: an invented department to start from."""

import argparse
import shlex
from pathlib import Path

from slotwise.cli import console
from slotwise.example import KINDS, write_example


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="where to write it")
    kinds = "; ".join(f"{kind}: {what}" for kind, what in KINDS.items())
    parser.add_argument("--kind", choices=KINDS, default="enrolments", help=kinds)
    parser.add_argument("--csv", action="store_true", help="write CSV files, not a workbook")


def run(args: argparse.Namespace) -> int:
    for path in write_example(args.folder, as_csv=args.csv, kind=args.kind):
        console.show(path)
    console.remark(f"Next: slotwise solve {shlex.quote(str(args.folder))} -o timetable.html")
    return 0
