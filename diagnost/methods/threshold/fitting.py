"""Distributions fitted to labelled readings, and how well they fit (Stephens 1974, 1977)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from diagnost.errors import Incomplete, InputError
from diagnost.methods.threshold.densities import Density, Floats
from diagnost.methods.threshold.model import (
    FAMILIES,
    Distribution,
    Family,
    Lognormal,
    Normal,
    State,
    Weibull,
)

FEWEST_READINGS = 2
_LARGEST_READING = 1e30
# With thousands of readings a test rejects any curve, so the gap must also be one that matters.
_GAP_THAT_MATTERS = 0.02


@dataclass(frozen=True)
class Fit:
    family: Family
    density: Density
    count: int
    anderson_darling: float
    critical: float
    """The statistic's 1% point, for parameters estimated from this many readings."""
    gap: float
    """The largest difference between the fitted and the counted share below a reading."""

    @property
    def fits(self) -> bool:
        return self.anderson_darling <= self.critical or self.gap < _GAP_THAT_MATTERS

    @property
    def distribution(self) -> Distribution:
        location, scale = self.density.location, self.density.scale
        if self.family == "weibull":
            return Weibull.model_construct(shape=1 / scale, scale=math.exp(location))
        if self.family == "lognormal":
            return Lognormal.model_construct(mu=location, sigma=scale)
        return Normal.model_construct(mean=location, sd=scale)


@lru_cache(maxsize=8)
def fit_readings(values: tuple[float, ...], family: Family | None, state: State) -> Fit:
    """With no family named: normal, unless the readings reject it and another does better."""
    x = np.sort(values)
    if len(x) < FEWEST_READINGS:
        raise Incomplete(
            f"the reading on {state} machines is not known yet.",
            advice=f"Type its distribution, such as normal:10,2, or give {FEWEST_READINGS} or "
            f"more readings labelled {state}.",
        )
    if (largest := max(-x[0], x[-1])) > _LARGEST_READING:
        raise InputError(
            f"one is as large as {largest:g}, which no instrument reads.",
            where=f"{state} readings",
            advice="If it stands for a missing reading, leave the cell empty.",
        )
    if x[0] == x[-1]:
        raise InputError(
            f"all {len(x):,} readings are {x[0]:g}: a spread of zero cannot be fitted.",
            where=f"{state} readings",
            advice="Give the readings with more digits, or type the distribution.",
        )
    if family not in (None, "normal") and x[0] <= 0:
        raise InputError(
            f"one is {x[0]:g}, but a {family} distribution takes only readings above 0.",
            where=f"{state} readings",
            advice="Correct it, or fit a normal distribution.",
        )
    first = _tested(x, family or "normal")
    if family or first.fits or x[0] <= 0:
        return first
    return min((_tested(x, each) for each in FAMILIES), key=lambda fit: fit.anderson_darling)


def estimate(x: Floats, family: Family) -> Density:
    if family == "weibull":
        return _weibull(np.log(x))
    on_axis = np.log(x) if family == "lognormal" else x
    return Density(float(on_axis.mean()), float(on_axis.std(ddof=1)), family == "lognormal")


def _weibull(logs: Floats) -> Density:
    """Maximum likelihood, by Newton's method on the equation of the shape."""
    top = float(logs.max())
    centred = logs - top
    shape = math.pi / math.sqrt(6) / float(centred.std())
    for _ in range(100):
        weights = np.exp(shape * centred)
        mean = float(np.average(centred, weights=weights))
        variance = float(np.average((centred - mean) ** 2, weights=weights))
        step = (mean - 1 / shape - float(centred.mean())) / (variance + shape**-2)
        shape = max(shape - step, shape / 2)
        if abs(step) < 1e-10 * shape:
            break
    location = top + math.log(np.exp(shape * centred).mean()) / shape
    return Density(location, 1 / shape, logarithmic=True, weibull=True)


def _tested(x: Floats, family: Family) -> Fit:
    density, n = estimate(x, family), len(x)
    log_below, log_above = density.log_below(x), density.log_above(x)
    statistic = -n - np.mean((2 * np.arange(n) + 1) * (log_below + log_above[::-1]))
    if family == "weibull":
        critical = 1.038 / (1 + 0.2 / math.sqrt(n))
    else:
        critical = 1.035 / (1 + 0.75 / n + 2.25 / n**2)
    # Mid-ranks, so that rounded readings are not held against the curve.
    counted = (np.searchsorted(x, x, "left") + np.searchsorted(x, x, "right")) / (2 * n)
    gap = np.abs(counted - np.exp(log_below)).max()
    return Fit(family, density, n, float(statistic), critical, float(gap))
