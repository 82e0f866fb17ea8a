"""When a guided diagnosis should stop, found by following the advice on held-out cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Floats
from diagnost.methods.diagnosis.guided import Cases
from diagnost.methods.diagnosis.model import Limits
from diagnost.methods.diagnosis.oddness import fit

_DECIDED = (0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995)
_WORTHWHILE = (1e-5, 1e-4, 5e-4, 0.002, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1)
_ALL_CHECKS_WORTH = 0.02
"""The accuracy that we would give to save every check: half a point for a quarter of them."""
_BEARABLE_LOSS = 0.02
"""Of accuracy, against checking every sign."""
_MANY_SIGNS = 10
_MOST_STEPS = 100
_FIT_SAMPLE = 300


@dataclass(frozen=True)
class _Paths:
    """Steps × cases, with every check made in the advised order."""

    highest: Floats
    bits: Floats
    """What the next check would tell."""
    loss: Floats
    """The accuracy that stopping here gives up."""


def tuned_limits(folds: Sequence[tuple[Engine, Cases]]) -> Limits:
    """Checks are saved where that costs next to no accuracy; of many signs, at least half are."""
    signs = int(folds[0][0].askable.sum())
    traced = [_traced(engine, cases, min(signs, _MOST_STEPS)) for engine, cases in folds]
    paths = _Paths(*(np.hstack(parts) for parts in zip(*traced, strict=True)))
    outcomes = {rule: _outcome(paths, *rule) for rule in product(_DECIDED, _WORTHWHILE)}
    rule = min(outcomes, key=lambda r: outcomes[r][0] + _ALL_CHECKS_WORTH * outcomes[r][1] / signs)
    enough = 0.48 * signs if signs > _MANY_SIGNS else signs
    if outcomes[rule][1] > enough:
        short = [r for r, (loss, n) in outcomes.items() if n <= enough and loss <= _BEARABLE_LOSS]
        rule = min(short, key=lambda r: outcomes[r], default=rule)
    return Limits(decided=rule[0], worthwhile=rule[1], poor_fit=_poor_fit(folds))


def _traced(engine: Engine, cases: Cases, steps: int) -> tuple[Floats, Floats, Floats]:
    each = np.arange(len(cases.found))
    final = engine.posterior(cases.levels)
    # The final posterior tells the loss with less noise than the labels do, but they are the truth.
    worth = (final + np.eye(final.shape[1])[cases.found]) / 2
    asked = np.zeros(cases.levels.shape, dtype=bool)
    highest, told, loss = (np.zeros((steps + 1, len(each))) for _ in range(3))
    for step in range(steps + 1):
        levels = engine.known(cases.levels, asked)
        posterior = engine.posterior(levels)
        bits = engine.bits(levels, posterior, cases.recorded & ~asked)
        highest[step], told[step] = posterior.max(axis=1), bits.max(axis=1) * (step < steps)
        loss[step] = worth[each, final.argmax(axis=1)] - worth[each, posterior.argmax(axis=1)]
        asked[each, bits.argmax(axis=1)] |= told[step] > 0
    return highest, told, loss


def _outcome(paths: _Paths, decided: float, worthwhile: float) -> tuple[float, float]:
    """The mean loss of accuracy, and the mean number of checks."""
    stops = ((paths.highest >= decided) | (paths.bits < worthwhile)).argmax(axis=0)
    losses = paths.loss[stops, np.arange(len(stops))]
    # Among so many rules some are lucky, so each is charged a standard error.
    return float(losses.mean() + losses.std() / np.sqrt(len(losses))), float(stops.mean())


def _poor_fit(folds: Sequence[tuple[Engine, Cases]]) -> float:
    """Signs that go together are often odd together; ordinary cases must not raise the alarm."""
    usual, fits = Limits().poor_fit, []
    for engine, cases in folds:
        levels = cases.levels[:: len(cases.found) * len(folds) // _FIT_SAMPLE + 1]
        posteriors = engine.posterior(levels)
        fits += [fit(engine, *case, usual) for case in zip(levels, posteriors, strict=True)]
    return min(usual, float(f"{np.quantile(fits, usual):.1g}"))
