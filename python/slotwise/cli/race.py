"""`slotwise race`: find the best of several configurations, dropping poor ones early."""

import argparse
from pathlib import Path

from slotwise.cli import console, outputs
from slotwise.cli import runs as shared
from slotwise.errors import InputError
from slotwise.experiments import Race, Run, figures, plots
from slotwise.experiments.candidates import read_plan
from slotwise.files import extension, write_atomically
from slotwise.solver import Config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", type=Path, metavar="PLAN.toml", help="the candidates and the rules")
    add("instances", type=Path, nargs="+", metavar="INSTANCE", help=shared.INSTANCE_HELP)
    add(
        "-o",
        "--output",
        type=Path,
        metavar="FILE.toml",
        help="where to write the winner, for solve --config (default: PLAN.winner.toml)",
    )
    add(
        "--results",
        type=Path,
        metavar="FILE",
        help="where runs are recorded and resumed from (default: PLAN.jsonl)",
    )
    add("--plot", type=Path, metavar="FILE", help="draw the race (.png .svg .pdf)")
    add("--dry-run", action="store_true", help="list the candidates and the cost; run nothing")
    shared.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    plan = read_plan(args.plan)
    results = args.results or args.plan.with_suffix(".jsonl")
    winner = args.output or args.plan.with_suffix(".winner.toml")
    _require_safe(winner, args.plot, [args.plan, results, *args.instances])
    race = Race(
        shared.read_instances(args),
        rules=plan.rules,
        results=results,
        executor=args.scheduler,
        jobs=args.jobs,
        on_run=_warn_of_failure,
    )
    for name, config in plan.candidates.items():
        race.add(name, config, plan.joins.get(name, 1))
    for name, twin in race.twins.items():
        console.remark(f"note: {name!r} is the same as {twin!r}, and runs as that")
    if len(race.configs) < 2 or 1 not in race.joins.values():
        raise InputError(f"{args.plan}: a race needs two different candidates, one from stage 1")
    if args.dry_run:
        console.show(_forecast(race))
        return 0

    with shared.resumable(results):
        race.run(None if args.quiet else console.remark)
    write_atomically(winner, race.winner.to_toml())
    console.show(shared.FORMATS[args.format](race.table()))
    if args.plot:
        figures.save(plots.race_progress(race), args.plot)
    say = console.remark if args.format == "csv" else console.show
    say(f"\n{race.conclusion()}")
    say("\n".join(f"Wrote {path}" for path in (winner, args.plot) if path))
    return int(not race.standings()[0].feasible)


def _require_safe(winner: Path, plot: Path | None, inputs: list[Path]) -> None:
    if extension(winner) != ".toml":
        raise InputError(f"{winner}: the winner's file must end in .toml")
    if plot:
        figures.require_matplotlib()
        figures.format_of(plot)
    outputs.require_safe([path for path in (winner, plot) if path], inputs)


def _warn_of_failure(run: Run, *_: int) -> None:
    if run.error:
        console.remark(f"warning: {run}")


def _forecast(race: Race) -> str:
    lines = [
        name + (f" (joins at stage {stage})" if stage > 1 else "")
        for name, stage in race.joins.items()
    ]
    stages, blocks = race.rules.stages, race.blocks_per_stage
    starters = [name for name, stage in race.joins.items() if stage == 1]
    lines += [
        "",
        f"{len(race.configs):,} candidates on {len(race.instances):,} instances, ranked by "
        f"{race.measure}; up to {stages} stages of {blocks} blocks",
        f"The first stage: {_cost([race.configs[name] for name in starters], blocks)}",
        f"If nobody falls: {_cost(list(race.configs.values()), stages * blocks)}",
    ]
    return "\n".join(lines)


def _cost(configs: list[Config], blocks: int) -> str:
    runs = f"{len(configs) * blocks:,} runs"
    if not all(config.seconds for config in configs):
        return runs
    seconds = blocks * sum((config.seconds or 0) * (config.workers or 1) for config in configs)
    return f"{runs}, at most {seconds / 60:,.1f} minutes of one core"
