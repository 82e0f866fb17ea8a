"""The three families, in logs: well-separated populations meet where floats underflow."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import log_ndtr

from diagnost.methods.threshold.model import Distribution, Lognormal, Normal

Floats = NDArray[np.float64]
_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Density:
    """Each family is a location and a scale, of the reading or of its logarithm."""

    location: float
    scale: float
    logarithmic: bool = False
    weibull: bool = False

    def _standard(self, x: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            on_axis = np.log(np.maximum(x, 0.0)) if self.logarithmic else np.asarray(x, float)
            return (on_axis - self.location) / self.scale

    def log_pdf(self, x: ArrayLike) -> Floats:
        z = self._standard(x)
        with np.errstate(all="ignore"):
            log: Floats = z - np.exp(z) if self.weibull else -z * z / 2 - _LOG_ROOT_TWO_PI
            if self.logarithmic:
                log = np.where(np.isfinite(z), log - (z * self.scale + self.location), -np.inf)
        return log - float(np.log(self.scale))

    def log_below(self, x: ArrayLike) -> Floats:
        z = self._standard(x)
        if not self.weibull:
            return np.asarray(log_ndtr(z))
        with np.errstate(all="ignore"):
            return np.where(z < -30, z, np.log(-np.expm1(-np.exp(z))))

    def log_above(self, x: ArrayLike) -> Floats:
        z = self._standard(x)
        with np.errstate(over="ignore"):
            return np.asarray(-np.exp(z) if self.weibull else log_ndtr(-z))

    def between(self, low: float, high: float) -> float:
        """The mass between two readings, from whichever tail keeps its digits."""
        below = np.exp(self.log_below([low, high]))
        if below[0] < 0.5:
            return float(below[1] - below[0])
        above = np.exp(self.log_above([low, high]))
        return float(above[0] - above[1])

    def at_score(self, score: ArrayLike) -> Floats:
        """The quantile that lies this many standard normal deviations from the median."""
        z = np.asarray(score, float)
        with np.errstate(all="ignore"):
            on_axis = self.location + self.scale * (np.log(-log_ndtr(-z)) if self.weibull else z)
            return np.asarray(np.exp(on_axis) if self.logarithmic else on_axis)

    @property
    def median(self) -> float:
        return float(self.at_score(0.0))


def density_of(distribution: Distribution) -> Density:
    if isinstance(distribution, Normal):
        return Density(distribution.mean, distribution.sd)
    if isinstance(distribution, Lognormal):
        return Density(distribution.mu, distribution.sigma, logarithmic=True)
    return Density(float(np.log(distribution.scale)), 1 / distribution.shape, True, weibull=True)
