"""Diagrams, as structure. Laying them out is the business of whoever draws them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from diagnost.document.charts import Tone

Symbol = Literal["and", "or", "atleast", "not", "xor", "event", "transfer", "series", "parallel"]

_WARNING = re.compile(r"^\s*Warning\b|(?<=[.!?] )Warning:", re.MULTILINE)


@dataclass(frozen=True)
class Node:
    label: str
    children: Sequence["Node"] = ()
    detail: str = ""
    """A second line: a probability, how to check, a remedy."""
    symbol: Symbol | None = None
    badge: str = ""
    """Text inside or beside the symbol: "2/3", "standby"."""
    edge: str = ""
    """The label of the line that leads here: the answer, in a fault-finding tree."""
    tone: Tone = "plain"

    def detail_and_warning(self) -> tuple[str, str]:
        """The detail, parted where a line or sentence of it starts with "Warning"."""
        found = _WARNING.search(self.detail)
        at = found.start() if found else len(self.detail)
        return self.detail[:at].strip(), self.detail[at:].strip()


@dataclass(frozen=True)
class Tree:
    """One root, drawn in the manner of its style.

    - `gates`: a fault tree, with the usual symbols. `transfer` stands for a gate drawn elsewhere.
    - `blocks`: a block diagram. Groups are `series` or `parallel`; leaves are the parts.
    - `questions`: a fault-finding tree. Inner nodes ask, edges answer, leaves conclude.
    - `fishbone`: the root is the effect, and its children are the main branches.
    """

    title: str
    style: Literal["gates", "blocks", "questions", "fishbone"]
    root: Node


@dataclass(frozen=True)
class Network:
    """Boxes joined by arrows, which may form loops. Arrows are pairs of places in `nodes`.

    In an undirected network, a muted node without a detail is a junction of wires.
    """

    title: str
    nodes: Sequence[Node]
    arrows: Sequence[tuple[int, int]]
    directed: bool = True


Diagram = Tree | Network
