from itertools import product

import numpy as np
import pytest
from scipy import stats

from slotwise.experiments import statistics

# Twelve households rank four grasses: Conover, Practical Nonparametric Statistics (1999).
# The expected p-values are those that R's friedman.test and the agricolae package print for it.
GRASS = np.array(
    [
        [4, 3, 2, 1],
        [4, 2, 3, 1],
        [3, 1.5, 1.5, 4],
        [3, 1, 2, 4],
        [4, 2, 1, 3],
        [2, 2, 2, 4],
        [1, 3, 2, 4],
        [2, 4, 1, 3],
        [3.5, 1, 2, 3.5],
        [4, 1, 3, 2],
        [4, 2, 3, 1],
        [3.5, 1, 2, 3.5],
    ]
)


def test_friedman_agrees_with_the_worked_example_and_its_ties():
    assert statistics.mean_ranks(GRASS) * 12 == pytest.approx([38, 23.5, 24.5, 34])
    assert statistics.friedman(GRASS) == pytest.approx(0.04404214)


def test_conover_agrees_with_the_worked_example():
    assert statistics.conover(GRASS, 0) == pytest.approx([1, 0.0149, 0.0226, 0.4834], abs=5e-5)
    assert statistics.conover(GRASS, 1) == pytest.approx([0.0149, 1, 0.8604, 0.0717], abs=5e-5)


def test_only_those_significantly_behind_the_leader_fall():
    verdict = statistics.judge(GRASS, "friedman", 0.05)
    assert (verdict.test, verdict.order, verdict.worse) == ("Friedman", [1, 2, 3, 0], [0])


def test_nobody_falls_unless_friedman_rejects_first():
    assert statistics.conover(GRASS, 1)[0] < 0.03
    assert statistics.judge(GRASS, "friedman", 0.03).worse == []


def test_the_last_two_get_wilcoxon_with_ties_and_zeros():
    first = np.array([12, 15, 9, 20, 7, 7, 30, 11, 16.0])
    second = np.array([10, 13, 9, 15, 8, 3, 22, 9, 11.0])
    verdict = statistics.judge(np.column_stack([first, second]), "friedman", 0.05)
    # Of the 256 ways to sign eight differences, four are as one-sided as this.
    assert verdict == ("Wilcoxon", pytest.approx(4 / 256), [1, 0], [0])


@pytest.mark.parametrize("blocks", [2, 7, 14])
def test_wilcoxon_agrees_with_counting_every_signing_of_tied_differences(blocks):
    differences = np.random.default_rng(blocks).choice([-2.0, -1, 1, 2, 3], blocks)
    ranks = stats.rankdata(np.abs(differences))
    sums = np.array(list(product([-1, 1], repeat=blocks))) @ ranks
    share = (np.abs(sums) >= abs(np.sign(differences) @ ranks)).mean()
    assert statistics.wilcoxon(differences) == pytest.approx(share)


def test_eleven_wins_and_three_losses_of_one_size_drop_nobody():
    costs = np.array([[0, 1.0]] * 11 + [[1, 0.0]] * 3)
    p = 2 * (1 + 14 + 91 + 364) / 2**14
    assert statistics.judge(costs, "friedman", 0.05) == ("Wilcoxon", pytest.approx(p), [0, 1], [])
    assert statistics.binomial(11, 3) == statistics.binomial(3, 11) == pytest.approx(p)
    assert statistics.binomial(0, 0) == statistics.wilcoxon(np.zeros(3)) == 1


def test_wilcoxon_is_approximated_only_where_that_is_close_and_says_so():
    differences = np.random.default_rng(1).normal(0.1, 1, statistics.MAX_EXACT + 1)
    exact = stats.wilcoxon(differences, method="exact").pvalue
    verdict = statistics.judge(np.column_stack([differences, 0 * differences]), "friedman", 0.05)
    assert verdict[:2] == ("Wilcoxon (normal)", pytest.approx(exact, rel=0.01))


def test_wilcoxon_drops_the_one_it_finds_worse_though_that_one_won_more_blocks():
    differences = np.concatenate([-np.arange(1.0, 52), np.arange(52.0, 101)])
    verdict = statistics.judge(np.column_stack([differences, np.zeros(100)]), "friedman", 0.05)
    assert verdict.worse == [0]


def test_corrections():
    p = np.array([0.04, 0.01, 0.03, 0.005, 0.6])
    assert statistics.bonferroni(p) == pytest.approx([0.2, 0.05, 0.15, 0.025, 1])
    assert statistics.holm(p) == pytest.approx([0.09, 0.04, 0.09, 0.025, 0.6])


def test_holm_drops_one_that_bonferroni_keeps():
    costs = np.array([[0, 1, 9], [0, 2, 10], [0, 0, 11], [0, 3, 9], [0, 2, 12], [0, 1, 10.0]])
    p = stats.ttest_rel(costs[:, 1], costs[:, 0]).pvalue
    assert statistics.paired_t(costs[:, 1] - costs[:, 0]) == pytest.approx(p)
    assert statistics.judge(costs, "t-holm", 1.5 * p).worse == [1, 2]
    assert statistics.judge(costs, "t-bonferroni", 1.5 * p).worse == [2]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("test", ["friedman", "t-holm", "t-bonferroni"])
@pytest.mark.parametrize("candidates", [2, 3])
def test_costs_without_variance(test, candidates):
    same = statistics.judge(np.zeros((8, candidates)), test, 0.05)
    assert (same.p, same.worse) == (1, [])
    unanimous = np.tile(np.arange(candidates, dtype=float), (8, 1))
    assert statistics.judge(unanimous, test, 0.05).worse == list(range(1, candidates))
