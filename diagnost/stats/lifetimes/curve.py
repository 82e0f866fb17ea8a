"""Life distributions. Each is a straight line on its own probability paper."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from diagnost.stats.lifetimes.sample import Floats

Family = Literal["weibull", "exponential", "normal", "lognormal", "weibull3"]
PARAMETER_COUNTS: dict[Family, int] = {
    "weibull": 2,
    "exponential": 1,
    "normal": 2,
    "lognormal": 2,
    "weibull3": 3,
}
N = TypeVar("N", float, Floats)


@dataclass(frozen=True)
class Paper:
    """The standard distribution of the height z on a probability paper."""

    log_density: Callable[[Floats], Floats]
    log_survival: Callable[[Floats], Floats]
    score: Callable[[Floats], Floats]
    """The first derivative of the log density."""
    curvature: Callable[[Floats], Floats]
    """Its second derivative."""
    height: Callable[[Floats], Floats]
    """The z by which this share has failed."""


_EXTREME_VALUE = Paper(
    lambda z: z - np.exp(z),
    lambda z: -np.exp(z),
    lambda z: 1 - np.exp(z),
    lambda z: -np.exp(z),
    lambda share: np.log(-np.log1p(-share)),
)
_GAUSSIAN = Paper(
    lambda z: -(z * z + np.log(2 * np.pi)) / 2,
    lambda z: special.log_ndtr(-z),
    lambda z: -z,
    lambda z: -np.ones_like(z),
    lambda share: special.ndtri(share),
)


def paper_of(family: Family) -> Paper:
    return _GAUSSIAN if family in ("normal", "lognormal") else _EXTREME_VALUE


def abscissa(family: Family, ages: Floats) -> Floats:
    """Where ages lie along the family's paper."""
    if family == "normal":
        return ages
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(ages, 0))


@dataclass(frozen=True)
class Curve(Generic[N]):
    """z = (abscissa(age − threshold) − location) / spread. With arrays, many curves at once."""

    family: Family
    location: N
    spread: N
    threshold: N

    def height(self, ages: ArrayLike) -> Floats:
        along = abscissa(self.family, np.asarray(ages, float) - self.threshold)
        return (along - self.location) / self.spread

    @np.errstate(over="ignore")
    def failed_by(self, ages: ArrayLike) -> Floats:
        """F(t): the probability of failure by each age."""
        return -np.expm1(paper_of(self.family).log_survival(self.height(ages)))

    @np.errstate(over="ignore")
    def reliability(self, ages: ArrayLike) -> Floats:
        return np.exp(paper_of(self.family).log_survival(self.height(ages)))

    @np.errstate(over="ignore", divide="ignore")
    def life(self, shares: ArrayLike) -> Floats:
        """The age by which each share has failed: B10 is `life(0.1)`."""
        height = paper_of(self.family).height(np.asarray(shares, float))
        along: Floats = self.location + self.spread * height
        return along if self.family == "normal" else self.threshold + np.exp(along)

    @np.errstate(over="ignore")
    def mean(self) -> Floats:
        location, spread = np.asarray(self.location), np.asarray(self.spread)
        if self.family == "normal":
            return location
        excess = spread**2 / 2 if self.family == "lognormal" else special.gammaln(1 + spread)
        return np.asarray(self.threshold + np.exp(location + excess))

    @np.errstate(over="ignore")
    def time_in_service(self, ages: Floats) -> Floats:
        """∫₀ᵗ R: the mean time that a unit serves if it is replaced at age t."""
        z = self.height(ages)
        if self.family == "normal":
            ends = np.stack((z, np.broadcast_to(self.height(0), z.shape)))
            area = ends * special.ndtr(-ends) - np.exp(_GAUSSIAN.log_density(ends))
            return np.asarray(self.spread * (area[0] - area[1]))
        if self.family == "lognormal":
            return np.asarray(self.mean() * special.ndtr(z - self.spread) + ages * special.ndtr(-z))
        worn = (self.mean() - self.threshold) * special.gammainc(self.spread, np.exp(z))
        return np.asarray(np.minimum(ages, self.threshold) + worn)

    @np.errstate(over="ignore")
    def parameters(self) -> dict[str, Floats]:
        """Under the names that the textbooks use."""
        location, spread = np.asarray(self.location), np.asarray(self.spread)
        if self.family == "normal":
            return {"mean": location, "sd": spread}
        if self.family == "lognormal":
            return {"mu": location, "sigma": spread}
        if self.family == "exponential":
            return {"rate": np.exp(-location), "scale": np.exp(location)}
        weibull = {"shape": 1 / spread, "scale": np.exp(location)}
        if self.family == "weibull":
            return weibull
        return weibull | {"threshold": np.asarray(self.threshold)}
