import pytest

from slotwise.experiments import read_runs
from slotwise.generator import generate
from slotwise.solver import Config

PLAN = """
stages = 3
blocks_per_stage = 8
[grid]
steps = [1, 2000]
[[candidate]]
name = "patient"
joins = 2
steps = 50_000
"""


@pytest.fixture
def race(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    generate(80).write("made.tim")

    def run(plan, *flags):
        (tmp_path / "plan.toml").write_text(plan)
        return command("race", "plan.toml", "made.tim", *flags)

    return run


def test_the_winner_is_a_configuration_that_solve_loads(race, command):
    status, out, err = race(PLAN)
    assert status == 0
    assert [line.partition("leader: ")[2] for line in err.splitlines()] == ["steps=2000", "patient"]
    assert [line.split()[:4] for line in out.splitlines()[1:4]] == [
        ["patient", "2", "-", "16"],
        ["steps=2000", "1", "2", "16"],
        ["steps=1", "1", "1", "8"],
    ]
    assert "40 runs where brute force takes 48: 8 saved" in out
    assert Config.from_toml("plan.winner.toml") == Config(steps=50_000)
    assert command("solve", "made.tim", "--config", "plan.winner.toml", "--workers", 1).status == 0


def test_candidates_share_their_seeds_and_a_second_race_repeats_no_run(race, tmp_path):
    first = race(PLAN)
    seeds = {}
    for run in read_runs("plan.jsonl"):
        seeds.setdefault(run.setup.name, set()).add(run.seed)
    assert seeds["patient"] == seeds["steps=2000"] == set(range(1, 17))
    recorded = (tmp_path / "plan.jsonl").read_text()
    assert race(PLAN) == first
    assert (tmp_path / "plan.jsonl").read_text() == recorded


def test_a_dry_run_counts_the_cost_and_writes_nothing(race, tmp_path):
    plan = "[base]\ntime_limit = 3\n[grid]\nworkers = [1, 2]\n[[candidate]]\nname = 'twin'"
    status, out, err = race(plan, "--dry-run")
    assert status == 0
    assert out.startswith("workers=1\nworkers=2\n")
    assert "If nobody falls: 20 runs, at most 1.5 minutes of one core" in out
    assert "'twin' is the same as 'workers=1'" in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["made.tim", "plan.toml"]


@pytest.mark.parametrize(
    ("plan", "flags", "message"),
    [
        ("stages = ", [], "plan.toml: Invalid value"),
        ("stage = 3", [], "plan.toml: unknown key 'stage'"),
        ("version = 2", [], "needs a newer slotwise"),
        ("[grid]\nsteps = 5", [], "steps must be a list"),
        ("[grid]\nannealing.magic = [1, 2]", [], "magic"),
        ("[grid]\n'method.x' = [1, 2]", [], "method is not a group"),
        ("[candidate]\nsteps = 5", [], "double brackets"),
        ("[[candidate]]\njoins = 11", [], "candidate 1: joins must be"),
        ("[grid]\nseed = [1, 2]", [], "two different candidates"),
        ("[grid]\nfeasible_only = [true, false]", [], "all or none"),
        (PLAN, ["-o", "plan.toml"], "would overwrite the input"),
        (PLAN, ["--plot", "race.gif"], "must end in one of .png"),
    ],
)
def test_bad_input_is_refused_before_any_run(race, tmp_path, plan, flags, message):
    status, _, err = race(plan, *flags)
    assert status == 2
    assert message in err
    assert not (tmp_path / "plan.jsonl").exists()
