"""An undirected network, from left to right as a circuit is drawn. Junctions are dots."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import fmean

from diagnost.document.diagrams import Network, Node
from diagnost.report.drawing import svg
from diagnost.report.drawing.parts import caption
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE

_SIZE = 10
_GAP = 22
_SPACE = 14
_WIDEST = 1.2 * FIGURE.width

Neighbours = Sequence[Sequence[int]]


@dataclass
class _Spot:
    words: Label
    junction: bool
    width: float
    height: float
    x: float = 0
    y: float = 0
    reach: float = 0
    """Half the width of its column: a wire runs level that far, and slants only beyond."""


def circuit_figure(network: Network) -> Figure | None:
    """None if it does not fit across a page, or if a wire would run through a box."""
    near = _neighbours(network)
    fed = {end for _, end in network.arrows}
    depth = _depths(near, next((n for n in range(len(near)) if n not in fed), 0))
    if len(depth) < len(near) or any(a == b for a, b in network.arrows):
        return None
    spots = [_spot(node) for node in network.nodes]
    columns = _columns(near, depth)
    row = {n: place for column in columns for place, n in enumerate(column)}
    if any(depth[a] == depth[b] and abs(row[a] - row[b]) > 1 for a, b in network.arrows):
        return None
    width = _place(columns, spots, near)
    top = min(spot.y - spot.height / 2 for spot in spots) - 1
    height = max(spot.y + spot.height / 2 for spot in spots) + 1 - top
    if width > _WIDEST or height > FIGURE.height:
        return None
    body = "".join(_wire(spots[a], spots[b]) for a, b in network.arrows)
    body += "".join(map(_drawn, spots, network.nodes))
    return Figure(width, height, svg.shifted(0, -top, body))


def _neighbours(network: Network) -> Neighbours:
    near: list[list[int]] = [[] for _ in network.nodes]
    for a, b in dict.fromkeys(network.arrows):
        near[a].append(b)
        near[b].append(a)
    return near


def _depths(near: Neighbours, start: int) -> dict[int, int]:
    """Steps from the start. A rung, such as a bridge's, stands in the column of its two ends."""
    depth, reached = {start: 0}, [start]
    for node in reached:
        for other in near[node]:
            if other not in depth:
                depth[other] = depth[node] + 1
                reached.append(other)
    for node in reached:
        rung = len(near[node]) == 2 and all(len(near[end]) > 2 for end in near[node])
        if rung and all(depth[end] == depth[node] - 1 for end in near[node]):
            depth[node] -= 1
    return depth


def _columns(near: Neighbours, depth: dict[int, int]) -> list[list[int]]:
    columns: list[list[int]] = []
    row: dict[int, float] = {}
    for level in range(max(depth.values()) + 1):
        column = [node for node in depth if depth[node] == level]
        before = {n: [row[other] for other in near[n] if other in row] for n in column}
        led = sorted((n for n in column if before[n] or not level), key=lambda n: _mean(before[n]))
        row |= {node: place for place, node in enumerate(led)}
        row |= {n: fmean(row[end] for end in near[n]) for n in column if n not in row}
        columns.append(sorted(column, key=row.__getitem__))
    return columns


def _mean(values: Sequence[float]) -> float:
    return fmean(values) if values else 0


def _spot(node: Node) -> _Spot:
    if node.tone == "muted" and not node.detail and not node.badge:
        name = svg.label(node.label, 60, "muted", _SIZE)
        return _Spot(name, True, 2 * name.width + 10, 2 * name.height + 6)
    words = caption(node, 90, _SIZE) + svg.label(node.badge, 90, "strong", _SIZE)
    return _Spot(words, False, max(words.width + 12, 56), max(words.height, 20) + 10)


def _place(columns: Sequence[Sequence[int]], spots: Sequence[_Spot], near: Neighbours) -> float:
    """Set the columns side by side, with wires as level as they can be. Gives the width."""
    left = 1.0
    for column in columns:
        reach = max(spots[n].width for n in column) / 2
        for n in column:
            spots[n].x, spots[n].reach = left + reach, reach
        left += 2 * reach + _GAP
        _stack([spots[n] for n in column], [0] * len(column))
    tallest = max(range(len(columns)), key=lambda n: len(columns[n]))
    for step, sweep in ((-1, range(tallest + 1, len(columns))), (1, range(tallest - 1, -1, -1))):
        for n in sweep:
            settled = columns[n + step]
            wanted = [_mean([spots[o].y for o in near[m] if o in settled]) for m in columns[n]]
            _stack([spots[m] for m in columns[n]], wanted)
    return left - _GAP + 1


def _stack(column: Sequence[_Spot], wanted: Sequence[float]) -> None:
    """Each at the height it wants, if the one above leaves room; a crowd spreads both ways."""
    ends = accumulate(spot.height + _SPACE for spot in column)
    packed = [end - (spot.height + _SPACE) / 2 for spot, end in zip(column, ends, strict=True)]
    wishes = [y - least for y, least in zip(wanted, packed, strict=True)]
    down, up = accumulate(wishes, max), list(accumulate(reversed(wishes), min))[::-1]
    for spot, least, a, b in zip(column, packed, down, up, strict=True):
        spot.y = least + (a + b) / 2


def _wire(one: _Spot, other: _Spot) -> str:
    a, b = sorted((one, other), key=lambda spot: spot.x)
    bends = [(a.x + a.reach, a.y), (b.x - b.reach, b.y)] if a.x < b.x else []
    return svg.polyline([(a.x, a.y), *bends, (b.x, b.y)], "wire")


def _drawn(spot: _Spot, node: Node) -> str:
    if spot.junction:
        name = spot.words.at(spot.x + 4, spot.y - 3 - spot.words.height)
        return svg.circle(spot.x, spot.y, 3, "arrow") + name
    corner = (spot.x - spot.width / 2, spot.y - spot.height / 2)
    box = svg.rect(*corner, spot.width, spot.height, f"box {node.tone}")
    return box + spot.words.around(spot.x, spot.y)
