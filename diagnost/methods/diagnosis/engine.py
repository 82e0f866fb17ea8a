"""Bayes' rule and the value of a check (Birger 1978), for many cases at once.

`levels` is always cases × signs, with UNCHECKED where a sign's level is not known.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from diagnost.methods.diagnosis.answers import UNCHECKED, Answers, levels_of
from diagnost.methods.diagnosis.figures import Flags, Floats, Ints, figures_of, joined_parts
from diagnost.methods.diagnosis.model import DiagnosisStudy

LEAST_COST = 0.01
"""Minutes. Free checks come first, and among them the one that tells most."""
_NOISE = 1e-12
_NEXT_TO_NOTHING = 0.2


@dataclass(frozen=True)
class Factor:
    """One term of the product: a sign on its own, or a joined sign."""

    sign: int
    parts: Sequence[int]
    weight: float
    table: Floats
    """One axis for each part, then diagnoses. An extra last level of each part is "not checked",
    which is where UNCHECKED points as an index."""

    def chances(self, levels: Ints) -> Floats:
        """Cases × diagnoses: the chance of what is known of the parts."""
        return np.asarray(self.table[tuple(levels[:, self.parts].T)])

    def outlook(self, levels: Ints, axis: int) -> Floats:
        """Cases × levels × diagnoses: the chance of one part's levels, given the other parts."""
        index = [levels[:, part, None] for part in self.parts]
        index[axis] = np.arange(self.table.shape[axis] - 1)[None, :]
        together = self.table[tuple(index)]
        return _divided(together, together.sum(axis=1, keepdims=True))

    def bits(self, levels: Ints, posterior: Floats) -> Floats:
        """Cases × parts. Parts that tell next to nothing until all are checked share the whole."""
        bits = np.zeros((len(levels), len(self.parts)))
        unchecked = levels[:, self.parts] == UNCHECKED
        for axis, open_ in enumerate(unchecked.T):
            given = self.outlook(levels[open_], axis)
            bits[open_, axis] = _bits(given, self.weight, posterior[open_])
        fresh = unchecked.all(axis=1)
        whole = self.table[(slice(-1),) * len(self.parts)].reshape(1, -1, posterior.shape[1])
        share = _bits(whole, self.weight, posterior[fresh])[:, None] / len(self.parts)
        hidden = bits[fresh].max(axis=1, keepdims=True) < share * _NEXT_TO_NOTHING
        bits[fresh] = np.where(hidden, share, bits[fresh])
        return bits


