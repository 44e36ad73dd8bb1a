from math import inf

import numpy as np
import pytest

from slotwise import InputError
from slotwise.experiments.racing import Field, Outcome, Rules, comparable


def field_of(names, blocks_per_stage=6, **rules):
    field = Field(Rules(**rules), blocks_per_stage)
    for name in names:
        field.enter(name)
    return field


def finish(field, outcome):
    asked = []

    def evaluate(due):
        asked.extend(due)
        return [outcome(name, block) for name, block in due]

    while not field.over:
        field.advance(evaluate)
    return asked


def synthetic_race(seed):
    """40 candidates a tenth of the noise apart, on blocks that differ far more than they do."""
    random = np.random.default_rng(seed)
    costs = random.normal(100, 20, (200, 1)) + random.normal(size=(200, 40)) + np.arange(40) / 10
    field = field_of(map(str, random.permutation(40)), 10, stages=20)
    finish(field, lambda name, block: Outcome(costs[block, int(name)]))
    return field


def test_the_best_survives_95_races_in_100_on_a_third_of_the_runs():
    fields = [synthetic_race(seed) for seed in range(100)]
    assert sum("0" in field.survivors for field in fields) >= 95
    assert sum(field.runs for field in fields) < sum(field.brute_force for field in fields) / 3


def test_nobody_falls_before_the_first_test():
    field = field_of("abc", 2, first_test=5)
    finish(field, lambda name, block: Outcome(ord(name)))
    assert [(stage.test, stage.fell) for stage in field.stages] == [
        ("", []),
        ("", []),
        ("Friedman", ["b", "c"]),
    ]


def test_a_newcomer_catches_up_before_it_is_judged_and_no_run_is_repeated():
    field = field_of(["good", "poor"])
    field.enter("late", joins=3)
    asked = finish(field, lambda name, block: Outcome({"late": 1, "good": 2, "poor": 3}[name]))
    assert len(asked) == len(set(asked)) == field.runs == 42
    assert [block for name, block in asked if name == "late"] == list(range(18))
    assert [standing[:4] for standing in field.standings()] == [
        ("late", 3, None, 18),
        ("good", 1, 3, 18),
        ("poor", 1, 1, 6),
    ]
    assert field.brute_force == 54
    assert str(field.stages[-1]) == (
        "stage 3: 18 blocks, 42 runs so far; Wilcoxon p = 7.6e-06; 1 joined, 1 fell, 1 left; "
        "leader: late"
    )


def test_equals_run_to_the_last_stage():
    field = field_of("abc", stages=4)
    finish(field, lambda name, block: Outcome(block))
    assert (field.survivors, len(field.stages), field.runs) == (["a", "b", "c"], 4, 72)


def test_infeasible_runs_rank_last_by_their_shortfall_and_failures_after_them():
    outcomes = [Outcome(0, inf), Outcome(0, 9), Outcome(5000), Outcome(0, 2), Outcome(3)]
    costs = comparable([[outcome] for outcome in outcomes])
    assert np.argsort(costs[0]).tolist() == [4, 2, 3, 1, 0]
    assert costs[0, 3] - costs[0, 2] > costs[0, 2] - costs[0, 4]


@pytest.mark.parametrize("test", ["friedman", "t-holm", "t-bonferroni"])
def test_a_cheap_but_infeasible_candidate_falls(test):
    field = field_of(["cheap", "sound"], test=test)
    finish(field, lambda name, block: Outcome(0, 1) if name == "cheap" else Outcome(900 + block))
    assert field.survivors == ["sound"]
    assert field.standings()[1].mean is None


@pytest.mark.parametrize(
    "wrong",
    [{"stages": 0}, {"alpha": 5}, {"test": "z"}, {"measure": "joy"}, {"first_test": 1}],
    ids=str,
)
def test_bad_rules_are_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        Rules(**wrong)


def test_the_last_two_are_compared_by_their_best_run_on_each_instance():
    field = field_of(["steady", "erratic"])

    def outcome(name, block):
        return Outcome(5 if name == "steady" else 1 if block in (0, 1) else 9)

    finish(field, outcome)
    assert field.survivors[0] == "steady"
    assert field.duel(instances=3) == (1, 2)
