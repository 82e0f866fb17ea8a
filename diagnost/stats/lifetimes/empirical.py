"""What the sample says without any curve: Kaplan–Meier, Turnbull, and ranks for the paper."""

from dataclasses import dataclass

import numpy as np

from diagnost.stats.lifetimes.curve import Curve, abscissa, paper_of
from diagnost.stats.lifetimes.sample import Floats, Sample

_MOST_RANKED = 200_000


@dataclass(frozen=True)
class Survival:
    """The share that survives beyond each of the rising ages."""

    ages: Floats
    shares: Floats

    def beyond(self, ages: Floats) -> Floats:
        return np.append(1.0, self.shares)[np.searchsorted(self.ages, ages, "right")]


@dataclass(frozen=True)
class Positions:
    """Points for probability paper. Past 200,000 failures, one point may stand for several."""

    ages: Floats
    ranks: Floats
    """Johnson's adjusted ranks; empty for failures within intervals."""
    shares: Floats
    weights: Floats


def count_from(ages: Floats, counts: Floats, starts: Floats) -> Floats:
    """How many have an age at or above each start."""
    order = np.argsort(ages)
    later = np.append(np.cumsum(counts[order][::-1])[::-1], 0)
    return later[np.searchsorted(ages[order], starts)]


def risk_sets(sample: Sample) -> tuple[Floats, Floats, Floats]:
    """Each age of failure, its failures, and the units at risk, with those suspended just then."""
    ages, places = np.unique(sample.failed, return_inverse=True)
    failures = np.bincount(places, sample.failed_counts).astype(float)
    running = count_from(sample.suspended, sample.suspended_counts, ages)
    return ages, failures, np.cumsum(failures[::-1])[::-1] + running


def survival(sample: Sample) -> Survival:
    """Kaplan & Meier (1958); with intervals, Turnbull (1976)."""
    if sample.grouped:
        return _turnbull(sample)
    ages, failures, at_risk = risk_sets(sample)
    return Survival(ages, np.cumprod(1 - failures / at_risk, dtype=float))


def _turnbull(sample: Sample) -> Survival:
    """Each unit is shared among the ends that it may have failed by, until the shares settle."""
    lower, upper, counts = sample.limits()
    ends = np.unique(np.append(upper, np.inf))
    last = np.searchsorted(ends, upper) + 1
    first = np.where(lower == upper, last - 1, np.searchsorted(ends, lower, "right"))
    mass = np.full(len(ends), 1 / len(ends))
    for _ in range(int(np.clip(2e7 // len(lower), 200, 5000))):
        below = np.append(0, np.cumsum(mass))
        pull = counts / np.maximum(below[last] - below[first], 1e-300)
        steps = np.bincount(first, pull, len(below)) - np.bincount(last, pull, len(below))
        before, mass = mass, mass * np.maximum(np.cumsum(steps)[:-1], 0) / counts.sum()
        if np.abs(mass - before).max() < 1e-11:
            break
    return Survival(ends[:-1], np.cumsum(mass[::-1])[::-1][1:])


def positions(sample: Sample) -> Positions:
    """Benard's median ranks, F = (j − 0.3) / (n + 0.4), with j adjusted as by Johnson (1964)."""
    if sample.grouped:
        found = survival(sample)
        shown = (found.shares > 1e-9) & (-np.diff(found.shares, prepend=1) > 1e-9)
        weights = np.ones(int(shown.sum()))
        return Positions(found.ages[shown], np.empty(0), 1 - found.shares[shown], weights)
    ages, failures, at_risk = risk_sets(sample)
    units = sample.units
    # Each failure takes the same part of the ranks that are left, so a tie rises in equal steps.
    left = (units + 1) * np.cumprod(np.append(1, 1 - failures / (at_risk + 1)))[:-1]
    points = np.ceil(failures * min(1, _MOST_RANKED / max(sample.failures, 1))).astype(int)
    tie = np.repeat(np.arange(len(ages)), points)
    weights = (failures / points)[tie]
    within = (np.arange(len(tie)) - (np.cumsum(points) - points)[tie] + 0.5) * weights + 0.5
    ranks = units + 1 - left[tie] * (1 - within / (at_risk[tie] + 1))
    return Positions(ages[tie], ranks, (ranks - 0.3) / (units + 0.4), weights)


@dataclass(frozen=True)
class RankLines:
    time_on_rank: Curve[float]
    rank_on_time: Curve[float]
    r_squared: float


def rank_regression(points: Positions, like: Curve[float]) -> RankLines | None:
    """Least squares on the paper of `like`, both ways round. Its threshold is kept."""
    if len(np.unique(points.ages)) < 2:
        return None
    x = abscissa(like.family, points.ages - like.threshold)
    z = paper_of(like.family).height(points.shares)
    (xx, xz), (_, zz) = np.cov(x, z, aweights=points.weights, ddof=0).tolist()
    x_mean, z_mean = np.average([x, z], axis=1, weights=points.weights).tolist()

    def line(spread: float) -> Curve[float]:
        spread = 1.0 if like.family == "exponential" else spread
        return Curve(like.family, x_mean - spread * z_mean, spread, like.threshold)

    return RankLines(line(xz / zz), line(xx / xz), xz * xz / (xx * zz))
