"""How well a study does on labelled cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Flags, Floats, Ints
from diagnost.methods.diagnosis.guided import Cases, follow

BINS = 10
LEAST_CHANCE = 1e-15
"""What a true diagnosis that was ruled out counts as, so that the log loss stays finite."""


@dataclass(frozen=True)
class Band:
    """The cases whose leading diagnosis had about the same probability."""

    cases: int
    said: float
    right: float


@dataclass(frozen=True)
class Score:
    cases: int
    accuracy: float
    log_loss: float
    """In nats, over the cases whose label the study knows."""
    calibration_error: float
    bands: Sequence[Band]
    guided_accuracy: float
    guided_calibration_error: float
    mean_checks: float
    mean_minutes: float
    mean_recorded: float
    """The checks that a case holds, which is what using every sign takes."""
    found: Ints
    named: Ints
    """Each case's leading diagnosis; -1 where its answers are in conflict."""


def score(parts: Sequence[tuple[Engine, Cases]]) -> Score:
    """Several parts are the folds of a cross-validation, pooled.

    A label that the study lacks has a place beyond its diagnoses, and is never named.
    """
    found = np.concatenate([cases.found for _, cases in parts])
    posterior = np.vstack([engine.posterior(cases.levels) for engine, cases in parts])
    guided = [follow(engine, cases) for engine, cases in parts]
    stopped = np.vstack([each.posterior for each in guided])
    known = np.flatnonzero(found < posterior.shape[1])
    bands = calibration_bands(posterior, found)
    recorded = [(cases.recorded & engine.askable).sum(axis=1) for engine, cases in parts]
    return Score(
        len(found),
        float(_right(posterior, found).mean()),
        float(-np.log(np.maximum(posterior[known, found[known]], LEAST_CHANCE)).mean()),
        calibration_error(bands),
        bands,
        float(_right(stopped, found).mean()),
        calibration_error(calibration_bands(stopped, found)),
        float(np.concatenate([each.checks for each in guided]).mean()),
        float(np.concatenate([each.minutes for each in guided]).mean()),
        float(np.concatenate(recorded).mean()),
        found,
        _named(posterior),
    )


def _named(posterior: Floats) -> Ints:
    return np.where(posterior.any(axis=1), posterior.argmax(axis=1), -1)


def _right(posterior: Floats, found: Ints) -> Flags:
    right: Flags = _named(posterior) == found
    return right


def calibration_bands(posterior: Floats, found: Ints) -> list[Band]:
    said, right = posterior.max(axis=1), _right(posterior, found)
    band = np.minimum((said * BINS).astype(int), BINS - 1)
    return [
        Band(int(within.sum()), float(said[within].mean()), float(right[within].mean()))
        for within in (band == number for number in np.unique(band))
    ]


def calibration_error(bands: Sequence[Band]) -> float:
    """The mean gap between the probability that was given and how often it came true."""
    return sum(b.cases * abs(b.said - b.right) for b in bands) / sum(b.cases for b in bands)
