"""`slotwise bench`: run methods on instances with seeds, and tabulate the results."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from slotwise.cli import console
from slotwise.cli import runs as shared
from slotwise.errors import InputError
from slotwise.experiments import Run, bench, figures, plots, published, read_runs, tables
from slotwise.experiments.benchmark import MAX_RUNS, made
from slotwise.experiments.grouping import grouped
from slotwise.experiments.instances import set_of
from slotwise.experiments.layout import Table
from slotwise.model.fields import whole
from slotwise.solver import METHODS, Config

VARIED = ("time_limit", "steps", "workers")
TITLES = {
    "soft": "Soft cost. Best, mean and median are over the feasible runs.",
    "unplaced": "Unplaced events. An incomplete run counts with all the time that it used.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("instances", type=Path, nargs="*", metavar="INSTANCE", help=shared.INSTANCE_HELP)
    listed = partial(add, action="extend", default=[])
    listed("--method", type=_list_of(str), metavar="NAME,...", help=", ".join(METHODS))
    add("--config", type=Path, action="append", default=[], metavar="FILE.toml", help="repeatable")
    listed("--time-limit", type=_list_of(float), metavar="S,...", help="seconds (default: 10)")
    listed("--steps", type=_list_of(int), metavar="N,...", help="a repeatable budget")
    listed("--workers", type=_list_of(int), metavar="N,...", help="for each run (default: 1)")
    add("--feasible-only", action="store_true", help="stop each run once all is placed")
    add("--seeds", type=int, default=3, metavar="N", help="how many (default: 3)")
    add("--first-seed", type=int, default=1, metavar="N", help="(default: 1)")
    add(
        "--results",
        type=Path,
        default=Path("bench.jsonl"),
        metavar="FILE",
        help="where runs are recorded and resumed from (default: bench.jsonl)",
    )
    add("--solutions", type=Path, metavar="FOLDER", help="keep each new run's timetable here")
    shared.add_arguments(parser)
    add("--report", type=Path, nargs="+", metavar="FILE", help="run nothing; show these results")
    add("--summary", action="store_true", help="print only the table of sets")
    add("--against", choices=published.sources(), metavar="SOURCE", help="such as 'Goh 2020'")
    add("--plots", type=Path, metavar="FOLDER", help="draw every plot that the runs allow")
    add("--plot-format", choices=figures.FORMATS, default="png")
    add("--target", type=int, metavar="COST", help="for the run-time distributions")


def run(args: argparse.Namespace) -> int:
    if bool(args.report) == bool(args.instances):
        raise InputError("give either instances to run, or --report with results to show")
    if args.plots:
        figures.require_matplotlib()
        made(args.plots)
    runs = _recorded(args) if args.report else _performed(args)
    _show(runs, args)
    if args.plots:
        _draw(runs, args)
    failed = [run for run in runs if run.error]
    if failed:
        console.remark(f"warning: {len(failed)} of {len(runs)} runs failed, such as {failed[0]}")
    return int(bool(failed))


def _recorded(args: argparse.Namespace) -> list[Run]:
    for name in ("method", "config", *VARIED, "feasible_only", "solutions"):
        if getattr(args, name):
            raise InputError(f"--report runs nothing, so it takes no --{name.replace('_', '-')}")
    if not (runs := read_runs(*args.report)):
        raise InputError(f"{args.report[0]}: there are no runs in it")
    return runs


def _performed(args: argparse.Namespace) -> list[Run]:
    def show(run: Run, recorded: int, total: int) -> None:
        console.remark(f"[{recorded}/{total}] {run}")

    count = whole(args.seeds, "--seeds", 1, MAX_RUNS)
    configs = _configs(args)
    with shared.resumable(args.results):
        return bench(
            shared.read_instances(args),
            configs,
            range(args.first_seed, args.first_seed + count),
            results=args.results,
            solutions=args.solutions,
            executor=args.scheduler,
            jobs=args.jobs,
            on_run=None if args.quiet else show,
        )


def _configs(args: argparse.Namespace) -> list[tuple[str, Config]]:
    """Each method and each file, with every combination of the budgets and workers given."""
    named = [(method, Config(method=method)) for method in args.method]
    named += [(path.stem, Config.from_toml(path)) for path in args.config]
    axes = {name: getattr(args, name) for name in VARIED if getattr(args, name)}
    if args.feasible_only:
        axes["feasible_only"] = [True]
    return [
        (name, replace(config, **dict(zip(axes, values, strict=True))))
        for name, config in named or [("default", Config())]
        for values in product(*axes.values())
    ]


def _show(runs: list[Run], args: argparse.Namespace) -> None:
    chosen = [tables.summary_table(runs)]
    if not args.summary:
        chosen.insert(0, tables.instance_table(runs, args.against))
    render = shared.FORMATS[args.format]
    if args.format == "csv":
        console.show(render(chosen[0]))
        return
    for measure in dict.fromkeys(run.setup.measure for run in runs):
        console.show(f"{TITLES[measure]}\n")
        for table in chosen:
            rows = (row | {"measure": None} for row in table.rows if row["measure"] == measure)
            console.show(f"{render(Table(rows))}\n")
    console.show("\n".join(f"- {line}" for line in tables.protocol(runs)))


def _draw(runs: list[Run], args: argparse.Namespace) -> None:
    drawings: dict[str, Callable[[], Any]] = {
        "neighbourhoods": partial(plots.neighbourhood_frequencies, runs),
        "time-limits": partial(plots.quality_by_time_limit, runs),
    }
    for name, these in grouped(runs, lambda run: set_of(run.instance)).items():
        drawings |= {
            f"{name}-cost": partial(plots.cost_over_time, these),
            f"{name}-boxes": partial(plots.box_plots, these),
            f"{name}-run-times": partial(plots.run_time_distributions, these, args.target),
        }
    for name, draw in drawings.items():
        path = args.plots / Path(f"{name}.{args.plot_format}").name
        try:
            figures.save(draw(), path)
            remark = f"Wrote {path}"
        except figures.NothingToPlot as reason:
            remark = f"note: no {path.name}: {reason}"
        if not args.quiet:
            console.remark(remark)


def _list_of(kind: type) -> Callable[[str], list[Any]]:
    def parse(text: str) -> list[Any]:
        return [kind(part.strip()) for part in text.split(",")]

    parse.__name__ = f"{kind.__name__} list"  # argparse names it in its complaint
    return parse
