"""Run configurations on instances with seeds, recording each run as it finishes."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from slotwise.errors import InputError
from slotwise.experiments.candidates import flatten
from slotwise.experiments.instances import Instance, Sources, load
from slotwise.experiments.pool import Pool, Stop, Where, open_pool
from slotwise.experiments.runs import Run, Setup, hardware, installation, thin
from slotwise.experiments.starts import solve_until
from slotwise.experiments.store import Store
from slotwise.files import AnyPath, require_writable
from slotwise.model import Timetable
from slotwise.model.fields import whole
from slotwise.solver import Config
from slotwise.solver.engine import chosen_kernel

Configs = Mapping[str, Config] | Iterable[str | Config | tuple[str, Config]]
"""Configurations by name, or a list of methods' names, configurations and (name, one) pairs."""

OnRun = Callable[[Run, int, int], object]
"""Given each new run, how many are now recorded, and how many were asked for."""

MAX_RUNS = 1_000_000


class Trial(NamedTuple):
    """A run to be made. `blank` says which."""

    blank: Run
    instance: Instance
    config: Config


class _Finished(NamedTuple):
    run: Run
    timetable: Timetable


def bench(
    instances: Sources,
    configs: Configs = ("default",),
    seeds: int | Iterable[int] = 3,
    *,
    results: AnyPath | None = None,
    solutions: AnyPath | None = None,
    executor: Where = None,
    jobs: int | None = None,
    on_run: OnRun | None = None,
) -> list[Run]:
    """Run each configuration on each instance with each seed, and return just those runs.

    Args:
        instances: Problems, files, or folders of `.tim`, `.xml` or `.fet` problems.
        configs: Configurations by name, or a list of them or of methods. One that leaves
            `workers` unset runs on one worker.
        seeds: The seeds, or a number n for 1 to n.
        results: The file that runs are added to. Those already in it are not repeated, unless
            they failed.
        solutions: A folder for each new run's timetable.
        executor: An executor, a Dask client or a scheduler's address. By default, local cores.
        jobs: How many local runs are made at once.
        on_run: Given each new run, how many are now recorded, and how many were asked for.
    """
    named = _named(configs)
    if isinstance(seeds, int):
        seeds = range(1, whole(seeds, "seeds", 1, MAX_RUNS) + 1)
    seeds = list(islice(seeds, MAX_RUNS + 1))
    if len(seeds) > MAX_RUNS:
        raise InputError(f"too many seeds; the limit is {MAX_RUNS:,} runs")
    seeds = list(dict.fromkeys(whole(seed, "a seed") for seed in seeds))
    store, loaded = Store(results), load(instances)
    if (count := len(named) * len(loaded) * len(seeds)) > MAX_RUNS:
        raise InputError(f"too many runs: {count:,}; the limit is {MAX_RUNS:,}")
    # Seeds go outermost, so that an experiment cut short still covers every instance.
    trials = [
        trial(setup, config, instance, seed)
        for seed in seeds
        for instance in loaded
        for setup, config in named
    ]
    folder = None if solutions is None else made(Path(solutions))
    threads = max(config.workers or 1 for _, config in named)
    with open_pool(executor, jobs, threads) as pool:
        return run_trials(trials, pool, store, folder, on_run)


def setup_of(name: str, config: Config) -> Setup:
    """What `config` is recorded as."""
    in_force = replace(config, workers=config.workers or 1, time_limit=config.seconds)
    values = flatten(in_force.to_dict())
    del values["seed"]
    here = installation()
    return Setup(name, values, here.version, here.build).under(here)


def trial(setup: Setup, config: Config, instance: Instance, seed: int) -> Trial:
    """The run of `config` on an instance with a seed."""
    seeded = replace(config, seed=seed, workers=config.workers or 1)
    return Trial(Run(setup, instance.name, instance.content, seed), instance, seeded)


