"""The power law I = a · tᵐ and the straight line, each with the life that it gives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from diagnost.methods.wear import lines
from diagnost.methods.wear.changes import Changes, Floats
from diagnost.methods.wear.lines import Line
from diagnost.methods.wear.model import Trend

# With more readings than this share at or behind the new value, logarithms would mislead.
_MOST_UNWORN = 1 / 3
_LARGEST_LOG = 700


@dataclass(frozen=True)
class Span:
    """An age with its interval. Infinite is never."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Fitted:
    """A line in the logarithms of age and change, or in themselves."""

    trend: Trend
    line: Line
    used: int
    """How many readings."""

    @property
    def exponent(self) -> float:
        return self.line.slope if self.trend == "power" else 1.0

    @property
    def coefficient(self) -> float:
        line = self.line
        return (
            self._back(line.level - line.slope * line.centre)
            if self.trend == "power"
            else line.slope
        )

    @property
    def start(self) -> float:
        """The change at age 0."""
        return 0.0 if self.trend == "power" else float(self.line.at(np.zeros(1))[0])

    def amounts(self, ages: Floats, share: float = 0.5) -> Floats:
        """The change at each age; with `share`, the one-sided bound on it."""
        x = np.log(ages) if self.trend == "power" else ages
        y = self.line.at(x) + self.line.quantile(share) * np.sqrt(self.line.variance_at(x))
        return np.exp(np.minimum(y, _LARGEST_LOG)) if self.trend == "power" else y

    def life(self, allowed: float, confidence: float) -> Span:
        if self.trend == "power" and allowed <= 0:
            return Span(0, 0, 0)
        y = self._forth(allowed)
        ages = (self.line.crossing(y), *self.line.crossings(y, (1 + confidence) / 2))
        return Span(*map(self._back, ages))

    def safe_age(self, allowed: float, risk: float) -> float:
        """The age at which a reading is past the limit with this probability."""
        if self.trend == "power" and allowed <= 0:
            return 0.0
        return self._back(self.line.crossings(self._forth(allowed), 1 - risk, of_reading=True)[0])

    def _forth(self, value: float) -> float:
        return math.log(value) if self.trend == "power" else value

    def _back(self, value: float) -> float:
        if self.trend == "line":
            return max(value, 0.0)
        return math.inf if value > _LARGEST_LOG else math.exp(value)


def power_law(changes: Changes, exponent: float | None) -> Fitted | None:
    """Least squares of log I on log t; None if the readings allow none."""
    worn = changes.amounts > 0
    if changes.origin == "estimated" or worn.mean() < 1 - _MOST_UNWORN:
        return None
    x, y = np.log(changes.ages[worn]), np.log(changes.amounts[worn])
    if exponent is None and np.ptp(x) == 0:
        return None
    line = lines.least_squares(x, y) if exponent is None else lines.with_slope(x, y, exponent)
    return Fitted("power", _honest(line, x, y, changes.machines[worn]), len(x))


def straight_line(changes: Changes) -> Fitted | None:
    """Through the new value, if that is known."""
    x, y, free = changes.ages, changes.amounts, changes.origin == "estimated"
    if free and np.ptp(x) == 0:
        return None
    line = lines.least_squares(x, y, through_origin=not free)
    return Fitted("line", _honest(line, x, y, changes.machines), len(x))


def _honest(line: Line, x: Floats, y: Floats, machines: NDArray[np.intp]) -> Line:
    if machines.any():
        return lines.by_machines(line, x, y, machines)
    return lines.allowing_for_runs(line, x, y)
