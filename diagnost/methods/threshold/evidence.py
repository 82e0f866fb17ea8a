"""What labelled readings say of a limit: counted errors, the ROC curve, a bootstrap interval."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from diagnost.methods.threshold.analysis import Result
from diagnost.methods.threshold.densities import Density, Floats
from diagnost.methods.threshold.fitting import estimate
from diagnost.methods.threshold.model import STATES, Family
from diagnost.methods.threshold.rules import Decision, decide

RESAMPLES = 400
SEED = 0


@dataclass(frozen=True)
class Counted:
    sound: int
    faulty: int
    false_alarms: int
    misses: int


@dataclass(frozen=True)
class Roc:
    false_alarm_rate: Floats
    catch_rate: Floats
    area: float


@dataclass(frozen=True)
class Interval:
    """A 95% percentile interval (Efron 1979), over the resamples that have a limit."""

    low: float
    high: float
    without_limit: int


def counted_errors(result: Result, decision: Decision) -> Counted:
    sound, faulty = (np.array(result.readings[state]) for state in STATES)
    alarms, misses = decision.acts_on(sound).sum(), (~decision.acts_on(faulty)).sum()
    return Counted(len(sound), len(faulty), int(alarms), int(misses))


def roc_curve(result: Result) -> Roc | None:
    if not all(result.readings.values()):
        return None
    toward_sound = -1 if result.problem.side == "above" else 1
    sound, faulty = (np.sort(toward_sound * np.array(result.readings[state])) for state in STATES)
    limits = np.append(-np.inf, np.union1d(sound, faulty))
    alarms = np.searchsorted(sound, limits, "right") / len(sound)
    catches = np.searchsorted(faulty, limits, "right") / len(faulty)
    return Roc(alarms, catches, float(np.trapezoid(catches, alarms)))


def bootstrap_interval(result: Result) -> Interval | None:
    """Each fitted population is resampled and refitted; a counted fault share varies too."""
    if not result.fits or result.best.limit is None:
        return None
    problem = result.problem
    sound, faulty = (
        _refitted(result.readings[state], result.fits[state].family, SEED + place)
        if state in result.fits
        else (typed,) * RESAMPLES
        for place, (state, typed) in enumerate(
            zip(STATES, (problem.sound, problem.faulty), strict=True)
        )
    )
    shares = np.full(RESAMPLES, problem.fault_share)
    if result.share_counted:
        total = sum(map(len, result.readings.values()))
        drawn = np.random.default_rng(SEED + 2).binomial(total, shares)
        shares = np.clip(drawn, 1, total - 1) / total
    found = [
        decide(replace(problem, sound=one, faulty=other, fault_share=share), result.rule).limit
        for one, other, share in zip(sound, faulty, shares.tolist(), strict=True)
        if one and other
    ]
    limits = [limit for limit in found if limit is not None]
    if len(limits) < RESAMPLES / 2:
        return None
    low, high = np.quantile(limits, [0.025, 0.975])
    return Interval(float(low), float(high), RESAMPLES - len(limits))


@lru_cache(maxsize=4)
def _refitted(values: tuple[float, ...], family: Family, seed: int) -> tuple[Density | None, ...]:
    """Kept, so that a change of cost does not fit them again. None: a resample with no spread."""
    x, random = np.sort(values), np.random.default_rng(seed)
    resamples = (random.choice(x, len(x)) for _ in range(RESAMPLES))
    return tuple(estimate(each, family) if np.ptp(each) else None for each in resamples)
