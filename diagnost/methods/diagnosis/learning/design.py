"""Which signs a learned study has, and how they are cut, divided and joined."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.cutting import cut_points
from diagnost.methods.diagnosis.learning.records import Records


@dataclass(frozen=True)
class Variable:
    """A feature, or the ratio of two, as levels."""

    columns: tuple[int, ...]
    size: int
    cuts: Floats | None = None

    def levels(self, values: Floats) -> Ints:
        readings = readings_in(values, self.columns)
        levels = readings if self.cuts is None else np.searchsorted(self.cuts, readings)
        return np.where(np.isnan(readings), UNCHECKED, levels).astype(np.intp)


@dataclass(frozen=True)
class Design:
    variables: Sequence[Variable]
    """The features in their order, then the ratios."""
    terms: Sequence[tuple[int, ...]]
    """A variable alone, or two that are joined. A variable in no term tells nothing."""

    def levels(self, values: Floats) -> Ints:
        return np.stack([variable.levels(values) for variable in self.variables]).T

    def answered(self, levels: Ints) -> Ints:
        """How many terms each case has checked any part of."""
        checked = [(levels[:, term] != UNCHECKED).any(axis=1) for term in self.terms]
        return np.asarray(np.sum(checked, axis=0))

    def shape(self, term: Sequence[int]) -> list[int]:
        return [self.variables[place].size for place in term]

    def size(self, term: Sequence[int]) -> int:
        return math.prod(self.shape(term))


def readings_in(values: Floats, columns: Sequence[int]) -> Floats:
    if len(columns) == 1:
        return values[:, columns[0]]
    with np.errstate(all="ignore"):
        return values[:, columns[0]] / (values[:, columns[1]] + 0.0)


def measured(records: Records, columns: tuple[int, ...]) -> Variable:
    cuts = cut_points(readings_in(records.values, columns), records.found)
    return Variable(columns, len(cuts) + 1, cuts)


def plain_design(records: Records) -> Design:
    """Each feature is a sign on its own."""
    variables = [
        Variable((at,), len(feature.categories)) if feature.categories else measured(records, (at,))
        for at, feature in enumerate(records.features)
    ]
    return Design(variables, [(place,) for place in range(len(variables))])