def run_trials(
    trials: Sequence[Trial],
    pool: Pool,
    store: Store,
    solutions: Path | None = None,
    on_run: OnRun | None = None,
) -> list[Run]:
    """Make those trials that `store` lacks, and return the run of every one, in order.

    A run is recorded under the installation that made it, and reused if the pool still has that.
    """
    places = pool.installations()
    setups = {t.blank.setup.id: t.blank.setup for t in trials}
    theirs = {id_: [setup.under(place) for place in places] for id_, setup in setups.items()}
    runs = {}
    for blank in (t.blank for t in trials):
        for setup in theirs[blank.setup.id]:
            if (run := store.runs.get((setup.id, *blank.key[1:]))) and not run.error:
                runs[blank.key] = replace(run, setup=setup)

    def record(trial: Trial, outcome: _Finished | Exception) -> None:
        if isinstance(outcome, Exception):
            setup = theirs[trial.blank.setup.id][0]
            run = replace(trial.blank, setup=setup, error=_described(outcome))
        elif outcome.run.stopped in ("callback", "interrupt"):
            return  # cut short, so not the run that was asked for
        else:
            run = outcome.run
            if solutions is not None:
                outcome.timetable.write(solutions / _solution_name(run, trial.instance))
        if store.runs.get(run.key) != run:
            store.add(run)
        runs[trial.blank.key] = run
        if on_run:
            on_run(run, len(runs), len(trials))

    pool.run(_perform, [t for t in trials if t.blank.key not in runs], record)
    if any(trial.blank.key not in runs for trial in trials):
        raise KeyboardInterrupt  # it reached a worker process only
    return [runs[trial.blank.key] for trial in trials]


def _perform(trial: Trial, stop: Stop) -> _Finished:
    """Runs on the worker, which is sent all that it needs and writes nothing."""
    here, setup = installation(), trial.blank.setup
    if here.version != setup.version:
        raise InputError(f"the worker has slotwise {here.version}, not {setup.version}")
    result = solve_until(stop, trial.instance.problem, trial.config)
    run = replace(
        trial.blank,
        setup=setup.under(here),
        feasible=result.feasible,
        unplaced=result.unplaced,
        unenrolled=result.unenrolled,
        distance=result.distance,
        soft=result.soft,
        seconds=round(result.seconds, 4),
        steps=result.steps,
        stopped=result.stopped,
        hardware=f"{hardware()}, {chosen_kernel()} kernel",
        counts=dict(result.counts),
        trace=thin(result.trace),
    )
    return _Finished(run, result.timetable)


def _named(configs: Configs) -> list[tuple[Setup, Config]]:
    if isinstance(configs, str | Config):
        configs = [configs]
    named: dict[str, tuple[Setup, Config]] = {}
    for entry in configs.items() if isinstance(configs, Mapping) else configs:
        given = Config.from_dict({"method": entry}) if isinstance(entry, str) else entry
        name, config = (given.method, given) if isinstance(given, Config) else given
        setup = setup_of(name, config)
        first = named.setdefault(setup.id, (setup, config))[0]
        if first.name != name:
            raise InputError(f"{first.name!r} and {name!r} are the same configuration")
    if not named:
        raise InputError("there are no configurations to run")
    return list(named.values())


def _described(error: Exception) -> str:
    """Why a run failed, without the addresses and paths that a results file must not publish."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return re.sub(r"\w+://\S+|(?<![\w.])(/|[A-Z]:\\)\S+", "...", " ".join(text.split()))[:300]


def _solution_name(run: Run, instance: Instance) -> str:
    name = f"{run.instance[:80]}.{run.setup.name[:40]}-{run.setup.id}.seed{run.seed}"
    return re.sub(r"[^\w.=-]+", "_", name) + instance.solution_format


def made(folder: Path) -> Path:
    """A folder for outputs, made if need be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make this folder: {error.strerror}") from None
    require_writable(folder / "trial.sln")
    return folder
