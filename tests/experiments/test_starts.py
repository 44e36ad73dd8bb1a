import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from slotwise import Event, InputError, Problem, Room
from slotwise.experiments import multi_start, starts
from slotwise.solver import Config, Interrupted, solve

QUICK = Config(steps=5_000, seed=3)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_best_seed_wins(problems, threads):
    each = [solve(problems[0], QUICK, seed=seed, workers=1) for seed in range(3, 7)]
    best = min(each, key=lambda result: result.soft)
    assert len({result.soft for result in each}) > 1
    with ThreadPoolExecutor(threads) as executor:
        result = multi_start(problems[0], QUICK, executor, 4)
    assert (result.seed, result.timetable) == (best.seed, best.timetable)


def test_a_perfect_start_ends_the_rest_but_waits_for_lower_seeds(monkeypatch):
    later_seed_arrived, arrivals = threading.Event(), []

    def slow_first(problem, config, **options):
        if config.seed == QUICK.seed:
            later_seed_arrived.wait(20)
        return solve(problem, config, **options)

    def on_progress(state):
        arrivals.append(state.phase)
        later_seed_arrived.set()

    monkeypatch.setattr(starts, "solve", slow_first)
    with ThreadPoolExecutor(2) as executor:
        trivial = Problem([Event("talk")], [Room("hall", 5)])
        result = multi_start(trivial, QUICK, executor, 10_000, progress=on_progress)
    assert result.seed == QUICK.seed
    assert 1 < len(arrivals) < 10_000


def test_a_failed_start_is_left_out_and_the_error_is_raised_if_all_fail(
    problems, monkeypatch, caplog
):
    def picky(problem, config, **options):
        if config.seed != 4:
            raise InputError(f"not seed {config.seed}")
        return solve(problem, config, **options)

    monkeypatch.setattr(starts, "solve", picky)
    assert multi_start(problems[0], QUICK, starts=2).seed == 4
    assert "seed 3 failed: not seed 3" in caplog.text
    with pytest.raises(InputError, match="not seed 5"):
        multi_start(problems[0], replace(QUICK, seed=5), starts=2)


def test_ctrl_c_keeps_the_best_of_the_starts_still_running(problems, monkeypatch):
    searching, interrupts = threading.Event(), [KeyboardInterrupt()]

    def watched(problem, config, progress, **options):
        if config.seed == 1:
            searching.wait(20)
            return solve(problem, config, steps=1)

        def on_progress(state):
            if state.soft is not None and state.steps > 10_000:
                searching.set()
            return progress(state)

        return solve(problem, config, progress=on_progress)

    def interrupt_once(state):
        if interrupts:
            raise interrupts.pop()

    monkeypatch.setattr(starts, "solve", watched)
    with ThreadPoolExecutor(2) as executor, pytest.raises(Interrupted) as caught:
        multi_start(problems[0], Config(time_limit=600), executor, 2, progress=interrupt_once)
    result = caught.value.result
    assert (result.seed, result.feasible, result.stopped) == (2, True, "interrupt")
