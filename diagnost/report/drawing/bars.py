"""Horizontal bars. A cumulative share gets a panel of its own beside them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.axes import Scale, bar_scale
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import figure, percent
from diagnost.document.spans import marked
from diagnost.report.drawing import svg
from diagnost.report.drawing.marks import flags
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE

_PANEL = 130
_TALLEST = 520
"""Lower than a page, so that a long chart can begin on a page that is partly full."""


@dataclass(frozen=True)
class _Row:
    bar: Bar
    name: Label
    value: Label
    share: float | None

    @property
    def height(self) -> float:
        bars = 14 if self.bar.second is None else 14 + max(self.value.height, 14)
        return max(self.name.height, self.value.height, bars) + 5


@dataclass(frozen=True)
class _Track:
    scale: Scale
    left: float
    right: float

    def x(self, value: float) -> float:
        share = self.scale.share(0 if math.isnan(value) else value)
        return self.left + (self.right - self.left) * (value > 0 if math.isnan(share) else share)


def bar_figures(chart: BarChart) -> list[Figure]:
    shares = [*chart.cumulative, *[None] * len(chart.bars)]
    rows = [
        _Row(bar, svg.label(bar.label, 240, most=4), _value(bar), share)
        for bar, share in zip(chart.bars, shares, strict=False)
    ]
    left = max((row.name.width for row in rows), default=0) + 10
    after = max([40, *(row.value.width + 10 for row in rows)])
    right = FIGURE.width - after - (_PANEL if chart.cumulative else 0)
    track = _Track(bar_scale(chart, max(int(right - left) // 55, 2)), max(left, 24), right)
    parts: list[list[_Row]] = [[]]
    for row in rows:
        if sum(each.height for each in parts[-1]) > _TALLEST:
            parts.append([])
        parts[-1].append(row)
    if len(parts) > 1 and len(parts[-1]) < 4:
        parts[-2:] = [parts[-2] + parts[-1]]
    return [_figure(chart, part, track) for part in parts]


def _value(bar: Bar) -> Label:
    return svg.label(marked(bar.text or figure(bar.value), bar.tone), 150, "halo", 10.5, 3)


def bar_key(chart: BarChart) -> list[tuple[str, str]]:
    samples = [
        svg.rect(0, -5, 22, 10, kind) for kind in (f"bar {chart.bars[0].tone}", "bar second")
    ]
    return list(zip(samples, chart.legend or (), strict=False))


def _figure(chart: BarChart, rows: Sequence[_Row], track: _Track) -> Figure:
    key = svg.legend(bar_key(chart), track.left, 0, FIGURE.width)
    marks = [(track.x(at), name) for at, name in chart.marks if track.scale.holds(at)]
    height = sum(row.height for row in rows) + 4
    top, rules = flags(marks, key.height, height)
    body, y, points = key.body + _axis(track, top, top + height), top + 2, []
    bars = ""
    for row in rows:
        middle = y + row.height / 2
        bars += row.name.around(track.left - 8, middle, "end") + _bars(row, track, middle)
        if row.share is not None and math.isfinite(row.share):
            points.append((row.share, middle))
        y += row.height
    if chart.cumulative:
        body += _cumulative(points, chart.vital_share, top, top + height)
    values = svg.label(chart.axis, track.right - track.left, "muted", most=3)
    body += rules + bars + values.at((track.left + track.right) / 2, top + height + 20, "middle")
    return Figure(FIGURE.width, top + height + 24 + max(values.height, 14), body)


def _axis(track: _Track, top: float, bottom: float) -> str:
    body, used = "", 0.0
    for at, words in track.scale.ticks:
        x, tick = track.x(at), svg.label(words, 100, "muted", 10)
        body += svg.path("grid", "M", x, top, "V", bottom)
        if x - tick.width / 2 >= used:
            body += tick.around(x, bottom + 10)
            used = x + tick.width / 2 + 6
    return body + svg.path("axis", "M", track.x(0), top, "V", bottom)


def _bars(row: _Row, track: _Track, middle: float) -> str:
    def drawn(value: float, y: float, thick: float, kind: str, words: Label) -> str:
        start, end = sorted((track.x(0), track.x(value)))
        bar = svg.rect(start, y - thick / 2, end - start, thick, f"bar {kind}")
        return bar + words.around(end + 5, y, "start")

    bar = row.bar
    if bar.second is None:
        return drawn(bar.value, middle, 14, bar.tone, row.value)
    second = svg.label(figure(bar.second), 100, "muted halo", 10.5)
    lower = middle + max(row.value.height, 14) / 2
    first = drawn(bar.value, middle - 7, 12, bar.tone, row.value)
    return first + drawn(bar.second, lower, 10, "second", second)


def _cumulative(
    shares: Sequence[tuple[float, float]], vital: float, top: float, bottom: float
) -> str:
    left, width = FIGURE.width - _PANEL + 8, _PANEL - 48
    body = svg.text(left + width / 2, bottom + 27, "Cumulative share", "muted", "middle")
    for share, kind in ((0, "axis"), (vital, "mark"), (1, "grid")):
        body += svg.path(kind, "M", left + share * width, top, "V", bottom)
    for share in (0, vital) if vital > 0.3 else (vital,):
        body += svg.text(left + share * width, bottom + 10, percent(share), "muted", "middle", 10)
    points = [(left + min(max(share, 0), 1) * width, y) for share, y in shares]
    body += svg.polyline(points, "line ink")
    for (x, y), (share, _) in zip(points, shares, strict=True):
        body += svg.circle(x, y, 2.5, "dot ink")
        body += svg.text(FIGURE.width - 1, y, percent(share, 2), "", "end", 10)
    return body
