"""The probability plot, and a repairable machine's failures over time."""

from collections.abc import Sequence

import numpy as np

from diagnost.document.charts import Axis, Plot, Series
from diagnost.document.phrases import figure, sentence
from diagnost.methods.life.analysis import Fitted, Lives
from diagnost.methods.life.model import Life
from diagnost.methods.life.parts import Part
from diagnost.methods.life.repairable import Upkeep
from diagnost.methods.life.wording import NAMES, age_label, bounds_label
from diagnost.stats.lifetimes.curve import Family, paper_of
from diagnost.stats.lifetimes.empirical import Positions, positions
from diagnost.stats.lifetimes.sample import Floats

MOST_DRAWN = 5
_MOST_POINTS = 300
_TICKS = (1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999)


def probability_plot(study: Life, lives: Lives, fitted: Fitted) -> Plot:
    curve, points = fitted.curve, lives.points
    low, high = _heights(curve.family, [points])
    shares = -np.expm1(paper_of(curve.family).log_survival(np.linspace(low, high, 40)))
    ends = np.concatenate((curve.life(shares[[0, -1]]), points.ages))
    # A line may leave the paper at its side, but not squeeze the points into a corner.
    first = max(ends.min(), lives.sample.first_failure / 10 if curve.family != "normal" else 0)
    last = min(ends.max(), lives.sample.oldest * 10)
    ages = (np.linspace if curve.family == "normal" else np.geomspace)(first, last, 60)
    around = np.clip(fitted.edge.height(ages[:, None]), low - 50, high + 50)
    line = np.clip(curve.height(ages), low - 50, high + 50)
    lower, upper = around.min(axis=1).tolist(), around.max(axis=1).tolist()
    series = [
        Series(bounds_label(study), ages.tolist(), lower, "band", "muted", upper),
        Series(NAMES[curve.family], ages.tolist(), line.tolist()),
        _points("failures", points, curve.family),
    ]
    title = f"{sentence(NAMES[curve.family]).split()[0]} probability plot"
    marks = [(fitted.b10.value, "B10")] if first <= fitted.b10.value <= last else []
    x = Axis(age_label(study), log=curve.family != "normal")
    return Plot(title, x, _paper_axis(curve.family, low, high), series, marks)


def parts_plot(study: Life, title: str, parts: Sequence[Part]) -> list[Plot]:
    """Nothing if the curves are too few or too many to compare by eye."""
    drawn = [(part.name, part.fit.curve, positions(part.sample)) for part in parts if part.fit]
    drawn = [each for each in drawn if len(each[2].ages)]
    if not 1 < len(drawn) <= MOST_DRAWN:
        return []
    family = drawn[0][1].family
    series = []
    for name, curve, points in drawn:
        ages = np.array([points.ages[0] / 1.2, points.ages[-1] * 1.2])
        line = Series(f"{name}, fitted", ages.tolist(), curve.height(ages).tolist())
        series += [line, _points(name, points, family)]
    y = _paper_axis(family, *_heights(family, [points for *_, points in drawn]))
    return [Plot(title, Axis(age_label(study), log=family != "normal"), y, series)]


def _heights(family: Family, every: Sequence[Positions]) -> tuple[float, float]:
    """The paper holds all the points, and B10."""
    z = paper_of(family).height(np.concatenate([[0.1], *(points.shares for points in every)]))
    return float(z.min()) - 0.5, float(z.max()) + 0.4


def _paper_axis(family: Family, low: float, high: float) -> Axis:
    heights = paper_of(family).height(np.array(_TICKS)).tolist()
    ticks = [(z, f"{figure(100 * share)}%") for z, share in zip(heights, _TICKS, strict=True)]
    return Axis("Failed", ticks=ticks, limits=(low, high))


def _points(name: str, points: Positions, family: Family) -> Series:
    heights = paper_of(family).height(points.shares)
    kept = _thinned(heights)
    return Series(name, points.ages[kept].tolist(), heights[kept].tolist(), "points")


def _thinned(rising: Floats) -> list[int]:
    """Places evenly spread in value, so that the sparse tails keep every point."""
    if len(rising) <= _MOST_POINTS:
        return list(range(len(rising)))
    wanted = np.linspace(rising[0], rising[-1], _MOST_POINTS)
    return sorted(set(np.minimum(np.searchsorted(rising, wanted), len(rising) - 1).tolist()))


def history_plot(study: Life, log: Upkeep) -> Plot:
    series = []
    for each in sorted(log.histories, key=lambda each: -each.up_time)[:MOST_DRAWN]:
        kept = _thinned(np.array(each.failed_at))
        times = [0, *(each.failed_at[i] for i in kept), each.up_time]
        counts = [0, *(i + 1 for i in kept), len(each.failed_at)]
        series.append(Series(each.machine or "failures", times, counts, "step"))
    ages = np.linspace(0, max(each.up_time for each in log.histories), 50)
    law = log.power_law
    expected = (ages / law.scale) ** law.shape if law else ages / log.mtbf.value
    name = "power law" if law else "constant rate"
    series.append(Series(name, ages.tolist(), expected.tolist(), "dashed", "muted"))
    some = f", of the {MOST_DRAWN} that ran longest" if len(log.histories) > MOST_DRAWN else ""
    x = Axis(age_label(study, "Running time"))
    return Plot(f"Failures so far{some}", x, Axis("Failures"), series)
