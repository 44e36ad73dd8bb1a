"""What `bench` and `race` share: where runs are made, where they are kept, and how they show."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slotwise.cli import console
from slotwise.experiments.layout import Table

FORMATS = {"table": Table.__str__, "markdown": Table.markdown, "csv": Table.csv}
INSTANCE_HELP = "a problem in any format, or a folder of .tim files"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that both commands take."""
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=int, metavar="N", help="runs at once (default: enough to fill the CPUs)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument("--format", choices=FORMATS, default="table", help="how tables are printed")
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")


@contextmanager
def resumable(results: Path) -> Iterator[None]:
    """Say how to carry on, if the block is interrupted."""
    try:
        yield
    except KeyboardInterrupt:
        console.remark(f"Every finished run is in {results}; the same command carries on.")
        raise
