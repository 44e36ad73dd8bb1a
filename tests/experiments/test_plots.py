from math import inf

import pytest

from slotwise.experiments import figures, plots
from slotwise.experiments.racing import Field, Outcome, Rules

pytest.importorskip("matplotlib")

TRACE = [(0.1, 3, None), (0.2, 0, 90), (0.5, 0, 20)]


def points(line):
    return line.get_xydata().tolist()


def test_cost_over_time_starts_at_the_first_feasible_timetable(run_of):
    [panel] = plots.cost_over_time([run_of("x", 20, trace=TRACE), run_of("x", None, 2)]).axes
    assert [points(line) for line in panel.lines] == [[[0.2, 90], [0.5, 20], [1, 20]]]


def test_a_box_spans_the_quartiles(run_of):
    [panel] = plots.box_plots([run_of("x", soft, soft) for soft in range(1, 6)]).axes
    assert set(panel.patches[0].get_path().vertices[:, 1]) == {2, 4}


def test_runs_that_miss_the_target_hold_the_distribution_below_one(run_of):
    runs = [run_of("x", 20, trace=TRACE), run_of("x", 70, 2), run_of("x", None, 3)]
    assert [plots.time_to(run, 50) for run in runs] == [0.5, inf, inf]
    [panel] = plots.run_time_distributions(runs, 90).axes
    assert points(panel.lines[0])[1:] == [[0.2, 1 / 3], [1, 2 / 3], [1, 2 / 3]]


def test_neighbourhood_frequencies_are_shares(run_of):
    runs = [run_of("x1", 1, counts={"N1": 1, "N2": 2}), run_of("x2", 1, counts={"N2": 1})]
    [panel] = plots.neighbourhood_frequencies(runs).axes
    assert [bar.get_width() for bar in panel.patches] == [25, 75]


def test_quality_is_compared_on_the_same_instances_at_every_limit(run_of):
    costs = {1.0: [40, 20, None], 10.0: [10, 6, 500]}
    runs = [
        run_of(f"x{number}", soft, config={"time_limit": limit})
        for limit in costs
        for number, soft in enumerate(costs[limit])
    ]
    [panel] = plots.quality_by_time_limit(runs).axes
    assert points(panel.lines[0]) == [[1, 30], [10, 8]]
    assert [line.get_marker() for line in panel.lines[1:]] == ["x", "x"]
    with pytest.raises(figures.NothingToPlot, match="two time limits"):
        plots.quality_by_time_limit(runs[:3])


def test_a_race_shows_each_candidates_runs_and_takes_any_name(tmp_path):
    field, names = Field(Rules(stages=2), 6), [r"$\nonsense$", "twin", "poor"]
    for name in names:
        field.enter(name)
    while not field.over:
        field.advance(lambda due: [Outcome(name == "poor") for name, _ in due])
    figure = plots.race_progress(field)
    assert [bar.get_width() for bar in figure.axes[0].patches[:3]] == [12, 12, 6]
    figures.save(figure, tmp_path / "race.png")
    assert (tmp_path / "race.png").read_bytes().startswith(b"\x89PNG")
