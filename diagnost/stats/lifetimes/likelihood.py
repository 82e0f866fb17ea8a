"""The log-likelihood of a line z = slope · x + level on probability paper.

In these two parameters it is concave, whatever the censoring (Pratt 1981): it has one
maximum, which Newton's method finds, and its contours are convex.
"""

import numpy as np

from diagnost.stats.lifetimes.curve import Curve, Family, abscissa, paper_of
from diagnost.stats.lifetimes.sample import Floats, Sample

_MOST_CELLS = 500_000


class Likelihood:
    """A line is the array (level, slope). x is centred and scaled, so the unit of age is moot."""

    def __init__(self, sample: Sample, family: Family, threshold: float = 0.0) -> None:
        self.family, self.threshold = family, threshold
        self._sample = sample = sample.older_than(threshold)
        self._paper = paper_of(family)
        failed, suspended, ends = (
            abscissa(family, ages) for ages in (sample.failed, sample.suspended, sample.ends)
        )
        known = np.concatenate((failed, ends))
        self._centre = float(known.mean())
        self._width = float(max(np.ptp(known), suspended.max(initial=-np.inf) - self._centre)) or 1
        self._open = sample.starts == 0
        starts = abscissa(family, np.where(self._open, sample.ends, sample.starts))
        self._failed, self._suspended, self._starts, self._ends = (
            (x - self._centre) / self._width for x in (failed, suspended, starts, ends)
        )
        self._exact = float(sample.failed_counts.sum())
        # From a density in x to a density in age.
        self._jacobian = -self._exact * np.log(self._width)
        if family != "normal":
            self._jacobian -= failed @ sample.failed_counts

    def line(self, curve: Curve[float]) -> Floats:
        return np.divide([self._centre - curve.location, self._width], curve.spread, dtype=float)

    def curves(self, lines: Floats) -> Curve[Floats]:
        spread = self._width / lines[:, 1]
        threshold = np.full(len(lines), self.threshold)
        return Curve(self.family, self._centre - lines[:, 0] * spread, spread, threshold)

    def at(self, lines: Floats) -> Floats:
        """The log-likelihood of each row of `lines`; -inf for an impossible line."""
        size = len(self._failed) + len(self._suspended) + len(self._ends)
        step = max(1, _MOST_CELLS // size)
        return np.concatenate([self._at(lines[i : i + step]) for i in range(0, len(lines), step)])

    @np.errstate(all="ignore")
    def _at(self, lines: Floats) -> Floats:
        level, slope, sample = lines[:, :1], lines[:, 1:], self._sample
        total = self._paper.log_density(slope * self._failed + level) @ sample.failed_counts
        total += self._paper.log_survival(slope * self._suspended + level) @ sample.suspended_counts
        if sample.grouped:
            within = self._log_within(slope * self._starts + level, slope * self._ends + level)
            total += within @ sample.interval_counts
        total += self._exact * np.log(slope[:, 0]) + self._jacobian
        return np.where(np.isnan(total), -np.inf, total)

    def _log_within(self, lower: Floats, upper: Floats) -> Floats:
        before = np.where(self._open, 0, self._paper.log_survival(lower))
        return np.asarray(before + np.log(-np.expm1(self._paper.log_survival(upper) - before)))

    @np.errstate(all="ignore")
    def derivatives(self, line: Floats) -> tuple[Floats, Floats]:
        """The gradient, and the information: minus the matrix of second derivatives."""
        level, slope = line
        paper, sample = self._paper, self._sample
        x, counts = self._failed, sample.failed_counts
        z = slope * x + level
        gradient = _first(counts * paper.score(z), x) + np.array([0, self._exact / slope])
        hessian = _second(counts * paper.curvature(z), x, x)
        hessian[1, 1] -= self._exact / slope**2

        x, counts = self._suspended, sample.suspended_counts
        z = slope * x + level
        hazard = np.exp(paper.log_density(z) - paper.log_survival(z))
        gradient -= _first(counts * hazard, x)
        hessian -= _second(counts * hazard * (hazard + paper.score(z)), x, x)
        if sample.grouped:
            first, second = self._interval_derivatives(level, slope)
            gradient, hessian = gradient + first, hessian + second
        return gradient, -hessian

    def _interval_derivatives(self, level: float, slope: float) -> tuple[Floats, Floats]:
        paper, counts = self._paper, self._sample.interval_counts
        starts, ends = self._starts, self._ends
        lower, upper = slope * starts + level, slope * ends + level
        within = self._log_within(lower, upper)
        below = np.where(self._open, 0, np.exp(paper.log_density(lower) - within))
        above = np.exp(paper.log_density(upper) - within)
        mixed = _second(counts * above * below, starts, ends)
        return (
            _first(counts * above, ends) - _first(counts * below, starts),
            _second(counts * np.nan_to_num(above * (paper.score(upper) - above)), ends, ends)
            - _second(counts * below * (paper.score(lower) + below), starts, starts)
            + mixed
            + mixed.T,
        )


def _first(weights: Floats, x: Floats) -> Floats:
    return np.array([weights.sum(), weights @ x])


def _second(weights: Floats, x: Floats, y: Floats) -> Floats:
    return np.array([_first(weights, y), _first(weights * x, y)])
