"""Limits and distributions, in words."""

import math

from diagnost.document.phrases import figure, listed
from diagnost.methods.threshold.model import Distribution, Lognormal, Normal
from diagnost.methods.threshold.rules import Decision, Problem


def digits_for(problem: Problem) -> int:
    """Three figures, or more where the spread is small beside the reading: 25.013 mm."""
    populations = (problem.sound, problem.faulty)
    spread = min(float(each.at_score(0.5) - each.at_score(-0.5)) for each in populations)
    size = max(abs(each.median) for each in populations)
    if not spread > 0 or not 0 < size / spread < math.inf:
        return 3
    return min(12, max(3, math.ceil(math.log10(size / spread) + 1.5)))


def when_to_act(decision: Decision, problem: Problem, unit: str = "") -> str:
    """ "above 13.8 g/t", "below 7.5 or above 12", "between 17 and 23", "never"."""
    if decision.limit is None:
        return decision.policy
    digits = digits_for(problem)

    def worded(low: float, high: float) -> str:
        if math.isinf(low) or math.isinf(high):
            side, limit = ("below", high) if math.isinf(low) else ("above", low)
            return f"{side} {figure(limit, digits)}"
        return f"between {figure(low, digits)} and {figure(high, digits)}"

    return f"{listed((worded(*each) for each in decision.act), 'or')} {unit}".strip()


def effect_of_fault(problem: Problem) -> str:
    sound, faulty = (
        float(each.at_score(0.5) - each.at_score(-0.5)) for each in (problem.sound, problem.faulty)
    )
    if (
        abs(problem.faulty.median - problem.sound.median) < 0.05 * min(sound, faulty)
        and sound != faulty
    ):
        return f"The fault {'widens' if faulty > sound else 'narrows'} the spread of the reading."
    return f"The fault {'raises' if problem.side == 'above' else 'lowers'} the reading."


def in_thousand(share: float) -> str:
    return "under 0.01" if 0 < share < 1e-5 else figure(1000 * share, 2 if share < 0.1 else 3)


def described(distribution: Distribution) -> str:
    if isinstance(distribution, Normal):
        return f"normal, mean {distribution.mean:.6g}, standard deviation {distribution.sd:.6g}"
    if isinstance(distribution, Lognormal):
        median = figure(math.exp(distribution.mu))
        return f"lognormal, μ {distribution.mu:.6g}, σ {distribution.sigma:.6g} (median {median})"
    return f"Weibull, shape {distribution.shape:.6g}, scale {distribution.scale:.6g}"
