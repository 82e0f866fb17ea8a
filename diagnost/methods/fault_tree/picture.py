"""A fault tree as a drawing. A gate that is opened elsewhere, or nowhere, is a transfer."""

from collections import deque
from typing import cast

from diagnost.document.diagrams import Node, Symbol
from diagnost.methods.fault_tree.analysis import structure_of
from diagnost.methods.fault_tree.model import Event
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import chance, chance_of
from diagnost.stats.boolean.chances import chances
from diagnost.stats.boolean.solution import Solution

_DEEPEST = 30
_MOST_INPUTS = 40
_LONGEST_DESCRIPTION = 100
_MOST_LINES_WITH_GATE_FIGURES = 150


class Picture:
    def __init__(self, outline: Outline[Event], top: Event, analysis: Analysis) -> None:
        self._outline, self._top, self._analysis = outline, top, analysis
        self._singles = {unit.item.id for unit in analysis.single_points or ()}

    def drawing(self, most_boxes: int) -> tuple[Node, bool]:
        """The top of the tree, and whether that is all of it. Each gate is opened only once."""
        opened, seen = set[str](), {self._top.id}
        boxes, whole, queue = 1, True, deque([(self._top, 0)])
        while queue:
            line, depth = queue.popleft()
            inputs = self._outline.inputs(line.repeats or line.id)
            shown = inputs[:_MOST_INPUTS]
            if depth > _DEEPEST or (depth and boxes + len(shown) > most_boxes):
                whole = False
                continue
            opened.add(line.id)
            boxes, whole = boxes + len(shown), whole and len(shown) == len(inputs)
            for each in shown:
                below = self._outline.original(each)
                if below.is_group and below.id not in seen:
                    seen.add(below.id)
                    queue.append((each, depth + 1))
        return self._node(self._top, opened), whole

    def _node(self, line: Event, opened: set[str]) -> Node:
        item = self._outline.original(line)
        label, detail = _label(item), self._probability(item)
        if item.type in ("true", "false"):
            return Node(label, detail=f"house event: {item.type}", symbol="event")
        if item.can_fail:
            single, repeated = item.id in self._singles, item.id in self._outline.repeated
            detail = ", ".join(
                filter(None, (detail, "single point" * single, "repeated" * repeated))
            )
            return Node(label, (), detail, "event", tone="warn" if single else "plain")
        if line.id not in opened:
            return Node(label, detail=detail, symbol="transfer")
        inputs = self._outline.inputs(item.id)
        children = [self._node(each, opened) for each in inputs[:_MOST_INPUTS]]
        if more := len(inputs) - len(children):
            children.append(Node(f"{more:,} more: see the table of gates", symbol="transfer"))
        badge = f"{item.k}/{len(inputs)}" if item.type == "atleast" else ""
        return Node(label, children, detail, cast(Symbol, item.type), badge)

    def _probability(self, item: Event) -> str:
        analysis, time = self._analysis, self._analysis.time or 0.0
        if item.can_fail:
            return chance_of(item, analysis.time)
        if analysis.lacking:
            return ""
        if item is self._top:
            return chance(analysis.probability)
        if len(self._outline.by_id) > _MOST_LINES_WITH_GATE_FIGURES:
            return ""
        gate = structure_of(self._outline, item)
        pairs = [unit.law.chances(time) for unit in gate.units if unit.law]
        return chance(chances(Solution(gate.formula, gate.top).circuit, pairs).true)


def _label(item: Event) -> str:
    """A name of one word is a tag, which means little without its description."""
    described = item.note and " " not in item.name and len(item.note) <= _LONGEST_DESCRIPTION
    return f"{item.caption()}: {item.note}" if described else item.caption()
