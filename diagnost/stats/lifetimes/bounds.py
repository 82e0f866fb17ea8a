"""Likelihood-ratio bounds: the range of a figure over all curves that the data allow."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from diagnost.stats.lifetimes.curve import Curve
from diagnost.stats.lifetimes.fit import Fit, fit_after
from diagnost.stats.lifetimes.likelihood import Likelihood
from diagnost.stats.lifetimes.sample import Floats, Sample

_RIM_POINTS = 4096
_SLICES = 15


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float

    @classmethod
    def over(cls, value: float | Floats, on_rim: Floats) -> "Estimate":
        return cls(float(value), float(on_rim.min()), float(on_rim.max()))

    @classmethod
    def of_parameters(cls, curve: Curve[float], edge: Curve[Floats]) -> "dict[str, Estimate]":
        around = edge.parameters()
        return {name: cls.over(value, around[name]) for name, value in curve.parameters().items()}


def allowed_drop(confidence: float, failures: int, *, fixed_shape: bool = False) -> float:
    """How far the log-likelihood may fall: χ²/2, times a Bartlett factor for few failures.

    The factors are those for the mean of an exponential and of a normal sample. Without them,
    90% bounds on ten failures hold the truth only about 87% of the time.
    """
    bartlett = 1 + (1 / 6 if fixed_shape else 3 / 2) / failures
    return float(special.chdtri(1, 1 - confidence)) / 2 * bartlett


def rim(sample: Sample, best: Fit, confidence: float) -> Curve[Floats]:
    """Curves all round the edge of the confidence region. Any figure's bounds lie among them."""
    family = best.curve.family
    drop = allowed_drop(confidence, sample.failures, fixed_shape=family == "exponential")
    if family != "weibull3":
        return _contour(sample, best, drop, _RIM_POINTS)
    floor = best.log_likelihood - drop
    low, high = (_last_threshold(sample, best, floor, end) for end in (0, sample.first_failure))
    slices = [best, *(fit_after(sample, float(age)) for age in np.linspace(low, high, _SLICES))]
    rings = [
        _contour(sample, each, each.log_likelihood - floor, _RIM_POINTS // 16)
        for each in slices
        if each and each.log_likelihood > floor
    ]
    return Curve(
        family,
        np.concatenate([ring.location for ring in rings]),
        np.concatenate([ring.spread for ring in rings]),
        np.concatenate([ring.threshold for ring in rings]),
    )


def _last_threshold(sample: Sample, best: Fit, floor: float, end: float) -> float:
    """The failure-free time nearest to `end` whose likelihood is still above the floor."""
    inside, tried = best.curve.threshold, end * (1 - 1e-6)
    for _ in range(14):
        found = fit_after(sample, tried)
        if found and found.log_likelihood > floor:
            inside = tried
        else:
            end = tried
        tried = (inside + end) / 2
    return inside


def _contour(sample: Sample, best: Fit, drop: float, points: int) -> Curve[Floats]:
    """Found along a few rays from the top; between them it is smooth, and is interpolated."""
    likelihood = Likelihood(sample, best.curve.family, best.curve.threshold)
    top = likelihood.line(best.curve)
    information = likelihood.derivatives(top)[1]
    if best.curve.family == "exponential":
        rays = np.array([[1.0, 0], [-1.0, 0]]) / np.sqrt(information[0, 0])
        return likelihood.curves(top + np.exp(_log_reach(likelihood, top, rays, drop)) * rays)
    # In these axes the contour is nearly a circle, and the more so the more failures there are.
    sizes, directions = np.linalg.eigh(information)
    axes = (directions / np.sqrt(np.maximum(sizes, 1e-12))).T
    count = 128 if sample.failures < 10 else 32 if sample.failures < 1000 else 12
    reach = _log_reach(likelihood, top, _circle(count) @ axes, drop)
    waves = np.fft.rfft(reach, axis=0)
    waves[-1] /= 2
    reach = np.fft.irfft(waves, points, axis=0) * points / count
    lines = top + np.exp(reach) * (_circle(points) @ axes)
    lines[:, 1] = np.maximum(lines[:, 1], 1e-9)
    return likelihood.curves(lines)


def _circle(points: int) -> Floats:
    angles = np.arange(points) * 2 * np.pi / points
    return np.column_stack((np.cos(angles), np.sin(angles)))


@np.errstate(all="ignore")
def _log_reach(likelihood: Likelihood, top: Floats, rays: Floats, drop: float) -> Floats:
    """A column: how far along each ray the likelihood has dropped so. Secants, in a bracket."""
    peak = likelihood.at(top[None])[0]
    reach = np.full(len(rays), np.log(2 * drop) / 2)
    low, high = reach - 15, reach + 15
    last_reach = last_miss = np.full(len(rays), np.nan)
    for _ in range(60):
        fall = peak - likelihood.at(top + np.exp(reach)[:, None] * rays)
        miss = np.log(np.maximum(fall, 1e-300) / drop)
        settled = (np.abs(miss) < 1e-7) | (high - low < 1e-7)
        if settled.all():
            break
        low, high = np.where(miss < 0, reach, low), np.where(miss < 0, high, reach)
        slope = (miss - last_miss) / (reach - last_reach)
        guess = reach - miss / np.where(np.isfinite(slope), np.maximum(slope, 1), 2)
        last_reach, last_miss = reach, miss
        guess = np.where((low < guess) & (guess < high), guess, (low + high) / 2)
        reach = np.where(settled, reach, guess)
    return reach[:, None]
