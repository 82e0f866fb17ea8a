"""Columns that were filled in from the label, and so would not be known at the machine."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from diagnost.methods.diagnosis.engine import entropy
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.words import word_key

_LEAST_CASES = 20
_MANY_CASES = 200
"""Among fewer, an honest sign may well go with its faults without one exception."""
_CASES_PER_VALUE = 4
_UNEXPLAINED = 0.03


@dataclass(frozen=True)
class Giveaway:
    place: int
    why: str
    certain: bool
    """Whether to leave it out, and not only warn of it."""


def giveaways(columns: Sequence[tuple[str, Floats]], found: Ints) -> list[Giveaway]:
    suspects = [
        suspect
        for place, (name, values) in enumerate(columns)
        if (suspect := _suspect(place, name, values, found))
    ]
    # Where most columns follow the label, the sheet is a clean table of signs, with no leak.
    if len(suspects) > max(2, len(columns) * 0.6) or len(suspects) == len(columns):
        return [replace(suspect, certain=False) for suspect in suspects]
    return suspects


def _suspect(place: int, name: str, values: Floats, found: Ints) -> Giveaway | None:
    checked = ~np.isnan(values)
    values, found = values[checked], found[checked]
    if len(found) < _LEAST_CASES or found.min() == found.max():
        return None
    distinct, codes = np.unique(values, return_inverse=True)
    labels = int(found.max()) + 1
    if len(distinct) > min(len(found) / _CASES_PER_VALUE, 10 * labels):
        return _separates(place, values, found)
    joint = np.bincount(codes * labels + found, minlength=len(distinct) * labels) / len(found)
    by_value = joint.reshape(-1, labels)
    both, value, label = entropy(joint), entropy(by_value.sum(1)), entropy(by_value.sum(0))
    if both - value <= _UNEXPLAINED * label:
        return Giveaway(place, "each of its values goes with one label", checked.mean() > 0.5)
    if both - label <= _UNEXPLAINED * value:
        named_so = bool(words("cases", "outcomes") & set(word_key(name).split()))
        return Giveaway(place, "it follows from the label", named_so or len(found) >= _MANY_CASES)
    return None


def _separates(place: int, values: Floats, found: Ints) -> Giveaway | None:
    """A very good measurement does this too, so it is never left out unasked."""
    changes = np.count_nonzero(np.diff(found[np.argsort(values, kind="stable")]))
    if changes == len(np.unique(found)) - 1:
        return Giveaway(place, "each label has a range of its own in it", False)
    return None
