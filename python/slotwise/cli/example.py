"""`slotwise example`: an invented department to start from."""

import argparse
import shlex
from pathlib import Path

from slotwise.cli import console
from slotwise.example import write_example


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="where to write it")
    parser.add_argument("--csv", action="store_true", help="write CSV files, not a workbook")


def run(args: argparse.Namespace) -> int:
    for path in write_example(args.folder, as_csv=args.csv):
        console.show(path)
    console.remark(f"Next: slotwise solve {shlex.quote(str(args.folder))} -o timetable.html")
    return 0
