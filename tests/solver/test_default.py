import json
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import slotwise
from slotwise import Event, InputError, Problem, Room, Timetable, Week, Weights, _core, solve
from slotwise.solver import default

HALL = [Room("Hall", 10)]


@pytest.fixture(scope="module")
def problem():
    return slotwise.generate(120, rules="itc2007", tightness=0.8)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("days", "periods"), [(5, 9), (7, 28), (1, 40), (20, 2), (30, 20)])
def test_every_rule_is_kept_in_any_week(days, periods, seed):
    problem = slotwise.generate(90, days=days, periods=periods, rules="all", seed=seed)
    placed = solve(problem, steps=30_000, seed=seed, workers=1, feasible_only=True)
    annealed = solve(problem, steps=30_000, seed=seed, workers=1)
    assert (placed.stopped, annealed.feasible) == ("feasible", True)
    assert annealed.soft == slotwise.check(annealed.timetable).soft < placed.soft


@pytest.mark.parametrize("rooms", [70, 600])
def test_many_rooms(rooms):
    problem = slotwise.generate(900, rooms=rooms, students=3000, days=2, periods=8, features=70)
    assert solve(problem, steps=20_000, workers=1).feasible


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("feasible_only", [False, True])
def test_a_seed_and_a_step_budget_repeat(problem, workers, feasible_only):
    def run(seed):
        limits = {"steps": 40_000, "workers": workers, "feasible_only": feasible_only}
        return solve(problem, seed=seed, **limits).timetable

    assert run(1) == run(1) == run(1) != run(2)


@pytest.mark.parametrize("kernel", _core.kernels())
def test_kernels_agree(problem, kernel, monkeypatch):
    expected = solve(problem, steps=30_000, workers=1).timetable
    monkeypatch.setenv("SLOTWISE_KERNEL", kernel)
    assert solve(problem, steps=30_000, workers=1).timetable == expected


def test_an_unknown_kernel_is_refused(problem, monkeypatch):
    monkeypatch.setenv("SLOTWISE_KERNEL", "abacus")
    with pytest.raises(InputError, match="portable"):
        solve(problem, steps=1)


def test_an_easy_problem_stops_at_cost_0():
    problem = Problem([Event(name, ["Ada"]) for name in "abcd"], HALL)
    result = solve(problem, steps=10**12, workers=2)
    assert (result.soft, result.stopped) == (0, "cost 0")
    assert result.steps < 10**6


def test_last_periods_are_used_when_they_are_cheapest():
    events = [Event(name, ["Ada"]) for name in "abc"]
    weights = Weights(last_period=1, three_in_a_row=5)
    result = solve(Problem(events, HALL, Week.grid(1, 4), weights=weights), steps=5000)
    assert (result.soft, result.breakdown["last_period"]) == (1, 1)


@pytest.mark.parametrize(
    ("problem", "unplaced"),
    [
        (Problem([], []), 0),
        (Problem([Event("a")], []), 1),
        (Problem([Event("a"), Event("b", size=11)], HALL), 1),
        (Problem([Event("a", after="a")], HALL), 1),
        (Problem([Event("a", after="b"), Event("b", after="a")], HALL), 1),
        (Problem([Event(name) for name in "abc"], HALL, Week.grid(1, 1)), 2),
    ],
)
def test_degenerate_problems(problem, unplaced):
    result = solve(problem, steps=2000)
    assert (result.unplaced, result.report.valid) == (unplaced, True)
    assert ("No complete timetable" in str(result)) == bool(unplaced)


@pytest.mark.parametrize("limit", [{"steps": 0}, {"time_limit": 0}, {"steps": 7}])
def test_a_tiny_budget_gives_a_valid_partial_timetable(problem, limit):
    result = solve(problem, workers=1, **limit)
    assert result.report.valid
    assert result.steps == limit.get("steps", 0)


def test_a_warm_start_is_never_made_worse(problem):
    first = solve(problem, steps=200_000, workers=1)
    for steps in (0, 100, 20_000):
        again = solve(problem, steps=steps, workers=1, start=first.timetable)
        assert again.feasible
        assert again.soft <= first.soft


def test_a_broken_start_is_repaired(problem):
    pile = np.zeros(len(problem.events), dtype=int)
    assert solve(problem, steps=20_000, start=Timetable(problem, pile, pile)).feasible


