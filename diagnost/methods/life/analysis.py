"""All that a life study has to say: the curve, its bounds, and what follows from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from diagnost.methods.life import fitting
from diagnost.methods.life.life_table import Interval, life_table
from diagnost.methods.life.model import Life
from diagnost.methods.life.parts import Comparison, Part, compare, failure_modes, groups_of
from diagnost.methods.life.repairable import LEVEL, Upkeep, mean_time, upkeep
from diagnost.methods.life.replacement import Replacement, best_replacement
from diagnost.stats.lifetimes.bounds import Estimate, rim
from diagnost.stats.lifetimes.curve import PARAMETER_COUNTS, Curve, Family, paper_of
from diagnost.stats.lifetimes.empirical import Positions, RankLines, positions, rank_regression
from diagnost.stats.lifetimes.fit import Fit
from diagnost.stats.lifetimes.goodness import FitTest, goodness_of_fit, stray_ages
from diagnost.stats.lifetimes.sample import Floats, Sample

Pattern = Literal["early failure", "chance", "wear-out", "undecided"]

# Bounds on the shape that hold 1 and lie within these speak for chance, not merely for ignorance.
_NEAR_ONE = (0.7, 1.4)
_USUAL_COST_RATIOS = (3, 10, 30)
_BEND_RATIO = 2
_FEWEST_ON_A_LEG = 4


@dataclass(frozen=True)
class Bend:
    age: float
    shape_before: float
    shape_after: float


@dataclass(frozen=True)
class Fitted:
    """The curve that is reported, and its figures."""

    curve: Curve[float]
    edge: Curve[Floats]
    """The curves on the edge of the confidence region."""
    fits: Mapping[Family, Fit]
    parameters: Mapping[str, Estimate]
    weibull: Mapping[str, Estimate]
    pattern: Pattern
    mean: Estimate
    b10: Estimate
    median: Estimate
    test: FitTest | None
    rank_lines: RankLines | None
    """On Weibull paper."""
    bend: Bend | None
    outliers: Sequence[float]
    replacements: Sequence[Replacement]
    """For the study's costs; without them, for a few usual ratios."""

    @property
    def misfits(self) -> bool:
        return self.test is not None and self.test.p < LEVEL

    def reliability(self, age: float) -> Estimate:
        return Estimate.over(self.curve.reliability(age), self.edge.reliability(age))


@dataclass(frozen=True)
class Lives:
    sample: Sample
    points: Positions
    table: Sequence[Interval]
    fitted: Fitted | None
    no_curve: str
    """Why not; '' if there is one."""
    running_time: float
    least_mean: float
    """The one-sided lower bound on the mean life, if the failure rate is constant."""
    groups: Sequence[Part]
    comparison: Comparison | None
    modes: Sequence[Part]

    @property
    def groups_differ(self) -> bool:
        return self.comparison is not None and self.comparison.p < LEVEL


@dataclass(frozen=True)
class Result:
    """A log has `lives` too, unless its times have a trend."""

    lives: Lives | None
    upkeep: Upkeep | None = None


# A report asks twice: for the summary and for the findings.
@lru_cache(maxsize=4)
def analyse(study: Life) -> Result:
    if not study.repairable:
        return Result(_lives(study))
    log = upkeep(study.log, study.confidence)
    return Result(None if log.trend and log.trend.p < LEVEL else _lives(study), log)


def _lives(study: Life) -> Lives:
    sample, records = fitting.sample_of(study), fitting.records_of(study)
    fits, points = fitting.fit_all(sample, PARAMETER_COUNTS), positions(sample)
    no_curve = fitting.why_no_curve(sample, fits)
    family = study.distribution if study.distribution not in (None, "weibull3") else None
    groups = groups_of(records, fitting.mode_of(study), family or "weibull", study.confidence)
    lower, _, counts = sample.limits()
    time = float(lower @ counts)
    least = mean_time(time, sample.failures, 2 * study.confidence - 1, ends_in_failure=False).low
    return Lives(
        sample,
        points,
        life_table(sample),
        None if no_curve else _fitted(study, sample, fits, points),
        no_curve,
        time,
        least,
        groups,
        compare(groups),
        [] if study.mode else failure_modes(records, study.confidence),
    )


def _fitted(study: Life, sample: Sample, fits: Mapping[Family, Fit], points: Positions) -> Fitted:
    best, weibull = fitting.chosen(study, sample, fits), fits["weibull"]
    curve = fitting.estimated(study, sample, best)
    edge, test = rim(sample, best, study.confidence), goodness_of_fit(sample, best)
    weibull_edge = edge if best is weibull else rim(sample, weibull, study.confidence)
    weibull_figures = Estimate.of_parameters(weibull.curve, weibull_edge)
    # A misfit alone could be anything, and a kink alone could be chance.
    bend = _bend(points) if test and test.p < LEVEL and curve.family != "exponential" else None
    return Fitted(
        curve,
        edge,
        fits,
        Estimate.of_parameters(curve, edge),
        weibull_figures,
        pattern_of(weibull_figures["shape"]),
        Estimate.over(curve.mean(), edge.mean()),
        Estimate.over(curve.life(0.1), edge.life(0.1)),
        Estimate.over(curve.life(0.5), edge.life(0.5)),
        test,
        rank_regression(points, weibull.curve),
        bend,
        stray_ages(sample, best.curve, LEVEL),
        [best_replacement(curve, *costs) for costs in _costs(study)],
    )


def pattern_of(shape: Estimate) -> Pattern:
    if shape.low > 1:
        return "wear-out"
    if shape.high < 1:
        return "early failure"
    return "chance" if _NEAR_ONE[0] <= shape.low and shape.high <= _NEAR_ONE[1] else "undecided"


def _costs(study: Life) -> list[tuple[float, float]]:
    if study.planned_cost and study.failure_cost:
        return [(study.planned_cost, study.failure_cost)]
    return [(1, ratio) for ratio in _USUAL_COST_RATIOS]


def _bend(points: Positions) -> Bend | None:
    """Where two straight legs fit Weibull paper best, if one is twice as steep as the other."""
    ages, last = np.unique(points.ages[::-1], return_index=True)
    x, z = np.log(ages), paper_of("weibull").height(points.shares[::-1][last])
    if len(x) < 2 * _FEWEST_ON_A_LEG:
        return None
    legs = []
    for knee in np.unique(
        np.linspace(_FEWEST_ON_A_LEG - 1, len(x) - _FEWEST_ON_A_LEG, 60, dtype=int)
    ):
        along = x - x[knee]
        terms = np.column_stack((np.ones(len(x)), np.minimum(along, 0), np.maximum(along, 0)))
        solved = np.linalg.lstsq(terms, z)[0]
        miss = float(np.sum((terms @ solved - z) ** 2))
        legs.append((miss, Bend(float(ages[knee]), float(solved[1]), float(solved[2]))))
    bend = min(legs, key=lambda leg: leg[0])[1]
    low, high = sorted((bend.shape_before, bend.shape_after))
    return bend if high >= _BEND_RATIO * low else None
