"""Whether a curve fits, allowing for the fact that it was fitted to the very same data."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from diagnost.stats.lifetimes.curve import PARAMETER_COUNTS, Curve, paper_of
from diagnost.stats.lifetimes.empirical import count_from, risk_sets, survival
from diagnost.stats.lifetimes.fit import Fit, fit, fit_after
from diagnost.stats.lifetimes.sample import Floats, Sample

FEWEST_TO_TEST = 4
_SIMULATIONS = 499
_ENOUGH_WORSE = 50
# The statistic's distribution hardly changes beyond this, so larger samples are simulated smaller.
_MOST_FAILURES = 300
_MOST_STOPS = 200


@dataclass(frozen=True)
class FitTest:
    name: Literal["cramer-von-mises", "likelihood-ratio"]
    statistic: float
    p: float
    simulations: int | None = None
    degrees_of_freedom: int | None = None


def goodness_of_fit(sample: Sample, best: Fit) -> FitTest | None:
    """None if the failures are too few, or their intervals too irregular, for a test."""
    if sample.failures < FEWEST_TO_TEST:
        return None
    return _grouped_test(sample, best) if sample.grouped else _bootstrap(sample, best.curve)


def distance(sample: Sample, curve: Curve[float]) -> float:
    """Cramér–von Mises' W² to the middles of the Kaplan–Meier steps, over the part observed."""
    ages, failures, at_risk = risk_sets(sample)
    surviving = np.append(1, np.cumprod(1 - failures / at_risk))
    gaps = curve.reliability(ages) - (surviving[:-1] + surviving[1:]) / 2
    return float(failures @ gaps**2 / (1 - surviving[-1]) ** 2 + 1 / (12 * failures.sum()))


def _bootstrap(sample: Sample, curve: Curve[float]) -> FitTest | None:
    """Samples drawn from the curve are suspended alike, and each is fitted anew.

    It stops once enough are worse than the real one (Besag & Clifford 1991).
    """
    observed = distance(sample, curve)
    stops, shares = _suspension_pattern(sample)
    reached = curve.failed_by(stops)
    units = round(sample.units * min(1, _MOST_FAILURES / sample.failures))
    chance = np.random.default_rng(0)
    done = worse = 0
    for _ in range(_SIMULATIONS // (3 if curve.family == "weibull3" else 1)):
        watched = chance.multinomial(units, shares)
        failing = chance.binomial(watched, reached)
        ages = curve.life(chance.random(failing.sum()) * np.repeat(reached, failing))
        running = (watched - failing).astype(float)
        drawn = Sample.counted(ages, np.ones(len(ages)), stops[running > 0], running[running > 0])
        if refitted := _refit(drawn, curve):
            done += 1
            worse += distance(drawn, refitted.curve) >= observed
            if worse == _ENOUGH_WORSE:
                return FitTest("cramer-von-mises", observed, worse / done, done)
    return FitTest("cramer-von-mises", observed, (worse + 1) / (done + 1), done) if done else None


def _refit(drawn: Sample, curve: Curve[float]) -> Fit | None:
    if curve.family == "normal" and drawn.first_failure <= 0:
        # A normal life can be negative. Moving every age alike changes no distance.
        shift = 2 * drawn.first_failure
        moved = fit(drawn.older_than(shift), "normal")
        if moved is None:
            return None
        return replace(moved, curve=replace(moved.curve, location=moved.curve.location + shift))
    if not 0 < drawn.first_failure <= drawn.oldest < np.inf:
        return None
    found = fit(drawn, curve.family)
    if found is None and curve.family == "weibull3":
        return fit_after(drawn, drawn.first_failure * (1 - 1e-4))
    return found


def _suspension_pattern(sample: Sample) -> tuple[Floats, Floats]:
    """The ages at which watching stops, and their shares: Kaplan–Meier with the roles swapped."""
    found = survival(
        Sample.counted(
            sample.suspended,
            sample.suspended_counts,
            np.nextafter(sample.failed, 0),
            sample.failed_counts,
        )
    )
    stops, shares = np.append(found.ages, np.inf), -np.diff(found.shares, prepend=1, append=0)
    if len(stops) > _MOST_STOPS:
        middles = (np.arange(_MOST_STOPS) + 0.5) / _MOST_STOPS
        stops = stops[np.searchsorted(np.cumsum(shares), middles)]
        shares = np.ones(_MOST_STOPS)
    return stops, shares / shares.sum()


def _grouped_test(sample: Sample, best: Fit) -> FitTest | None:
    """G² against a free probability of failure in each interval."""
    edges = np.unique(np.concatenate(([0], sample.starts, sample.ends)))
    cells = np.searchsorted(edges, sample.ends)
    later = sample.suspended[sample.suspended > edges[-1]]
    if len(sample.failed) or (edges[cells - 1] != sample.starts).any():
        return None
    edges = np.append(edges, np.unique(later))
    freedom = len(edges) - 1 - PARAMETER_COUNTS[best.curve.family]
    if freedom < 1 or not np.isin(sample.suspended, edges).all():
        return None
    failures = np.bincount(cells, sample.interval_counts, len(edges))[1:]
    running = count_from(sample.suspended, sample.suspended_counts, edges[1:])
    at_risk = np.cumsum(failures[::-1])[::-1] + running
    share = failures / at_risk
    free = (special.xlogy(failures, share) + special.xlogy(at_risk - failures, 1 - share)).sum()
    statistic = max(0.0, 2 * float(free - best.log_likelihood))
    p = float(special.chdtrc(freedom, statistic))
    return FitTest("likelihood-ratio", statistic, p, degrees_of_freedom=freedom)


def stray_ages(sample: Sample, curve: Curve[float], level: float = 0.05) -> list[float]:
    """The first and last failures, if the curve of all the others makes them improbable.

    For a complete normal sample this is Grubbs' test.
    """
    family = "weibull" if curve.family in ("weibull3", "exponential") else curve.family
    others = sample.failures - 1
    if others < FEWEST_TO_TEST or not len(sample.failed):
        return []
    strays = []
    for place in sorted({int(sample.failed.argmin()), int(sample.failed.argmax())}):
        counts = sample.failed_counts.copy()
        counts[place] -= 1
        kept = counts > 0
        rest = fit(replace(sample, failed=sample.failed[kept], failed_counts=counts[kept]), family)
        if rest is None:
            continue
        with np.errstate(over="ignore"):
            log_beyond = paper_of(family).log_survival(rest.curve.height(sample.failed[place]))
        t = abs(special.ndtri_exp(log_beyond)) * np.sqrt((others - 1) / (others + 1))
        if 2 * sample.units * special.stdtr(others - 1, -t) < level:
            strays.append(float(sample.failed[place]))
    return strays
