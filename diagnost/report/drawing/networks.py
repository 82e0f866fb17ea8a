"""Networks, flowing down the page. An arrow that closes a loop runs back up, dashed."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from diagnost.document.diagrams import Network, Node
from diagnost.report.drawing import svg
from diagnost.report.drawing.circuits import circuit_figure
from diagnost.report.drawing.layers import Arrow, layered
from diagnost.report.drawing.parts import caption
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE

_MOST_NODES, _MOST_ARROWS = 150, 400
_GAP = 30
_SPACE = 16


@dataclass
class _Box:
    """A node; or, without words, a bend in an arrow."""

    words: Label | None
    width: float = 0
    height: float = 0
    x: float = 0


def network_figures(network: Network) -> list[Figure]:
    """None at all for a network too tangled to be read as a drawing."""
    count = len(network.nodes)
    if not 0 < count <= _MOST_NODES or len(network.arrows) > _MOST_ARROWS:
        return []
    if not network.directed and (circuit := circuit_figure(network)):
        return [circuit]
    layers, routes = layered(count, network.arrows, 5)
    layers = [layer for layer in layers if layer]
    room = 150 if max(sum(n < count for n in layer) for layer in layers) <= 3 else 96
    boxes = {
        n: _box(network.nodes[n], room) if n < count else _Box(None) for row in layers for n in row
    }
    steps = [step for route in routes for step in pairwise(route.places)]
    width = _spread(layers, boxes, steps)
    if width > 1.35 * FIGURE.width:
        return []
    wires = [(step, route.backwards) for route in routes for step in pairwise(route.places)]
    figures = [Figure(width, 1, "")]
    for layer in layers:
        band = _band(network, layer, boxes, wires, last=layer is layers[-1])
        if figures[-1].height + band.height > FIGURE.height:
            figures.append(Figure(width, 1, ""))
        body = figures[-1].body + svg.shifted(0, figures[-1].height, band.body)
        figures[-1] = Figure(width, figures[-1].height + band.height, body)
    return figures


def _box(node: Node, room: float) -> _Box:
    words = caption(node, room, 10.5) + svg.label(node.badge, room, "strong", 10.5)
    return _Box(words, max(words.width + 16, 56), max(words.height, 14) + 12)


def _spread(
    layers: Sequence[Sequence[int]], boxes: dict[int, _Box], steps: Sequence[Arrow]
) -> float:
    """Draw each box towards its neighbours, keeping the order of its layer. Gives the width."""
    near: dict[int, list[int]] = {}
    for top, bottom in steps:
        near.setdefault(top, []).append(bottom)
        near.setdefault(bottom, []).append(top)
    widths = [sum(boxes[n].width + _SPACE for n in layer) + _SPACE for layer in layers]
    width = max(*widths, FIGURE.width)
    for box in boxes.values():
        box.x = width / 2
    for layer in [*layers, *reversed(layers)] * 8:
        row = [boxes[n] for n in layer]
        wanted = [fmean(boxes[other].x for other in near.get(n, [n])) for n in layer]
        rightwards = _packed(row, wanted, width)
        leftwards = _packed(row[::-1], [width - x for x in reversed(wanted)], width)
        for box, a, b in zip(row, rightwards, reversed(leftwards), strict=True):
            box.x = (a + width - b) / 2
    return width


def _packed(row: Sequence[_Box], wanted: Sequence[float], width: float) -> list[float]:
    edge, places = float(_SPACE), []
    rest = sum(box.width + _SPACE for box in row)
    for box, x in zip(row, wanted, strict=True):
        left = min(max(x - box.width / 2, edge), width - rest)
        places.append(left + box.width / 2)
        edge, rest = left + box.width + _SPACE, rest - box.width - _SPACE
    return places


Wire = tuple[Arrow, bool]
"""One step of an arrow, top first, and whether the arrow runs upwards."""


def _band(
    network: Network,
    layer: Sequence[int],
    boxes: dict[int, _Box],
    wires: Sequence[Wire],
    last: bool,
) -> Figure:
    """A layer's boxes, and the wires down to the next layer."""
    height = max(boxes[n].height for n in layer)
    body = ""
    for wire in wires:
        if wire[0][0] in layer:
            body += _wire(wire, boxes, wires, height, network.directed)
    for n in layer:
        box = boxes[n]
        if box.words is None:
            continue
        right = box.x + box.width / 2
        body += svg.rect(right - box.width, 0, box.width, height, f"box {network.nodes[n].tone}", 3)
        body += box.words.around(box.x, height / 2)
        if (n, n) in network.arrows:
            body += svg.path("wire", "M", right, height / 2 - 7, "c16,-4 16,14 5,14")
            body += svg.path("arrow", "M", right, height / 2 + 7, "l6,-3 v6 z")
    return Figure(0, height + (1 if last else _GAP), body)


def _wire(
    wire: Wire, boxes: dict[int, _Box], wires: Sequence[Wire], y: float, directed: bool
) -> str:
    (top, bottom), upwards = wire
    start, end = (_port(wire, side, boxes, wires) for side in (0, 1))
    kind = "wire dashed" if upwards and directed else "wire"
    curve = ("v4 C", start, y + 16, end, y + _GAP - 18, end, y + _GAP - 6, "v6")
    body = svg.path(kind, "M", start, y if boxes[top].words else 0, "V", y, *curve)
    if directed and upwards and boxes[top].words:
        body += svg.path("arrow", "M", start, y, "l-3.5,7 h7 z")
    if directed and not upwards and boxes[bottom].words:
        body += svg.path("arrow", "M", end, y + _GAP, "l-3.5,-7 h7 z")
    return body


def _port(wire: Wire, side: int, boxes: dict[int, _Box], wires: Sequence[Wire]) -> float:
    """Wires meet a box side by side, in the order of where they come from."""
    box = boxes[wire[0][side]]
    fellows = [other for other in wires if other[0][side] == wire[0][side]]
    fellows.sort(key=lambda other: (boxes[other[0][1 - side]].x, other[1]))
    pitch = min(box.width / (len(fellows) + 1), 16)
    return box.x + (fellows.index(wire) - (len(fellows) - 1) / 2) * pitch
