from dataclasses import replace

import pytest

from slotwise import InputError, _core
from slotwise.checker import check
from slotwise.experiments import bench, read_runs, starts
from slotwise.formats import read_timetable
from slotwise.solver import Config, solve

QUICK = Config(steps=5_000)


def new_runs(*arguments, **options):
    made = []
    runs = bench(*arguments, jobs=1, on_run=lambda run, *_: made.append(run), **options)
    return runs, made


def test_each_run_is_that_of_solve_and_its_timetable_is_kept(problems, tmp_path):
    runs = bench(problems, [QUICK], [4, 7], solutions=tmp_path / "kept")
    assert [(run.instance, run.seed) for run in runs] == [
        (name, seed) for seed in (4, 7) for name in ("made1", "made2")
    ]
    for run, problem in zip(runs, problems * 2, strict=True):
        result = solve(problem, QUICK, seed=run.seed, workers=1)
        [kept] = (tmp_path / "kept").glob(f"{run.instance}.*.seed{run.seed}.sln")
        assert read_timetable(problem, kept) == result.timetable
        assert (run.soft, run.steps) == (check(result.timetable).soft, result.steps)


def test_resuming_makes_only_the_missing_runs(problems, tmp_path):
    results = tmp_path / "runs.jsonl"
    first, _ = new_runs(problems, [QUICK], 1, results=results)
    runs, made = new_runs(problems, {"renamed": QUICK}, 2, results=results)
    assert [run.seed for run in made] == [2, 2]
    assert [run.seconds for run in runs[:2]] == [run.seconds for run in first]
    assert len(read_runs(results)) == 4


def test_nothing_is_reused_from_another_configuration_problem_or_build(
    problems, tmp_path, monkeypatch
):
    def is_made_afresh(problem, config):
        runs, made = new_runs(problem, [config], 1, results=tmp_path / "runs.jsonl")
        return runs == made

    assert is_made_afresh(problems[0], QUICK)
    assert not is_made_afresh(problems[0], replace(QUICK, seed=9, workers=1))
    assert is_made_afresh(problems[0], replace(QUICK, steps=5_001))
    assert is_made_afresh(replace(problems[1], name=problems[0].name), QUICK)
    monkeypatch.setattr("slotwise.experiments.runs.build", lambda: "rebuilt")
    assert is_made_afresh(problems[0], QUICK)
    monkeypatch.setenv("SLOTWISE_KERNEL", _core.kernels()[-1])
    assert is_made_afresh(problems[0], QUICK)


def test_a_failed_run_is_recorded_without_paths_and_tried_again(problems, tmp_path, monkeypatch):
    def flaky(problem, config, **options):
        if config.seed == 2:
            raise MemoryError("at /home/ann/x.py on tcp://node7:1234")
        return solve(problem, config, **options)

    results = tmp_path / "runs.jsonl"
    with monkeypatch.context() as patch:
        patch.setattr(starts, "solve", flaky)
        bench(problems[0], [QUICK], 3, results=results, jobs=1)
    errors = {run.seed: run.error for run in read_runs(results)}
    assert errors == {1: "", 2: "MemoryError: at ... on ...", 3: ""}
    runs, made = new_runs(problems[0], [QUICK], 3, results=results)
    assert [run.seed for run in made] == [2]
    assert not any(run.error for run in runs)


def test_a_run_cut_short_by_ctrl_c_is_not_recorded(problems, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    configs, results = {"endless": Config(time_limit=600), "quick": QUICK}, tmp_path / "runs.jsonl"
    with pytest.raises(KeyboardInterrupt):
        bench(problems[0], configs, 1, results=results, jobs=2, on_run=interrupt)
    assert [run.setup.name for run in read_runs(results)] == ["quick"]
    assert results.read_text().count('"seed"') == 1


def test_a_folder_stands_for_its_tim_files(problems, tmp_path):
    problems[0].write(tmp_path / "x10.tim")
    problems[1].write(tmp_path / "x9.tim.gz")
    (tmp_path / "notes.txt").write_text("not a problem")
    runs = bench([tmp_path, tmp_path / "x10.tim"], [QUICK], 1)
    assert [run.instance for run in runs] == ["x9", "x10"]


def test_what_would_be_ambiguous_is_refused(problems):
    with pytest.raises(InputError, match="two different instances are named 'made1'"):
        bench([problems[0], replace(problems[1], name="made1")], [QUICK])
    with pytest.raises(InputError, match="'a' and 'b' are the same configuration"):
        bench(problems, {"a": QUICK, "b": replace(QUICK, seed=2)})


def test_endless_seeds_are_refused():
    with pytest.raises(InputError, match="too many seeds; the limit is 1,000,000 runs"):
        bench([], seeds=range(10**12))
