"""Plots of runs and races. Each function returns a matplotlib figure."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import inf
from statistics import fmean, median_high
from typing import TYPE_CHECKING

import numpy as np

from slotwise.experiments.figures import NothingToPlot, blank, colours, fit_scales, literal, panels
from slotwise.experiments.grouping import Cells, cells, grouped, labels
from slotwise.experiments.instances import set_of
from slotwise.experiments.racing import Field
from slotwise.experiments.runs import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INSTANT = 1e-4  # seconds; the resolution of a trace, and where a logarithmic axis starts


def cost_over_time(runs: Collection[Run]) -> "Figure":
    """For each instance, a line per run: the cost of its best timetable so far."""
    table = _cells([run for run in runs if _curve(run)])
    figure, axes = panels(table, "seconds", _measure(runs))
    colour = colours(figure, _labels(table))
    for panel, by_label in zip(axes, table.values(), strict=True):
        for label, these in by_label.items():
            for run in these:
                seconds, costs = zip(*_curve(run), strict=True)
                panel.step(seconds, costs, where="post", color=colour[label], lw=1, alpha=0.7)
        fit_scales(panel)
    return figure


def box_plots(runs: Collection[Run]) -> "Figure":
    """For each instance, the spread of each configuration's final costs."""
    table = _cells([run for run in runs if run.cost is not None])
    figure, axes = panels(table, "", _measure(runs))
    colour = colours(figure, _labels(table))
    for panel, by_label in zip(axes, table.values(), strict=True):
        for label, these in by_label.items():
            panel.boxplot(
                [run.cost or 0 for run in these],
                positions=[list(colour).index(label)],
                widths=0.6,
                patch_artist=True,
                boxprops={"facecolor": colour[label], "alpha": 0.6},
                medianprops={"color": colour[label], "linewidth": 2.5},
            )
        panel.set(xticks=[], xlim=(-0.6, len(colour) - 0.4))
    return figure


