"""The cells of a design: counted, or fitted so that their product gives the right diagnosis.

Counted cells let signs that repeat each other vote twice. Fitted ones maximise the likelihood of
the diagnoses given the signs, also with part of the signs hidden, as in a guided diagnosis.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from diagnost.methods.diagnosis.engine import normalised
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.design import Design
from diagnost.methods.diagnosis.learning.records import Records
from diagnost.methods.diagnosis.learning.stacking import Stack

_IMAGINARY_CASES = 2.0
"""Spread like all the cases together, and added to each diagnosis's: no cell is ever zero."""
_FIDELITY = 0.01
"""How strongly fitted cells are held to the counted ones."""
_PARTIAL_SHARE = 0.25
"""The share of the fit that is given to cases with some of their signs hidden."""
_COPIED_UP_TO = 10_000
_ITERATIONS = 60


@dataclass(frozen=True)
class Fit:
    design: Design
    stack: Stack
    priors: Floats
    counts: Floats
    """Stacked levels × diagnoses: how many cases showed each."""
    cells: Floats
    parameters: Floats | None = None
    """Where a further fit of this design can start; None if the cells are counted."""

    def evidence(self, levels: Ints) -> Floats:
        """Cases × diagnoses: the log of the product of the cells."""
        evidence: Floats = self.stack.selector(levels) @ np.log(self.stack.margins @ self.cells)
        return evidence

    def posterior(self, values: Floats) -> Floats:
        return normalised(np.log(self.priors) + self.evidence(self.design.levels(values)))


def counted_fit(design: Design, records: Records) -> Fit:
    stack, labels = Stack(design), len(records.diagnoses)
    counts = stack.counts(design.levels(records.values), records.found, labels)
    cells = stack.shares(stack.blurred(counts) + _IMAGINARY_CASES * stack.overall(counts))
    # A diagnosis may be absent from a fold.
    seen = np.maximum(np.bincount(records.found, minlength=labels), 0.5)
    return Fit(design, stack, seen / seen.sum(), counts, cells)


def fitted(design: Design, records: Records, start: Floats | None = None) -> Fit:
    plain = counted_fit(design, records)
    loss = _Loss(plain, *lessons(design, records))
    first = np.zeros(loss.scale.shape) if start is None else start / loss.scale
    many = len(records.found) > _COPIED_UP_TO
    steps = _ITERATIONS // (6 if start is not None else 2) if many else _ITERATIONS
    best = minimize(
        loss, first.ravel(), jac=True, method="L-BFGS-B", options={"maxiter": steps, "ftol": 1e-4}
    )
    parameters = best.x.reshape(first.shape) * loss.scale
    return Fit(design, plain.stack, plain.priors, plain.counts, loss.cells(parameters), parameters)


def lessons(design: Design, records: Records) -> tuple[Ints, Ints, Floats]:
    """Levels, diagnoses and weights: the cases whole, and with a random share of checks hidden."""
    random = np.random.default_rng(0)
    count = len(records.found)
    if count <= _COPIED_UP_TO:
        rows = np.tile(np.arange(count), 2)
        partial = np.arange(2 * count) >= count
        weights = np.where(partial, _PARTIAL_SHARE / (1 - _PARTIAL_SHARE), 1.0)
    else:
        rows, weights = np.arange(count), np.ones(count)
        partial = random.random(count) < _PARTIAL_SHARE
    values = records.values[rows]
    chance = np.where(partial, random.random(len(rows)), 0)
    for column in values.T:
        column[random.random(len(rows)) < chance] = np.nan
    return design.levels(values), records.found[rows], weights


class _Loss:
    """Minus the log likelihood of the diagnoses, with the penalties; and its gradient."""

    def __init__(self, plain: Fit, levels: Ints, found: Ints, weights: Floats) -> None:
        stack = self._stack = plain.stack
        self._counts, self._log_priors = plain.counts, np.log(plain.priors)
        self._overall = stack.overall(plain.counts)
        self._selected = stack.selector(levels)
        self._truth, self._weights = (np.arange(len(found)), found), weights
        self._basis, self._penalty = stack.basis(), stack.penalty()
        self._back = self._selected.T, stack.margins.T, self._basis.T
        # Scaled by the curvature, rare and common levels converge alike.
        expected = stack.totals(plain.counts) * self._overall
        curvature = 0.1 * (self._basis.T @ (plain.counts + expected))
        self.scale: Floats = (curvature + self._penalty.diagonal()[:, None]) ** -0.5

    def cells(self, parameters: Floats) -> Floats:
        return self._stack.shares(
            self._overall * np.exp(np.clip(self._basis @ parameters, -30, 30))
        )

    def __call__(self, scaled: Floats) -> tuple[float, Floats]:
        parameters = scaled.reshape(self.scale.shape) * self.scale
        cells = self.cells(parameters)
        margins = self._stack.margins @ cells
        errors = normalised(self._log_priors + self._selected @ np.log(margins))
        held = self._penalty @ parameters
        loss = -self._weights @ np.log(errors[self._truth] + 1e-300)
        loss += (held * parameters).sum() / 2 - _FIDELITY * (self._counts * np.log(cells)).sum()
        errors[self._truth] -= 1
        unselect, unsum, unspan = self._back
        by_margin = unselect @ (errors * self._weights[:, None])
        by_log = cells * (unsum @ (by_margin / margins)) - _FIDELITY * self._counts
        gradient = unspan @ (by_log - cells * self._stack.totals(by_log)) + held
        return float(loss), (gradient * self.scale).ravel()
