"""Benchmarks, races and multi-start solves, on this machine's cores or on a Dask cluster."""

from slotwise.experiments.benchmark import bench
from slotwise.experiments.candidates import grid
from slotwise.experiments.racing import Rules
from slotwise.experiments.runs import Run
from slotwise.experiments.starts import multi_start
from slotwise.experiments.store import read_runs
from slotwise.experiments.tables import instance_table, summary_table
from slotwise.experiments.tuning import Race

__all__ = [
    "Race",
    "Rules",
    "Run",
    "bench",
    "grid",
    "instance_table",
    "multi_start",
    "read_runs",
    "summary_table",
]
