"""A life study's result under the keys that `diagnost life --json` promises."""

from collections.abc import Mapping

from diagnost.methods.life.analysis import Fitted, Lives, analyse
from diagnost.methods.life.model import Life
from diagnost.methods.life.parts import Part
from diagnost.methods.life.repairable import LEVEL, Upkeep
from diagnost.stats.lifetimes.bounds import Estimate

Figures = dict[str, object]

# Every key is always there: null, or empty, where it does not apply.
_NOTHING: Figures = {
    **dict.fromkeys(("distribution", "parameters", "mean", "b10", "median", "bounds", "pattern")),
    **dict.fromkeys(("weibull", "rank_regression", "goodness_of_fit", "bend", "comparison")),
    **dict.fromkeys(("replacement", "no_curve", "least_mean", "mtbf", "mttr", "availability")),
    **dict.fromkeys(("mtbf_bounds", "up_time", "down_time", "trend", "power_law")),
    **dict.fromkeys(("candidates", "reliability", "outliers", "table", "groups", "modes"), ()),
}


def figures(study: Life) -> Figures:
    result = analyse(study)
    found = _NOTHING | {name: getattr(study, name) for name in ("unit", "confidence", "estimator")}
    if lives := result.lives:
        found |= _of_lives(lives) | (_of_curve(study, lives, lives.fitted) if lives.fitted else {})
    return found | (_of_log(study, result.upkeep) if result.upkeep else {})


def _values(estimates: Mapping[str, Estimate]) -> Figures:
    return {name: each.value for name, each in estimates.items()}


def _bounds(estimates: Mapping[str, Estimate]) -> Figures:
    return {name: (each.low, each.high) for name, each in estimates.items()}


def _of_lives(lives: Lives) -> Figures:
    return {
        "failures": lives.sample.failures,
        "suspensions": lives.sample.suspensions,
        "no_curve": lives.no_curve or None,
        "least_mean": lives.least_mean if lives.no_curve else None,
        "table": lives.table,
        "groups": [_of_part(part) for part in lives.groups],
        "comparison": lives.comparison,
        "modes": [_of_part(part) for part in lives.modes],
    }


def _of_part(part: Part) -> Figures:
    known = {**part.parameters, "b10": part.b10} if part.parameters and part.b10 else None
    return {
        "name": part.name,
        "failures": part.sample.failures,
        "suspensions": part.sample.suspensions,
        "distribution": part.fit and part.fit.curve.family,
        "parameters": part.fit and part.fit.curve.parameters(),
        "mean": part.fit and part.fit.curve.mean(),
        "b10": part.b10 and part.b10.value,
        "bounds": known and _bounds(known),
    }


def _of_curve(study: Life, lives: Lives, fitted: Fitted) -> Figures:
    ages = {"mean": fitted.mean, "b10": fitted.b10, "median": fitted.median}
    weibull, lines, test = fitted.fits["weibull"], fitted.rank_lines, fitted.test
    return _values(ages) | {
        "distribution": fitted.curve.family,
        "parameters": _values(fitted.parameters),
        "bounds": _bounds({**fitted.parameters, **ages}),
        "pattern": fitted.pattern,
        "weibull": _values(fitted.weibull)
        | {"mean": weibull.curve.mean(), "b10": weibull.curve.life(0.1)}
        | {"log_likelihood": weibull.log_likelihood, "bounds": _bounds(fitted.weibull)},
        "rank_regression": lines
        and {
            **lines.time_on_rank.parameters(),
            "regressed": "time on rank",
            "r_squared": lines.r_squared,
            "rank_on_time": lines.rank_on_time.parameters(),
            "adjusted_ranks": lives.points.ranks,
        },
        "candidates": [
            {"distribution": family, "parameters": each.curve.parameters()}
            | {"log_likelihood": each.log_likelihood, "aicc": each.aicc(lives.sample.units)}
            for family, each in fitted.fits.items()
        ],
        "goodness_of_fit": test and vars(test) | {"fits": not fitted.misfits},
        "reliability": [{"age": age} | vars(fitted.reliability(age)) for age in study.ages],
        "replacement": fitted.replacements[0] if len(fitted.replacements) == 1 else None,
        "bend": fitted.bend,
        "outliers": fitted.outliers,
    }


def _of_log(study: Life, log: Upkeep) -> Figures:
    trending = log.trend is not None and log.trend.p < LEVEL
    return {
        "failures": log.failures,
        "suspensions": sum(not run.failed for run in study.log if run.up is not None),
        "mtbf": log.mtbf.value,
        "mtbf_bounds": (log.mtbf.low, log.mtbf.high),
        "mttr": log.mttr,
        "availability": log.availability,
        "up_time": log.up_time,
        "down_time": log.down_time,
        "trend": log.trend and vars(log.trend) | {"significant": trending},
        "power_law": log.power_law,
    } | ({"no_curve": "the times between failures have a trend"} if trending else {})
