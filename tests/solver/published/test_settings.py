"""Each method's own parameters, phases and counts."""

import tomllib
from dataclasses import replace

import pytest

from slotwise import Config, Event, InputError, Problem, Room, Week, solve
from slotwise.generator import generate


def run(problem, method, steps=200_000, workers=1, **settings):
    config = Config.from_dict({"method": method, method.replace("-", "_"): settings})
    return solve(problem, config, steps=steps, workers=workers)


@pytest.fixture(scope="module")
def tight():
    return generate(200, tightness=1)


@pytest.mark.parametrize("workers", [1, 4])
def test_sequential_starts_are_shared_out_before_the_insertion(tight, workers):
    result = run(tight, "kempe-insertion", workers=workers, starts=10)
    assert result.counts["starts"] == 10
    assert list(result.phases)[-2:] == ["sequential", "insertion"]
    assert result.feasible


@pytest.mark.parametrize("round_length", ["max", "min"])
@pytest.mark.parametrize("forced_slot", ["fewest-ejected", "random"])
def test_insertion_alone_fills_a_timetable(tight, round_length, forced_slot):
    result = run(
        tight, "kempe-insertion", starts=0, round_length=round_length, forced_slot=forced_slot
    )
    assert result.feasible
    assert result.counts["insertions"] + result.counts["forced insertions"] >= 200


def test_artificial_slots_are_found_or_given():
    problem = generate(200, rooms=5, tightness=1)
    assert run(problem, "hybrid-annealing", trials=20).counts["artificial slots"] > 0
    assert run(problem, "hybrid-annealing", artificial_slots=9).counts["artificial slots"] == 9


def ring():
    """Five events that clash in a ring, in two slots: impossible, but not provably so."""
    events = [Event(str(link), [str(link), str((link + 1) % 5)]) for link in range(5)]
    return Problem(events, [Room(str(room), 9) for room in range(5)], Week.grid(1, 2))


def test_hybrid_annealing_can_stop_on_stagnation():
    result = run(ring(), "hybrid-annealing", trials=5, reheat_after=3, stop_after=4)
    assert (result.stopped, result.unplaced, result.counts["coolings"]) == ("finished", 1, 1 + 4)


def test_hybrid_annealing_can_reheat_after_each_kempe_heuristic():
    def coolings(**settings):
        return run(ring(), "hybrid-annealing", trials=5, **settings).counts["coolings"]

    assert coolings(patience=20, reheat_after=20) > 10 * coolings()


def test_the_semi_random_baseline_replaces_the_heuristics():
    problem = generate(40)
    baseline, usual = (
        run(problem, "competition-hybrid", 20_000, semi_random=flag) for flag in (True, False)
    )
    assert baseline.feasible
    assert baseline.timetable != usual.timetable


def test_wins_are_counted_for_the_chosen_neighbourhoods(tight):
    result = run(tight, "iterative-improvement", neighbourhoods=["N3", "N9"], rounds=300, draws=50)
    wins = {name: count for name, count in result.counts.items() if name.startswith("N")}
    assert set(wins) == {"N3", "N9"}
    assert sum(wins.values()) == 300
    assert result.stopped == "finished"


@pytest.mark.parametrize("number", range(1, 12))
def test_each_neighbourhood_alone_lowers_the_cost(number):
    problem = generate(80)
    start = run(problem, "iterative-improvement", rounds=0)
    end = run(problem, "iterative-improvement", neighbourhoods=[f"N{number}"], rounds=300)
    assert end.soft < start.soft


@pytest.mark.parametrize("workers", [1, 7])
def test_all_sixty_constructions_run(workers):
    # A student with one class in the week keeps the cost above 0, where the run would end.
    problem = generate(20)
    problem = replace(problem, events=[*problem.events, Event("only", ["loner"])])
    result = run(problem, "competition-hybrid", 100_000 // workers, workers)
    assert result.counts["constructions"] == 60


def test_each_stage_of_the_competition_hybrid_gains():
    costs = {}
    config = Config.from_dict({"competition_hybrid": {"place_rules": ["halving"], "rho": 1}})
    solve(
        generate(150, tightness=0.7),
        config,
        method="competition-hybrid",
        steps=300_000,
        workers=1,
        progress=lambda progress: costs.update({progress.phase: progress.soft}),
    )
    assert costs["construction"] > costs["descent"] > costs["annealing"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"iterative_improvement": {"neighbourhoods": ["N12"]}}, "one of N1, N2"),
        ({"iterative_improvement": {"neighbourhoods": ["N1", "N1"]}}, "twice"),
        ({"competition_hybrid": {"alpha": 2}}, "alpha must be"),
        ({"kempe_insertion": {"exploration": 0}}, "exploration"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Config.from_dict(settings)


def test_settings_survive_toml():
    config = Config.from_dict({"iterative_improvement": {"neighbourhoods": ["N2", "N7"]}})
    assert Config.from_dict(tomllib.loads(config.to_toml())) == config
