"""Answers that cannot hold together, or that no known fault explains well."""

from collections.abc import Sequence

import numpy as np

from diagnost.methods.diagnosis.answers import UNCHECKED, Answers
from diagnost.methods.diagnosis.engine import Engine, log_of
from diagnost.methods.diagnosis.figures import Floats, Ints

_GRID = 200
_MOST_TRIED = 3


def conflicting(engine: Engine, answers: Answers) -> list[str]:
    """Sign ids whose answers together rule out everything, though without any one they do not."""
    kept = dict(answers)
    for sign_id in answers:
        others = {key: answer for key, answer in kept.items() if key != sign_id}
        if not engine.posterior(engine.levels(others)).any():
            kept = others
    return list(kept)


def fit(engine: Engine, levels: Ints, posterior: Floats, enough: float = 1.0) -> float:
    """The share of a diagnosis's own cases whose answers would be at least this unlikely.

    It is taken for the best of the leading diagnoses; the search ends at one that is `enough`.
    """
    best = 0.0
    for diagnosis in np.argsort(-posterior, kind="stable")[:_MOST_TRIED]:
        if posterior[diagnosis] > 0 and best < enough:
            best = max(best, _tail(*_answered(engine, levels, int(diagnosis)), enough))
    return best


def _answered(engine: Engine, levels: Ints, diagnosis: int) -> tuple[Floats, Floats]:
    """For each answered term: the chances of all that might have been said, and of what was."""
    possible: list[Floats] = []
    seen: list[float] = []
    known = levels.tolist()
    for factor in engine.answered(levels):
        index = tuple(known[part] for part in factor.parts)
        if factor.weight:
            every = tuple(UNCHECKED if at == UNCHECKED else slice(-1) for at in index)
            possible.append(factor.table[(*every, diagnosis)].ravel())
            seen.append(factor.table[(*index, diagnosis)])
    return _padded(possible), np.array(seen)


def _padded(rows: Sequence[Floats]) -> Floats:
    table = np.zeros((len(rows), max(map(len, rows), default=1)))
    for place, row in enumerate(rows):
        table[place, : len(row)] = row
    return table


def _tail(possible: Floats, seen: Floats, enough: float) -> float:
    """P(surprise ≥ the one seen), where an answer's surprise is ln(commonest / its chance)."""
    commonest = np.log(possible.max(axis=1))
    surprise = np.where(possible > 0, commonest[:, None] - log_of(possible), 0.0)
    observed = commonest - np.log(seen)
    mean = (possible * surprise).sum(axis=1)
    if observed.sum() <= (mean.sum() if enough < 1 else 0) + 1e-9:
        return 1.0
    step = observed.sum() / _GRID
    reached = max(1, int(np.rint(observed / step).sum()))
    below = np.zeros(reached)
    below[0] = 1
    for chances, steps in zip(possible, np.rint(surprise / step).astype(np.intp), strict=True):
        below = np.convolve(below, np.bincount(np.minimum(steps, reached), chances))[:reached]
    return max(0.0, 1 - float(below.sum()))
