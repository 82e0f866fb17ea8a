"""Cut points for a measurement: round numbers, where the diagnoses part (Fayyad & Irani 1993)."""

import numpy as np
from scipy.special import entr, ndtr

from diagnost.methods.diagnosis.figures import Floats, Ints

MOST_LEVELS = 9
_CANDIDATES = 128
_LEAST_GAIN, _LEAST_BLURRED_GAIN = 1.5, 0.2
"""In nats, over all the cases: less than this is surely chance."""
_FEW_CASES = 250
_LEAST_CASES = 4
_EVEN_LEVELS = 6


def cut_points(readings: Floats, found: Ints) -> Floats:
    """At least one. Among few cases only clear partings are cut exactly; the rest are blurred."""
    checked = ~np.isnan(readings)
    readings, found = readings[checked], found[checked]
    candidates = _round_candidates(readings[np.isfinite(readings)])
    if len(candidates) < 2:
        return candidates if len(candidates) else np.zeros(1)
    labels = int(found.max()) + 1
    cells = np.searchsorted(candidates, readings) * labels + found
    counts = np.bincount(cells, minlength=(len(candidates) + 1) * labels).reshape(-1, labels)
    exact, edges = counts.astype(np.float64), np.array([0, len(counts)])
    if len(found) < _FEW_CASES:
        edges = _divided(exact, edges, np.log(len(candidates)) + labels, halving=False)
        edges = _divided(blurred(exact), edges, _LEAST_BLURRED_GAIN, halving=True)
    else:
        edges = _divided(exact, edges, _LEAST_GAIN, halving=True)
    return candidates[edges[1:-1] - 1] if len(edges) > 2 else candidates[[len(candidates) // 2]]


def blurred(counts: Floats) -> Floats:
    """Rising levels × diagnoses, with the cases near each cut shared between its two sides."""
    sizes = counts.sum(axis=1)
    ranks = np.append(0, sizes.cumsum())
    # About how far a reading's rank would move in another sample.
    spread = np.sqrt(max(1, ranks[-1]))
    distance = (ranks[1:-1, None] - ranks) / spread
    # The integral of Φ: a level's cases lie evenly over its ranks.
    area = spread * (distance * ndtr(distance) + np.exp(-(distance**2) / 2) / np.sqrt(2 * np.pi))
    below = -np.diff(area) / np.maximum(sizes, 1) @ counts
    shared: Floats = np.diff(below, axis=0, prepend=0, append=counts.sum(axis=0, keepdims=True))
    return np.maximum(shared, 0)


def _divided(counts: Floats, edges: Ints, least_gain: float, *, halving: bool) -> Ints:
    below = np.vstack([np.zeros(counts.shape[1]), counts.cumsum(axis=0)])
    while len(edges) <= MOST_LEVELS and (edge := _best_edge(below, edges, least_gain, halving)):
        edges = np.sort(np.append(edges, edge))
    return edges


def _best_edge(below: Floats, edges: Ints, least_gain: float, halving: bool) -> int:
    """The next edge between candidates' ranges; 0 if none is worth having."""
    places = np.arange(len(below) - 1)
    level = np.searchsorted(edges, places, side="right")
    lower, upper = below[places] - below[edges[level - 1]], below[edges[level]] - below[places]
    smaller = np.minimum(lower.sum(axis=1), upper.sum(axis=1))
    gain = _disorder(lower + upper) - _disorder(lower) - _disorder(upper)
    cases = below[-1].sum()
    gain[smaller < min(_LEAST_CASES, max(1, cases // 5)) - 1e-9] = 0
    if gain.max() >= least_gain:
        return int(gain.argmax())
    # Wide levels are halved even where that tells nothing without other signs.
    wide = smaller.max() >= max(2 * _LEAST_CASES, cases / _EVEN_LEVELS / 1.5)
    return int(smaller.argmax()) if wide and halving else 0


def _disorder(counts: Floats) -> Floats:
    """Cases × the entropy of their labels, for each row."""
    disorder: Floats = entr(counts).sum(axis=1) - entr(counts.sum(axis=1))
    return disorder


def _round_candidates(readings: Floats) -> Floats:
    """Between neighbouring readings, or quantiles, the roundest number near the middle."""
    points = np.unique(readings)
    if len(points) > _CANDIDATES:
        ranks = np.linspace(0, len(readings) - 1, _CANDIDATES).astype(np.intp)
        points = np.unique(np.sort(readings)[ranks])
    quarter = np.diff(points / 4)
    middle, quarter = (points[:-1] + 2 * quarter)[quarter > 1e-300], quarter[quarter > 1e-300]
    step = 10 ** np.floor(np.log10(2 * quarter))
    chosen = np.round(middle / step) * step
    for coarser in (5 * step, 10 * step):
        rounder = np.round(middle / coarser) * coarser
        chosen = np.where(np.abs(rounder - middle) <= quarter, rounder, chosen)
    return np.unique([float(f"{cut:.12g}") + 0.0 for cut in chosen.tolist()])
