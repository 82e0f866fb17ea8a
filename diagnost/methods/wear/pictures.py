"""The readings, the trend with its band, and the limit."""

import math

import numpy as np

from diagnost.document.charts import Axis, Plot, Series
from diagnost.document.phrases import figure, percent, sentence
from diagnost.methods.wear.analysis import Forecast
from diagnost.methods.wear.changes import Floats, usable
from diagnost.methods.wear.model import Wear
from diagnost.methods.wear.wording import TRENDS, labelled

_MOST_POINTS = 600
# Further out, the readings would shrink to a dot.
_FURTHEST = 20


def trend_plot(study: Wear, found: Forecast) -> Plot:
    changes, fitted, life = found.changes, found.fitted, found.life
    oldest = float(changes.ages.max())
    wanted = min(life.high, 1.4 * life.value) if math.isfinite(life.value) else 1.5 * oldest
    end = 1.04 * min(max(wanted, oldest), _FURTHEST * oldest)
    ages = np.linspace(end / 500, end, 80)

    def shown(amounts: Floats) -> list[float]:
        return [float(value) for value in changes.reading_at(amounts)]

    tail = (1 - study.confidence) / 2
    lower, upper = shown(fitted.amounts(ages, tail)), shown(fitted.amounts(ages, 1 - tail))
    lower, upper = (lower, upper)[:: changes.direction]
    x, readings = ages.tolist(), usable(study)
    readings = readings[:: len(readings) // _MOST_POINTS + 1]
    values = [reading.value or 0 for reading in readings]
    series = [
        Series(f"{percent(study.confidence)} band", x, lower, "band", "muted", upper),
        Series(TRENDS[fitted.trend], x, shown(fitted.amounts(ages))),
    ]
    if found.other and not found.never:
        series.append(
            Series(TRENDS[found.other.trend], x, shown(found.other.amounts(ages)), "dashed")
        )
    series.append(Series("readings", [reading.age or 0 for reading in readings], values, "points"))
    if strays := found.outliers:
        at = ([r.age or 0 for r in strays], [r.value or 0 for r in strays])
        series.append(Series("outliers", *at, "points", "warn"))
    heights = [*values, changes.limit, *shown(np.array([fitted.start]))]
    room = (max(heights) - min(heights)) * 0.08
    name = sentence(study.parameter or "reading")
    return Plot(
        f"{name} and its limit",
        Axis(labelled("Age", study.age_unit), limits=(0, end)),
        Axis(labelled(name, study.unit), limits=(min(heights) - room, max(heights) + room)),
        series,
        [(life.value, "life")] if life.value <= end else [],
        [(changes.limit, f"limit {figure(changes.limit, 6)}")],
    )
