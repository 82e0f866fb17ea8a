"""Sections of blocks → the pieces of a page, each with its rough height."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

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
from diagnost.document.charts import Chart, Matrix
from diagnost.document.diagrams import Diagram, Network
from diagnost.document.spans import words_of
from diagnost.report.columns import Fitted, fit_half, fit_table
from diagnost.report.drawing.figures import figures_of
from diagnost.report.inline import flattened
from diagnost.report.lettering import ems
from diagnost.report.paper import PORTRAIT

_FEW_ROWS = 12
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
    minor: bool = False
    """Whether it is only an entry in the contents, for a part of a study."""


@dataclass
class Piece:
    macro: str
    """Which macro of the template draws it."""
    content: object
    height: float
    """On paper, roughly."""
    title: str = ""
    """Its name in the contents, if it is worth an entry."""
    anchor: str = ""
    landscape: bool = False
    whole: bool = field(init=False)
    """Whether it is kept on one page."""
    tied: bool = False
    """Whether it stays on the page of the piece before it."""
    tied_share: float = 0
    """How much of the end of a long table stays together."""

    def __post_init__(self) -> None:
        few_rows = isinstance(self.content, Fitted) and len(self.content.table.rows) <= _FEW_ROWS
        short = self.height < (0.36 if few_rows else 0.25) * PORTRAIT.height
        self.whole = short or self.macro in ("figures", "pair")

    @property
    def leads(self) -> bool:
        return self.macro in ("section", "heading")


def pieces_of(sections: Sequence[Section]) -> Iterator[Piece]:
    for section in sections:
        if section.title:
            yield Piece("section", section, 70)
        blocks = _turning_once(_titled(list(flattened(section.blocks))))
        for narrow, run in groupby(blocks, key=_is_narrow):
            if narrow:
                yield from _side_by_side([block for block in run if isinstance(block, Matrix)])
            else:
                yield from _paired(list(run))


def _titled(blocks: Sequence[Block]) -> Iterator[Block]:
    """Bare facts after a picture may open a page, where nothing would say what they are."""
    for previous, block in zip((None, *blocks), blocks, strict=False):
        if isinstance(block, Facts) and not block.title and isinstance(previous, Chart | Diagram):
            yield replace(block, title="Key figures")
        else:
            yield block


def _turning_once(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each turn of the paper wastes part of a page: a second one is for tables that need it."""
    turned = False
    for sideways, run in groupby(blocks, key=lambda b: isinstance(b, Table) and b.landscape):
        for block in run:
            yield replace(block, landscape=False) if turned and isinstance(block, Table) else block
        turned = turned or sideways


def _paired(blocks: Sequence[Block]) -> Iterator[Piece]:
    """Two short and narrow tables or lists of facts in a row stand side by side."""
    for narrow, run in groupby(((b, _half(b)) for b in blocks), key=lambda each: bool(each[1])):
        members = list(run)
        halves = [half for _, half in members if half]
        for left, right in zip(halves[::2], halves[1::2], strict=False):
            yield Piece("pair", (left, right), max(left.height, right.height), left.title)
        for block, _ in members[len(members) // 2 * 2 :] if narrow else members:
            yield from _pieces(block)


def _half(block: Block) -> Piece | None:
    if isinstance(block, Table) and (fitted := fit_half(block)):
        return Piece("table", fitted, fitted.height, block.title)
    if isinstance(block, Facts) and block.title and block.pairs:
        names, values = zip(*((ems(a), ems(words_of(b))) for a, b in block.pairs), strict=True)
        if max(names) + max(values) <= 0.46 * _LINE_EMS:
            return next(_pieces(block))
    return None


def _is_narrow(block: Block) -> bool:
    figures = figures_of(block) if isinstance(block, Matrix) else []
    return len(figures) == 1 and figures[0].width <= PORTRAIT.width / 2


def _side_by_side(matrices: Sequence[Matrix]) -> Iterator[Piece]:
    """Before and after are best compared at a glance."""
    for start in range(0, len(matrices), 2):
        pair = [(matrix.title, figures_of(matrix)[0]) for matrix in matrices[start : start + 2]]
        yield Piece("figures", pair, max(figure.height for _, figure in pair) + 44, pair[0][0])


def _pieces(block: Block) -> Iterator[Piece]:
    if isinstance(block, Table):
        for part in fit_table(block):
            sideways = part.landscape and bool(block.rows)
            yield Piece("table", part, part.height, part.table.title, landscape=sideways)
    elif isinstance(block, Chart | Diagram):
        figures = figures_of(block)
        for n, figure in enumerate(figures):
            title = ", ".join(filter(None, (block.title, figure.part)))
            yield Piece("figures", [(title, figure)], figure.height + 44, "" if n else block.title)
        if isinstance(block, Network) and not figures:
            yield from _pieces(_connections(block))
    elif texts := _prose(block):
        height = sum(ems(text) // _LINE_EMS + 1 for text in texts) * _LINE + 22
        title = block.text if isinstance(block, Heading) else ""
        yield Piece(type(block).__name__.lower(), block, height, title)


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
