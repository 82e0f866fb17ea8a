"""A fault tree as drawings of a readable size, joined by transfer symbols."""

from collections import deque
from collections.abc import Iterator
from typing import cast

from diagnost.document.diagrams import Node, Symbol, Tree
from diagnost.methods.fault_tree.analysis import structure_of
from diagnost.methods.fault_tree.model import Event
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import chance
from diagnost.stats.boolean.chances import chances
from diagnost.stats.boolean.solution import Solution

_MOST_BOXES = 30
_MOST_INPUTS = 24
_MOST_LINES_WITH_GATE_FIGURES = 150


class Picture:
    def __init__(self, outline: Outline[Event], top: Event, analysis: Analysis) -> None:
        self._outline, self._top, self._analysis = outline, top, analysis
        self._singles = {unit.item.id for unit in analysis.single_points or ()}
        self._drawn = {top.id}
        self.waiting = deque([top])
        """The gates that so far stand only as a transfer."""

    def pages(self) -> Iterator[Tree]:
        while self.waiting:
            root = self.waiting.popleft()
            title = "Fault tree" if root is self._top else f"Continued: {root.caption()}"
            yield Tree(title, "gates", self._node(root, self._opened(root)))

    def _opened(self, root: Event) -> set[str]:
        """The lines at which a gate is drawn with its inputs: level by level, while they fit."""
        opened, boxes, queue = set[str](), 1, deque([root])
        while queue:
            line = queue.popleft()
            gate = self._outline.original(line)
            inputs = self._outline.inputs(gate.id)[:_MOST_INPUTS]
            if line is not root and boxes + len(inputs) > _MOST_BOXES:
                self.waiting.append(gate)
                continue
            opened.add(line.id)
            boxes += len(inputs)
            for each in inputs:
                below = self._outline.original(each)
                if below.is_group and below.id not in self._drawn:
                    self._drawn.add(below.id)
                    queue.append(each)
        return opened

    def _node(self, line: Event, opened: set[str]) -> Node:
        item = self._outline.original(line)
        label, detail = item.caption(), self._probability(item)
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
        opened.discard(line.id)
        inputs = self._outline.inputs(item.id)
        children = [self._node(each, opened) for each in inputs[:_MOST_INPUTS]]
        if more := len(inputs) - len(children):
            children.append(Node(f"{more:,} more: see the table of gates", symbol="transfer"))
        badge = f"{item.k}/{len(inputs)}" if item.type == "atleast" else ""
        return Node(label, children, detail, cast(Symbol, item.type), badge)

    def _probability(self, item: Event) -> str:
        analysis, time = self._analysis, self._analysis.time or 0.0
        if item.failure and item.can_fail and not (analysis.ages and analysis.time is None):
            return chance(item.failure.chances(time)[0])
        if analysis.lacking:
            return ""
        if item is self._top:
            return chance(analysis.probability)
        if len(self._outline.by_id) > _MOST_LINES_WITH_GATE_FIGURES:
            return ""
        gate = structure_of(self._outline, item)
        pairs = [unit.law.chances(time) for unit in gate.units if unit.law]
        return chance(chances(Solution(gate.formula, gate.top).circuit, pairs).true)
