"""The weight and the overlap under which a fit's probabilities come true on held-out cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from diagnost.methods.diagnosis.engine import damping, normalised
from diagnost.methods.diagnosis.figures import Floats
from diagnost.methods.diagnosis.learning.fitting import Fit, lessons
from diagnost.methods.diagnosis.learning.records import Records

_LEAST_WEIGHT, _MOST_WEIGHT = 0.05, 2.5
_LEAST_TO_SHARPEN = 30
"""Fewer cases may make a study less sure of itself, but not more."""
_WORTH_A_WEIGHT = 0.001
_WORTH_AN_OVERLAP = 0.002
"""Gains in log loss per case. For less, the study stays plain."""


@dataclass(frozen=True)
class Calibration:
    weight: float = 1.0
    overlap: float = 0.0


class _HeldOut:
    """Each case twice, whole and with part of its checks hidden: both must be calibrated."""

    def __init__(self, folds: Sequence[tuple[Fit, Records]]) -> None:
        parts = []
        for fit, records in folds:
            levels, found, shares = lessons(fit.design, records)
            priors = np.tile(np.log(fit.priors), (len(found), 1))
            each = priors, fit.evidence(levels), fit.design.answered(levels), found, shares
            parts.append([array.reshape(2, len(records.found), -1) for array in each])
        self._priors, self._evidence, self._answered, self._found, shares = (
            np.concatenate(arrays, axis=1) for arrays in zip(*parts, strict=True)
        )
        self._shares = shares / shares.sum(axis=0)

    def losses(self, weight: float, overlap: float = 0.0) -> Floats:
        """The log loss of each case."""
        power = weight * damping(self._answered, overlap)
        posterior = normalised(self._priors + power * self._evidence)
        truth = np.take_along_axis(posterior, self._found, axis=2)
        losses: Floats = -(self._shares * np.log(truth + 1e-12)).sum(axis=(0, 2))
        return losses


def calibrated(folds: Sequence[tuple[Fit, Records]]) -> tuple[Calibration, Floats]:
    """The simplest calibration that does about as well as any, and each case's log loss."""
    held_out = _HeldOut(folds)

    def loss(values: Floats) -> float:
        losses = held_out.losses(*values)
        # The pull towards 1 keeps a few cases, all rightly told, from claiming certainty.
        return float(losses.mean() + np.log(values[0]) ** 2 / len(losses))

    few = sum(len(records.found) for _, records in folds) < _LEAST_TO_SHARPEN
    weights = (_LEAST_WEIGHT, 1.0 if few else _MOST_WEIGHT)
    best = np.ones(1)
    for bounds, gain in (([weights], _WORTH_A_WEIGHT), ([weights, (0, 1)], _WORTH_AN_OVERLAP)):
        start = [best[0], 0.02][: len(bounds)]
        found = minimize(loss, start, bounds=bounds, options={"ftol": 1e-5, "maxiter": 25}).x
        rounded = np.array([float(f"{value:.2g}") for value in found])
        best = rounded if loss(rounded) < loss(best) - gain else best
    return Calibration(*best.tolist()), held_out.losses(*best)
