"""Least squares on a two-level experiment, whose replicates give the pure error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc, stdtr

Floats = NDArray[np.float64]
Term = tuple[int, ...]
"""The columns that are multiplied: (2,) is a factor, (1, 2) an interaction, and () the mean."""

ALPHA = 0.05


@dataclass(frozen=True)
class Points:
    """Distinct settings in the order of their first run, each with its results."""

    levels: Floats
    results: Sequence[Floats]
    means: Floats
    counts: Floats

    @cached_property
    def within(self) -> float:
        """The sum of squares between replicates."""
        return float(sum(np.sum((each - each.mean()) ** 2) for each in self.results))

    @property
    def within_df(self) -> int:
        return int(self.counts.sum()) - len(self.counts)

    def columns(self, terms: Sequence[Term]) -> Floats:
        return term_columns(self.levels, terms)


@dataclass(frozen=True)
class Variance:
    squares: float
    df: int

    @property
    def value(self) -> float:
        return self.squares / self.df if self.df else math.nan

    def __add__(self, other: "Variance") -> "Variance":
        return Variance(self.squares + other.squares, self.df + other.df)


@dataclass(frozen=True)
class Observations:
    corners: Points
    centres: Points
    least_variance: float
    """What rounding the results adds. A fit that seems closer than this is luck."""

    @cached_property
    def pure_error(self) -> Variance:
        corners, centres = self.corners, self.centres
        return Variance(corners.within + centres.within, corners.within_df + centres.within_df)


@dataclass(frozen=True)
class Fit:
    terms: tuple[Term, ...]
    coefficients: Floats
    """The mean's comes first. An effect is twice its coefficient."""
    covariance: Floats
    """Of the coefficients, for an error variance of 1."""
    lack_of_fit: Variance
    rss_of_means: float

    def predict(self, levels: Floats) -> Floats:
        return term_columns(levels, [(), *self.terms]) @ self.coefficients


@dataclass(frozen=True)
class FTest:
    f: float
    df: tuple[int, int]
    p: float

    @property
    def passed(self) -> bool:
        return self.p > ALPHA


def observations(levels: Floats, results: Floats) -> Observations:
    central = np.any(levels == 0, axis=1)
    return Observations(
        _points(levels[~central], results[~central]),
        _points(levels[central], results[central]),
        _resolution(results) ** 2 / 12,
    )


def _points(levels: Floats, results: Floats) -> Points:
    rows: dict[bytes, list[int]] = {}
    for place, row in enumerate(levels):
        rows.setdefault(row.tobytes(), []).append(place)
    groups = [results[places] for places in rows.values()]
    return Points(
        levels[[places[0] for places in rows.values()]],
        groups,
        np.array([group.mean() for group in groups]),
        np.array([float(len(group)) for group in groups]),
    )


def _resolution(results: Floats) -> float:
    """The last decimal place that the results use."""
    finest = max(float(np.ptp(results)), 1e-100) * 1e-6
    step = 1.0
    while step > finest:
        if np.abs(results - np.round(results / step) * step).max() < finest / 100:
            return step
        step /= 10
    return finest


def term_columns(levels: Floats, terms: Sequence[Term]) -> Floats:
    return np.column_stack([levels[:, list(term)].prod(axis=1) for term in terms])


def least_squares(points: Points, terms: Sequence[Term]) -> Fit:
    """Means weighted by their counts give the same fit as every result taken singly."""
    columns = points.columns([(), *terms])
    covariance = np.asarray(np.linalg.inv(columns.T * points.counts @ columns), dtype=float)
    centre = float(points.means.mean())
    coefficients = covariance @ (columns.T @ (points.counts * (points.means - centre)))
    misses = points.means - centre - columns @ coefficients
    coefficients[np.abs(coefficients) < 1e-12 * np.ptp(points.means)] = 0
    coefficients[0] += centre
    lack_of_fit = Variance(float(points.counts @ misses**2), len(misses) - len(coefficients))
    return Fit(tuple(terms), coefficients, covariance, lack_of_fit, float(misses @ misses))


def independent(points: Points, terms: Sequence[Term]) -> list[Term]:
    """The terms, less each that the mean and those before it already account for."""
    size = len(points.levels)
    basis = np.full((size, size), 1 / math.sqrt(size))
    kept: list[Term] = []
    for term in terms:
        known = basis[: len(kept) + 1]
        column = points.columns([term])[:, 0]
        rest = column - known @ column @ known
        if (length := np.linalg.norm(rest)) > 1e-6:
            kept.append(term)
            basis[len(kept)] = rest / length
    return kept


def f_test(larger: Variance, error: Variance) -> FTest | None:
    """None where there is nothing to test, or nothing to test it against."""
    if not larger.df or not error.df or error.squares <= 0:
        return None
    f = max(larger.value / error.value, 0.0)
    return FTest(f, (larger.df, error.df), float(fdtrc(larger.df, error.df, f)))


def two_sided(t: float, df: float) -> float:
    return float(2 * stdtr(df, -abs(t)))
