"""The weighted densities with their error areas, the risk curve, the fit and the ROC curve."""

import math
from dataclasses import replace

import numpy as np

from diagnost.document.charts import Axis, Plot, Series, Tone
from diagnost.document.phrases import figure
from diagnost.methods.threshold.analysis import Result
from diagnost.methods.threshold.densities import Floats
from diagnost.methods.threshold.evidence import Counted, Roc
from diagnost.methods.threshold.model import STATES, Threshold
from diagnost.methods.threshold.rules import at_limit, risk_curve
from diagnost.methods.threshold.wording import digits_for

_POINTS = 120
_TONES: tuple[Tone, Tone] = ("good", "bad")


def densities_plot(study: Threshold, result: Result) -> Plot:
    title = "Sound and faulty machines, weighted by their shares"
    return _densities(title, study, result, _readings_in_view(result))


def close_up(study: Threshold, result: Result) -> list[Plot]:
    """At a good limit the errors lie in the tails, too small to see beside the peaks."""
    limit, x = result.best.limit, _readings_in_view(result)
    if limit is None or result.best.other_limits:
        return []
    heights = np.max(_weighted(result, x), axis=0)
    top = 1.5 * float(np.max(_weighted(result, np.array([limit]))))
    if not x[0] < limit < x[-1] or not 0 < top < heights.max() / 2:
        return []
    reach = (x[-1] - x[0]) / 6
    near = np.union1d(np.linspace(limit - reach, limit + reach, _POINTS), [limit])
    plot = _densities("The two errors, close up", study, result, near)
    return [replace(plot, y=replace(plot.y, limits=(0, top)))]


def _weighted(result: Result, x: Floats) -> tuple[Floats, Floats]:
    problem = result.problem
    sound = (1 - problem.fault_share) * np.exp(problem.sound.log_pdf(x))
    return sound, problem.fault_share * np.exp(problem.faulty.log_pdf(x))


def _densities(title: str, study: Threshold, result: Result, x: Floats) -> Plot:
    sound, faulty = _weighted(result, x)
    series = [
        Series("sound", x.tolist(), sound.tolist(), "line", "good"),
        Series("faulty", x.tolist(), faulty.tolist(), "dashed", "plain"),
    ]
    ends = [-math.inf, *(end for each in result.best.act for end in each), math.inf]
    left_alone = list(zip(ends[::2], ends[1::2], strict=True))
    areas: list[tuple[str, Floats, list[tuple[float, float]], Tone]] = [
        ("false alarms", sound, list(result.best.act), "warn"),
        ("misses", faulty, left_alone, "bad"),
    ]
    for name, y, ranges, tone in areas:
        parts = [inside for low, high in ranges if (inside := (low <= x) & (x <= high)).sum() > 1]
        series += [
            Series("" if place else name, x[inside].tolist(), y[inside].tolist(), "area", tone)
            for place, inside in enumerate(parts)
        ]
    return Plot(title, _axis(study), Axis("share × density"), series, _marks(result, x))


def risk_plot(study: Threshold, result: Result) -> Plot:
    problem, x = result.problem, _readings_in_view(result)
    side = result.best.side
    series = [Series("", x.tolist(), risk_curve(problem, x, side).tolist())]
    marks = _marks(result, x)
    if study.limit_in_use is not None and x[0] <= study.limit_in_use <= x[-1]:
        risk = at_limit(problem, study.limit_in_use, side).risk
        series.append(Series("limit in use", [study.limit_in_use], [risk], "points", "warn"))
    title = f"Risk per machine when acting {side} a single limit"
    return Plot(title, _axis(study), Axis("risk"), series, marks)


def fit_plot(study: Threshold, result: Result) -> Plot:
    series, x = [], _readings_in_view(result)
    densities = (result.problem.sound, result.problem.faulty)
    for state, density, tone in zip(STATES, densities, _TONES, strict=True):
        readings = np.sort(result.readings[state])
        shown = _thinned(len(readings), 40)
        shares = ((shown + 0.5) / max(1, len(readings))).tolist()
        curve = np.exp(density.log_below(x)).tolist()
        series.append(
            Series(state, x.tolist(), curve, "line" if tone == "good" else "dashed", tone)
        )
        if len(readings):
            points = readings[shown].tolist()
            series.append(Series(f"{state} readings", points, shares, "points", tone))
    share = Axis("share below", limits=(0, 1))
    return Plot("The readings beside their distributions", _axis(study), share, series)


def roc_plot(roc: Roc, counted: Counted) -> Plot:
    shown = _thinned(len(roc.catch_rate), 400)
    here = [counted.false_alarms / counted.sound], [1 - counted.misses / counted.faulty]
    return Plot(
        f"ROC curve of the readings (area {figure(roc.area)})",
        Axis("share of sound machines stopped", limits=(0, 1)),
        Axis("share of faults caught", limits=(0, 1)),
        [
            Series(
                "readings", roc.false_alarm_rate[shown].tolist(), roc.catch_rate[shown].tolist()
            ),
            Series("chance", [0, 1], [0, 1], "dashed", "muted"),
            Series("at the limit", *here, "points", "bad"),
        ],
    )


def _thinned(count: int, most: int) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def _axis(study: Threshold) -> Axis:
    return Axis(", ".join(filter(None, (study.quantity or "Reading", study.unit))))


def _limits(result: Result) -> list[float]:
    best = result.best
    return [] if best.limit is None else [best.limit, *best.other_limits]


def _readings_in_view(result: Result) -> Floats:
    """Each population gets points of its own, so that a narrow one beside a wide one is smooth."""
    spans = [
        each.at_score([-3.2, 2.6 if each.logarithmic and not each.weibull else 3.2])
        for each in (result.problem.sound, result.problem.faulty)
    ]
    low, high = float(np.min(spans)), float(np.max(spans))
    reach = (high - low) / 2
    near = [limit for limit in _limits(result) if low - reach < limit < high + reach]
    whole = np.linspace(min([low, *near]), max([high, *near]), _POINTS)
    own = [np.linspace(span[0], span[1], _POINTS // 2) for span in spans]
    return np.unique(np.concatenate([whole, *own, near]))


def _marks(result: Result, x: Floats) -> list[tuple[float, str]]:
    digits = digits_for(result.problem)
    return [(at, f"limit {figure(at, digits)}") for at in _limits(result) if x[0] <= at <= x[-1]]