class Engine:
    """A study made ready for inference. Build one for each state of the study, and keep it."""

    def __init__(self, study: DiagnosisStudy) -> None:
        self.study = study
        self.figures = figures_of(study)
        self.priors = self.figures.priors.learned
        self.places = {sign.id: place for place, sign in enumerate(study.signs)}
        self.costs = np.array([sign.cost for sign in study.signs])
        self.askable = np.array([not sign.parts for sign in study.signs], dtype=bool)
        self.ratios = [
            (place, self.places[sign.ratio[0]], self.places[sign.ratio[1]])
            for place, sign in enumerate(study.signs)
            if sign.ratio and all(part in self.places for part in sign.ratio)
        ]
        self.joined = [
            self._factor(place, parts)
            for place, sign in enumerate(study.signs)
            if sign.joins and (parts := joined_parts(study, sign))
        ]
        within = {part for factor in self.joined for part in factor.parts}
        self.single = [
            self._factor(place, [place])
            for place, sign in enumerate(study.signs)
            if not sign.joins and place not in within
        ]
        self._telling = [f.sign for f in self.single if f.weight and study.signs[f.sign].cells]
        self._stack()

    def _factor(self, place: int, parts: Sequence[int]) -> Factor:
        shape = [len(self.study.signs[part].levels) for part in parts]
        table = self.figures.signs[place].learned.T.reshape(*shape, -1)
        for axis in range(len(parts)):
            table = np.concatenate([table, table.sum(axis, keepdims=True)], axis)
        table[(UNCHECKED,) * len(parts)] = 1
        return Factor(place, parts, self.study.signs[place].weight, table)

    def _stack(self) -> None:
        """The single signs' tables, one below the other, so that a step is a few products."""
        self.columns = np.array([factor.sign for factor in self.single], dtype=np.intp)
        self._sizes = np.array([len(factor.table) for factor in self.single], dtype=np.intp)
        self._starts = np.cumsum(self._sizes) - self._sizes
        nothing = np.empty((0, len(self.priors)))
        self.table = np.concatenate([nothing, *(factor.table for factor in self.single)])
        # The rows for "not checked" tell nothing, and a step is quicker without them.
        real = np.delete(np.arange(len(self.table)), self._starts + self._sizes - 1)
        self._real_starts = self._starts - np.arange(len(self.single))
        weights = np.repeat([factor.weight for factor in self.single], self._sizes)
        weighted = self.table ** weights[:, None]
        self._chances = self.table[real]
        self._weighted = None if (weights == 1).all() else weighted[real]
        self._weighted_log = _times_log(weighted[real])
        # In logs: 500 signs underflow a float.
        self.logs = log_of(weighted)

    def levels(self, answers: Answers) -> Ints:
        """One case. Only the answered signs and the ratios are looked at."""
        places = [self.places[key] for key in answers if key in self.places]
        places += [ratio for ratio, _, _ in self.ratios]
        levels = np.full((1, len(self.places)), UNCHECKED, dtype=np.intp)
        levels[0, places] = levels_of([self.study.signs[place] for place in places], answers)
        return levels

    def answered(self, levels: Ints) -> list[Factor]:
        """The factors of which one case has checked any part."""
        single = np.flatnonzero(levels[self.columns] != UNCHECKED).tolist()
        joined = [factor for factor in self.joined if levels[factor.parts].max() != UNCHECKED]
        return [*(self.single[place] for place in single), *joined]

    @cached_property
    def factors(self) -> list[Factor]:
        return sorted([*self.single, *self.joined], key=lambda factor: factor.sign)

    def rows(self, levels: Ints) -> Ints:
        """Cases × single signs: the row of `table` and of `logs` that each answer selects."""
        return self._starts + levels[:, self.columns] % self._sizes

    def evidence(self, levels: Ints) -> Floats:
        """Cases × diagnoses: the log of the product of the answers' weighted chances."""
        rows = self.rows(levels)
        if len(levels) == 1:
            checked = rows[levels[:, self.columns] != UNCHECKED]
            total: Floats = self.logs[checked].sum(axis=0, keepdims=True)
        else:
            total = np.zeros((len(levels), len(self.priors)))
            for column in rows.T:
                total += self.logs[column]
        for factor in self.joined:
            total += log_of(factor.chances(levels) ** factor.weight)
        return total * self.power(levels)

    def power(self, levels: Ints, more: int = 0) -> Floats:
        """Cases × 1: what the signs' overlap leaves of each answer's evidence."""
        if not self.study.overlap:
            return np.ones((len(levels), 1))
        checked = levels != UNCHECKED
        count = checked[:, self._telling].sum(axis=1) + more
        for factor in self.joined:
            count += checked[:, factor.parts].any(axis=1)
        return damping(count, self.study.overlap)[:, None]

    def posterior(self, levels: Ints) -> Floats:
        """Cases × diagnoses. A case whose answers are in conflict has all zeros."""
        return normalised(log_of(self.priors) + self.evidence(levels))

    def outlook(self, levels: Ints, sign: int) -> Floats:
        """Cases × levels × diagnoses: the chance of each answer to a sign not yet checked."""
        for factor in self.joined:
            if sign in factor.parts:
                return factor.outlook(levels, factor.parts.index(sign))
        table = self.figures.signs[sign].learned.T
        return np.broadcast_to(table, (len(levels), *table.shape))

    def sign_bits(self, levels: Ints, posterior: Floats) -> Floats:
        """Cases × signs: what knowing each sign's level is expected to tell of the diagnosis.

        This is the mutual information, written as the mean of KL(posterior after ‖ before),
        in which form it also holds for weighted signs.
        """
        bits = np.zeros(levels.shape)
        if self.single:
            chance = posterior @ self._chances.T
            total = chance if self._weighted is None else posterior @ self._weighted.T
            told = chance * _divergence(posterior @ self._weighted_log.T, total)
            bits[:, self.columns] = np.add.reduceat(told, self._real_starts, axis=1)
        for factor in self.joined:
            bits[:, factor.parts] += factor.bits(levels, posterior)
        # Weak evidence tells as the square of its power.
        bits *= self.power(levels, more=1) ** 2
        return np.where((levels == UNCHECKED) & (bits > _NOISE), bits, 0.0)

    def bits(self, levels: Ints, posterior: Floats, available: Flags) -> Floats:
        """The same for each available check. A ratio is available while its readings can be had."""
        bits = self.sign_bits(levels, posterior) * available
        for ratio, top, bottom in self.ratios:
            # The readings that a ratio still needs share what it would tell.
            needed = np.maximum(1, available[:, top].astype(int) + available[:, bottom])
            bits[:, top] += bits[:, ratio] / needed
            bits[:, bottom] += bits[:, ratio] / needed
        return np.asarray(bits * (available & self.askable))

    def merit(self, bits: Floats) -> Floats:
        """Bits for each minute; 0 for a check that is not worth making."""
        worthwhile = bits >= self.study.limits.worthwhile
        return np.where(worthwhile, bits / np.maximum(self.costs, LEAST_COST), 0.0)

    def known(self, levels: Ints, asked: Flags) -> Ints:
        """What is known of fully recorded cases once the `asked` checks have been made."""
        shown = asked.copy()
        for ratio, top, bottom in self.ratios:
            shown[:, ratio] = asked[:, top] & asked[:, bottom]
        return np.where(shown, levels, UNCHECKED)


