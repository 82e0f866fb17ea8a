"""A two-level factorial (Davchev 1992 §3.5): variances, coefficients, and the model's adequacy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import fdtrc, fdtri, stdtrit

from diagnost.methods.experiment.measured import measured
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.factorial.terms import Terms, find_terms
from diagnost.stats.two_level_fit import (
    ALPHA,
    Fit,
    Floats,
    FTest,
    Observations,
    Points,
    Term,
    Variance,
    f_test,
    least_squares,
    term_columns,
    two_sided,
)


@dataclass(frozen=True)
class Cochran:
    g: float
    critical: float
    setting: int
    """The one that scatters most."""

    @property
    def alike(self) -> bool:
        return self.g <= self.critical


@dataclass(frozen=True)
class Noise:
    variance: float
    """Of one result."""
    df: float
    source: Literal["pure error", "residual", "Lenth"]

    @property
    def critical_t(self) -> float:
        return float(stdtrit(self.df, 1 - ALPHA / 2))


@dataclass(frozen=True)
class Coefficient:
    term: Term
    value: float
    standard_error: float
    t: float
    p: float

    @property
    def significant(self) -> bool:
        return self.p <= ALPHA


@dataclass(frozen=True)
class Curvature:
    gap: float
    """How far the centre runs lie above the model."""
    t: float
    p: float

    @property
    def significant(self) -> bool:
        return self.p <= ALPHA


@dataclass(frozen=True)
class Analysis:
    data: Observations
    terms: Terms
    cochran: Cochran | None
    noise: Noise
    mean: float
    coefficients: Sequence[Coefficient]
    """Of every term that can be estimated, in standard order."""
    model: Fit
    """The significant terms alone, refitted."""
    lack_of_fit: FTest | None
    curvature: Curvature | None

    @property
    def significant(self) -> list[Coefficient]:
        """Largest first."""
        return sorted((c for c in self.coefficients if c.significant), key=lambda c: -abs(c.value))

    @property
    def beyond_doubt(self) -> list[Coefficient]:
        """Without replicates, those beyond Lenth's simultaneous margin; else all significant."""
        if self.noise.source != "Lenth":
            return self.significant
        level = 1 - (1 - ALPHA) ** (1 / len(self.coefficients))
        return [each for each in self.significant if each.p <= level]

    @property
    def adequate(self) -> bool | None:
        """None where the runs allow no test."""
        checks = [self.lack_of_fit.passed] if self.lack_of_fit else []
        checks += [not self.curvature.significant] if self.curvature else []
        return all(checks) if checks else None


def analyse(study: Factorial) -> Analysis:
    data = measured(study)
    terms = find_terms(data.corners)
    full = least_squares(data.corners, terms.estimable)
    noise = _noise(data, full)
    errors = np.sqrt(noise.variance * np.diag(full.covariance)[1:])
    coefficients = [
        Coefficient(term, float(b), float(se), float(b / se), two_sided(b / se, noise.df))
        for term, b, se in zip(full.terms, full.coefficients[1:], errors, strict=True)
    ]
    model = least_squares(data.corners, [each.term for each in coefficients if each.significant])
    pure = Variance(noise.variance * noise.df, int(noise.df))
    return Analysis(
        data=data,
        terms=terms,
        cochran=cochran(data.corners),
        noise=noise,
        mean=float(full.coefficients[0]),
        coefficients=coefficients,
        model=model,
        lack_of_fit=f_test(model.lack_of_fit, pure) if noise.source == "pure error" else None,
        curvature=_curvature(data.centres, full, noise),
    )


def cochran(points: Points) -> Cochran | None:
    """Cochran 1941. With unequal replicates, each variance counts by its degrees of freedom."""
    repeated = np.flatnonzero(points.counts > 1)
    if len(repeated) < 2 or points.within <= 0:
        return None
    squares = np.array([np.var(points.results[i]) * points.counts[i] for i in repeated.tolist()])
    own = points.counts[repeated] - 1
    rest, shares = own.sum() - own, squares / squares.sum()
    ratios = shares / np.maximum(1 - shares, 1e-300) * rest / own
    worst = int(np.argmin(fdtrc(own, rest, ratios)))
    f = fdtri(own[worst], rest[worst], 1 - ALPHA / len(repeated))
    critical = 1 / (1 + rest[worst] / own[worst] / f)
    return Cochran(float(shares[worst]), float(critical), int(repeated[worst]))


def pseudo_standard_error(estimates: Floats) -> float:
    """Lenth 1989: most effects are noise, so the median of the small ones measures it."""
    sizes = np.abs(estimates)
    small = sizes[sizes < 2.5 * 1.5 * np.median(sizes)]
    return float(1.5 * np.median(small)) if len(small) else 0.0


def _noise(data: Observations, full: Fit) -> Noise:
    pure, residual = data.pure_error, full.lack_of_fit
    if residual.df and pure.df < 3 <= residual.df + pure.df:
        pooled = pure + residual
        return Noise(max(pooled.value, data.least_variance), pooled.df, "residual")
    if pure.df:
        # Replicates that agree to the last digit still differ by their rounding.
        alike = pure.value < 1e-6 * data.least_variance
        return Noise(data.least_variance if alike else pure.value, pure.df, "pure error")
    scaled = full.coefficients[1:] / np.sqrt(np.diag(full.covariance)[1:])
    variance = pseudo_standard_error(scaled) ** 2 or data.least_variance
    return Noise(variance, max(len(scaled) / 3, 1), "Lenth")


def _curvature(centres: Points, full: Fit, noise: Noise) -> Curvature | None:
    if not len(centres.means):
        return None
    count = centres.counts.sum()
    at = centres.counts @ term_columns(centres.levels, [(), *full.terms]) / count
    gap = float(centres.counts @ centres.means / count - at @ full.coefficients)
    t = gap / float(np.sqrt(noise.variance * (1 / count + at @ full.covariance @ at)))
    return Curvature(gap, t, two_sided(t, noise.df))
