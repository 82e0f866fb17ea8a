"""From a step of the occurrence scale to the share of failures that it stands for."""

from diagnost.methods.fmea.model import Scales

_HIGHEST, _DECADES = 0.5, 6


def implied_rate(scales: Scales, rating: int) -> float:
    """The step's own rate. Without one, steps run evenly in logs from 1 in 2,000,000 to 1 in 2."""
    below_top = (scales.top - rating) / (scales.top - 1)
    return scales.occurrence[rating - 1].rate or _HIGHEST * 10 ** (-_DECADES * below_top)
