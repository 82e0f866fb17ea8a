"""Fault-finding trees, set down the page so that every question keeps room for its words."""

from dataclasses import replace

from diagnost.document.diagrams import Node
from diagnost.report.drawing import svg
from diagnost.report.drawing.parts import Numbers, caption, in_parts, part_number
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE

_SIZE = 10.5
_NARROWEST = 230
_WIDEST = 600
_RAIL = 12
_SIGN = 21
_EXCLAMATION = "M15.1,8 h1.8 v5 h-1.8 z m0,6.2 h1.8 v1.8 h-1.8 z"


def question_figures(root: Node) -> list[Figure]:
    return in_parts(root, _sheet, 16)


def _sheet(root: Node, numbers: Numbers) -> Figure:
    tree = _branch(root, 1, numbers)
    return Figure(max(tree.width, FIGURE.width), tree.height + 2, svg.shifted(0, 1, tree.body))


def _branch(node: Node, left: float, numbers: Numbers) -> Figure:
    own = _box(node, left, numbers)
    answers = [svg.label(child.edge, 120, "strong", _SIZE, 5) for child in node.children]
    rail = left + _RAIL
    indent = rail + max((answer.width for answer in answers), default=0) + 20
    width, y, body = own.width, own.height, own.body
    for child, answer in zip(node.children, answers, strict=True):
        # The answer stands on the line that leads to its box.
        y += 5 + max(answer.height - 15, 0)
        below = _branch(child, indent, numbers)
        body += svg.path("wire", "M", rail, own.height, "V", y + 14, "H", indent - 5)
        body += svg.path("arrow", "M", indent, y + 14, "l-6,-3 v6 z")
        body += answer.at(rail + 6, y + 13 - answer.height) + svg.shifted(0, y, below.body)
        width, y = max(width, below.width), y + below.height
    return Figure(width, y, body)


def _box(node: Node, left: float, numbers: Numbers) -> Figure:
    room = min(max(FIGURE.width - left - 2, _NARROWEST), _WIDEST) - 18
    number = part_number(node, numbers)
    asks = bool(node.children) or number is not None
    detail, warning = node.detail_and_warning()
    if number is None:
        words = caption(replace(node, detail=detail), room, _SIZE, "" if asks else "strong")
        words += svg.label(node.badge, room, "muted", _SIZE)
    else:
        onward = f"Go on at part {number}" + ", and read its warning first" * bool(warning)
        words = svg.label(onward, room, "strong", _SIZE)
        words += svg.label(node.label, room, "muted", _SIZE)
        warning = ""
    # However long it is, a warning is never cut.
    alarm = svg.label(warning, room - _SIGN, "strong reversed", _SIZE, len(warning))
    width = max(words.width + 18, alarm.width + _SIGN + 18 if warning else 30)
    upper = max(words.height, 13) + 9
    height = upper + (alarm.height + 8 if warning else 0)
    kind = f"box {node.tone}" + (" onward" if number is not None else "" if asks else " end")
    body = svg.rect(left, 0, width, height, kind, 0 if asks or warning else 9)
    body += words.around(left + 9, upper / 2, "start")
    if warning:
        body += svg.shifted(left, upper, _warning_band(alarm, width))
    return Figure(left + room + 19, height, body)


def _warning_band(words: Label, width: float) -> str:
    """White on black beside a hazard sign, which needs no colour to stand out."""
    sign = svg.path("hazard", "M16,3.5 l8,14 h-16 z") + svg.path("alarm", _EXCLAMATION)
    return svg.rect(0, 0, width, words.height + 8, "alarm") + sign + words.at(9 + _SIGN, 4)
