"""From a measured share of failures to a step of the occurrence scale."""

import math

from diagnost.methods.fmea.model import Scales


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
