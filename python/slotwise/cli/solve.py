"""`slotwise solve`: find a timetable and write it."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from slotwise.checker import check
from slotwise.cli import INTERRUPTED, console, inputs, outputs, progress
from slotwise.cli.saving import FORMATS_WITH_GROUPS, Outputs
from slotwise.cli.signals import uninterrupted
from slotwise.errors import InputError
from slotwise.files import extension
from slotwise.formats.earlier import read_earlier
from slotwise.model import Problem, Timetable
from slotwise.solver import METHODS, Config, Interrupted, Progress, Result, solve

SEARCH_FLAGS = ("method", "time_limit", "steps", "seed", "workers", "feasible_only", "stability")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_problem_argument(parser)
    outputs.add_output_argument(parser, "the timetable")
    add = parser.add_argument
    add("--method", choices=METHODS, metavar="NAME", help=f"one of {', '.join(METHODS)}")
    add("--time-limit", type=float, metavar="S", help="seconds (default: 10, or none with --steps)")
    add("--steps", type=int, metavar="N", help="a budget of steps, for a run that can be repeated")
    add("--seed", type=int, metavar="N", help="the random seed (default: 1)")
    add("--workers", type=int, metavar="N", help="parallel searches (default: one for each CPU)")
    add("--scheduler", metavar="ADDRESS", help="make independent starts on this Dask cluster")
    add("--starts", type=int, metavar="N", help="how many (default: enough to fill the cluster)")
    add("--feasible-only", action="store_true", default=None, help="stop once all is placed")
    add("--start", type=Path, metavar="TIMETABLE", help="carry on from this timetable")
    add("--keep", type=Path, metavar="TIMETABLE", help="re-plan, changing this as little as can be")
    add(
        "--stability", type=int, metavar="W", help="let --keep move events to save W soft cost each"
    )
    add("--config", type=Path, metavar="FILE.toml", help="solver settings, which flags override")
    outputs.add_format_options(parser)
    add("--json", action="store_true", help="print the result as one JSON object")
    add("-q", "--quiet", action="store_true", help="show no progress")


def run(args: argparse.Namespace) -> int:
    config = _config(args)
    problem, files = outputs.read_and_prepare(args, args.config, args.keep)
    solver = _solver(args, problem)
    start = _read_start(problem, args.start, files) if args.start else None

    interrupted = False
    with progress.display(config.seconds, args.quiet) as show:

        def on_progress(state: Progress) -> None:
            show(state)
            files.checkpoint(state.timetable)

        try:
            result = solver(
                start.problem if start else problem, config, start=start, progress=on_progress
            )
        except Interrupted as interruption:
            if (interruption.result.timetable.slots < 0).all():
                raise  # An empty timetable should not replace what an earlier run wrote.
            result, interrupted = interruption.result, True
        with uninterrupted():
            written = files.save(result.timetable, result.findings())

    console.show_answer(result, written, args.json)
    if not (args.output or args.json or args.quiet):
        console.remark("note: the timetable was not saved; give -o FILE to keep it")
    return INTERRUPTED if interrupted else int(not result.feasible)


def _solver(args: argparse.Namespace, problem: Problem) -> Callable[..., Result]:
    if args.scheduler is None and args.starts is None:
        return _keeping(args, problem) if args.keep else solve
    if args.keep:
        raise InputError("--keep runs on this machine alone; leave out --scheduler and --starts")
    from slotwise.experiments import multi_start

    return partial(multi_start, executor=args.scheduler, starts=args.starts)


def _keeping(args: argparse.Namespace, problem: Problem) -> Callable[..., Result]:
    earlier = read_earlier(problem, args.keep)
    # A JSON problem states its groups, unless it leaves them to the search as spreadsheets do.
    groups = [event for event in problem.events if event.group and event.students]
    keep_groups = extension(args.input) != ".json" or any(event.group_limit for event in groups)
    has_choices = (keep_groups and groups) or any(map(problem.takers, problem.courses))
    recorded = earlier.groups or earlier.sections or extension(args.keep) in FORMATS_WITH_GROUPS
    if has_choices and not recorded:
        console.remark(
            f"note: {args.keep} does not say who is in which group or section, so these may "
            "change; a .xlsx or .json timetable keeps them"
        )
    return partial(solve, keep=earlier, keep_groups=keep_groups)


def _config(args: argparse.Namespace) -> Config:
    config = Config.from_toml(args.config) if args.config else Config()
    flags = {name: getattr(args, name) for name in SEARCH_FLAGS}
    return replace(config, **{name: value for name, value in flags.items() if value is not None})


def _read_start(problem: Problem, path: Path, files: Outputs) -> Timetable:
    start = inputs.read_timetable(problem, path)
    files.protect(path, start)
    if violations := check(start).violations:
        console.remark(f"note: {path} breaks rules, so some events will move: {violations[0]}")
    return start
