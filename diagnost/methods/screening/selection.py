"""Which model to believe, after allowing for how many were tried, and which others fit as well."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from diagnost.methods.screening.search import Model, best_subsets, in_order, residual, sorts
from diagnost.stats.two_level_fit import (
    ALPHA,
    Fit,
    Observations,
    Term,
    Variance,
    f_test,
    independent,
    least_squares,
    two_sided,
)

# The 5% is shared out between factors, and interactions with both, one or no parent present:
# a term counts as this many tries for each term of its sort that might have been picked.
TRY_WEIGHTS = (1.6, 4.0, 12.0, 30.0)
# Models of every size draw on the same 5%. With this, simulated noise stays under it.
FOR_ALL_SIZES = 1.3
RIVAL_ODDS = 20
_MOST_RIVALS = 5
_MOST_POSSIBLE = 5
_NEAR_MISS = 0.5


@dataclass(frozen=True)
class Working:
    """What an auditor needs to redo a term's p and its tries."""

    df: int
    sort: int
    open_terms: int
    p_together: float = 0.0
    """The adjusted p of its group, for a term that shows only along with others."""


@dataclass(frozen=True)
class Effect:
    term: Term
    effect: float
    standard_error: float
    p: float
    tries: float
    working: Working

    @property
    def p_adjusted(self) -> float:
        return min(1.0, max(self.p * self.tries, self.working.p_together))


@dataclass(frozen=True)
class Search:
    chosen: Model
    by_size: Sequence[Sequence[Model]]


def search(data: Observations) -> Search:
    """From no term upwards, a size's best model wins if it clears the bar, whole and by term."""
    chosen = model_of(data, ())
    by_size = list(best_subsets(data))
    for models in by_size:
        best = models[0]
        if _p_of_gain(data, chosen, best) <= ALPHA and all(
            effect.p_adjusted <= ALPHA for effect in effects(data, best.terms)
        ):
            chosen = best
            if _leaves_only_noise(data, chosen):
                break
    return Search(chosen, by_size)


def _leaves_only_noise(data: Observations, model: Model) -> bool:
    """The F-test's stop. On a few centre runs alone it would pass with large effects still left."""
    left = least_squares(data.corners, model.terms).lack_of_fit
    test = f_test(left, data.pure_error)
    return test is not None and test.passed and data.pure_error.df >= left.df


def model_of(data: Observations, terms: Sequence[Term]) -> Model:
    return Model(in_order(terms), residual(data, least_squares(data.corners, terms).lack_of_fit))


def effects(data: Observations, terms: Sequence[Term]) -> list[Effect]:
    """The terms refitted together, largest first."""
    fit = least_squares(data.corners, terms)
    found = [_effect(data, fit, place) for place in range(len(terms))]
    return sorted(found, key=lambda each: -round(abs(each.effect) / math.sqrt(data.least_variance)))


def significant_part(data: Observations, terms: Sequence[Term]) -> Model:
    """Terms that a user picked face the same bar: the weakest goes until the rest clear it."""
    kept = independent(data.corners, terms)
    while kept:
        weakest = max(effects(data, kept), key=lambda each: each.p * each.tries)
        if weakest.p_adjusted <= ALPHA:
            break
        kept.remove(weakest.term)
    return model_of(data, kept)


def possible(
    data: Observations, found: Search, model: Model, picked: Sequence[Term] = ()
) -> list[Effect]:
    """Terms that would pass at 5% had they been the only ones tried."""
    effect_of = {each.term: each for each in _near_miss(data, found, model)}
    present = [term[0] for term in model.terms if len(term) == 1]
    for term in dict.fromkeys([*_likeliest(data, model), *combinations(present, 2), *picked]):
        if len(independent(data.corners, [*model.terms, term])) > len(model.terms):
            fit = least_squares(data.corners, [*model.terms, term])
            effect_of.setdefault(term, _effect(data, fit, len(model.terms)))
    passing = (each for each in effect_of.values() if each.p <= ALPHA)
    return sorted(passing, key=lambda each: each.p)[:_MOST_POSSIBLE]


def _likeliest(data: Observations, model: Model) -> list[Term]:
    """The factors that go best with what the model leaves unexplained."""
    points = data.corners
    misses = points.means - least_squares(points, model.terms).predict(points.levels)
    pull = np.abs(points.counts * misses @ points.levels)
    return [(j,) for j in np.argsort(-pull, kind="stable")[: 3 * _MOST_POSSIBLE].tolist()]


def _near_miss(data: Observations, found: Search, model: Model) -> list[Effect]:
    """Terms that mask each other one at a time, and together only just miss the bar."""
    larger = [models[0] for models in found.by_size[len(model.terms) + 1 : len(model.terms) + 4]]
    gains = [(_p_of_gain(data, model, m), m) for m in larger if set(m.terms) > set(model.terms)]
    p, nearest = min(gains, key=lambda pair: pair[0], default=(1.0, model))
    if not ALPHA < p <= _NEAR_MISS:
        return []
    added = (each for each in effects(data, nearest.terms) if each.term not in model.terms)
    return [replace(each, working=replace(each.working, p_together=p)) for each in added]


def rivals(found: Search, model: Model) -> list[Model]:
    """Models of the same size that the runs do not put at worse odds than 1 to 20."""
    if not model.terms:
        return []
    peers = found.by_size[len(model.terms) - 1 : len(model.terms)]
    limit = model.score + math.log(RIVAL_ODDS)
    close = [peer for models in peers for peer in models if peer.score <= limit]
    return [peer for peer in close if peer.terms != model.terms][:_MOST_RIVALS]


def _effect(data: Observations, fit: Fit, place: int) -> Effect:
    error = residual(data, fit.lack_of_fit)
    term, coefficient = fit.terms[place], float(fit.coefficients[place + 1])
    spread = float(np.sqrt(error.value * fit.covariance[place + 1, place + 1]))
    p = two_sided(coefficient / spread, error.df) if error.df else 1.0
    sort = sorts(fit.terms)[place]
    working = Working(error.df, sort, _unused(data, fit.terms)[sort] + 1)
    return Effect(term, 2 * coefficient, 2 * spread, p, _tries(data, fit.terms, [term]), working)


def _p_of_gain(data: Observations, before: Model, after: Model) -> float:
    added = [term for term in after.terms if term not in before.terms]
    gain = Variance(before.residual.squares - after.residual.squares, len(added))
    test = f_test(gain, after.residual)
    return test.p * _tries(data, after.terms, added) if test else 1.0


def _tries(data: Observations, terms: Sequence[Term], added: Sequence[Term]) -> float:
    """In how many ways terms like the added ones might have joined the rest (Bonferroni)."""
    sort_of = dict(zip(terms, sorts(terms), strict=True))
    unused = _unused(data, terms)
    return FOR_ALL_SIZES * math.prod(
        math.comb(unused[sort] + count, count) * TRY_WEIGHTS[sort] ** count
        for sort, count in Counter(sort_of[term] for term in added).items()
    )


def _unused(data: Observations, terms: Sequence[Term]) -> list[int]:
    """Of each sort, how many terms are not in the model."""
    held = Counter(sorts(terms))
    factors = data.corners.levels.shape[1]
    inside, outside = held[0], factors - held[0]
    pools = (factors, math.comb(inside, 2), inside * outside, math.comb(outside, 2))
    return [pool - held[sort] for sort, pool in enumerate(pools)]
