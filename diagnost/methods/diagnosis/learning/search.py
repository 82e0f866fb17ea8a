"""The best design for some cases, chosen and calibrated on cases that it was not fitted to.

Every choice, from the cut points to the ratios, is made again within each fold, so that the
held-out cases have had no say in what they judge.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.calibration import Calibration, calibrated
from diagnost.methods.diagnosis.learning.design import Design, plain_design
from diagnost.methods.diagnosis.learning.fitting import Fit, counted_fit, fitted
from diagnost.methods.diagnosis.learning.proposals import (
    Proposal,
    with_joins,
    with_ratios,
    without_noise,
)
from diagnost.methods.diagnosis.learning.records import Records

Progress = Callable[[float], None]

LEAST_TO_VALIDATE = 15
_LEAST_TO_ENRICH = 50
"""Among fewer cases, some pair of signs always looks telling."""
_FOLDS = 5
_FEWER_FOLDS_FROM = 1000
_SEARCHED = 6000
"""Beyond so many cases, designs are compared on a sample, and one held-out part calibrates."""
_HELD_OUT = 4000
_LEAST_GAIN = 0.002
"""In log loss per case: a richer study must be better by this, and by more than chance."""


@dataclass(frozen=True)
class Fold:
    training: Records
    held_out: Records
    fit: Fit


@dataclass(frozen=True)
class Trial:
    """A way to learn, as it did on the folds."""

    folds: Sequence[Fold]
    proposals: Sequence[Proposal]
    counting: bool
    calibration: Calibration
    losses: Floats
    """The log loss of each held-out case."""


def search(records: Records, progress: Progress) -> tuple[Fit, Trial | None]:
    """The fit to all the cases, and the trial that chose it, if there are enough cases for one."""
    count = len(records.found)
    if count < LEAST_TO_VALIDATE:
        return counted_fit(plain_design(records), records), None
    order = _stratified(records.found)
    sample = records.taken(_spaced(order, _SEARCHED))
    best = _best_trial(sample, _FOLDS if count < _FEWER_FOLDS_FROM else 3, progress)
    if count <= _SEARCHED:
        return _replayed(best, records), best
    held_out = _spaced(order, min(_HELD_OUT, count // 5))
    training = records.taken(np.setdiff1d(order, held_out))
    fit = _replayed(best, training)
    progress(0.8)
    best = _trial([Fold(training, records.taken(held_out), fit)], best.proposals, best.counting)
    if best.counting:
        return counted_fit(fit.design, records), best
    return fitted(fit.design, records, fit.parameters), best


def _stratified(found: Ints) -> Ints:
    """The cases by diagnosis, shuffled within each: any even choice of them is a fair one."""
    shuffled = np.random.default_rng(0).permutation(len(found))
    return shuffled[np.argsort(found[shuffled], kind="stable")]


def _spaced(order: Ints, most: int) -> Ints:
    return order[np.linspace(0, len(order) - 1, min(most, len(order))).astype(np.intp)]


def _best_trial(ordered: Records, parts: int, progress: Progress) -> Trial:
    part = np.arange(len(ordered.found)) % parts
    folds = []
    for number in range(parts):
        training = ordered.taken(np.flatnonzero(part != number))
        held_out = ordered.taken(np.flatnonzero(part == number))
        folds.append(Fold(training, held_out, counted_fit(plain_design(training), training)))
    counting = _trial(folds, (), counting=True)
    best = _trial([replace(f, fit=fitted(f.fit.design, f.training)) for f in folds], (), False)
    enough = len(ordered.found) >= _LEAST_TO_ENRICH
    for step, proposal in enumerate((with_ratios, with_joins) if enough else (), 1):
        progress(0.15 * step)
        richer = _extended(best, proposal)
        best = richer if _clearly_better(richer, best, errors=1.5) else best
    progress(0.45)
    counting, best = _pruned(counting), _pruned(best)
    progress(0.6)
    return best if _clearly_better(best, counting) else counting


def _pruned(trial: Trial) -> Trial:
    leaner = _extended(trial, without_noise)
    return leaner if leaner.losses.mean() <= trial.losses.mean() else trial


def _extended(trial: Trial, proposal: Proposal) -> Trial:
    folds = [
        replace(fold, fit=_refitted(fold.fit, proposal, fold.training)) for fold in trial.folds
    ]
    return _trial(folds, (*trial.proposals, proposal), trial.counting)


def _refitted(fit: Fit, proposal: Proposal, records: Records) -> Fit:
    design = proposal(fit, records)
    if design.terms == fit.design.terms:
        return fit
    return counted_fit(design, records) if fit.parameters is None else fitted(design, records)


def _replayed(trial: Trial, records: Records) -> Fit:
    """The trial's way to learn, on these cases. Proposals need only a sample's errors."""
    sample = records.taken(_spaced(_stratified(records.found), _SEARCHED))
    design: Design = plain_design(records)
    for proposal in trial.proposals:
        judged = counted_fit if proposal is without_noise else fitted
        design = proposal(judged(design, sample), records)
    return counted_fit(design, records) if trial.counting else fitted(design, records)


def _clearly_better(richer: Trial, simpler: Trial, errors: float = 1.0) -> bool:
    """By so many standard errors."""
    gains = simpler.losses - richer.losses
    return bool(gains.mean() > max(_LEAST_GAIN, errors * gains.std() / np.sqrt(len(gains))))


def _trial(folds: Sequence[Fold], proposals: Sequence[Proposal], counting: bool) -> Trial:
    calibration, losses = calibrated([(fold.fit, fold.held_out) for fold in folds])
    return Trial(folds, proposals, counting, calibration, losses)
