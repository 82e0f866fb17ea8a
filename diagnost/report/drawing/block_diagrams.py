"""Reliability block diagrams. A chain too long for the page goes on in the row below."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from diagnost.document.diagrams import Node
from diagnost.document.spans import marked
from diagnost.report.drawing import svg
from diagnost.report.drawing.parts import Numbers, caption, in_parts, part_number
from diagnost.report.drawing.svg import Figure
from diagnost.report.paper import FIGURE

_SIZE = 10
_BOX = 104
_LEAD = 12
_PAD = 7


@dataclass(frozen=True)
class _Shape:
    width: float
    height: float
    entry: float
    """How far down the wire comes in on the left; `exit` is the same on the right."""
    exit: float
    body: str


def block_figures(root: Node) -> list[Figure]:
    return in_parts(root, _sheet, 30)


def _sheet(root: Node, numbers: Numbers) -> Figure:
    shape = _shape(root, FIGURE.width - 32, numbers)
    end = shape.width + 28
    body = svg.path("wire", "M4,", shape.entry, "h12 M", end, shape.exit, "h-12")
    body += svg.circle(4, shape.entry, 3, "arrow") + svg.circle(end, shape.exit, 3, "arrow")
    body += svg.shifted(16, 0, shape.body)
    return Figure(end + 4, shape.height + 2, svg.shifted(0, 1, body))


def _shape(node: Node, room: float, numbers: Numbers) -> _Shape:
    if not node.children:
        return _part(node, numbers)
    in_series = node.symbol in ("series", None)
    title = " · ".join(filter(None, (marked(node.label, node.tone), node.badge, node.detail)))
    room -= 2 * _PAD if title else 0
    inner = [_shape(child, room - 2 * _LEAD, numbers) for child in node.children]
    shape = _series(inner, room) if in_series else _parallel(inner)
    return _framed(shape, title) if title else shape


def _part(node: Node, numbers: Numbers) -> _Shape:
    number = part_number(node, numbers)
    note = node.badge if number is None else f"See part {number}"
    words = caption(node, _BOX - 10, _SIZE) + svg.label(note, _BOX - 10, "strong", _SIZE)
    width, height = max(words.width + 12, 64), max(words.height, 20) + 10
    kind = f"box {node.tone}" + " onward" * (node.symbol == "transfer")
    body = svg.rect(0, 0, width, height, kind) + words.around(width / 2, height / 2)
    return _Shape(width, height, height / 2, height / 2, body)


def _framed(shape: _Shape, title: str) -> _Shape:
    words = svg.label(title, max(shape.width, 60), "muted", _SIZE)
    top, width = words.height + _PAD, shape.width + 2 * _PAD
    height, entry, exit_ = top + shape.height + _PAD, top + shape.entry, top + shape.exit
    body = svg.rect(0, 0, width, height, "group", 4) + words.at(_PAD, 3)
    body += svg.path("wire", "M0,", entry, "h", _PAD, "M", width, exit_, "h", -_PAD)
    return _Shape(width, height, entry, exit_, body + svg.shifted(_PAD, top, shape.body))


def _parallel(shapes: Sequence[_Shape]) -> _Shape:
    width = max(shape.width for shape in shapes) + 2 * _LEAD
    y, body, entries, exits = 0.0, "", [], []
    for shape in shapes:
        left = (width - shape.width) / 2
        entries.append(y + shape.entry)
        exits.append(y + shape.exit)
        body += svg.path("wire", "M4,", entries[-1], "H", left)
        body += svg.path("wire", "M", left + shape.width, exits[-1], "H", width - 4)
        body += svg.shifted(left, y, shape.body)
        y += shape.height + 8
    entry, exit_ = (entries[0] + entries[-1]) / 2, (exits[0] + exits[-1]) / 2
    body += svg.path("wire", "M4,", entries[0], "V", entries[-1], "M0,", entry, "h4")
    body += svg.path("wire", "M", width - 4, exits[0], "V", exits[-1], "M", width, exit_, "h-4")
    return _Shape(width, y - 8, entry, exit_, body)


def _series(shapes: Sequence[_Shape], room: float) -> _Shape:
    if (whole := _row(shapes)).width <= room:
        return whole
    groups: list[list[_Shape]] = [[]]
    for shape in shapes:
        used = sum(each.width + _LEAD for each in groups[-1])
        if groups[-1] and used + shape.width > room - 2 * _LEAD:
            groups.append([])
        groups[-1].append(shape)
    rows = [_row(group) for group in groups]
    width = max(row.width for row in rows) + 2 * _LEAD
    y, body = 0.0, svg.path("wire", "M0,", rows[0].entry, "h", _LEAD)
    for row, following in pairwise(rows):
        between, start = y + row.height + 9, ("M", _LEAD + row.width, y + row.exit)
        back = ("H", width - 4, "V", between, "H4 V", between + 9 + following.entry, "H", _LEAD)
        body += svg.shifted(_LEAD, y, row.body) + svg.path("wire", *start, *back)
        body += svg.path("arrow", "M", width / 2, between, "l7,-3 v6 z")
        y = between + 9
    last = rows[-1]
    body += svg.path("wire", "M", _LEAD + last.width, y + last.exit, "H", width)
    body += svg.shifted(_LEAD, y, last.body)
    return _Shape(width, y + last.height, rows[0].entry, y + last.exit, body)


def _row(shapes: Sequence[_Shape]) -> _Shape:
    """Each shape is raised or lowered so that the wire runs straight into it."""
    x, level, top, bottom, body = 0.0, 0.0, 0.0, 0.0, ""
    for n, shape in enumerate(shapes):
        if n:
            body += svg.path("wire", "M", x, level, "h", _LEAD)
            x += _LEAD
        y = level - shape.entry
        body += svg.shifted(x, y, shape.body)
        x, level = x + shape.width, y + shape.exit
        top, bottom = min(top, y), max(bottom, y + shape.height)
    return _Shape(x, bottom - top, -top, level - top, svg.shifted(0, -top, body))
