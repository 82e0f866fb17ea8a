"""How far a panel agrees: Kendall's W, and the chance of as much agreement by luck."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import permutations
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

Ranks = NDArray[np.float64]
"""Experts in rows and factors in columns."""

ALPHA = 0.05
SHUFFLES = 20_000
SEED = 1
_MOST_ENUMERATED = 300_000


@dataclass(frozen=True)
class Concordance:
    rank_sums: Ranks
    tie_terms: Ranks
    s: float
    w: float


@dataclass(frozen=True)
class Significance:
    chi2: float
    df: int
    p_chi2: float
    p: float
    """The one to judge by."""
    test: Literal["chi2", "exact", "permutation"]

    @property
    def agreed(self) -> bool:
        return self.p <= ALPHA


def mid_ranks(values: Ranks) -> Ranks:
    """Along the last axis, the smallest first; ties share the mean of their places."""
    if values.ndim > 1:
        return np.array([mid_ranks(row) for row in values])
    ordered = np.sort(values)
    below, up_to = np.searchsorted(ordered, values), np.searchsorted(ordered, values, "right")
    return np.asarray((below + up_to + 1) / 2, dtype=float)


def spearman(first: Ranks, second: Ranks) -> float | None:
    """None if either ties everything."""
    if not np.ptp(first) or not np.ptp(second):
        return None
    return float(np.corrcoef(mid_ranks(first), mid_ranks(second))[0, 1])


def concordance(ranks: Ranks, weights: Ranks | None = None) -> Concordance:
    """Kendall's W, corrected for ties (Kendall 1948), with weights as in Davchev 1992."""
    experts, factors = ranks.shape
    weights = np.ones(experts) if weights is None else weights
    tie_terms = np.array([sum(t**3 - t for t in Counter(row).values()) for row in ranks.tolist()])
    rank_sums = weights @ ranks
    s = float(np.sum((rank_sums - rank_sums.mean()) ** 2))
    total = weights.sum()
    w = 12 * s / (total * (total * (factors**3 - factors) - weights @ tie_terms))
    return Concordance(rank_sums, tie_terms, s, min(float(w), 1.0))


def significance(ranks: Ranks, found: Concordance) -> Significance:
    """χ² for a large panel; for a small one, where χ² is poor, every order or a sample of them."""
    experts, factors = ranks.shape
    chi2 = experts * (factors - 1) * found.w
    p_chi2 = float(chdtrc(factors - 1, chi2))
    if not (experts <= 5 or (factors <= 7 and experts <= 20)):
        return Significance(chi2, factors - 1, p_chi2, p_chi2, "chi2")
    if (p := _exact_p(ranks)) is not None:
        return Significance(chi2, factors - 1, p_chi2, p, "exact")
    return Significance(chi2, factors - 1, p_chi2, _shuffled_p(ranks), "permutation")


def _exact_p(ranks: Ranks) -> float | None:
    """Adds one expert at a time. S ignores the factors' order, so sorted sums are merged."""
    doubled = np.rint(2 * ranks).astype(np.int64)
    sums, chances = doubled[:1], np.ones(1)
    work = 0
    for row in doubled[1:]:
        work += len(sums) * math.factorial(len(row))
        if work > _MOST_ENUMERATED:
            return None
        orders = np.array(sorted(set(permutations(row.tolist()))))
        every = np.sort((sums[:, None, :] + orders).reshape(-1, len(row)), axis=1)
        # Each row as one number, which sorts far quicker. In a small panel it fits 64 bits.
        keys = every @ (every.max() + 1) ** np.arange(len(row))
        _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
        sums = every[firsts]
        chances = np.bincount(places, np.repeat(chances, len(orders))) / len(orders)
    as_high = np.sum(sums**2, axis=1) >= np.sum(doubled.sum(axis=0) ** 2)
    return min(1.0, float(chances[as_high].sum()))


def _shuffled_p(ranks: Ranks) -> float:
    rng = np.random.default_rng(SEED)
    observed = np.sum(ranks.sum(axis=0) ** 2)
    as_high, batch = 0, SHUFFLES // 10
    for _ in range(10):
        sums = rng.permuted(np.broadcast_to(ranks, (batch, *ranks.shape)), axis=2).sum(axis=1)
        as_high += int(np.sum(np.sum(sums**2, axis=1) >= observed))
    return (as_high + 1) / (SHUFFLES + 1)