def damping(answers: Ints, overlap: float) -> Floats:
    """One over the design effect of so many equally correlated observations."""
    power: Floats = 1 / (1 + overlap * np.maximum(answers - 1, 0))
    return power


def _bits(given: Floats, weight: float, posterior: Floats) -> Floats:
    weighted = given**weight
    chance, total, logged = (
        (table @ posterior[:, :, None])[:, :, 0]
        for table in (given, weighted, _times_log(weighted))
    )
    bits: Floats = (chance * _divergence(logged, total)).sum(axis=1)
    return bits


def _divergence(logged: Floats, total: Floats) -> Floats:
    """KL(p·u / Σp·u ‖ p) in bits, from Σ p·u·ln u and Σ p·u."""
    safe = np.where(total > 0, total, 1.0)
    bits: Floats = (logged / safe - np.log(safe)) / np.log(2)
    return bits


def _divided(top: Floats, bottom: Floats) -> Floats:
    return top / np.where(bottom > 0, bottom, 1.0)


def _times_log(values: Floats) -> Floats:
    return values * np.log(np.where(values > 0, values, 1.0))


def log_of(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(values)


def normalised(logs: Floats) -> Floats:
    """Shares of 1 along the last axis, or all zeros where every log is minus infinity."""
    top = logs.max(axis=-1, keepdims=True)
    shares = np.exp(logs - np.where(np.isfinite(top), top, 0.0))
    return _divided(shares, shares.sum(axis=-1, keepdims=True))


def entropy(chances: Floats) -> Floats:
    """In bits, along the last axis."""
    bits: Floats = -_times_log(chances).sum(axis=-1) / np.log(2)
    return bits


@dataclass(frozen=True)
class Information:
    """What one sign tells before anything else is known, in bits."""

    total: float
    by_level: Floats
    """KL(P(D | level) ‖ P(D))."""
    by_diagnosis: Floats
    """KL(P(level | D) ‖ P(level))."""


def information(priors: Floats, table: Floats) -> Information:
    """From a table of diagnoses × levels."""
    overall = priors @ table
    lift = _divided(table, overall)
    pointwise = _times_log(lift) / np.log(2)
    by_level = priors @ pointwise
    return Information(float(overall @ by_level), by_level, pointwise @ overall)
