"""What `bench` and `race` share: where runs are made, where they are kept, and how they show."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slotwise.cli import console, inputs
from slotwise.experiments.instances import Instance, load
from slotwise.experiments.layout import Table

FORMATS = {"table": Table.__str__, "markdown": Table.markdown, "csv": Table.csv}
INSTANCE_HELP = "a problem in any format, or a folder of .tim, .xml or .fet problems"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that both commands take."""
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=int, metavar="N", help="runs at once (default: enough to fill the CPUs)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument("--format", choices=FORMATS, default="table", help="how tables are printed")
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")
    inputs.add_reading_switches(parser)


def read_instances(args: argparse.Namespace) -> list[Instance]:
    """Read the instances as the switches ask, and say what each leaves out."""
    instances = load(args.instances, **inputs.reading_switches(args))
    for instance in instances:
        for omission in instance.problem.omissions:
            console.remark(f"warning: {instance.name}: not used: {omission}")
    return instances


@contextmanager
def resumable(results: Path) -> Iterator[None]:
    """Say how to carry on, if the block is interrupted."""
    try:
        yield
    except KeyboardInterrupt:
        console.remark(f"Every finished run is in {results}; the same command carries on.")
        raise
