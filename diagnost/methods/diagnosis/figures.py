"""The figures in force: the stored ones, updated by the confirmed cases (a Dirichlet prior)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from diagnost.errors import Incomplete
from diagnost.methods.diagnosis.answers import UNCHECKED, levels_of
from diagnost.methods.diagnosis.model import DiagnosisStudy, Sign

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

LEAST_LEARNED = 0.001
"""Once there are cases, a stored zero is taken as this: cases never prove an impossibility."""
_LEAST_WORTH = 10
"""In cases: a learned cell that rests on fewer also leans on the other diagnoses' cases."""


@dataclass(frozen=True)
class Estimate:
    """Chances that add up to 1 along the last axis: priors, or a sign's diagnoses × levels."""

    stored: Floats
    seen: Floats
    """How many confirmed cases showed each."""
    learned: Floats


@dataclass(frozen=True)
class Figures:
    priors: Estimate
    signs: Sequence[Estimate]


def figures_of(study: DiagnosisStudy) -> Figures:
    if len(study.diagnoses) < 2:
        raise Incomplete("list at least two diagnoses. One of them may be that there is no fault.")
    priors = np.array([diagnosis.prior for diagnosis in study.diagnoses])
    if not priors.any():
        raise Incomplete("every prior is 0. Say how common each diagnosis is.")
    priors /= priors.max()
    found, levels = _cases(study)
    seen = np.bincount(found, minlength=len(priors)).astype(float)
    weight = np.array(study.learned_from or study.expert_weight)
    rows = {diagnosis.id: row for row, diagnosis in enumerate(study.diagnoses)}
    return Figures(
        _updated(priors / priors.sum(), weight, seen),
        [
            _sign_estimate(study, sign, rows, found, _column(study, place, levels))
            for place, sign in enumerate(study.signs)
        ],
    )


def _updated(stored: Floats, weight: Floats, seen: Floats) -> Estimate:
    if not seen.any():
        return Estimate(stored, seen, stored)
    cases = seen.sum(axis=-1, keepdims=True)
    softened = np.where(stored > 0, stored, LEAST_LEARNED)
    softened /= softened.sum(axis=-1, keepdims=True)
    learned = (weight * softened + seen) / (weight + cases)
    return Estimate(stored, seen, np.where(cases > 0, learned, stored))


def _cases(study: DiagnosisStudy) -> tuple[Ints, Ints]:
    """The diagnosis of each case that counts, and its level of each sign."""
    rows = {diagnosis.id: row for row, diagnosis in enumerate(study.diagnoses)}
    cases = [case for case in study.confirmed() if case.diagnosis in rows]
    found = np.array([rows[case.diagnosis or ""] for case in cases], dtype=np.intp)
    levels = np.array([levels_of(study.signs, case.answers) for case in cases], dtype=np.intp)
    return found, levels.reshape(len(cases), len(study.signs))


def _column(study: DiagnosisStudy, place: int, levels: Ints) -> Ints:
    """A joined sign is seen only in the cases where all its parts were checked."""
    sign = study.signs[place]
    if not sign.joins:
        return levels[:, place]
    parts = joined_parts(study, sign)
    if not parts:
        return levels[:, place]
    shape = [len(study.signs[part].levels) for part in parts]
    combined = np.ravel_multi_index(tuple(levels[:, parts].T), shape, mode="clip")
    return np.where((levels[:, parts] != UNCHECKED).all(axis=1), combined, UNCHECKED)


def joined_parts(study: DiagnosisStudy, sign: Sign) -> list[int]:
    """The places of a joined sign's parts; none if one is gone, or their levels no longer fit."""
    places = {other.id: place for place, other in enumerate(study.signs) if not other.joins}
    if not all(part in places for part in sign.joins):
        return []
    parts = [places[part] for part in sign.joins]
    combinations = math.prod(len(study.signs[part].levels) for part in parts)
    return parts if combinations == len(sign.levels) else []


def _sign_estimate(
    study: DiagnosisStudy, sign: Sign, rows: dict[str, int], found: Ints, levels: Ints
) -> Estimate:
    stored = np.tile(sign.usual(), (len(rows), 1))
    for key in sign.cells.keys() & rows.keys():
        stored[rows[key]] = sign.chances(key)
    weight = np.full((len(rows), 1), study.expert_weight)
    for key in sign.counts.keys() & rows.keys():
        weight[rows[key]] = max(sign.counts[key], _LEAST_WORTH)
    seen = np.zeros_like(stored)
    checked = levels != UNCHECKED
    np.add.at(seen, (found[checked], levels[checked]), 1)
    return _updated(stored, weight, seen)
