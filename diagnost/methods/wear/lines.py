"""Straight lines by least squares, and the ages at which they cross a level."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import special

from diagnost.methods.wear.changes import Floats

SLOPE_DOUBT = 0.2
"""A slope that the readings cannot check is taken to be within ±20%, 9 times in 10."""


@dataclass(frozen=True)
class Line:
    """y = level + slope · (x − centre), with the variances of the two estimates."""

    centre: float
    level: float
    slope: float
    level_variance: float
    slope_variance: float
    scatter: float
    """The variance of a reading about the line."""
    freedom: float
    covariance: float = 0.0
    doubted: bool = False
    """Whether the slope's variance is SLOPE_DOUBT's, and not measured."""
    widened: float = 1.0
    """The factor on the variances, for readings that follow one another."""

    def at(self, x: Floats) -> Floats:
        return self.level + self.slope * (x - self.centre)

    def variance_at(self, x: Floats) -> Floats:
        u = x - self.centre
        return np.maximum(
            self.level_variance + 2 * u * self.covariance + u * u * self.slope_variance, 0
        )

    def quantile(self, share: float) -> float:
        return float(special.stdtrit(self.freedom, share))

    def crossing(self, y: float) -> float:
        return self.centre + (y - self.level) / self.slope if self.slope > 0 else math.inf

    def crossings(self, y: float, share: float, *, of_reading: bool = False) -> tuple[float, float]:
        """Where the one-sided `share` bands cross y (Fieller 1954). Either may be infinite."""
        t2, rise = self.quantile(share) ** 2, y - self.level
        a = self.slope**2 - t2 * self.slope_variance
        b = self.slope * rise + t2 * self.covariance
        c = rise**2 - t2 * (self.level_variance + (self.scatter if of_reading else 0))
        root = math.sqrt(max(b * b - a * c, 0))
        if a > 0 and self.slope > 0:
            return self.centre + (b - root) / a, self.centre + (b + root) / a
        # The band opens faster than the line rises: only its upper edge ever crosses.
        if rise > 0 and c > 0:
            first = self.centre + c / (b + root) if b + root > 0 else math.inf
            return min(first, self.crossing(y)), math.inf
        return -math.inf, math.inf


def least_squares(x: Floats, y: Floats, *, through_origin: bool = False) -> Line:
    centre, level = (0.0, 0.0) if through_origin else (float(x.mean()), float(y.mean()))
    spread = float((x - centre) @ (x - centre))
    slope = float((x - centre) @ (y - level)) / spread
    freedom = len(x) - (1 if through_origin else 2)
    if freedom < 1:
        return _doubted(Line(centre, level, slope, 0, 0, 0, math.inf))
    scatter = float(np.sum((y - level - slope * (x - centre)) ** 2)) / freedom
    level_variance = 0 if through_origin else scatter / len(x)
    return Line(centre, level, slope, level_variance, scatter / spread, scatter, freedom)


def with_slope(x: Floats, y: Floats, slope: float) -> Line:
    """The slope is known from experience, so only the level is fitted."""
    scatter = float(np.var(y - slope * x, ddof=1)) if len(x) > 1 else 0.0
    line = Line(float(x.mean()), float(y.mean()), slope, scatter / len(x), 0, scatter, math.inf)
    return _doubted(line)


def _doubted(line: Line) -> Line:
    deviation = SLOPE_DOUBT * line.slope / float(special.ndtri(0.95))
    return replace(line, slope_variance=deviation**2, doubted=True)


def by_machines(line: Line, x: Floats, y: Floats, machines: NDArray[np.intp]) -> Line:
    """Variances from leaving out each machine in turn, since its readings are not independent."""
    u, residuals = x - line.centre, y - line.at(x)
    present = np.bincount(machines) > 0

    def without_each(values: Floats) -> Floats:
        return np.asarray(values.sum() - np.bincount(machines, values)[present])

    n, su, suu, sr, sur = map(without_each, (np.ones(len(x)), u, u * u, residuals, u * residuals))
    count = len(n)
    if count < 2:
        return line
    if line.doubted:
        levels = sr / n
        return replace(line, level_variance=(count - 1) * float(levels.var()))
    if line.centre == 0 == line.level and suu.all():
        levels, slopes = np.zeros(count), sur / suu
    elif ((determinant := n * suu - su * su) > 1e-9 * n * suu).all():
        levels, slopes = (suu * sr - su * sur) / determinant, (n * sur - su * sr) / determinant
    else:
        return line
    (level, both), (_, slope) = ((count - 1) * np.cov(levels, slopes, ddof=0)).tolist()
    return replace(
        line, level_variance=level, slope_variance=slope, covariance=both, freedom=count - 1
    )


def allowing_for_runs(line: Line, x: Floats, y: Floats) -> Line:
    """One machine's readings tell less if each stays on the side of the one before."""
    residuals = (y - line.at(x))[np.argsort(x)]
    total = float(residuals @ residuals)
    if line.doubted or len(np.unique(x)) < len(x) or total <= 1e-20 * float(y @ y):
        return line
    correlation = float(residuals[1:] @ residuals[:-1]) / total
    if correlation < float(special.ndtri(0.95)) / math.sqrt(len(x)) - 2 / len(x) or len(x) < 6:
        return line
    factor = min((1 + correlation) / (1 - correlation), len(x))
    return replace(
        line,
        level_variance=line.level_variance * factor,
        slope_variance=line.slope_variance * factor,
        widened=factor,
    )
