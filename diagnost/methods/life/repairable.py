"""Repairable machines: MTBF, MTTR, availability and trend (Ascher & Feingold 1984)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from diagnost.errors import Incomplete
from diagnost.methods.life.model import Run
from diagnost.stats.lifetimes.bounds import Estimate

LEVEL = 0.05
"""The significance level of every test in this method."""
FEWEST_FOR_TREND = 3


@dataclass(frozen=True)
class History:
    """One machine, on the clock of its own running time."""

    machine: str
    failed_at: Sequence[float]
    up_time: float
    repairs: Sequence[float]

    @property
    def ends_in_failure(self) -> bool:
        return bool(self.failed_at) and self.failed_at[-1] == self.up_time


@dataclass(frozen=True)
class Trend:
    u: float
    """Above 0, failures come ever faster."""
    p: float


@dataclass(frozen=True)
class PowerLaw:
    """Expected failures of one machine by running time t: (t / scale)^shape."""

    shape: float
    scale: float
    mtbf_now: float


@dataclass(frozen=True)
class Upkeep:
    histories: Sequence[History]
    failures: int
    repairs: int
    up_time: float
    down_time: float
    mtbf: Estimate
    """Infinite with no failure: the lower bound is then all there is."""
    mttr: float | None
    availability: float | None
    trend: Trend | None
    power_law: PowerLaw | None


def histories(log: Iterable[Run]) -> list[History]:
    machines: dict[str, list[Run]] = {}
    for run in log:
        if run.up is not None or run.down is not None:
            machines.setdefault(run.machine, []).append(run)
    found = []
    for machine, runs in machines.items():
        clock = np.cumsum([run.up or 0.0 for run in runs]).tolist()
        # A failure with no known run before it tells of the repair only.
        timed = zip(clock, runs, strict=True)
        failed_at = [time for time, run in timed if run.failed and run.up is not None]
        repairs = [run.down for run in runs if run.failed and run.down is not None]
        found.append(History(machine, failed_at, clock[-1], repairs))
    return found


def upkeep(log: Sequence[Run], confidence: float) -> Upkeep:
    machines = histories(log)
    up_time = sum(each.up_time for each in machines)
    if not up_time:
        raise Incomplete(
            "the log has no running time yet.",
            advice="Enter how long the machine ran each time, and how long it then stood still.",
        )
    failures = sum(len(each.failed_at) for each in machines)
    repairs = [time for each in machines for time in each.repairs]
    complete = all(each.ends_in_failure for each in machines)
    mtbf = mean_time(up_time, failures, confidence, ends_in_failure=complete)
    mttr = sum(repairs) / len(repairs) if repairs else None
    availability = None if mttr is None else mtbf.value / (mtbf.value + mttr)
    trend = laplace_test(log)
    law = power_law(machines) if trend and trend.p < LEVEL else None
    return Upkeep(
        machines,
        failures,
        len(repairs),
        up_time,
        sum(repairs),
        mtbf,
        mttr,
        availability,
        trend,
        law,
    )


def mean_time(total: float, failures: int, confidence: float, *, ends_in_failure: bool) -> Estimate:
    """Running time per failure at a constant rate, with two-sided χ² bounds."""
    tail = (1 - confidence) / 2
    low = 2 * total / float(special.chdtri(2 * failures + (0 if ends_in_failure else 2), tail))
    if not failures:
        return Estimate(math.inf, low, math.inf)
    return Estimate(
        total / failures, low, 2 * total / float(special.chdtri(2 * failures, 1 - tail))
    )


def laplace_test(log: Iterable[Run]) -> Trend | None:
    """Without a trend, failures lie evenly over the running time. None if they are too few."""
    excess = variance = 0.0
    used = 0
    for each in histories(log):
        # A failure that ends the log fixes its length, and is not free to lie anywhere.
        free = each.failed_at[:-1] if each.ends_in_failure else each.failed_at
        excess += sum(free) - len(free) * each.up_time / 2
        variance += len(free) * each.up_time**2 / 12
        used += len(free)
    if used < FEWEST_FOR_TREND or not variance:
        return None
    u = excess / math.sqrt(variance)
    return Trend(u, float(2 * special.ndtr(-abs(u))))


def power_law(machines: Sequence[History]) -> PowerLaw | None:
    """Crow–AMSAA by maximum likelihood (Crow 1974). A failure at time 0 is left out."""
    from scipy.optimize import brentq

    ends = np.array([each.up_time for each in machines if each.up_time])
    longest = float(ends.max())
    log_ends = np.log(ends / longest)
    logs = np.log([time / longest for each in machines for time in each.failed_at if time])
    if len(logs) < 2 or not logs.any():
        return None

    def score(shape: float) -> float:
        return float(
            1 / shape + logs.mean() - np.average(log_ends, weights=np.exp(shape * log_ends))
        )

    least = -1 / float(logs.mean())
    shape = float(brentq(score, least / 2, least * 1e9))
    by_longest = len(logs) / float(np.exp(shape * log_ends).sum())
    with np.errstate(over="ignore"):
        scale = longest * float(np.exp(-np.log(by_longest) / shape))
    return PowerLaw(shape, scale, longest / (shape * by_longest))
