"""Maximum likelihood for censored lives (Meeker & Escobar 1998)."""

import math
from dataclasses import dataclass, replace

import numpy as np

from diagnost.stats.lifetimes.curve import PARAMETER_COUNTS, Curve, Family, paper_of
from diagnost.stats.lifetimes.likelihood import Likelihood
from diagnost.stats.lifetimes.sample import Sample

FEWEST_FOR_THRESHOLD = 5
_MOST_STEPS = 200
# The gap between the failure-free time and the first failure, in logs of a share of the latter.
_LOG_GAPS = np.linspace(0, -12, 17)


@dataclass(frozen=True)
class Fit:
    curve: Curve[float]
    log_likelihood: float

    def aicc(self, units: int) -> float:
        """Akaike's criterion for small samples; infinite with too few units to judge by."""
        k = PARAMETER_COUNTS[self.curve.family]
        if units <= k + 1:
            return math.inf
        return 2 * k - 2 * self.log_likelihood + 2 * k * (k + 1) / (units - k - 1)


def fit(sample: Sample, family: Family = "weibull") -> Fit | None:
    """The most likely curve of a family; None if the likelihood has no maximum."""
    if not sample.has_spread:
        return None
    if family == "weibull3":
        return _with_best_threshold(sample)
    if family == "weibull" and not sample.grouped:
        return _weibull(sample.older_than(0))
    return _climb(sample, family)


def fit_after(sample: Sample, threshold: float) -> Fit | None:
    """The most likely Weibull curve that has this failure-free time."""
    found = fit(sample.older_than(threshold))
    if found is None:
        return None
    return replace(found, curve=replace(found.curve, family="weibull3", threshold=threshold))


def _weibull(sample: Sample) -> Fit:
    """The scale has a closed form, which leaves one rising equation in the shape."""
    logs = np.log(np.concatenate((sample.failed, sample.suspended)))
    counts = np.concatenate((sample.failed_counts, sample.suspended_counts))
    # Counted from the oldest unit, no power of an age can overflow.
    oldest = float(logs.max())
    logs -= oldest
    failures = float(sample.failed_counts.sum())
    mean_log = float(logs[: len(sample.failed)] @ sample.failed_counts) / failures
    moments = np.stack((counts, counts * logs, counts * logs * logs))
    low, high = -1 / mean_log, math.inf
    shape, powers = low, np.empty_like(logs)
    for _ in range(_MOST_STEPS):
        np.exp(np.multiply(logs, shape, out=powers), out=powers)
        total, first, second = (moments @ powers).tolist()
        mean = first / total
        excess = mean - mean_log - 1 / shape
        step = -excess / (second / total - mean * mean + 1 / shape**2)
        if abs(step) <= 1e-11 * shape:
            break
        low, high = (shape, high) if excess < 0 else (low, shape)
        shape = shape + step if low < shape + step < high else math.sqrt(low * high)
    log_scale = math.log(total / failures) / shape
    per_failure = math.log(shape) + shape * (mean_log - log_scale) - mean_log - oldest - 1
    return Fit(Curve("weibull", oldest + log_scale, 1 / shape, 0.0), failures * per_failure)


def _climb(sample: Sample, family: Family) -> Fit | None:
    """Newton's method, with each step halved until it leads uphill."""
    likelihood = Likelihood(sample, family)
    free = 1 if family == "exponential" else 2
    if family == "exponential":
        lower, upper, counts = sample.limits()
        exposure = np.where(np.isinf(upper), lower, (lower + upper) / 2) @ counts
        line = likelihood.line(Curve(family, math.log(exposure / sample.failures), 1.0, 0.0))
    else:
        share = np.asarray(sample.failures / (2 * sample.units))
        line = np.array([float(paper_of(family).height(share)), 1.0])
    height = likelihood.at(line[None])[0]
    for _ in range(_MOST_STEPS):
        gradient, information = likelihood.derivatives(line)
        step = np.zeros(2)
        try:
            step[:free] = np.linalg.solve(information[:free, :free], gradient[:free])
        except np.linalg.LinAlgError:
            return None
        if 0 <= gradient @ step < 1e-11 * (1 + abs(height)):
            top = likelihood.curves((line + step)[None])
            curve = Curve(family, float(top.location[0]), float(top.spread[0]), 0.0)
            return Fit(curve, float(likelihood.at((line + step)[None])[0]))
        for _ in range(60):
            if (higher := likelihood.at((line + step)[None])[0]) > height:
                break
            step /= 2
        else:
            return None
        line, height = line + step, higher
    return None


def _with_best_threshold(sample: Sample) -> Fit | None:
    """The highest local maximum with a shape above 1.

    Below 1 the likelihood grows without end as the threshold nears the first failure.
    """
    from scipy.optimize import minimize_scalar

    if sample.failures < FEWEST_FOR_THRESHOLD:
        return None
    first = sample.first_failure

    def at(log_gap: float) -> Fit | None:
        return fit_after(sample, abs(first * math.expm1(log_gap)))

    def depth(log_gap: float) -> float:
        found = at(log_gap)
        return -found.log_likelihood if found else math.inf

    depths = [math.inf]
    for log_gap in _LOG_GAPS:
        found = at(log_gap)
        if found is None:
            break
        depths.append(-found.log_likelihood)
        if found.curve.spread > 1:
            break
    dips = [i for i in range(1, len(depths) - 1) if depths[i - 1] > depths[i] <= depths[i + 1]]
    if not dips:
        return None
    place = min(dips, key=depths.__getitem__) - 1
    around = (_LOG_GAPS[place + 1], _LOG_GAPS[max(place - 1, 0)])
    best = minimize_scalar(depth, bounds=around, method="bounded", options={"xatol": 1e-7})
    found = at(float(best.x if best.fun < depths[place + 1] else _LOG_GAPS[place]))
    return found if found and found.curve.spread < 1 else None
