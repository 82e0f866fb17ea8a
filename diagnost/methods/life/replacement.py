"""The age at which to replace a unit that has not failed (Barlow & Hunter 1960)."""

from dataclasses import dataclass

import numpy as np

from diagnost.stats.lifetimes.curve import Curve
from diagnost.stats.lifetimes.sample import Floats

_LEAST_SAVING = 1e-4


@dataclass(frozen=True)
class Replacement:
    planned_cost: float
    failure_cost: float
    age: float | None
    """None if running to failure is cheapest."""
    cost_rate: float
    """Cost for each unit of age."""
    run_to_failure_rate: float
    saving: float
    failed_first: float
    """The share of units that fail before that age."""


@np.errstate(all="ignore")
def cost_rate(curve: Curve[float], ages: Floats, planned: float, failure: float) -> Floats:
    failed = curve.failed_by(ages)
    return (planned * (1 - failed) + failure * failed) / curve.time_in_service(ages)


def best_replacement(curve: Curve[float], planned: float, failure: float) -> Replacement:
    unplanned = failure / float(curve.mean())
    never = Replacement(planned, failure, None, unplanned, unplanned, 0.0, 1.0)
    ages = curve.life(-np.expm1(-np.geomspace(1e-12, 12, 400)))
    ages = ages[(ages > 0) & np.isfinite(ages)]
    if failure <= planned or not unplanned > 0 or len(ages) < 3:
        return never
    # A lognormal's cost has a dip and then a hump, so look everywhere before closing in.
    for _ in range(5):
        rates = cost_rate(curve, ages, planned, failure)
        best = int(np.nan_to_num(rates, nan=np.inf).argmin())
        age, rate = float(ages[best]), float(rates[best])
        ages = np.linspace(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)], 41)
    saving = 1 - rate / unplanned
    if not saving > _LEAST_SAVING:
        return never
    return Replacement(planned, failure, age, rate, unplanned, saving, float(curve.failed_by(age)))
