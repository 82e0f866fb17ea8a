"""Fault trees, with the symbols of IEC 61025."""

from collections.abc import Sequence

from diagnost.document.diagrams import Node
from diagnost.report.drawing import svg
from diagnost.report.drawing.parts import Numbers, Overflow, caption, in_parts, part_number
from diagnost.report.drawing.svg import Figure
from diagnost.report.lettering import width_of
from diagnost.report.paper import FIGURE

_SIZE = 10
_SLOTS = (166, 133, 111)
"""The room for one box: the widest at which the tree still fits."""
_STACK = 5
_APART = 18
"""Stacked any closer, an event's circle would seem to lead on to the next box."""
_GATE = 28
_OR = "M-14,28 Q-14,9 0,0 Q14,9 14,28 Q0,19 -14,28 Z"
_SHAPES = {
    "and": "M-14,28 V14 A14,14 0 0 1 14,14 V28 Z",
    "or": _OR,
    "atleast": _OR,
    "xor": f"{_OR} M-14,32 Q0,23 14,32",
    "not": "M-4,4 a4,4 0 1 0 8,0 a4,4 0 1 0 -8,0 M0,8 L13,28 H-13 Z",
}


def gate_figures(root: Node) -> list[Figure]:
    return in_parts(root, _sheet, 24)


def _sheet(root: Node, numbers: Numbers) -> Figure:
    # Inputs side by side are the custom; they are stacked only for want of room.
    for stacked, slot in ((stacked, slot) for stacked in (False, True) for slot in _SLOTS):
        if _columns(root, stacked) * slot <= FIGURE.width:
            break
    tree, middle = _subtree(root, slot, stacked, numbers)
    if (number := numbers.get(id(root))) is None:
        return Figure(tree.width, tree.height + 2, svg.shifted(0, 1, tree.body))
    arrival = _triangle(middle, 1, str(number)) + svg.path("wire", "M", middle, 23, "v7")
    return Figure(tree.width, tree.height + 31, arrival + svg.shifted(0, 30, tree.body))


def _groups(node: Node, stacked: bool) -> list[Sequence[Node]]:
    """The columns under a gate: each is one input, or a stack of inputs that end there."""
    ends = [child for child in node.children if not child.children]
    if not stacked or len(ends) < 2:
        return [[child] for child in node.children]
    stacks = -(-len(ends) // _STACK)
    size = -(-len(ends) // stacks)
    gates: list[Sequence[Node]] = [[child] for child in node.children if child.children]
    return gates + [ends[start : start + size] for start in range(0, len(ends), size)]


def _columns(node: Node, stacked: bool) -> int:
    return sum(_columns(group[0], stacked) for group in _groups(node, stacked)) or 1


def _subtree(node: Node, slot: int, stacked: bool, numbers: Numbers) -> tuple[Figure, float]:
    """The drawing, and how far across it the line from above arrives."""
    own = _event(node, slot, numbers)
    if not node.children:
        return Figure(slot, own.height, svg.shifted(slot / 2, 0, own.body)), slot / 2
    bus = own.height + 8
    x, height, body, drops = 0.0, 0.0, "", []
    for group in _groups(node, stacked):
        if len(group) == 1:
            below, arrival = _subtree(group[0], slot, stacked, numbers)
        else:
            below, arrival = _stack(group, slot, numbers), 7
        drops.append(x + arrival)
        body += svg.path("wire", "M", x + arrival, bus, "v10") + svg.shifted(
            x, bus + 10, below.body
        )
        x, height = x + below.width, max(height, below.height)
    middle = min(max((drops[0] + drops[-1]) / 2, slot / 2), x - slot / 2)
    span = ("M", min(drops[0], middle), bus, "H", max(drops[-1], middle))
    body += svg.path("wire", *span, "M", middle, bus, "v-18") + svg.shifted(middle, 0, own.body)
    return Figure(x, bus + 10 + height, body), middle


def _stack(nodes: Sequence[Node], slot: int, numbers: Numbers) -> Figure:
    y, body = 0.0, ""
    for node in nodes:
        own = _event(node, slot - 14, numbers)
        body += svg.path("wire", "M7,0 V", y + 11, "h13") + svg.shifted(slot / 2 + 7, y, own.body)
        body += svg.circle(7, y + 11, 2, "arrow")
        y += own.height + _APART
    return Figure(slot, y - _APART, body)


def _event(node: Node, slot: int, numbers: Numbers) -> Figure:
    """A box around x = 0, with its symbol below."""
    width = slot - 12
    gate = "" if isinstance(node, Overflow) else _SHAPES.get(node.symbol or "", "")
    inside = bool(gate) and width_of(node.badge, 9) <= 21
    words = caption(node, width - 6, _SIZE)
    if not inside:
        words += svg.label(node.badge, width - 6, "strong", _SIZE)
    height = max(words.height, 13) + 9
    body = svg.rect(-width / 2, 0, width, height, f"box {node.tone}") + words.around(0, height / 2)
    stem = svg.path("wire", "M0,", height, "v4")
    if node.symbol == "transfer":
        number = str(part_number(node, numbers) or "")
        return Figure(slot, height + 27, body + stem + _triangle(0, height + 4, number))
    if gate:
        badge = svg.text(0, 16, node.badge, "", "middle", 9) if inside else ""
        symbol = svg.shifted(0, height + 4, svg.path("gate", gate) + badge)
        return Figure(slot, height + 4 + _GATE + 2 * (not node.children), body + stem + symbol)
    if node.children:
        return Figure(slot, height + 4, body + stem)
    return Figure(slot, height + 21, body + stem + svg.circle(0, height + 12, 8, "gate"))


def _triangle(x: float, top: float, number: str) -> str:
    shape = svg.path("gate", "M", x, top, "l15,22 h-30 z")
    return shape + svg.text(x, top + 15, number, "strong", "middle", 9)
