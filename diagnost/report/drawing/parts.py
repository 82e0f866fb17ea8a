"""A tree too big for a page, split into numbered parts that refer to each other."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count

from diagnost.document.diagrams import Node
from diagnost.document.spans import marked
from diagnost.report.drawing import svg
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE, PORTRAIT

MOST_PARTS = 120
_CAPTION = 40
ARRIVAL = 32
"""The room above a part for the sign of where it comes from."""


@dataclass(frozen=True, eq=False)
class Continued(Node):
    """Stands where a subtree was cut off."""

    rest: Node | None = None


@dataclass(frozen=True, eq=False)
class Overflow(Node):
    """The further children of a node that has too many for one page."""


Numbers = Mapping[int | str, int]
"""The number of the part that each Continued leads to, by the `id` of its rest; and of the part
in which each gate is drawn, by its label."""

Draw = Callable[[Node, Numbers], Figure]


def part_number(node: Node, numbers: Numbers) -> int | None:
    if not isinstance(node, Continued):
        return numbers.get(node.label) if node.symbol == "transfer" else None
    # Until the parts are numbered, keep room for the widest number.
    return numbers.get(id(node.rest), 999)


def caption(node: Node, width: float, size: float = svg.SIZE, kind: str = "") -> Label:
    name = svg.label(marked(node.label, node.tone), width, kind, size)
    return name + svg.label(node.detail, width, "muted", size)


def in_parts(root: Node, draw: Draw, most_children: int) -> list[Figure]:
    def fits(node: Node) -> bool:
        figure = draw(node, {})
        return figure.width <= FIGURE.width and figure.height <= FIGURE.height - ARRIVAL

    ordered = list(_filling_pages(_pruned(root, fits, most_children), draw))
    parts, sources = [part for part, _ in ordered], [source for _, source in ordered]
    numbers: dict[int | str, int] = {id(part): n for n, part in enumerate(parts, 1) if n > 1}
    if len(parts) == 1:
        return [draw(parts[0], numbers)]
    numbers.update(_homes(parts))
    figures = [draw(part, numbers) for part in parts[:MOST_PARTS]]
    names = [
        f"part {n} of {len(parts)}" + (f", from part {source}" if source else "")
        for n, source in enumerate(sources, 1)
    ]
    if len(parts) > MOST_PARTS:
        names[MOST_PARTS - 1] += ". The further parts are not drawn"
    return [replace(figure, part=name) for figure, name in zip(figures, names, strict=False)]


def _filling_pages(first: Node, draw: Draw) -> Iterator[tuple[Node, int]]:
    """Each part, with the number of the one it comes from. A small part may go out of turn."""
    waiting, seen, room = [(first, 0, 0.0)], {id(first)}, 0.0
    for number in count(1):
        if not waiting:
            return
        turn = next((n for n, (*_, height) in enumerate(waiting) if height <= room), 0)
        part, source, height = waiting.pop(turn)
        room = (room if height <= room else PORTRAIT.height) - height
        yield part, source
        for node in _nodes(part):
            if isinstance(node, Continued) and node.rest and id(node.rest) not in seen:
                seen.add(id(node.rest))
                waiting.append((node.rest, number, draw(node.rest, {}).height + _CAPTION))


def _homes(parts: list[Node]) -> dict[str, int]:
    """Where each gate is drawn. A label that several parts have would point to the wrong one."""
    homes: dict[str, set[int]] = {}
    for number, part in enumerate(parts, 1):
        for node in _nodes(part):
            if node.children:
                homes.setdefault(node.label, set()).add(number)
    return {label: numbers.pop() for label, numbers in homes.items() if len(numbers) == 1}


def _nodes(root: Node) -> Iterator[Node]:
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(node.children)


def _pruned(root: Node, fits: Callable[[Node], bool], most: int) -> Node:
    """From the leaves up, without recursion: a tree may be thousands of levels deep."""
    done: dict[int, Node] = {}
    waiting = [root]
    while waiting:
        node = waiting[-1]
        if undone := [child for child in node.children if id(child) not in done]:
            waiting += undone
            continue
        if id(waiting.pop()) not in done:
            children = [done[id(child)] for child in node.children]
            done[id(node)] = _joined(node, children, fits, most) if children else node
    return done[id(root)]


def _joined(node: Node, children: list[Node], fits: Callable[[Node], bool], most: int) -> Node:
    """The node with as many children as a page holds; the others follow in further parts."""
    whole = _trimmed(replace(node, children=children), fits) if len(children) <= most else None
    if whole and (len(children) <= 3 or fits(whole)):
        return whole
    step = most - 1 if len(children) > most else (len(children) + 1) // 2
    tail: list[Node] = []
    for start in reversed(range(step, len(children), step)):
        more = Overflow(f"{node.label} (continued)", symbol=node.symbol)
        tail = [_cut(_joined(more, children[start : start + step] + tail, fits, most))]
    return _joined(node, children[:step] + tail, fits, most)


def _trimmed(node: Node, fits: Callable[[Node], bool]) -> Node:
    """Cut off the largest branches first, which keeps the parts few."""
    children = list(node.children)
    branches = [n for n, child in enumerate(children) if child.children]
    for place in sorted(branches, key=lambda n: -sum(1 for _ in _nodes(children[n]))):
        if fits(replace(node, children=children)):
            break
        children[place] = _cut(children[place])
    return replace(node, children=children)


def _cut(node: Node) -> Continued:
    return Continued(node.label, (), node.detail, "transfer", "", node.edge, node.tone, node)
