"""Changes to a design that might help, judged by the errors that its fit still makes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice, starmap

import numpy as np
from scipy.sparse import csc_array
from scipy.special import chdtrc

from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.design import Design, measured, readings_in
from diagnost.methods.diagnosis.learning.fitting import Fit
from diagnost.methods.diagnosis.learning.records import Records

Proposal = Callable[[Fit, Records], Design]

_SAMPLE = 3000
_MOST_PAIRED = 32
"""Pairs are sought among so many signs, the most telling ones: their number grows as the square."""
_MOST_RATIOS = 10
_MOST_JOINS = 4
_MOST_COMBINATIONS = 81
_RATIO_LEVELS = 6
_LEAST_DISTINCT = 10
_CHANCE = 0.02
_BATCH = 100


def with_ratios(fit: Fit, records: Records) -> Design:
    """Ratios of measurements that are never negative, such as two gases or two loads."""
    design, sample = fit.design, _sample(records)
    usable = [
        place
        for place, feature in enumerate(records.features)
        if not feature.categories and _is_amount(sample.values[:, place])
    ]
    pairs = list(combinations(_most_telling(design, sample, usable), 2))
    terms = (_even_levels(readings_in(sample.values, pair)) for pair in pairs)
    pairs = _promising(pairs, _gains(fit, sample, terms, _RATIO_LEVELS))[:_MOST_RATIOS]
    ratios = [measured(records, pair) for pair in sorted(pairs)]
    added = range(len(design.variables), len(design.variables) + len(ratios))
    return Design([*design.variables, *ratios], [*design.terms, *((place,) for place in added)])


def with_joins(fit: Fit, records: Records) -> Design:
    """Pairs of signs that together tell what the two apart do not."""
    design, sample = fit.design, _sample(records)
    levels = design.levels(sample.values)
    single = [term[0] for term in design.terms if len(term) == 1]
    candidates = combinations(_most_telling(design, sample, single, 2 * _MOST_PAIRED), 2)
    pairs = [pair for pair in candidates if design.size(pair) <= _MOST_COMBINATIONS]

    def combined(first: int, second: int) -> Ints:
        whole = np.minimum(levels[:, first], levels[:, second]) != UNCHECKED
        level = levels[:, first] * design.variables[second].size + levels[:, second]
        return np.where(whole, level, UNCHECKED)

    widest = max(map(design.size, pairs), default=0)
    joins = _disjoint(_promising(pairs, _gains(fit, sample, starmap(combined, pairs), widest)))
    joined = {part for pair in joins for part in pair}
    return Design(design.variables, [*(t for t in design.terms if t[0] not in joined), *joins])


def without_noise(fit: Fit, records: Records) -> Design:
    """Signs whose levels differ between the diagnoses no more than by chance tell nothing."""
    design, sample = fit.design, _sample(records, 10 * _SAMPLE)
    terms = [
        term for term in design.terms if len(term) > 1 or _chance(design, sample, term[0]) < _CHANCE
    ]
    return Design(design.variables, terms or design.terms)


def _disjoint(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    chosen: list[tuple[int, int]] = []
    for pair in pairs:
        if len(chosen) < _MOST_JOINS and not any(set(pair) & set(other) for other in chosen):
            chosen.append(pair)
    return chosen


def _sample(records: Records, most: int = _SAMPLE) -> Records:
    count = len(records.found)
    return records.taken(np.random.default_rng(0).permutation(count)[:most])


def _is_amount(readings: Floats) -> bool:
    seen = np.unique(readings[~np.isnan(readings)])
    return len(seen) >= _LEAST_DISTINCT and bool(seen[0] >= 0)


def _even_levels(readings: Floats) -> Ints:
    ordered = np.sort(readings[~np.isnan(readings)])
    cuts = ordered[
        np.arange(1, _RATIO_LEVELS) * len(ordered) // _RATIO_LEVELS if len(ordered) else []
    ]
    return np.where(np.isnan(readings), UNCHECKED, np.searchsorted(cuts, readings))


def _most_telling(
    design: Design, sample: Records, places: Sequence[int], most: int = _MOST_PAIRED
) -> list[int]:
    if len(places) <= most:
        return list(places)
    return sorted(sorted(places, key=lambda place: -_dependence(design, sample, place)[0])[:most])


def _dependence(design: Design, sample: Records, place: int) -> tuple[float, int]:
    """Pearson's χ² between a variable and the diagnosis, and its degrees of freedom."""
    variable, labels = design.variables[place], len(sample.diagnoses)
    if variable.cuts is not None and variable.size > _RATIO_LEVELS / 2:
        # Its own cuts were chosen to make it look telling.
        levels = _even_levels(readings_in(sample.values, variable.columns))
        levels = levels if len(np.unique(levels)) > 2 else variable.levels(sample.values)
    else:
        levels = variable.levels(sample.values)
    checked = levels != UNCHECKED
    cells = levels[checked] * labels + sample.found[checked]
    size = max(variable.size, _RATIO_LEVELS)
    counts = np.bincount(cells, minlength=size * labels).reshape(-1, labels)
    counts = counts[counts.any(axis=1)][:, counts.any(axis=0)]
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / max(1, counts.sum())
    freedom = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    return float(((counts - expected) ** 2 / expected).sum()), max(1, freedom)


def _chance(design: Design, sample: Records, place: int) -> float:
    statistic, freedom = _dependence(design, sample, place)
    return float(chdtrc(freedom, statistic))


def _gains(fit: Fit, sample: Records, terms: Iterator[Ints], size: int) -> list[float]:
    """A score test of each further term: what it would gain, less what it would by chance."""
    posterior = fit.posterior(sample.values)
    errors = np.eye(posterior.shape[1])[sample.found] - posterior
    measures = np.hstack([errors, errors**2, posterior * (1 - posterior)])
    gains: list[float] = []
    while batch := list(islice(terms, _BATCH)):
        rows = np.stack(batch, axis=1) % (size + 1) + np.arange(len(batch)) * (size + 1)
        starts = np.arange(0, rows.size + 1, len(batch))
        shape = (len(batch) * (size + 1), len(rows))
        sums = csc_array((np.ones(rows.size), rows.ravel(), starts), shape=shape) @ measures
        error, squares, curvature = np.split(
            np.asarray(sums).reshape(len(batch), size + 1, -1)[:, :-1], 3, 2
        )
        gains += ((error**2 - squares) / (curvature + 2)).sum(axis=(1, 2)).tolist()
    return gains


def _promising(pairs: Sequence[tuple[int, int]], gains: Sequence[float]) -> list[tuple[int, int]]:
    """The best first. Among a few, all are tried: what the fit has learned by heart hides gains."""
    least = max(0, max(gains) / 3) if len(pairs) > _MOST_RATIOS else -np.inf
    ranked = sorted(zip(gains, pairs, strict=True), reverse=True)
    return [pair for gain, pair in ranked if gain > least]
