import csv
from dataclasses import replace

import pytest

from slotwise import InputError
from slotwise.experiments import instance_table, published, summary_table
from slotwise.experiments.layout import Table
from slotwise.experiments.tables import protocol, scores

FEASIBILITY = {"feasible_only": True}


def pick(table, *columns):
    return [tuple(row[column] for column in columns) for row in table.rows]


def test_averages_are_over_feasible_runs_and_stand_beside_published_figures(run_of):
    runs = [run_of("competition01", soft, seed) for seed, soft in enumerate([10, 11, 30, None])]
    assert instance_table(runs).rows == [
        {"instance": "competition01", "configuration": "default", "measure": "soft"}
        | {"runs": 4, "feasible": 3, "best": 10, "mean": 17, "median": 11, "median seconds": 1}
        | {"best published": 10, "source": "Kostuch 2005", "its best": 16, "its mean": 30.2}
        | {"% above best": 0}
    ]


def test_a_published_method_stands_beside_its_own_paper_unless_told_otherwise(run_of):
    runs = [run_of("competition01", 50, name="competition-hybrid")]
    assert pick(instance_table(runs), "source", "its mean") == [("Chiarandini 2006", 77)]
    assert pick(instance_table(runs, "Goh 2020"), "source", "its mean") == [("Goh 2020", 36.8)]
    with pytest.raises(InputError, match="no source 'Goh'"):
        instance_table(runs, "Goh")


def test_the_normalised_score():
    bests = {"a": [10, 5, None], "b": [15, 5, 7], "c": [30, 5, 9]}
    assert scores(bests) == {"a": 0 + 0 + 1, "b": 0.25 + 0 + 0, "c": 1 + 0 + 1}


def test_a_set_mean_is_withheld_if_an_instance_has_no_feasible_run(run_of):
    costs = {"a": [2, 4], "b": [1, None], "c": [0]}
    runs = [run_of(f"x{i}", soft, name=n) for n in costs for i, soft in enumerate(costs[n])]
    assert pick(summary_table(runs), "configuration", "instances", "mean", "score") == [
        ("a", 2, 3, 1),
        ("b", 2, None, 1),
        ("c", 1, 0, None),
    ]


def test_feasibility_sets_count_complete_runs_and_sum_median_seconds(run_of):
    seconds = {"small_1": [1, 2, 9], "big_7": [5, 60, 60]}
    runs = [
        run_of(name, None if second == 60 else 99, seed, config=FEASIBILITY, seconds=second)
        for name in seconds
        for seed, second in enumerate(seconds[name])
    ]
    assert pick(instance_table(runs), "instance", "feasible", "median", "median seconds") == [
        ("big_7", 1, 1, 60),
        ("small_1", 3, 0, 2),
    ]
    columns = ("set", "configuration", "feasible", "always feasible", "sum of median seconds")
    assert ("all sets", "default", 4, 1, 62) in pick(summary_table(runs), *columns)


def test_other_configurations_builds_and_editions_are_never_pooled(run_of):
    runs = [run_of("x", 1, config={"steps": 5}), run_of("x", 2, config={"steps": 6})]
    assert pick(instance_table(runs), "configuration") == [
        ("default steps=5",),
        ("default steps=6",),
    ]
    runs = [run_of("x", 1), run_of("x", 2, build="b2")]
    assert pick(instance_table(runs), "configuration", "mean")[1] == ("default build=b2", 2)
    runs = [run_of("x", 1), replace(run_of("x", 2), content="edited")]
    assert pick(instance_table(runs), "instance", "mean") == [("x (x)", 1), ("x (edited)", 2)]


def test_the_protocol_states_budget_seeds_version_hardware_and_failures(run_of):
    runs = [run_of("x", 1, seed, config={"time_limit": 30.0}, hardware="Z80") for seed in (1, 2, 3)]
    runs[0] = replace(runs[0], error="lost", hardware="")
    assert protocol(runs) == [
        "default: 30 s; workers 1; seeds 1 to 3; slotwise 1.0 (build b1); Z80; 1 of 3 runs failed"
    ]


def test_layouts_keep_names_as_text():
    table = Table(
        [{"name": "=a|b", "mean": 1.5, "gap": None}, {"name": "c_1", "mean": None, "gap": None}]
    )
    assert str(table) == "name  mean\n=a|b  1.50\nc_1      -"
    assert table.markdown().splitlines() == [
        "| name  | mean |",
        "| ----- | ---: |",
        r"| =a\|b | 1.50 |",
        "| c_1   |    - |",
    ]
    assert table.csv() == "name,mean,gap\n'=a|b,1.5,\nc_1,,"


def test_published_totals():
    figures = published.covering([f"competition{n:02}" for n in range(1, 21)], "soft")
    assert sum(figure.best for figure in figures["best known 2022"]) == 235
    assert sum(figure.typical for figure in figures["Chiarandini 2006"]) == 1271


def test_published_figures_match_the_reference(shared):
    with (shared / "reference" / "published.csv").open() as file:
        rows = list(csv.DictReader(file))
    renamed = {"Muehlenthaler-Wanka 2010": "Mühlenthaler 2010", "Lewis-Thompson 2015": "Lewis 2015"}
    assert len(rows) > 600
    for row in rows:
        source = renamed.get(row["source"], row["source"])
        expected = int(row["best"]), float(row["typical"]) if row["typical"] else None
        assert published.figures(row["instance"], row["measure"])[source] == expected


def test_itc2019_is_one_set_beside_the_best_known(run_of):
    runs = [run_of("muni-fi-spr16", 4_690), run_of("lums-spr18", 95)]
    shown = ("best published", "source", "% above best")
    assert [[row[key] for key in shown] for row in instance_table(runs).rows] == [
        [95, "best known 2026", 0],
        [3_752, "best known 2026", 25],
    ]
    assert instance_table(runs, "best known 2022").rows[1]["its best"] == 3_756
    assert {row["set"] for row in summary_table(runs).rows} == {"itc2019"}
