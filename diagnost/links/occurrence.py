"""A share of failures ⇄ a step of the occurrence scale."""

import math

from diagnost.methods.fmea.model import Scales

_HIGHEST, _DECADES = 0.5, 6


def implied_rate(scales: Scales, rating: int) -> float:
    """The step's own rate. Without one, steps run evenly in logs from 1 in 2,000,000 to 1 in 2."""
    below_top = (scales.top - rating) / (scales.top - 1)
    return scales.occurrence[rating - 1].rate or _HIGHEST * 10 ** (-_DECADES * below_top)


def rating_for_rate(scales: Scales, rate: float) -> int | None:
    """The step whose rate is nearest in logs, the higher on a tie; None if no step has a rate.

    `rate` is the share of units that fail within the design life.
    """
    rates = {
        rating: step.rate
        for rating, step in enumerate(scales.occurrence, 1)
        if step.rate is not None
    }
    positive = {rating: math.log(share) for rating, share in rates.items() if share > 0}
    if rate <= 0 or not positive:
        return min(rates, key=rates.__getitem__, default=None)
    return min(positive, key=lambda step: (round(abs(positive[step] - math.log(rate)), 9), -step))
