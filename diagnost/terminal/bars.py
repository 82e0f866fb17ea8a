"""Bar charts, to an eighth of a cell."""

import math
from collections.abc import Sequence

from rich.text import Text as Line

from diagnost.document.axes import Scale, bar_scale
from diagnost.document.charts import Bar, BarChart
from diagnost.document.phrases import figure, percent
from diagnost.document.spans import marked
from diagnost.terminal.lines import (
    ACCENT,
    MUTED,
    STYLES,
    fitted,
    key_lines,
    line,
    more_lines,
    shown_count,
    title_lines,
)

_EIGHTHS = " ▏▎▍▌▋▊▉"
_RULES = "┊│╎║"
_ZERO = "┃"
_LONGEST = 60


def bar_lines(chart: BarChart, width: int, full: bool) -> list[Line]:
    bars = chart.bars[: shown_count(len(chart.bars), full, 20)]
    if not bars:
        return [*title_lines(chart.title, width), line("None.", MUTED)]
    labels = [line(bar.label) for bar in bars]
    column, values = _value_column(bars, chart.cumulative, width)
    value_width = min(max(value.cell_len for value in values), width // 2)
    room = width - value_width - 2
    label_width = min(max(label.cell_len for label in labels), room - max(room // 3, 6))
    track = min(room - label_width, _LONGEST)
    scale = bar_scale(chart)
    lines = title_lines(chart.title, width)
    for bar, label, value in zip(bars, labels, values, strict=True):
        drawn = _track(chart, scale, bar.value, track, STYLES[bar.tone] or ACCENT, solid=True)
        lines.append(
            Line(" ").join([fitted(label, label_width), drawn, fitted(value, value_width)])
        )
        if bar.second is not None:
            drawn = _track(chart, scale, bar.second, track, MUTED, solid=False)
            second = fitted(line(figure(bar.second), MUTED), column, right=True)
            lines.append(Line.assemble(" " * (label_width + 1), drawn, " ", second))
    return lines + more_lines(len(chart.bars) - len(bars), "bar") + key_lines(_key(chart), width)


def _value_column(
    bars: Sequence[Bar], cumulative: Sequence[float], width: int
) -> tuple[int, list[Line]]:
    """The width of the figures, and each with its cumulative share if there is room."""
    values = [line(marked(b.text or figure(b.value), b.tone), STYLES[b.tone]) for b in bars]
    seconds = [len(figure(bar.second)) for bar in bars if bar.second is not None]
    column = min(max([*(value.cell_len for value in values), *seconds]), width // 2)
    values = [fitted(value, column, right=column <= 10) for value in values]
    if not cumulative or column + 8 > width // 2:
        return column, values
    running = [f"  Σ {percent(share, 2):>4}" for share in cumulative] + [""] * len(values)
    return column, [Line.assemble(v, (running[n], MUTED)) for n, v in enumerate(values)]


def _track(
    chart: BarChart, scale: Scale, value: float, width: int, style: str, *, solid: bool
) -> Line:
    signed = scale.low < 0
    width -= signed
    zero = min(max(round(scale.share(0) * width), signed), width - (scale.high > 0))
    share = scale.share(value)
    if math.isnan(share):
        share = scale.share(0) if math.isnan(value) else float(value > 0)
    length = abs(share - scale.share(0)) * width
    if value < 0:
        drawn = _leftwards(min(length, zero), solid).rjust(zero)
    else:
        drawn = " " * zero + _rightwards(min(length, width - zero), solid)
    cells = [(glyph, style) for glyph in drawn.ljust(width)]
    for n, (at, _) in enumerate(chart.marks):
        if scale.holds(at):
            place = min(int(scale.share(at) * width), width - 1)
            inside = cells[place][0] == "█"
            cells[place] = (_RULES[n % len(_RULES)], f"reverse {style}" if inside else MUTED)
    if signed:
        # Without a line at zero, a bar to the left would look like any other.
        cells.insert(zero, (_ZERO, MUTED))
    return Line.assemble(*cells)


def _rightwards(length: float, solid: bool) -> str:
    if not solid:
        return "░" * max(round(length), length > 0)
    whole, part = divmod(max(round(length * 8), length > 0), 8)
    return "█" * whole + _EIGHTHS[part].strip()


def _leftwards(length: float, solid: bool) -> str:
    if not solid:
        return _rightwards(length, solid)
    # Few fonts have the eighths that grow from the right.
    whole, half = divmod(max(round(length * 2), length > 0), 2)
    return "▐" * half + "█" * whole


def _key(chart: BarChart) -> list[Line]:
    # A bare unit that the figures already carry would only be a stray line.
    repeated = chart.bars[0].text.endswith(chart.axis)
    entries = [] if repeated else [chart.axis]
    if bar_scale(chart).low < 0:
        entries.append(f"{_ZERO} zero")
    if chart.legend:
        entries += [f"█ {chart.legend[0]}", f"░ {chart.legend[1]}"]
    if chart.cumulative:
        entries.append("Σ cumulative share")
    entries += [
        f"{_RULES[n % len(_RULES)]} {label or figure(at)}"
        for n, (at, label) in enumerate(chart.marks)
    ]
    return [line(entry, MUTED) for entry in entries]