def test_a_start_for_other_events_is_refused(problem):
    with pytest.raises(InputError, match="other events"):
        solve(problem, start=Timetable.empty(replace(problem, events=[])))


def test_the_trace_falls_to_the_result(problem):
    result = solve(problem, steps=100_000, workers=1)
    costs = [point.soft for point in result.trace if point.unplaced == 0 and point.soft is not None]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == result.soft == sum(result.breakdown.values())
    assert list(result.phases) == ["preparing", "placing", "annealing"]


def test_a_callback_stops_the_run(problem):
    seen = []

    def watch(progress):
        seen.append(slotwise.check(progress.timetable()).unplaced == progress.unplaced)
        return progress.phase == "annealing"

    result = solve(problem, steps=10**12, progress=watch)
    assert (result.stopped, result.feasible) == ("callback", True)
    assert all(seen)


def test_an_interrupt_propagates_with_the_best_result(problem):
    def interrupt(progress):
        if progress.phase == "annealing":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        solve(problem, steps=10**12, progress=interrupt)
    assert (caught.value.result.stopped, caught.value.result.feasible) == ("interrupt", True)


@pytest.mark.parametrize("name", ["itc2002/competition03", "itc2007/comp-2007-2-5"])
def test_the_outside_referee_agrees(shared, name, tmp_path):
    instance, solution = shared / "instances" / f"{name}.tim.gz", tmp_path / "x.sln"
    result = solve(slotwise.read(instance), steps=200_000, workers=1)
    result.timetable.write(solution)
    referee = [sys.executable, shared / "tools" / "check.py", instance, solution]
    verdict = json.loads(subprocess.run(referee, capture_output=True, check=True).stdout)
    assert (verdict["hard"], verdict["unplaced"], verdict["soft"]) == (0, 0, result.soft)


def test_attraction_lowers_the_cost_of_a_tight_benchmark(shared):
    problem = slotwise.read(shared / "instances/itc2002/competition01.tim.gz")

    def total(attraction):
        config = slotwise.Config.from_dict({"annealing": {"attraction": attraction}})
        runs = [solve(problem, config, steps=500_000, seed=seed, workers=1) for seed in range(8)]
        return sum(run.soft for run in runs)

    assert total(0.6) < 0.8 * total(0)


def test_a_problem_that_needs_slow_cooling_is_placed(shared):
    problem = slotwise.read(shared / "instances/lewis/big_6.tim.gz")
    assert solve(problem, steps=2_000_000, workers=1, feasible_only=True).feasible


def test_importing_loads_numpy_and_nothing_heavier():
    script = (
        "import sys; before = set(sys.modules); import slotwise; "
        "print(*{name.partition('.')[0] for name in set(sys.modules) - before})"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert set(loaded.split()) - sys.stdlib_module_names == {"numpy", "slotwise"}


def test_the_released_name_avx512_stands_for_the_best_kernel(problem, monkeypatch):
    monkeypatch.setenv("SLOTWISE_KERNEL", "avx512")
    assert solve(problem, steps=5_000, workers=1).feasible


def test_without_kinship_its_weight_changes_nothing(problem):
    def run(**settings):
        return solve(problem, slotwise.Config.from_dict(settings), steps=20_000, workers=1)

    heavy = {"attraction": 5.0}
    assert run(kinship=False, annealing=heavy).timetable == run(kinship=False).timetable
    assert run(annealing=heavy).timetable != run().timetable


def test_kinship_can_be_turned_off_in_placing():
    tight = slotwise.generate(450, rooms=10, tightness=1, rules="itc2007")

    def run(kinship):
        config = slotwise.Config(kinship=kinship, feasible_only=True, steps=100_000, workers=1)
        return solve(tight, config).timetable

    assert run(False) != run(True)


def test_early_rounds_of_a_long_run_are_made_as_several():
    problem = Problem([Event(str(number)) for number in range(200)], HALL)
    solving = SimpleNamespace(problem=problem, config=slotwise.Config(time_limit=30))
    left, seconds = 30.0, []
    for share in default._shares(solving):
        seconds.append(share * left)
        left -= seconds[-1]
    assert seconds[-8:] == pytest.approx([0.576] * 2 + [0.72] * 4 + [7.2, 18], rel=0.01)
