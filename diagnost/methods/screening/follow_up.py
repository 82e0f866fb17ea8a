"""The few extra runs on which rival models disagree most."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from diagnost.methods.screening.search import Model
from diagnost.stats.two_level_fit import Floats, Observations, least_squares

_FEWEST, _MOST = 2, 4
_MOST_ENUMERATED = 12
_CLEAR = 6.0
"""Standard deviations between two models' predictions, over all the extra runs."""


@dataclass(frozen=True)
class ExtraRun:
    levels: Floats
    predictions: Floats
    """By each model, in their order."""


def telling_runs(data: Observations, models: Sequence[Model]) -> list[ExtraRun]:
    """One at a time, the run that does most for the pairs of models that are least apart."""
    if len(models) < 2:
        return []
    points = data.corners
    involved = sorted({j for model in models for term in model.terms for j in term})
    trials = np.zeros((2 ** min(len(involved), _MOST_ENUMERATED), points.levels.shape[1]))
    trials[:, involved] = _corners(len(involved))
    predictions = np.array([least_squares(points, m.terms).predict(trials) for m in models])
    noise = min(model.residual.value for model in models)
    gaps = np.array([(a - b) ** 2 / noise for a, b in combinations(predictions, 2)])
    apart = np.zeros((len(gaps), 1))
    unused = np.ones(len(trials), dtype=bool)
    levels, runs = points.levels, list[ExtraRun]()
    while unused.any() and len(runs) < (_FEWEST if apart.min() >= _CLEAR**2 else _MOST):
        confusion = np.sum(1 / (1 + apart + gaps), axis=0).round(12)
        best = int(np.argmin(np.where(unused, confusion, np.inf)))
        unused[best] = False
        apart += gaps[:, [best]]
        levels = np.vstack([levels, _filled(trials[best], levels)])
        runs.append(ExtraRun(levels[-1], predictions[:, best]))
    return runs


def _corners(factors: int) -> Floats:
    if factors <= _MOST_ENUMERATED:
        return np.array(list(product((-1.0, 1.0), repeat=factors)))
    return np.random.default_rng(0).choice([-1.0, 1.0], (2**_MOST_ENUMERATED, factors))


def _filled(run: Floats, levels: Floats) -> Floats:
    """The factors that no model holds are set to keep the plan balanced and uncorrelated."""
    run = run.copy()
    for j in np.flatnonzero(run == 0):
        run[j] = -1 if levels[:, j].sum() + levels[:, j] @ levels @ run > 0 else 1
    return run
