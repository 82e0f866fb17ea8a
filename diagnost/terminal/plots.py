"""Plots in braille dots, with their axes, marks and legend."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rich.cells import cell_len
from rich.text import Text as Line

from diagnost.document.axes import Scale, plot_scales, shaded, shares, strokes
from diagnost.document.charts import Plot, Series
from diagnost.document.phrases import figure
from diagnost.terminal.canvas import Canvas
from diagnost.terminal.lines import (
    ACCENT,
    MUTED,
    STYLES,
    fitted,
    key_lines,
    line,
    title_lines,
    wrapped,
)
from diagnost.text import one_line

_COLOURS = (ACCENT, "#b060c8", "#1a9a9a", "#c8702a")
_GLYPHS = {"points": "●○◆◇■□×+", "area": "░▒╱╲", "band": "·:"}
_LINES = {"line": "⠒⠒", "step": "⠤⠒", "dashed": "⠂⠐"}
_WIDEST = 100
_TICK_LINES = 3


def plot_lines(plot: Plot, width: int, full: bool) -> list[Line]:
    rows = 14 if full else 7 if width < 60 else 9
    x, y = plot_scales(plot, min(width, _WIDEST) // 12, rows // 2)
    gutter = min(max((cell_len(one_line(text)) for _, text in y.ticks), default=1), width // 4)
    canvas = Canvas(max(min(width, _WIDEST) - gutter - 1, 2), rows)
    key = [_draw(canvas, plot.series, n, x, y) for n in range(len(plot.series))]
    key += _marks(canvas, plot, x, y)
    for series in plot.series:
        for point, words in zip(shares(series, x, y, series.y), series.labels, strict=False):
            if 0 <= point[0] <= 1 and 0 <= point[1] <= 1:
                canvas.label(*point, one_line(words), STYLES[series.tone])
    axes = [line(f"{a} {b.label}", MUTED) for a, b in (("↑", plot.y), ("→", plot.x)) if b.label]
    return [
        *title_lines(plot.title, width),
        *_framed(canvas, y, gutter),
        *(_categories if plot.x.names_categories else _x_axis)(canvas, x, gutter),
        *key_lines([*axes, *filter(None, key)], width),
    ]


def _draw(canvas: Canvas, every: Sequence[Series], place: int, x: Scale, y: Scale) -> Line:
    """Draw one series, and give its entry in the legend."""
    series = every[place]
    earlier = [other for other in every[:place] if other.name]
    colour = STYLES[series.tone] or _COLOURS[sum(o.tone == "plain" for o in earlier) % 4]
    if glyphs := _GLYPHS.get(series.style):
        sample = glyphs[sum(o.style == series.style for o in every[:place]) % len(glyphs)]
        if series.style != "points":
            canvas.shade(shaded(series, x, y), (sample, colour))
        else:
            for a, b in zip(series.x, series.y, strict=False):
                if x.holds(a) and y.holds(b):
                    canvas.over[canvas.cell(x.share(a), y.share(b))] = (sample, colour)
    else:
        runs = list(strokes(series, x, y, series.y))
        for run in runs:
            canvas.stroke(run, colour, dashed=series.style == "dashed")
        sample = _LINES[series.style]
        alike = [n for n, other in enumerate(every) if other.name and other.style == series.style]
        if runs and series.name and 1 < len(alike) < 10:
            # Without colour, only a number tells two such lines apart.
            number = str(1 + sum(other.style in _LINES for other in earlier))[-1]
            longest = max(runs, key=len)
            points = sorted(longest, key=lambda point: -point[1])
            cells = (canvas.cell(*point) for point in points[len(points) // 8 :])
            if free := next((cell for cell in cells if cell not in canvas.over), None):
                canvas.over[free] = (number, f"bold {colour}")
            sample = sample[0] + number + sample[1]
    return Line.assemble((sample, colour), " ", line(series.name)) if series.name else Line()


def _marks(canvas: Canvas, plot: Plot, x: Scale, y: Scale) -> list[Line]:
    key = []
    for n, (at, label) in enumerate(mark for mark in plot.x_marks if x.holds(mark[0])):
        glyph, column = "┊│╎║"[n % 4], canvas.cell(x.share(at), 0)[0]
        canvas.under |= {(column, row): (glyph, "") for row in range(canvas.rows)}
        key.append(line(f"{glyph} {label or figure(at)}"))
    for n, (at, label) in enumerate(mark for mark in plot.y_marks if y.holds(mark[0])):
        glyph, row = "┈─╌═"[n % 4], canvas.cell(0, y.share(at))[1]
        canvas.under |= {(column, row): (glyph, MUTED) for column in range(canvas.columns)}
        key.append(line(f"{glyph} {label or figure(at)}"))
    return key


def _framed(canvas: Canvas, y: Scale, gutter: int) -> list[Line]:
    labels = {canvas.cell(0, y.share(at))[1]: text for at, text in y.ticks if text}
    return [
        Line.assemble(
            fitted(line(labels.get(row, ""), MUTED), gutter, right=True),
            ("┤" if row in labels else "│", MUTED),
            canvas.line(row),
        )
        for row in range(canvas.rows)
    ]


def _categories(canvas: Canvas, x: Scale, gutter: int) -> list[Line]:
    """Names wrapped under their ticks; or, with no room for that, letters and a key."""
    columns = [canvas.cell(x.share(at), 0)[0] for at, _ in x.ticks]
    room = min((b - a - 1 for a, b in pairwise(columns)), default=canvas.columns)
    names = [one_line(name) for _, name in x.ticks]
    stacks = [[part.plain for part in wrapped(line(name), room)] for name in names]
    broken = any(cell_len(word) > room for name in names for word in name.split())
    depth = max(map(len, stacks), default=1)
    if broken or depth > _TICK_LINES:
        letters = [chr(ord("a") + n % 26) * (n // 26 + 1) for n in range(len(names))]
        key = [line(f"{a}: {name}", MUTED) for a, name in zip(letters, names, strict=True) if name]
        axis = _x_axis(canvas, _relabelled(x, letters), gutter)
        return axis + key_lines(key, gutter + 1 + canvas.columns)
    rows = [["".join(stack[n : n + 1]) for stack in stacks] for n in range(depth)]
    axes = [_x_axis(canvas, _relabelled(x, row), gutter) for row in rows]
    return [axes[0][0], *(written for _, written in axes)]


def _relabelled(x: Scale, names: Sequence[str]) -> Scale:
    return replace(x, ticks=[(at, name) for (at, _), name in zip(x.ticks, names, strict=True)])


def _x_axis(canvas: Canvas, x: Scale, gutter: int) -> list[Line]:
    rule, written = ["─"] * canvas.columns, ""
    for at, text in x.ticks:
        column, words = canvas.cell(x.share(at), 0)[0], one_line(text)
        size, used = cell_len(words), cell_len(written)
        start = min(max(gutter + 1 + column - size // 2, 0), gutter + 1 + canvas.columns - size)
        if start >= used + bool(used):
            written += " " * (start - used) + words
            rule[column] = "┬"
    return [Line(f"{' ' * gutter}└{''.join(rule)}", MUTED), Line(written, MUTED)]
