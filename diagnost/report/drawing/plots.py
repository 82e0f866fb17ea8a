"""Plots. Series differ by marker and dash as well as by colour."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.axes import Point, Scale, plot_scales, shaded, shares, strokes
from diagnost.document.charts import Plot, Series
from diagnost.report.drawing import svg
from diagnost.report.drawing.marks import Placer, flags
from diagnost.report.drawing.svg import Figure
from diagnost.report.lettering import pieces, width_of, wrap
from diagnost.report.paper import FIGURE

_HEIGHT = 215
_RIGHT = FIGURE.width - 14
_COLOURS = ("plain", "violet", "teal", "brown")
_DISC = "m-3,0 a3,3 0 1 0 6,0 a3,3 0 1 0 -6,0"
_SQUARE = "m-3,-3 h6 v6 h-6 z"
_TRIANGLE = "m0,-4 l4,7 h-8 z"
_DIAMOND = "m0,-4 l4,4 l-4,4 l-4,-4 z"
_MARKERS = [
    (shape, fill)
    for pair in (("dot", "dot hollow"), ("dot hollow", "dot"))
    for shape, fill in zip((_DISC, _SQUARE, _TRIANGLE, _DIAMOND), pair * 2, strict=True)
]
_MOST_OBSTACLES = 400
_MOST_LABELS = 150


@dataclass(frozen=True)
class _Frame:
    x: Scale
    y: Scale
    left: float
    categories: bool

    def place(self, point: Point) -> Point:
        return self.left + point[0] * (_RIGHT - self.left), (1 - point[1]) * _HEIGHT

    def points(self, series: Series) -> list[tuple[int, Point]]:
        return [
            (n, self.place(point))
            for n, point in enumerate(shares(series, self.x, self.y, series.y))
            if all(-1e-9 <= share <= 1 + 1e-9 for share in point)
        ]


@dataclass(frozen=True)
class _Pen:
    colour: str
    turn: int
    """How many series of the same style came before."""
    marked: bool
    """Whether a line needs markers, to be told from another."""

    def markers(self, points: Sequence[Point]) -> str:
        shape, fill = _MARKERS[self.turn % len(_MARKERS)]
        spots = dict.fromkeys((round(x * 2) / 2, round(y * 2) / 2) for x, y in points)
        return svg.path(f"{fill} {self.colour}", *(f"M{x:g},{y:g} {shape}" for x, y in spots))

    def kind(self, series: Series) -> str:
        if series.style in ("area", "band"):
            return f"{series.style} {self.colour}{' dense' * (self.turn % 2)}"
        return f"line {self.colour}{' dashed' * (series.style == 'dashed')}"


def plot_figure(plot: Plot) -> Figure:
    x, y = plot_scales(plot, 8, 6)
    title = svg.label(plot.y.label, _HEIGHT, "muted", most=3)
    widest = max((svg.label(words, 130, size=10, most=1).width for _, words in y.ticks), default=0)
    frame = _Frame(x, y, max(title.height + widest + 16, 30), plot.x.names_categories)
    pens = _pens(plot.series)
    drawn = sorted(zip(plot.series, pens, strict=True), key=lambda pair: _layer(pair[0]))
    inner = _grid(frame) + "".join(_series(series, pen, frame) for series, pen in drawn)
    inner += _labels(plot, frame) + svg.upright(1, _HEIGHT / 2, title.at(0, 0, "middle"))
    ticks = _x_ticks(frame)
    below = svg.label(plot.x.label, _RIGHT - frame.left, "muted", most=3)
    inner += ticks.body + below.at((frame.left + _RIGHT) / 2, _HEIGHT + ticks.height, "middle")
    marks = [(frame.place((x.share(at), 0))[0], name) for at, name in plot.x_marks if x.holds(at)]
    named = [(_sample(s, pen), s.name) for s, pen in zip(plot.series, pens, strict=True) if s.name]
    key = svg.legend(named[:24], frame.left, 0, FIGURE.width)
    top, rules = flags(marks, key.height + 2, _HEIGHT)
    height = top + _HEIGHT + ticks.height + below.height + 3
    return Figure(FIGURE.width, height, key.body + svg.shifted(0, top, inner) + rules)


def _layer(series: Series) -> int:
    return {"band": 0, "area": 0, "points": 2}.get(series.style, 1)


def _pens(every: Sequence[Series]) -> list[_Pen]:
    """Colours and markers count on within a style, so that a fit matches its points and band."""
    named: dict[str, list[Series]] = {}
    totals = [series.style for series in every if series.name]
    pens = []
    for series in every:
        earlier = named.setdefault(series.style, [])
        plain = sum(other.tone == "plain" for other in earlier) if series.name else 0
        colour = _COLOURS[plain % len(_COLOURS)] if series.tone == "plain" else series.tone
        marked = bool(series.name) and totals.count(series.style) > 1
        pens.append(_Pen(colour, len(earlier) if series.name else 0, marked))
        if series.name:
            earlier.append(series)
    return pens


def _series(series: Series, pen: _Pen, frame: _Frame) -> str:
    if series.style == "points":
        return pen.markers([point for _, point in frame.points(series)])
    if series.style in ("area", "band"):
        spans = shaded(series, frame.x, frame.y)
        edge = [(x, top) for x, _, top in spans] + [(x, low) for x, low, _ in reversed(spans)]
        return svg.polyline(map(frame.place, edge), pen.kind(series), closed=True)
    runs = strokes(series, frame.x, frame.y, series.y)
    body = "".join(svg.polyline(map(frame.place, run), pen.kind(series)) for run in runs)
    if pen.marked and (points := [point for _, point in frame.points(series)]):
        stride = max(len(points) // 7, 1)
        body += pen.markers(points[stride * (pen.turn % 3 + 1) // 4 :: stride])
    return body


def _sample(series: Series, pen: _Pen) -> str:
    if series.style == "points":
        return pen.markers([(11, 0)])
    if series.style in ("area", "band"):
        return svg.rect(0, -5, 22, 10, pen.kind(series))
    return svg.path(pen.kind(series), "M0,0 H22") + (pen.markers([(11, 0)]) if pen.marked else "")


def _grid(frame: _Frame) -> str:
    body, last = "", _HEIGHT + 99.0
    for at, _ in frame.x.ticks:
        body += svg.path("grid", "M", frame.place((frame.x.share(at), 0))[0], 0, "V", _HEIGHT)
    for at, words in frame.y.ticks:
        y = frame.place((0, frame.y.share(at)))[1]
        body += svg.path("grid", "M", frame.left, y, "H", _RIGHT)
        if words and last - y >= 13:
            body += svg.label(words, 130, "muted", 10, 1).around(frame.left - 6, y, "end")
            last = y
    return body + svg.path("axis", "M", frame.left, 0, "V", _HEIGHT, "H", _RIGHT)


def _x_ticks(frame: _Frame) -> Figure:
    room = max((_RIGHT - frame.left) / max(len(frame.x.ticks), 1) - 6, 60)
    names = [words for _, words in frame.x.ticks]
    slot = (_RIGHT - frame.left) / max(len(names), 1) - 6
    if frame.categories and not all(_stands_level(name, min(slot, 160)) for name in names):
        return _turned_ticks(frame, slot + 6)
    body, used, tallest = "", 0.0, 0.0
    for at, words in frame.x.ticks:
        tick = svg.label(words, min(room, 160), "muted", 10, 4)
        x = frame.place((frame.x.share(at), 0))[0]
        x = min(max(x, tick.width / 2), FIGURE.width - tick.width / 2)
        if x - tick.width / 2 >= used:
            body += tick.at(x, _HEIGHT + 7, "middle")
            used, tallest = x + tick.width / 2 + 4, max(tallest, tick.height)
    return Figure(FIGURE.width, tallest + 10, body)


def _stands_level(name: str, room: float) -> bool:
    whole = all(width_of(word.strip(), 10) <= room for word in pieces(name))
    return whole and len(wrap(name, room, 10)) <= 4


def _turned_ticks(frame: _Frame, slot: float) -> Figure:
    body, used, tallest = "", 0.0, 0.0
    for at, words in frame.x.ticks:
        tick = svg.label(words, 170, "muted", 10, max(int(slot // 13), 1))
        x = frame.place((frame.x.share(at), 0))[0]
        x = min(x, FIGURE.width - tick.height / 2)
        if x - tick.height / 2 >= used:
            body += svg.upright(x, _HEIGHT + 6, tick.around(0, 0, "end"))
            used, tallest = x + tick.height / 2, max(tallest, tick.width)
    return Figure(FIGURE.width, tallest + 10, body)


def _labels(plot: Plot, frame: _Frame) -> str:
    spots = [p for s in plot.series if s.style == "points" for _, p in frame.points(s)]
    obstacles = [(x - 3, y - 3, x + 3, y + 3) for x, y in spots[:_MOST_OBSTACLES]]
    placer = Placer((frame.left + 2, -3, FIGURE.width, _HEIGHT - 1), obstacles)
    body = ""
    for at, name in plot.y_marks:
        if frame.y.holds(at):
            y = frame.place((0, frame.y.share(at)))[1]
            body += svg.path("mark", "M", frame.left, y, "H", _RIGHT)
            body += placer.along(y, svg.label(name, 300, "halo", 10.5, 2))
    named = [
        (point, series.labels[n])
        for series in plot.series
        if series.labels
        for n, point in frame.points(series)
        if n < len(series.labels) and series.labels[n]
    ]
    for point, name in named[:_MOST_LABELS]:
        body += placer.beside(*point, svg.label(name, 170, "halo", 10, 3))
    return body
