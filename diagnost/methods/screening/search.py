"""The search for small models: the best subsets of each size, of factors and their interactions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from diagnost.stats.two_level_fit import Floats, Observations, Term, Variance

MAIN, BOTH_PARENTS, ONE_PARENT, NO_PARENT = range(4)
# In log odds: how much better a term must fit than a plain factor, to be preferred to one.
HANDICAPS = (0.0, 0.3, 3.5, 6.0)

_MOST_TERMS = 16
_BEAM = (300, 300, 150, 80, 40, 20, 10)
"""How many models of 1, 2, 3 ... terms are kept."""
_CELLS_AT_ONCE = 90_000


@dataclass(frozen=True)
class Model:
    terms: tuple[Term, ...]
    residual: Variance
    """Lack of fit and pure error together."""

    @cached_property
    def handicap(self) -> float:
        return sum(map(HANDICAPS.__getitem__, sorts(self.terms)))

    @property
    def score(self) -> float:
        """Among models of one size, lower is likelier, in log odds."""
        return self.residual.df / 2 * math.log(self.residual.squares) + self.handicap


def sorts(terms: Sequence[Term]) -> list[int]:
    """For each term: a factor, or an interaction with both, one or no parent in the model."""
    present = {term[0] for term in terms if len(term) == 1}
    return [
        MAIN if len(term) == 1 else NO_PARENT - (term[0] in present) - (term[1] in present)
        for term in terms
    ]


def in_order(terms: Sequence[Term]) -> tuple[Term, ...]:
    return tuple(sorted(sorted(terms), key=len))


def residual(data: Observations, lack_of_fit: Variance) -> Variance:
    total = lack_of_fit + data.pure_error
    return Variance(max(total.squares, max(total.df, 1) * data.least_variance), total.df)


def best_subsets(data: Observations) -> Iterator[list[Model]]:
    """The best models of 1, 2, 3 ... terms, best first.

    A beam search: each of the best few hundred of one size is tried with every further term.
    """
    points = data.corners
    runs, factors = points.levels.shape
    terms: list[Term] = [(j,) for j in range(factors)]
    terms += combinations(range(factors), 2)
    parents = np.array([(term[0], term[-1]) for term in terms]).T
    columns = points.levels[:, parents[0]] * points.levels[:, parents[1]]
    columns[:, :factors] = points.levels
    beam = _Beam(columns, points.means, points.counts)
    models = [Model((), Variance(0, 0))]
    spare = max(0, min(3, runs // 2 - 1) - data.pure_error.df)
    for size in range(1, min(runs - 1 - spare, _MOST_TERMS) + 1):
        df = runs - 1 - size
        width = min(max(_CELLS_AT_ONCE // len(terms), 10), _BEAM[:size][-1])
        left = beam.left_after_each()
        floor = residual(data, Variance(0, df))
        squares = np.maximum(left + data.pure_error.squares, floor.squares)
        # In the order of Model.score, without a logarithm for each of many thousand cells.
        scores = squares * _odds(models, parents, factors, 2 / max(floor.df, 1))
        found: dict[tuple[Term, ...], tuple[int, int]] = {}
        for row, column in _lowest(scores, 3 * width):
            found.setdefault(in_order([*models[row].terms, terms[column]]), (row, column))
            if len(found) == width:
                break
        if not found:
            return
        models = [Model(key, Variance(float(squares[at]), floor.df)) for key, at in found.items()]
        beam.grow(*np.array(list(found.values())).T)
        yield sorted(models, key=lambda model: (round(model.score, 6), model.terms))


def _odds(models: Sequence[Model], parents: NDArray[np.int_], factors: int, power: float) -> Floats:
    """[model, term] → the odds against the model with that term added, to a power."""
    present = np.zeros((len(models), factors), dtype=np.int8)
    for row, model in enumerate(models):
        present[row, [term[0] for term in model.terms if len(term) == 1]] = 1
    sort = NO_PARENT - present[:, parents[0]] - present[:, parents[1]]
    sort[:, :factors] = MAIN
    so_far = np.array([[model.handicap] for model in models])
    return np.asarray(np.exp(power * np.array(HANDICAPS))[sort] * np.exp(power * so_far))


def _lowest(scores: Floats, count: int) -> Iterator[tuple[int, int]]:
    flat = scores.ravel()
    places = np.argpartition(flat, min(count, flat.size - 1))[:count]
    places = places[np.isfinite(flat[places])]
    for place in places[np.lexsort((places, np.log(flat[places]).round(9)))].tolist():
        yield divmod(place, scores.shape[1])


class _Beam:
    """Many regressions at once, each grown by Gram–Schmidt."""

    def __init__(self, columns: Floats, means: Floats, counts: Floats) -> None:
        root = np.sqrt(counts)
        self._columns = (columns - counts @ columns / counts.sum()) * root[:, None]
        self._bases = np.zeros((1, 0, len(means)))
        self._misses = ((means - counts @ means / counts.sum()) * root)[None, :]
        self._lengths = np.sum(self._columns**2, axis=0)[None, :]

    def left_after_each(self) -> Floats:
        """[model, term] → the lack of fit with that term added; infinite if it adds nothing new."""
        gains = (self._misses @ self._columns) ** 2 / np.maximum(self._lengths, 1e-6)
        left: Floats = np.sum(self._misses**2, axis=1, keepdims=True) - gains
        left[self._lengths < 1e-6] = np.inf
        return left

    def grow(self, rows: NDArray[np.int_], columns: NDArray[np.int_]) -> None:
        bases, new = self._bases[rows], self._columns.T[columns]
        new = new - np.einsum("ms,msn->mn", np.einsum("msn,mn->ms", bases, new), bases)
        new /= np.linalg.norm(new, axis=1, keepdims=True)
        misses = self._misses[rows]
        self._misses = misses - new * np.sum(new * misses, axis=1, keepdims=True)
        self._lengths = self._lengths[rows] - (new @ self._columns) ** 2
        self._bases = np.concatenate([bases, new[:, None, :]], axis=1)
