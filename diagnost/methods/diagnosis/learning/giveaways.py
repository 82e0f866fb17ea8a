"""Columns that were filled in from the label, and so would not be known at the machine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from diagnost.methods.diagnosis.engine import entropy
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.features import Feature
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.words import word_key

_LEAST_CASES = 20
_LEAST_IF_NAMED = 8
_MANY_CASES = 200
"""Among fewer, an honest sign may well go with its faults without one exception."""
_CASES_PER_VALUE = 4
_UNEXPLAINED = 0.03
_UNEXPLAINED_IF_NAMED = 0.3
"""A column headed like an outcome gives the label away even with some slips in it."""


@dataclass(frozen=True)
class Giveaway:
    place: int
    why: str
    certain: bool
    """Whether to leave it out, and not only warn of it."""


def giveaways(columns: Sequence[tuple[Feature, Floats]], found: Ints) -> list[Giveaway]:
    suspects = [
        suspect
        for place, (feature, values) in enumerate(columns)
        if (suspect := _suspect(place, feature, values, found))
    ]
    # Where most columns follow the label, the sheet is a clean table of signs, with no leak.
    if len(suspects) > max(2, len(columns) * 0.6) or len(suspects) == len(columns):
        return [replace(suspect, certain=False) for suspect in suspects]
    return suspects


def _suspect(place: int, feature: Feature, values: Floats, found: Ints) -> Giveaway | None:
    checked = ~np.isnan(values)
    values, found = values[checked], found[checked]
    named_so = bool(words("cases", "outcomes") & set(word_key(feature.name).split()))
    if len(found) < (_LEAST_IF_NAMED if named_so else _LEAST_CASES) or found.min() == found.max():
        return None
    distinct, codes = np.unique(values, return_inverse=True)
    labels = int(found.max()) + 1
    if not (named_so and feature.categories) and len(distinct) > min(
        len(found) / _CASES_PER_VALUE, 10 * labels
    ):
        return None if feature.categories else _separates(place, values, found)
    joint = np.bincount(codes * labels + found, minlength=len(distinct) * labels) / len(found)
    by_value = joint.reshape(-1, labels)
    both, value, label = entropy(joint), entropy(by_value.sum(1)), entropy(by_value.sum(0))
    if both - value <= _UNEXPLAINED * label:
        return Giveaway(place, "each of its values goes with one label", checked.mean() > 0.5)
    if both - label <= _UNEXPLAINED * value:
        return Giveaway(place, "it follows from the label", named_so or len(found) >= _MANY_CASES)
    if named_so and both - value <= _UNEXPLAINED_IF_NAMED * label:
        return Giveaway(place, "its values nearly always go with one label each", True)
    return None


def _separates(place: int, values: Floats, found: Ints) -> Giveaway | None:
    """A very good measurement does this too, so it is never left out unasked."""
    changes = np.count_nonzero(np.diff(found[np.argsort(values, kind="stable")]))
    if changes == len(np.unique(found)) - 1:
        return Giveaway(place, "each label has a range of its own in it", False)
    return None
