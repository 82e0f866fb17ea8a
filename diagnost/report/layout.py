"""Sections of blocks → the pieces of a page, each with its rough height."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from diagnost.document.blocks import (
    Block,
    Bullets,
    Facts,
    Formula,
    Heading,
    Paragraph,
    Table,
    Verdict,
)
from diagnost.document.charts import Chart
from diagnost.document.diagrams import Diagram, Network
from diagnost.document.spans import words_of
from diagnost.report.columns import fit_table
from diagnost.report.drawing.figures import figures_of
from diagnost.report.inline import flattened
from diagnost.report.lettering import ems
from diagnost.report.paper import PORTRAIT

_LINE = 18.5
_LINE_EMS = 52


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: Sequence[Block]
    number: str = ""
    kind: str = ""
    """What sort of study it is."""


@dataclass
class Piece:
    macro: str
    """Which macro of the template draws it."""
    content: object
    height: float
    """On paper, roughly."""
    title: str = ""
    landscape: bool = False
    whole: bool = field(init=False)
    """Whether it is kept on one page."""
    tied: bool = False
    """Whether it stays on the page of the piece before it."""
    tied_share: float = 0
    """How much of the end of a long table stays together."""

    def __post_init__(self) -> None:
        self.whole = self.macro == "figure" or self.height < 0.22 * PORTRAIT.height

    @property
    def leads(self) -> bool:
        return self.macro in ("section", "heading")


def pieces_of(sections: Sequence[Section]) -> Iterator[Piece]:
    for section in sections:
        if section.title:
            yield Piece("section", section, 70)
        for block in flattened(section.blocks):
            yield from _pieces(block)


def _pieces(block: Block) -> Iterator[Piece]:
    if isinstance(block, Table):
        for part in fit_table(block):
            yield Piece("table", part, part.height, landscape=part.landscape and bool(block.rows))
    elif isinstance(block, Chart | Diagram):
        figures = figures_of(block)
        for figure in figures:
            title = ", ".join(filter(None, (block.title, figure.part)))
            yield Piece("figure", figure, figure.height + 44, title)
        if isinstance(block, Network) and not figures:
            yield from _pieces(_connections(block))
    elif texts := _prose(block):
        height = sum(ems(text) // _LINE_EMS + 1 for text in texts) * _LINE + 22
        yield Piece(type(block).__name__.lower(), block, height)


def _prose(block: Block) -> list[str]:
    match block:
        case Heading() | Verdict() | Paragraph():
            return [words_of(block.text)]
        case Bullets(items=items) if items:
            return [block.title, *map(words_of, items)]
        case Facts(pairs=pairs) if pairs:
            return [block.title, *(f"{name:30}{words_of(value)}" for name, value in pairs)]
        case Formula():
            return [block.title, *block.lines, block.source]
    return []


def _connections(network: Network) -> Table:
    targets: dict[int, list[str]] = {}
    for start, end in network.arrows:
        targets.setdefault(start, []).append(network.nodes[end].label)
    rows = [
        (" · ".join(filter(None, (node.label, node.detail))), ", ".join(targets.get(n, ())))
        for n, node in enumerate(network.nodes)
    ]
    head = ("From", "To") if network.directed else ("This", "Is joined to")
    return Table(network.title, head, rows, note="Too tangled to draw." if rows else "")
