"""The analysis in rounds (Davchev 1992 §3.5.3): scatter, take a few terms, remove, repeat."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import median

import numpy as np

from diagnost.errors import InputError
from diagnost.stats.two_level_fit import (
    ALPHA,
    Floats,
    FTest,
    Observations,
    Term,
    Variance,
    f_test,
    two_sided,
)


@dataclass(frozen=True)
class Scatter:
    """One term's place in the scatter diagram."""

    term: Term
    at_minus: Floats
    at_plus: Floats
    contribution: float
    """Median at + less median at −."""
    outstanding: int


@dataclass(frozen=True)
class CellEffect:
    term: Term
    effect: float
    t: float
    p: float

    @property
    def significant(self) -> bool:
        return self.p <= ALPHA


@dataclass(frozen=True)
class RoundResult:
    effects: Sequence[CellEffect]
    df: int
    pooled: bool
    corrected: Floats
    """Each setting's mean result, less every effect removed so far."""
    remaining: FTest | None
    """The variance that is left, against the pure error."""


def scatter(data: Observations, response: Floats, terms: Sequence[Term]) -> list[Scatter]:
    """The largest contribution first."""
    found = []
    for term, column in zip(terms, data.corners.columns(terms).T, strict=True):
        minus, plus = response[column < 0], response[column > 0]
        if len(minus) and len(plus):
            contribution = median(plus.tolist()) - median(minus.tolist())
            low, high = (minus, plus) if contribution >= 0 else (plus, minus)
            beyond = int(np.sum(high > low.max()) + np.sum(low < high.min()))
            found.append(Scatter(term, minus, plus, contribution, beyond))
    return sorted(found, key=lambda each: (-abs(each.contribution), -each.outstanding))


def candidates(factors: int, rounds: Sequence[RoundResult]) -> list[Term]:
    """The factors; and after the first round, their interactions with those that were removed."""
    gone = removed_terms(rounds)
    found = {j for term in gone for j in term}
    pairs = [pair for pair in combinations(range(factors), 2) if found.intersection(pair)]
    return [term for term in [*((j,) for j in range(factors)), *pairs] if term not in gone]


def removed_terms(rounds: Sequence[RoundResult]) -> list[Term]:
    return list(dict.fromkeys(e.term for each in rounds for e in each.effects if e.significant))


def play(data: Observations, picks: Sequence[Sequence[Term]]) -> list[RoundResult]:
    points, rounds = data.corners, list[RoundResult]()
    response = points.means
    for number, terms in enumerate(picks, 1):
        try:
            effects, df, pooled = _cell_effects(data, response, terms)
        except InputError as error:
            raise error.within(f"round {number}") from None
        for effect, column in zip(effects, points.columns(terms).T, strict=True):
            if effect.significant:
                response = response - effect.effect * (column > 0)
        gone = {*removed_terms(rounds), *(e.term for e in effects if e.significant)}
        misses = response - points.counts @ response / points.counts.sum()
        left = Variance(float(points.counts @ misses**2), max(len(response) - 1 - len(gone), 0))
        rounds.append(RoundResult(effects, df, pooled, response, f_test(left, data.pure_error)))
    return rounds


def _cell_effects(
    data: Observations, response: Floats, terms: Sequence[Term]
) -> tuple[list[CellEffect], int, bool]:
    signs, cell_of = np.unique(data.corners.columns(terms), axis=0, return_inverse=True)
    cells = [response[cell_of.ravel() == cell] for cell in range(len(signs))]
    layout = np.column_stack([np.ones(len(signs)), signs])
    df = len(response) - len(cells)
    if df < 1 or np.linalg.matrix_rank(layout) <= len(terms):
        raise InputError(
            "these runs are too few, or too alike, to tell those terms apart.",
            advice="Take fewer terms in this round.",
        )
    counts = np.array([len(cell) for cell in cells])
    squares = np.array([np.sum((cell - cell.mean()) ** 2) for cell in cells])
    pooled = bool(counts.min() < 2)
    variances = np.full(len(cells), squares.sum() / df) if pooled else squares / (counts - 1)
    # With no cell empty these weights are ±2/c: the + cells' mean less the − cells' mean.
    weights = 2 * np.linalg.pinv(layout)[1:]
    effects = weights @ np.array([cell.mean() for cell in cells])
    errors = np.sqrt(weights**2 @ (np.maximum(variances, data.least_variance) / counts))
    found = [
        CellEffect(term, float(effect), float(t), two_sided(float(t), df))
        for term, effect, t in zip(terms, effects, effects / errors, strict=True)
    ]
    return found, df, pooled
