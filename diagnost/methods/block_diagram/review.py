"""What deserves a look in a block diagram."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from diagnost.methods.block_diagram.analysis import analyse
from diagnost.methods.block_diagram.model import ENTRY, EXIT, Block, BlockDiagram
from diagnost.methods.block_diagram.network import junction
from diagnost.methods.findings import Finding
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.review import system_findings


def review(study: BlockDiagram, today: date) -> list[Finding]:
    return [*system_findings(study, analyse(study)), *dead_ends(Outline(study.items))]


def dead_ends(outline: Outline[Block]) -> Iterator[Finding]:
    """A junction with one link is nearly always a misspelling."""
    for network in outline.by_id.values():
        if network.is_group and network.type == "network":
            links = [line.link for line in outline.inputs(network.id) if line.link]
            ends = Counter(junction(end) for link in links for end in (link.start, link.end))
            for name, count in ends.items():
                if count == 1 and name not in (ENTRY, EXIT):
                    message = f'Only one link reaches the junction "{name}". Is it misspelt?'
                    yield Finding("warning", "dead-end", network.caption(), message, network.id)
