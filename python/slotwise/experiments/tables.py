"""Runs as tables, beside the published figures."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import inf
from statistics import fmean, median

from slotwise.errors import InputError
from slotwise.experiments import published
from slotwise.experiments.grouping import Cells, cells, grouped, labels
from slotwise.experiments.instances import set_of
from slotwise.experiments.layout import Row, Table
from slotwise.experiments.runs import Run

_SUMMARY = (
    *("set", "configuration", "measure", "instances", "runs", "feasible", "always feasible"),
    *("best", "mean", "median", "score", "sum of median seconds"),
)


def instance_table(runs: Collection[Run], against: str | None = None) -> Table:
    """A row per instance and configuration.

    Args:
        runs: What `bench` or `read_runs` gave.
        against: The source to show. By default, a published method's own paper; otherwise the
            source with the lowest mean on the set, or else with the lowest bests.
    """
    if against is not None and against not in published.sources():
        raise InputError(f"no source {against!r}; there are: {', '.join(published.sources())}")
    rows: list[Row] = []
    for measure, _, group in _sets(runs):
        strongest = _strongest(group, measure)
        for instance, by_label in group.items():
            figures = published.figures(instance, measure)
            for label, these in by_label.items():
                paper = published.PAPERS.get(these[0].setup.config.get("method", ""), "")
                source = against or (paper if paper in figures else strongest)
                figure = figures.get(source)
                averages = _averages(these)
                record, best = (
                    min((f.best for f in figures.values()), default=None),
                    averages["best"],
                )
                rows.append(
                    {"instance": instance, "configuration": label, "measure": measure}
                    | {"runs": len(these), "feasible": sum(run.feasible for run in these)}
                    | averages
                    | {
                        "best published": record,
                        "source": source if figure else None,
                        "its best": figure.best if figure else None,
                        "its mean": figure.typical if figure else None,
                        "% above best": 100 * (best / record - 1)
                        if record and best is not None
                        else None,
                    }
                )
    return Table(rows)


def summary_table(runs: Collection[Run]) -> Table:
    """For each set of instances, a row per configuration and per source that covers the set.

    Args:
        runs: What `bench` or `read_runs` gave.
    """
    rows: list[Row] = []
    for measure, these in grouped(runs, lambda run: run.setup.measure).items():
        sets = {name: group for _, name, group in _sets(these)}
        if len(sets) > 1:
            sets["all sets"] = cells(these)
        for name, group in sets.items():
            blank: Row = dict.fromkeys(_SUMMARY) | {"set": name, "measure": measure}
            rows += (blank | row for row in _summary(group, measure))
    return Table(rows)


def scores(bests: Mapping[str, Sequence[float | None]]) -> dict[str, float]:
    """The 2002 competition's penalty, from each entrant's best cost on each instance.

    On an instance the best entrant takes 0, the worst 1, and the others lie in proportion.
    One with no feasible timetable takes 1.
    """
    totals = dict.fromkeys(bests, 0.0)
    for costs in zip(*bests.values(), strict=True):
        found = [cost for cost in costs if cost is not None]
        low, high = min(found, default=0), max(found, default=0)
        for name, cost in zip(bests, costs, strict=True):
            totals[name] += 1 if cost is None else (cost - low) / (high - low or 1)
    return totals


def protocol(runs: Collection[Run]) -> list[str]:
    """A line per configuration, on how its runs were made."""
    lines = []
    by_setup = grouped(runs, lambda run: run.setup.id)
    for id_, label in labels(run.setup for run in runs).items():
        these = by_setup[id_]
        setup, seeds = these[0].setup, sorted({run.seed for run in these})
        limit, steps = setup.config.get("time_limit"), setup.config.get("steps")
        in_a_row = len(seeds) > 2 and seeds[-1] - seeds[0] < len(seeds)
        failed = sum(bool(run.error) for run in these)
        parts = [
            limit is not None and f"{limit} s".replace(".0 ", " "),
            steps is not None and f"{steps} steps",
            f"workers {setup.config.get('workers')}",
            "seeds " + (f"{seeds[0]} to {seeds[-1]}" if in_a_row else ", ".join(map(str, seeds))),
            f"slotwise {setup.version} (build {setup.build[:6]})",
            *sorted({run.hardware for run in these}),
            failed and f"{failed} of {len(these)} runs failed",
        ]
        lines.append(f"{label}: {'; '.join(str(part) for part in parts if part)}")
    return lines


def _sets(runs: Collection[Run]) -> Iterator[tuple[str, str, Cells]]:
    for measure, these in grouped(runs, lambda run: run.setup.measure).items():
        everything = cells(these)
        for name, members in grouped(everything, set_of).items():
            yield measure, name, {instance: everything[instance] for instance in members}


def _strongest(group: Cells, measure: str) -> str:
    known = [instance for instance in group if published.figures(instance, measure)]
    covering = published.covering(known, measure) if known else {}

    def standing(source: str) -> tuple[float, float]:
        mean = _mean([figure.typical for figure in covering[source]])
        return inf if mean is None else mean, sum(figure.best for figure in covering[source])

    return min(covering, key=standing, default="")


def _averages(runs: Sequence[Run]) -> dict[str, float | None]:
    costs = [cost for run in runs if (cost := run.cost) is not None]
    seconds = [run.seconds for run in runs if not run.error]
    return {
        "best": min(costs, default=None),
        "mean": _mean(costs),
        "median": float(median(costs)) if costs else None,
        "median seconds": float(median(seconds)) if seconds else None,
    }


def _summary(group: Cells, measure: str) -> list[Row]:
    rows: dict[str, Row] = {}
    bests: dict[str, Sequence[float | None]] = {}
    for label in dict.fromkeys(label for by_label in group.values() for label in by_label):
        each = [by_label[label] for by_label in group.values() if label in by_label]
        averages = [_averages(these) for these in each]
        seconds = _mean([average["median seconds"] for average in averages])
        rows[label] = {
            "instances": len(each),
            "runs": sum(map(len, each)),
            "feasible": sum(run.feasible for these in each for run in these),
            "always feasible": sum(all(run.feasible for run in these) for these in each),
            **{key: _mean([a[key] for a in averages]) for key in ("best", "mean", "median")},
            "sum of median seconds": None if seconds is None else seconds * len(each),
        }
        if len(each) == len(group):
            bests[label] = [average["best"] for average in averages]
    for source, figures in published.covering(group, measure).items():
        label = f"{source} (published)"
        bests[label] = [figure.best for figure in figures]
        complete = sum(figure.typical == 0 for figure in figures)
        rows[label] = {
            "instances": len(group),
            "always feasible": complete if measure == "unplaced" else None,
            "best": _mean(bests[label]),
            "mean": _mean([figure.typical for figure in figures]),
        }
    penalties = scores(bests) if len(bests) > 1 else {}
    return [
        row | {"configuration": name, "score": penalties.get(name)} for name, row in rows.items()
    ]


def _mean(values: Sequence[float | None]) -> float | None:
    """None if any is missing: a mean over the easier instances only would flatter."""
    present = [value for value in values if value is not None]
    return fmean(present) if present and len(present) == len(values) else None
