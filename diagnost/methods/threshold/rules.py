"""The five decision rules (Birger 1978; Zhuk & Malyshev 2007)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from scipy.special import ndtri

from diagnost.methods.threshold.densities import Density, Floats
from diagnost.methods.threshold.model import Rule

Side = Literal["above", "below"]

REAL_MASS = 1e-3
"""A further root counts when this share of either population lies beyond it."""
_SCORES = np.concatenate([np.arange(-37.0, -6), np.linspace(-6, 6, 601), np.arange(7.0, 38)])
_STEPS = np.linspace(0, 1, 257)


@dataclass(frozen=True)
class Problem:
    """The costs are net of what the correct decision would have cost."""

    sound: Density
    faulty: Density
    fault_share: float
    miss_cost: float
    alarm_cost: float
    alpha: float

    @property
    def side(self) -> Side:
        return "above" if self.faulty.median >= self.sound.median else "below"


@dataclass(frozen=True)
class Decision:
    """When to act, and what follows. `false_alarm` and `miss` are shares of all machines."""

    limit: float | None
    side: Side
    other_limits: tuple[float, ...]
    act: tuple[tuple[float, float], ...]
    """The ranges of the reading that call for action; their ends may be infinite."""
    false_alarm_rate: float
    miss_rate: float
    false_alarm: float
    miss: float
    risk: float

    @property
    def policy(self) -> Literal["limit", "always", "never"]:
        if self.limit is not None:
            return "limit"
        return "always" if self.act else "never"

    def acts_on(self, readings: Floats) -> np.ndarray[tuple[int], np.dtype[np.bool_]]:
        acts = np.zeros(len(readings), bool)
        for low, high in self.act:
            acts |= (low < readings) & (readings < high)
        return acts


def decide(problem: Problem, rule: Rule) -> Decision:
    faulty, sound = problem.fault_share, 1 - problem.fault_share
    if rule == "minimum_risk":
        return _by_ratio(problem, problem.alarm_cost * sound, problem.miss_cost * faulty)
    if rule == "minimum_errors":
        return _by_ratio(problem, sound, faulty)
    if rule == "maximum_likelihood":
        return _by_ratio(problem, 1, 1)
    return _minimax(problem) if rule == "minimax" else _neyman_pearson(problem)


def at_limit(problem: Problem, limit: float, side: Side | None = None) -> Decision:
    side = side or problem.side
    return _decision(problem, [limit], side == "below", limit)


def constant(problem: Problem, *, acts: bool) -> Decision:
    return _decision(problem, [], acts, None)


def risk_curve(problem: Problem, limits: Floats, side: Side) -> Floats:
    """The risk of each single limit."""
    log_alarm, log_miss = _log_rates(problem, limits, side)
    alarms = problem.alarm_cost * (1 - problem.fault_share) * np.exp(log_alarm)
    return alarms + problem.miss_cost * problem.fault_share * np.exp(log_miss)


def _log_rates(problem: Problem, limits: Floats, side: Side) -> tuple[Floats, Floats]:
    if side == "above":
        return problem.sound.log_above(limits), problem.faulty.log_below(limits)
    return problem.sound.log_below(limits), problem.faulty.log_above(limits)


def _decision(
    problem: Problem, limits: list[float], acts_lowest: bool, main: float | None
) -> Decision:
    """Acting and not acting take turns between the sorted limits."""
    ranges = list(pairwise([-math.inf, *limits, math.inf]))
    act, leave = (ranges[::2], ranges[1::2]) if acts_lowest else (ranges[1::2], ranges[::2])
    alarm_rate = math.fsum(problem.sound.between(*each) for each in act)
    miss_rate = math.fsum(problem.faulty.between(*each) for each in leave)
    false_alarm, miss = (1 - problem.fault_share) * alarm_rate, problem.fault_share * miss_rate
    side = problem.side
    if main is not None:
        side = "above" if any(low == main for low, _ in act) else "below"
    others = tuple(limit for limit in limits if limit != main)
    risk = problem.alarm_cost * false_alarm + problem.miss_cost * miss
    return Decision(main, side, others, tuple(act), alarm_rate, miss_rate, false_alarm, miss, risk)


def _by_ratio(problem: Problem, alarm_weight: float, miss_weight: float) -> Decision:
    """Act wherever f₂/f₁ exceeds the ratio of the weights."""
    if not alarm_weight or not miss_weight:
        return constant(problem, acts=bool(miss_weight))
    log_ratio = math.log(alarm_weight) - math.log(miss_weight)

    def loss(decision: Decision) -> float:
        return alarm_weight * decision.false_alarm_rate + miss_weight * decision.miss_rate

    roots, acts_lowest = _roots(
        problem, lambda x: problem.faulty.log_pdf(x) - problem.sound.log_pdf(x) - log_ratio
    )
    # The root that separates the populations is the best of those that face the fault's side.
    facing = roots[int(acts_lowest != (problem.side == "below")) :: 2]
    main = min(facing, key=lambda root: loss(at_limit(problem, root)), default=None)
    # Measured against the cheaper of always and never, so that a very rare fault still counts.
    bearable = loss(_decision(problem, roots, acts_lowest, None))
    bearable += REAL_MASS * min(alarm_weight, miss_weight)
    while roots and roots[0] != main and _is_empty(problem, -math.inf, roots[0]):
        if loss(_decision(problem, roots[1:], not acts_lowest, None)) > bearable:
            break
        roots, acts_lowest = roots[1:], not acts_lowest
    while roots and roots[-1] != main and _is_empty(problem, roots[-1], math.inf):
        if loss(_decision(problem, roots[:-1], acts_lowest, None)) > bearable:
            break
        roots = roots[:-1]
    if main is None and roots:
        main = roots[0]
    return _decision(problem, roots, acts_lowest, main)


def _is_empty(problem: Problem, low: float, high: float) -> bool:
    return max(problem.sound.between(low, high), problem.faulty.between(low, high)) < REAL_MASS


def _minimax(problem: Problem) -> Decision:
    if not problem.alarm_cost or not problem.miss_cost:
        return constant(problem, acts=bool(problem.miss_cost))
    log_ratio, side = math.log(problem.alarm_cost) - math.log(problem.miss_cost), problem.side

    def gap(limits: Floats) -> Floats:
        log_alarm, log_miss = _log_rates(problem, limits, side)
        return log_ratio + log_alarm - log_miss

    roots, _ = _roots(problem, gap)
    return at_limit(problem, roots[0]) if roots else constant(problem, acts=log_ratio < 0)


def _neyman_pearson(problem: Problem) -> Decision:
    score = float(ndtri(problem.alpha))
    limit = problem.sound.at_score(-score if problem.side == "above" else score)
    return at_limit(problem, float(limit))


def _roots(problem: Problem, gap: Callable[[Floats], Floats]) -> tuple[list[float], bool]:
    """Where `gap` changes sign, and whether it is positive below the first such reading."""
    x = np.unique([problem.sound.at_score(_SCORES), problem.faulty.at_score(_SCORES)])
    x = x[np.isfinite(x)]
    with np.errstate(invalid="ignore"):
        values = gap(x)
        known = ~np.isnan(values)
        x, positive = x[known], values[known] > 0
        changes = np.flatnonzero(positive[1:] != positive[:-1])
        roots = [_narrowed(gap, x[i], x[i + 1], bool(positive[i])) for i in changes]
    return roots, bool(positive[:1].any())


def _narrowed(gap: Callable[[Floats], Floats], low: float, high: float, starts: bool) -> float:
    # Sectioning, not Brent's method: the gap jumps to infinity where a lognormal or Weibull begins.
    for _ in range(7):
        x = low + (high - low) * _STEPS
        changed = (gap(x) > 0) != starts
        changed[0], changed[-1] = False, True
        first = int(changed.argmax())
        low, high = x[first - 1], x[first]
    return 0.0 if low <= 0 <= high else float(low / 2 + high / 2)
