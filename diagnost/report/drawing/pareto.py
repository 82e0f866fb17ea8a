"""The classic Pareto chart: columns on a scale up to their total, under the cumulative line."""

import math
from itertools import pairwise

from diagnost.document.axes import fit
from diagnost.document.charts import Axis, Bar, BarChart
from diagnost.document.phrases import figure, percent
from diagnost.report.drawing import svg
from diagnost.report.drawing.bars import bar_key
from diagnost.report.drawing.marks import Placer
from diagnost.report.drawing.svg import Figure
from diagnost.report.lettering import pieces, width_of, wrap
from diagnost.report.paper import FIGURE

_LEFT, _RIGHT, _HEIGHT = 84, FIGURE.width - 44, 230


def suits_columns(chart: BarChart) -> bool:
    """Whether every name can stand under its column, and the columns are tall enough to read."""
    bars = chart.bars
    if not bars or len(chart.cumulative) != len(bars) or chart.marks or chart.cumulative[0] < 0.2:
        return False
    slot = (_RIGHT - _LEFT) / len(bars) - 4
    room = (slot - 6) / 2 if any(bar.second is not None for bar in bars) else slot
    return bars[0].value > 0 and all(
        0 <= bar.value < math.inf
        and 0 <= (bar.second or 0) <= bars[0].value
        and width_of(bar.text or figure(bar.value), _size(bar)) <= room
        and width_of(figure(bar.second), _size(bar)) <= room
        and width_of("100%", 10) <= slot
        and all(width_of(word.strip(), 10.5) <= slot for word in pieces(bar.label))
        and len(wrap(bar.label, slot, 10.5)) <= 4
        for bar in bars
    )


def _size(bar: Bar) -> float:
    return 10 if bar.second is None else 9


def column_figure(chart: BarChart) -> Figure:
    line = svg.path("line ink", "M0,0 H22") + svg.circle(11, 0, 3, "dot ink")
    key = svg.legend([*bar_key(chart), (line, "Cumulative share")], _LEFT, 0, FIGURE.width)
    base = key.height + 22 + _HEIGHT
    total = chart.bars[0].value / chart.cumulative[0]
    slot = (_RIGHT - _LEFT) / len(chart.bars)
    names = [svg.label(bar.label, slot - 4, size=10.5) for bar in chart.bars]
    body = key.body + _axes(chart, total, base)
    vital = base - chart.vital_share * _HEIGHT
    placer = Placer((_LEFT, key.height, _RIGHT + 4, base), [(_LEFT, vital - 1, _RIGHT, vital + 1)])
    for place, (bar, name) in enumerate(zip(chart.bars, names, strict=True)):
        columns: list[tuple[float, str, str]] = [(bar.value, bar.text, bar.tone)]
        if bar.second is not None:
            columns.append((bar.second, "", "second"))
        left, width = _LEFT + place * slot, (slot - 8) / len(columns)
        for n, (value, words, kind) in enumerate(columns):
            x, height = left + 4 + n * width, value / total * _HEIGHT
            body += svg.rect(x, base - height, width, height, f"bar {kind}")
            written = svg.label(words or figure(value), slot, "halo", _size(bar))
            middle, top = x + width / 2, base - height
            body += written.around(middle, top - 8)
            half = written.width / 2 + 5
            placer.taken += [
                (x, top, x + width, base),
                (middle - half, top - 14, middle + half, top),
            ]
        body += name.at(left + slot / 2, base + 5, "middle")
    body += _running_share(chart, slot, base, placer)
    return Figure(FIGURE.width, base + 9 + max(name.height for name in names), body)


def _axes(chart: BarChart, total: float, base: float) -> str:
    body = ""
    for at, words in fit(Axis("", limits=(0, total)), (), 5).ticks:
        y = base - at / total * _HEIGHT
        body += svg.path("grid", "M", _LEFT, y, "H", _RIGHT)
        body += svg.text(_LEFT - 6, y, words, "muted", "end", 10)
    for share in (0, 0.2, 0.4, 0.6, 0.8, 1):
        y = base - share * _HEIGHT
        body += svg.path("axis", "M", _RIGHT, y, "h4")
        body += svg.text(_RIGHT + 7, y, percent(share), "muted", size=10)
    body += svg.path("mark", "M", _LEFT, base - chart.vital_share * _HEIGHT, "H", _RIGHT)
    body += svg.path("axis", "M", _LEFT, base - _HEIGHT, "V", base, "H", _RIGHT, "v", -_HEIGHT)
    name = svg.label(chart.axis, _HEIGHT, "muted", most=1)
    return body + svg.upright(1, base - _HEIGHT / 2, name.at(0, 0, "middle"))


def _running_share(chart: BarChart, slot: float, base: float, placer: Placer) -> str:
    points = [
        (_LEFT + (n + 1) * slot - 4, base - min(share, 1) * _HEIGHT)
        for n, share in enumerate(chart.cumulative)
    ]
    body = svg.polyline(points, "line ink")
    for (x, y), (to_x, to_y) in pairwise(points):
        along = ((x + (to_x - x) * n / 24, y + (to_y - y) * n / 24) for n in range(24))
        placer.taken += [(a, b, a, b) for a, b in along]
    for (x, y), share in zip(points, chart.cumulative, strict=True):
        body += svg.circle(x, y, 3, "dot ink")
        body += placer.above(x, y, svg.label(percent(share, 2), 60, "halo", 10))
    return body
