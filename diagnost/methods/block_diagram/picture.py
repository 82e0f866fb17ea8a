"""A block diagram as drawings. A network is one block, and has a drawing of its own."""

from collections.abc import Iterator, Sequence

from diagnost.document.diagrams import Diagram, Network, Node, Tree
from diagnost.document.phrases import counted, exact
from diagnost.methods.block_diagram.model import Block
from diagnost.methods.block_diagram.network import junction
from diagnost.methods.system.analysis import Analysis
from diagnost.methods.system.figures import failure_words
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import chance_of

_MOST_BOXES = 60
_DEEPEST = 8
_MOST_NETWORKS = 5


class Picture:
    def __init__(self, outline: Outline[Block], analysis: Analysis) -> None:
        self._outline, self._analysis = outline, analysis
        self._singles = {unit.item.id for unit in analysis.single_points or ()}
        self._networks: dict[str, Block] = {}
        self._boxes = 0

    def drawings(self) -> Iterator[Diagram]:
        lines = self._outline.inputs(None)
        roots = self._nodes(lines, 0)
        if len(lines) > 1 or not self._networks.keys() & {lines[0].id}:
            alone = len(roots) == 1 and roots[0].children
            root = roots[0] if alone else Node("System", roots, symbol="series")
            yield Tree("Block diagram", "blocks", root)
        for network in list(self._networks.values())[:_MOST_NETWORKS]:
            if len(self._outline.inputs(network.id)) <= _MOST_BOXES:
                yield self._network(network)

    def _nodes(self, lines: Sequence[Block], depth: int) -> list[Node]:
        nodes: list[Node] = []
        for line in lines:
            if self._boxes >= _MOST_BOXES and len(lines) - len(nodes) > 1:
                return [*nodes, Node(f"{len(lines) - len(nodes):,} more", detail="see the tables")]
            self._boxes += 1
            nodes.append(self._node(self._outline.original(line), depth))
        return nodes

    def _node(self, item: Block, depth: int) -> Node:
        inputs = self._outline.inputs(item.id)
        if item.type == "network":
            self._networks[item.id] = item
            return Node(item.caption(), detail=f"network of {counted(len(inputs), 'link')}")
        if not inputs:
            return self._part(item)
        if depth >= _DEEPEST:
            return Node(item.caption(), detail=f"{item.type} group of {len(inputs):,}")
        switch = "" if item.switch is None else f", switch {exact(item.switch)}"
        badges = {"k-of-n": f"{item.k}/{len(inputs)}", "standby": f"standby{switch}"}
        return Node(
            item.caption(),
            self._nodes(inputs, depth + 1),
            symbol="series" if item.type == "series" else "parallel",
            badge=badges.get(item.type, ""),
        )

    def _part(self, item: Block) -> Node:
        waits = item.parent and self._outline.by_id[item.parent].type == "standby"
        # A spare has no chance of its own, as it ages only once it is switched in.
        law = failure_words(item.failure, works=True) if waits else ""
        marks = [law or chance_of(item, self._analysis.time, works=True)]
        single = item.id in self._singles
        marks += ["single point"] * single + ["repeated"] * (item.id in self._outline.repeated)
        return Node(
            item.caption(),
            detail=", ".join(filter(None, marks)),
            tone="warn" if single else "plain",
        )

    def _network(self, network: Block) -> Network:
        """Junctions and links are both boxes, so that each link can carry its name and figure."""
        nodes: list[Node] = []
        places: dict[str, int] = {}
        arrows: list[tuple[int, int]] = []

        def place(name: str) -> int:
            if places.setdefault(junction(name), len(nodes)) == len(nodes):
                nodes.append(Node(name, tone="muted"))
            return places[junction(name)]

        links = [(line, line.link) for line in self._outline.inputs(network.id) if line.link]
        for line, link in links:
            start, end, item = place(link.start), place(link.end), self._outline.original(line)
            if item.type == "wire":
                arrows.append((start, end))
            else:
                arrows += [(start, len(nodes)), (len(nodes), end)]
                nodes.append(self._part(item))
        one_way = all(link.one_way for _, link in links)
        return Network(f"Network: {network.caption()}", nodes, arrows, directed=one_way)
