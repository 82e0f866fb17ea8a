"""All the terms' levels in one column, so that fitting is a few sparse products."""

import numpy as np
from scipy import sparse

from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.cutting import blurred
from diagnost.methods.diagnosis.learning.design import Design

Sparse = sparse.csr_array

_RIDGE = 0.1
_SMOOTHNESS = 3.0
"""Neighbouring levels of a measurement are held to speak for the same diagnoses."""
_CATEGORY_RIDGE = 1.0
_INTERACTION_RIDGE = 0.5


class Stack:
    def __init__(self, design: Design) -> None:
        self._design = design
        sizes = [design.size(term) for term in design.terms]
        self.starts = np.cumsum([0, *sizes])
        self._term = np.repeat(np.arange(len(sizes)), sizes)
        blocks = [_margins(design.shape(term)) for term in design.terms]
        self.margins = _diagonal(blocks)
        """Adds up cells for partly checked terms: each part has a last level, "not checked"."""
        self._margin_starts = np.cumsum([0, *map(len, blocks)])

    def selector(self, levels: Ints) -> Sparse:
        """Cases × rows of `margins`: 1 at what each case knows of each term."""
        terms = self._design.terms
        rows = np.empty((len(levels), len(terms)), dtype=np.int32)
        for place, term in enumerate(terms):
            shape = [size + 1 for size in self._design.shape(term)]
            within = np.ravel_multi_index(tuple(levels[:, term].T), shape, mode="wrap")
            rows[:, place] = self._margin_starts[place] + within
        starts = np.arange(0, rows.size + 1, len(terms), dtype=np.int32)
        size = (len(levels), int(self._margin_starts[-1]))
        return Sparse((np.ones(rows.size), rows.ravel(), starts), shape=size)

    def counts(self, levels: Ints, found: Ints, labels: int) -> Floats:
        """Over the cases in which all of a term's parts were checked."""
        counts = []
        for term in self._design.terms:
            parts = levels[:, term]
            whole = (parts != UNCHECKED).all(axis=1)
            shape = [*self._design.shape(term), labels]
            cells = np.ravel_multi_index((*parts[whole].T, found[whole]), shape)
            counts.append(np.bincount(cells, minlength=np.prod(shape)).reshape(-1, labels))
        return np.vstack(counts).astype(float)

    def blurred(self, counts: Floats) -> Floats:
        """A reading near a cut point might as well have fallen on its other side."""
        parts = np.split(counts, self.starts[1:-1])
        for place, (first, *joined) in enumerate(self._design.terms):
            if not joined and self._design.variables[first].cuts is not None:
                parts[place] = blurred(parts[place])
        return np.vstack(parts)

    def totals(self, stacked: Floats) -> Floats:
        """At each level, the sum over its term's levels."""
        totals: Floats = np.add.reduceat(stacked, self.starts[:-1])[self._term]
        return totals

    def shares(self, stacked: Floats) -> Floats:
        return stacked / self.totals(stacked)

    def overall(self, counts: Floats) -> Floats:
        """Each level's share among all the cases, whatever their diagnosis."""
        return self.shares(counts.sum(axis=1, keepdims=True) + 0.5)

    def basis(self) -> Sparse:
        """Levels × parameters. A joined term has each part's own, and one for each combination."""
        blocks = []
        for term in self._design.terms:
            shape = self._design.shape(term)
            combined = np.eye(self._design.size(term))
            own = np.indices(shape).reshape(len(shape), -1) if len(term) > 1 else ()
            blocks.append(np.hstack([*(np.eye(part.max() + 1)[part] for part in own), combined]))
        return _diagonal(blocks)

    def penalty(self) -> Sparse:
        """The quadratic form that holds back the parameters of `basis`."""
        blocks = []
        for term in self._design.terms:
            rough = [self._roughness(part) for part in term]
            for part, form in zip(term, rough, strict=True):
                ordered = self._design.variables[part].cuts is not None
                ridge = _RIDGE if ordered else _CATEGORY_RIDGE
                blocks.append(_SMOOTHNESS * form + ridge * np.eye(len(form)))
            if len(term) > 1:
                first, second = rough
                grid = np.kron(first, np.eye(len(second))) + np.kron(np.eye(len(first)), second)
                blocks.append(grid + _INTERACTION_RIDGE * np.eye(len(grid)))
        return _diagonal(blocks)

    def _roughness(self, place: int) -> Floats:
        variable = self._design.variables[place]
        steps = np.diff(np.eye(variable.size), axis=0) * (variable.cuts is not None)
        return steps.T @ steps


def _margins(shape: list[int]) -> Floats:
    margins = np.ones((1, 1))
    for size in shape:
        margins = np.asarray(
            np.kron(margins, np.vstack([np.eye(size), np.ones(size)])), dtype=float
        )
    return margins


def _diagonal(blocks: list[Floats]) -> Sparse:
    matrix = Sparse(sparse.block_diag(blocks, format="csr"))
    matrix.eliminate_zeros()
    return matrix
