"""The system over time: its curve, and its mean time to failure."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.methods.system.analysis import Analysis
from diagnost.stats.boolean.sweep import Sweep, Values

_POINTS = 41
_DECADES: Values = np.logspace(-32, 60, 93)
_NEGLIGIBLE = 1e-11
_TOLERANCE = 1e-8
_MOST_TIMES = 16_000
_MOST_EVALUATIONS = 3_000_000


@dataclass(frozen=True)
class Lifetime:
    times: Sequence[float]
    failed: Sequence[float]
    working: Sequence[float]
    mttf: float | None
    """Only if every part has a life, none is repaired, and the system does fail in the end."""


def lifetime(analysis: Analysis) -> Lifetime:
    """From 0 to twice the mission time; without one, until the system has all but failed."""
    sweep = Sweep(analysis.circuit)

    def at(times: Values) -> tuple[Values, Values]:
        pairs = np.array([analysis.pairs_at(time) for time in times.tolist()])
        return sweep(pairs[:, :, 0].T, pairs[:, :, 1].T)

    mortal = analysis.coherent and all(unit.ages for unit in analysis.units)
    most_times = min(_MOST_TIMES, max(500, _MOST_EVALUATIONS // len(analysis.units)))
    mttf = _mean_life(lambda times: at(times)[1], most_times) if mortal else None
    if analysis.time:
        end = 2 * analysis.time
    else:
        end = 3 * mttf if mttf else _when_settled(at(_DECADES)[0])
    times = np.linspace(0, end, _POINTS)
    failed, working = at(times)
    return Lifetime(times.tolist(), failed.tolist(), working.tolist(), mttf)


def _when_settled(failed: Values) -> float:
    change = np.abs(failed - failed[0])
    return float(_DECADES[np.argmax(change >= 0.9 * change.max())]) if change.max() else 1.0


def _mean_life(reliability: Callable[[Values], Values], most_times: int) -> float | None:
    """∫ R dt = ∫ t·R d(ln t), which vanishes at both ends: there the trapezoid rule excels."""
    heights = _DECADES * reliability(_DECADES)
    matter = np.flatnonzero(heights > _NEGLIGIBLE * heights.max())
    if not len(matter):
        return 0.0
    if matter[-1] == len(_DECADES) - 1:
        return None
    start, end = np.log(_DECADES[[max(matter[0] - 1, 0), matter[-1] + 1]])
    pieces, area = 32, 0.0
    times = np.exp(np.linspace(start, end, pieces + 1))
    total = 0.0
    while True:
        total += float(times @ reliability(times))
        before, area = area, total * float(end - start) / pieces
        if abs(area - before) <= _TOLERANCE * area or 2 * pieces > most_times:
            return area
        times = np.exp(start + (np.arange(pieces) + 0.5) * (end - start) / pieces)
        pieces *= 2
