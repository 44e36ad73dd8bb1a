"""The tests of a race. `costs` has a row per block and a column per candidate; lower is better."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]

# Wilcoxon's exact distribution takes time in the cube of the blocks.
MAX_EXACT = 500


class Verdict(NamedTuple):
    """What a test found.

    Attributes:
        test: The test that was used.
        p: Friedman's or Wilcoxon's p-value, or the least corrected one of the t-tests.
        order: The columns, best first.
        worse: The columns that are significantly worse than the first.
    """

    test: str
    p: float
    order: list[int]
    worse: list[int]


def judge(costs: Floats, test: str, alpha: float) -> Verdict:
    """Compare two or more candidates on two or more blocks by a value of `Rules.test`."""
    if test != "friedman":
        return _judge_means(costs, test, alpha)
    if costs.shape[1] == 2:
        return _judge_pair(costs, alpha)
    order, p = by_rank(costs), friedman(costs)
    against_best = conover(costs, order[0])
    worse = [column for column in order if p < alpha and against_best[column] < alpha]
    return Verdict("Friedman", p, order, worse)


def mean_ranks(costs: Floats) -> Floats:
    """Each candidate's mean rank, from 1. Ties share the mean of their ranks."""
    return np.asarray(stats.rankdata(costs, axis=1).mean(axis=0))


def by_rank(costs: Floats) -> list[int]:
    """The columns by mean rank, then by mean cost."""
    return [int(column) for column in np.lexsort((costs.mean(axis=0), mean_ranks(costs)))]


def friedman(costs: Floats) -> float:
    """The p-value of the Friedman test, corrected for ties."""
    if (costs == costs[:, :1]).all():
        return 1.0
    return float(stats.friedmanchisquare(*costs.T).pvalue)


def conover(costs: Floats, reference: int) -> Floats:
    """Two-sided p-values of each candidate's rank sum against that of column `reference`.

    Conover, Practical Nonparametric Statistics (1999), section 5.8.
    """
    ranks = stats.rankdata(costs, axis=1)
    blocks, candidates = ranks.shape
    sums = ranks.sum(axis=0)
    gaps = np.abs(sums - sums[reference])
    freedom = (blocks - 1) * (candidates - 1)
    variance = 2 * (blocks * (ranks**2).sum() - (sums**2).sum()) / freedom
    if variance == 0:  # every block ranks the candidates alike
        return np.where(gaps > 0, 0.0, 1.0)
    return np.asarray(2 * stats.t.sf(gaps / np.sqrt(variance), freedom))


def wilcoxon(differences: Floats) -> float:
    """The two-sided p-value of the signed-rank test, leaving out differences of 0.

    It is exact, ties included, for up to `MAX_EXACT` differences, and past that the normal
    approximation. SciPy's own choice of method depends on its version.
    """
    ranks = _signed_ranks(differences)
    if len(ranks) > MAX_EXACT:
        return float(2 * stats.norm.sf(abs(ranks.sum()) / np.linalg.norm(ranks)))
    doubled = np.rint(2 * ranks).astype(int)  # Tied ranks end in a half.
    lesser = min(doubled[doubled > 0].sum(), -doubled[doubled < 0].sum())
    # The chance of each sum up to that, when each rank is counted on the toss of a coin.
    chances = np.zeros(lesser + 1)
    chances[0] = 1
    for rank in np.abs(doubled):
        chances[rank:] += chances[:-rank]
        chances /= 2
    return min(2 * float(chances.sum()), 1.0)


def binomial(wins: int, losses: int) -> float:
    """The two-sided p-value of the exact binomial test, with even chances."""
    return min(2 * float(stats.binom.cdf(min(wins, losses), wins + losses, 0.5)), 1.0)


def paired_t(differences: Floats) -> float:
    """The two-sided p-value of the paired t-test."""
    if np.allclose(differences, differences[0], rtol=1e-9, atol=0):  # no variance to divide by
        return 0.0 if differences[0] else 1.0
    return float(stats.ttest_1samp(differences, 0).pvalue)


def bonferroni(p: Floats) -> Floats:
    """P-values corrected by Bonferroni's method."""
    return np.minimum(p * len(p), 1.0)


def holm(p: Floats) -> Floats:
    """P-values corrected by Holm's step-down method."""
    order = np.argsort(p)
    corrected = np.empty_like(p)
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1.0)


def _signed_ranks(differences: Floats) -> Floats:
    nonzero = differences[differences != 0]
    return np.asarray(np.sign(nonzero) * stats.rankdata(np.abs(nonzero)))


def _judge_pair(costs: Floats, alpha: float) -> Verdict:
    differences = costs[:, 0] - costs[:, 1]
    p = wilcoxon(differences)
    # The leader is the one that this test favours, who need not have won more blocks.
    order = [1, 0] if _signed_ranks(differences).sum() > 0 else [0, 1]
    test = "Wilcoxon" if np.count_nonzero(differences) <= MAX_EXACT else "Wilcoxon (normal)"
    return Verdict(test, p, order, order[1:] if p < alpha else [])


def _judge_means(costs: Floats, test: str, alpha: float) -> Verdict:
    best, *others = (int(column) for column in np.argsort(costs.mean(axis=0), kind="stable"))
    name, correct = ("Holm", holm) if test == "t-holm" else ("Bonferroni", bonferroni)
    p = correct(np.array([paired_t(costs[:, other] - costs[:, best]) for other in others]))
    worse = [other for other, value in zip(others, p, strict=True) if value < alpha]
    return Verdict(f"t-test ({name})", float(p.min()), [best, *others], worse)
