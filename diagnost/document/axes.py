"""Where a value falls on an axis, and which values get a tick."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

from diagnost.document.charts import Axis, BarChart, Plot, Series
from diagnost.document.phrases import figure

Point = tuple[float, float]
_HUGE = 1e300


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool = False
    ticks: Sequence[tuple[float, str]] = ()

    def share(self, value: float) -> float:
        """0 at the low end and 1 at the high end; NaN for what the axis cannot show."""
        if not _showable(value, self.log):
            return math.nan
        if self.log:
            low = math.log(self.low)
            return (math.log(value) - low) / (math.log(self.high) - low)
        return (value - self.low) / (self.high - self.low)

    def holds(self, value: float) -> bool:
        return -1e-9 <= self.share(value) <= 1 + 1e-9


def _showable(value: float, log: bool) -> bool:
    return (1 / _HUGE if log else -_HUGE) < value < _HUGE


def fit(axis: Axis, values: Iterable[float], count: int, margin: float = 0.03) -> Scale:
    """A scale that holds the values, with about `count` ticks."""
    low, high = _extent([v for v in axis.limits or values if _showable(v, axis.log)], axis.log)
    if not axis.limits:
        low, high = _widened(low, high, axis.log, margin)
    ticks = axis.ticks or (_log_ticks if axis.log else _even_ticks)(low, high, max(count, 2))
    bare = Scale(low, high, axis.log)
    return Scale(low, high, axis.log, sorted(tick for tick in ticks if bare.holds(tick[0])))


def _extent(values: Sequence[float], log: bool) -> Point:
    if not values:
        return (1, 10) if log else (0, 1)
    low, high = float(min(values)), float(max(values))
    if high - low > 1e-12 * max(abs(low), abs(high), 1 / _HUGE):
        return low, high
    return (low / 2, high * 2) if log else (low - abs(low) / 10, high + (abs(high) / 10 or 1))


def _widened(low: float, high: float, log: bool, margin: float) -> Point:
    if log:
        factor = 10 ** min((math.log10(high) - math.log10(low)) * margin, 1)
        return max(low / factor, low if low < 10 / _HUGE else 0), min(high * factor, _HUGE)
    room = (high - low) * margin
    return (0 if 0 <= low <= 4 * room else low - room), high + room


def _even_ticks(low: float, high: float, count: int) -> list[tuple[float, str]]:
    rough = (high - low) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough * 0.8)
    digits = max(3, math.ceil(math.log10(max(abs(low), abs(high)) / power)) + 1)
    places = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(n * step, figure(n * step, 3 if step >= 1 and high < 1e9 else digits)) for n in places]


def _log_ticks(low: float, high: float, count: int) -> list[tuple[float, str]]:
    decades = math.log10(high) - math.log10(low)
    if decades < 0.8:
        return _even_ticks(low, high, count)
    leads = (1, 2, 5) if decades * 3 <= count + 2 else (1, 3) if decades * 2 <= count + 1 else (1,)
    stride = max(1, round(decades / count))
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    values = [lead * 10.0**power for power in powers if power % stride == 0 for lead in leads]
    return [(value, figure(value)) for value in values]


def plot_scales(plot: Plot, x_ticks: int, y_ticks: int) -> tuple[Scale, Scale]:
    xs = chain(*(series.x for series in plot.series), (at for at, _ in plot.x_marks))
    ys = chain(
        *(chain(series.y, series.upper) for series in plot.series),
        (at for at, _ in plot.y_marks),
        (0.0 for series in plot.series if series.style == "area"),
    )
    return fit(plot.x, xs, x_ticks), fit(plot.y, ys, y_ticks, 0.05)


def bar_scale(chart: BarChart, count: int = 5) -> Scale:
    values = [
        0.0,
        *(bar.value for bar in chart.bars),
        *(bar.second for bar in chart.bars if bar.second is not None),
        *(at for at, _ in chart.marks),
        chart.maximum or 0.0,
    ]
    return fit(Axis(chart.axis), values, count, margin=0)


def shares(series: Series, x: Scale, y: Scale, values: Sequence[float]) -> list[Point]:
    """The series' points at these heights, as shares of the two axes."""
    return [(x.share(a), y.share(b)) for a, b in zip(series.x, values, strict=False)]


def strokes(series: Series, x: Scale, y: Scale, values: Sequence[float]) -> Iterator[list[Point]]:
    """The unbroken runs of the series' line, cut to the frame."""
    points = shares(series, x, y, values)
    if series.style == "step":
        corners = [(b[0], a[1]) for a, b in pairwise(points)]
        points = [*chain(*zip(points, corners, strict=False)), *points[-1:]]
    run: list[Point] = []
    for start, end in pairwise(points):
        if (piece := _within_frame(start, end)) is None:
            continue
        if run and math.dist(run[-1], piece[0]) > 1e-9:
            yield run
            run = []
        run += piece[1:] if run else piece
    if run:
        yield run


def _within_frame(start: Point, end: Point) -> tuple[Point, Point] | None:
    """The part of a segment inside the unit square (Liang and Barsky 1984)."""
    if not math.isfinite(sum(start) + sum(end)):
        return None
    enter, leave = 0.0, 1.0
    for a, b in zip(start, end, strict=True):
        if a != b:
            first, second = sorted((-a / (b - a), (1 - a) / (b - a)))
            enter, leave = max(enter, first), min(leave, second)
        elif not -1e-9 <= a <= 1 + 1e-9:
            return None
    if enter > leave:
        return None
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    return (x + enter * dx, y + enter * dy), (x + leave * dx, y + leave * dy)


def shaded(series: Series, x: Scale, y: Scale) -> list[tuple[float, float, float]]:
    """An area or a band as (across, bottom, top), in shares of the axes and within the frame."""

    def height(value: float) -> float:
        share = y.share(value)
        return min(max(share, 0), 1) if math.isfinite(share) else float(value > 1)

    other = series.upper if series.style == "band" else [0.0] * len(series.x)
    return [
        (x.share(at), min(height(a), height(b)), max(height(a), height(b)))
        for at, a, b in zip(series.x, series.y, other, strict=False)
        if x.holds(at) and not math.isnan(a) and not math.isnan(b)
    ]