def run_time_distributions(runs: Collection[Run], target: int | None = None) -> "Figure":
    """For each instance, the share of runs that have reached a cost by each time.

    The dotted line is the exponential distribution with the same median. Where a curve turns
    flatter than that, restarting would pay (Chiarandini et al., section 5.3).

    Args:
        target: The cost to reach. By default no unplaced event for `feasible_only` runs, and
            otherwise the median final cost on the instance.
    """
    table = _cells([run for run in runs if not run.error])
    targets = [_target(by_label) if target is None else target for by_label in table.values()]
    titles = [f"{name}: cost ≤ {cost}" for name, cost in zip(table, targets, strict=True)]
    figure, axes = panels(titles, "seconds", "share of runs")
    colour = colours(figure, _labels(table))
    for panel, by_label, cost in zip(axes, table.values(), targets, strict=True):
        times = {
            label: sorted(time_to(run, cost) for run in these) for label, these in by_label.items()
        }
        ends = {
            label: max(INSTANT, *(run.seconds for run in these))
            for label, these in by_label.items()
        }
        begin = min(*ends.values(), *(seconds[0] for seconds in times.values())) / 3
        for label, seconds in times.items():
            end = ends[label]  # nothing is known of later times
            x = np.array([begin, *(second for second in seconds if second < inf), end])
            shares = np.searchsorted(seconds, x, side="right") / len(seconds)
            panel.step(x, shares, where="post", color=colour[label])
            if (half := seconds[(len(seconds) - 1) // 2]) < inf:
                x = np.geomspace(begin, end)
                panel.plot(x, 1 - 2 ** (-x / half), ":", color=colour[label], lw=1)
        fit_scales(panel)
        panel.set_ylim(-0.03, 1.03)
    return figure


def neighbourhood_frequencies(runs: Collection[Run]) -> "Figure":
    """For each configuration that keeps counts, each count's share of them on each set."""
    table = _cells([run for run in runs if any(run.counts.values())])
    shown = list(dict.fromkeys(_labels(table)))
    figure, axes = panels(shown, "share of all counts (%)", "")
    colour = colours(figure, map(set_of, table))
    for panel, label in zip(axes, shown, strict=True):
        ran = [instance for instance in table if label in table[instance]]
        counts = {
            name: [run.counts for instance in members for run in table[instance][label]]
            for name, members in grouped(ran, set_of).items()
        }
        kinds = list(dict.fromkeys(k for each in counts.values() for count in each for k in count))
        height = 0.8 / len(counts)
        for number, (name, each) in enumerate(counts.items()):
            totals = np.array([sum(count.get(kind, 0) for count in each) for kind in kinds])
            y = np.arange(len(kinds)) - 0.4 + (number + 0.5) * height
            panel.barh(y, 100 * totals / totals.sum(), height, color=colour[name])
        panel.set_yticks(range(len(kinds)), map(literal, kinds))
        panel.invert_yaxis()
    return figure


def quality_by_time_limit(runs: Collection[Run]) -> "Figure":
    """For each set, mean cost against the time limit. A cross marks a mean that omits runs.

    A line uses only the instances that have a cost at every one of its limits.
    """
    timed = [run for run in runs if run.setup.config.get("time_limit")]
    untimed = {
        id_: replace(run.setup, config={**run.setup.config, "time_limit": None})
        for id_, run in {run.setup.id: run for run in timed}.items()
    }
    names = labels(untimed.values())
    series = grouped(timed, lambda run: (set_of(run.instance), names[untimed[run.setup.id].id]))
    lines = {key: line for key, these in series.items() if len(line := _by_limit(these)) > 1}
    if not lines:
        raise NothingToPlot("no configuration has results at two time limits")
    sets = list(dict.fromkeys(name for name, _ in lines))
    measure = _measure([series[key][0] for key in lines])
    figure, axes = panels(sets, "time limit (seconds)", f"mean {measure}")
    colour = colours(figure, (label for _, label in lines))
    for (name, label), line in lines.items():
        panel = axes[sets.index(name)]
        limits, means, _ = zip(*line, strict=True)
        panel.plot(limits, means, color=colour[label])
        for limit, mean, all_counted in line:
            panel.plot(limit, mean, "o" if all_counted else "x", color=colour[label])
    for panel in axes:
        fit_scales(panel)
    return figure


def race_progress(race: Field) -> "Figure":
    """A bar per candidate for the runs that it had, in the frame that brute force would fill."""
    standings = race.standings()
    if not standings:
        raise NothingToPlot("the race has not run a stage")
    named = len(standings) <= 60
    figure = blank(9, 2 + 0.22 * min(len(standings), 60))
    panel = figure.add_subplot()
    colour = colours(figure, ["survived", "fell", "caught up on joining"])
    survived, fell, caught_up = colour.values()
    rows, height = range(1, len(standings) + 1), 0.8 if named else 1
    fates = [fell if standing.fell else survived for standing in standings]
    panel.barh(rows, [standing.runs for standing in standings], height, color=fates)
    missed = [(standing.joined - 1) * race.blocks_per_stage for standing in standings]
    panel.barh(rows, missed, height, color=caught_up)
    if named:
        panel.set_yticks(rows, [literal(standing.name[:60]) for standing in standings])
    panel.set(xlim=(0, standings[0].runs), ylim=(len(standings) + 0.5, 0.5), xlabel="runs")
    panel.locator_params(axis="x", integer=True)
    panel.set_title(
        f"{race.runs:,} of {race.brute_force:,} runs, in {len(race.stages)} stage(s)",
        fontsize="medium",
    )
    return figure


def time_to(run: Run, target: int) -> float:
    """The seconds after which a run's cost was at most `target`; infinite if it never was."""
    return next((seconds for seconds, cost in _curve(run) if cost <= target), inf)


def _curve(run: Run) -> list[tuple[float, int]]:
    if run.cost is None:
        return []
    if run.setup.measure == "unplaced":
        points = [(seconds, unplaced) for seconds, unplaced, _ in run.trace]
    else:
        points = [(s, soft) for s, unplaced, soft in run.trace if soft is not None and not unplaced]
    return [(max(seconds, INSTANT), cost) for seconds, cost in [*points, (run.seconds, run.cost)]]


def _by_limit(runs: Sequence[Run]) -> list[tuple[float, float, bool]]:
    """Each time limit, the mean cost, and whether every run counts in it."""
    at = grouped(runs, lambda run: float(run.setup.config["time_limit"]))
    costed = {
        limit: grouped((run for run in at[limit] if run.cost is not None), lambda run: run.content)
        for limit in sorted(at)
    }
    costed = {limit: found for limit, found in costed.items() if found}
    common = {run.content for run in runs}.intersection(*costed.values())
    return [
        (
            limit,
            fmean(fmean(run.cost or 0 for run in found[instance]) for instance in common),
            all(run.cost is not None and run.content in common for run in at[limit]),
        )
        for limit, found in costed.items()
        if common
    ]


def _target(by_label: dict[str, list[Run]]) -> int:
    runs = [run for these in by_label.values() for run in these if run.setup.measure == "soft"]
    return median_high([run.soft for run in runs if run.feasible] or [0])


def _cells(runs: Collection[Run]) -> Cells:
    if not runs:
        raise NothingToPlot("no run has anything to show in it")
    return cells(runs)


def _labels(table: Cells) -> list[str]:
    return [label for by_label in table.values() for label in by_label]


def _measure(runs: Collection[Run]) -> str:
    names = {"soft": "soft cost", "unplaced": "unplaced events"}
    return " or ".join(sorted({names[run.setup.measure] for run in runs}))
