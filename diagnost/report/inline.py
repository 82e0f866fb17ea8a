"""Text → HTML. A link holds only if its anchor is on the page."""

from collections.abc import Iterable, Iterator

from markupsafe import Markup, escape

from diagnost.document.blocks import (
    Block,
    Bullets,
    Details,
    Facts,
    Heading,
    Paragraph,
    Span,
    Table,
    Text,
)
from diagnost.document.spans import mark_for, spans_of
from diagnost.text import printable


def flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    """Paper cannot be unfolded, so the details stand open among the other blocks."""
    for block in blocks:
        if isinstance(block, Details):
            yield from flattened(block.blocks)
        else:
            yield block


def anchors_in(blocks: Iterable[Block]) -> Iterator[str]:
    for block in flattened(blocks):
        if isinstance(block, Heading):
            yield block.anchor
        for text in _texts(block):
            if not isinstance(text, str):
                yield from (span.anchor for span in spans_of(text))


def _texts(block: Block) -> Iterable[Text]:
    match block:
        case Paragraph():
            return [block.text]
        case Bullets():
            return block.items
        case Facts():
            return (value for _, value in block.pairs)
        case Table():
            return (cell for row in block.rows for cell in row[: len(block.head)])
    return ()


class Inline:
    """Writes the texts of one page. An anchor that occurs twice marks its first place."""

    def __init__(self, anchors: Iterable[str]) -> None:
        self._anchors = set(anchors) - {""}
        self._unplaced = set(self._anchors)

    def anchor(self, name: str) -> Markup:
        if name not in self._unplaced:
            return Markup()
        self._unplaced.remove(name)
        return Markup(' id="{}"').format(printable(name))

    def __call__(self, text: Text) -> Markup:
        if isinstance(text, str):
            return escape(printable(text))
        return Markup("".join(map(self._span, spans_of(text))))

    def _span(self, span: Span) -> str:
        html = str(escape(printable(span.text)))
        if span.link in self._anchors and span.link != span.anchor:
            html = f'<a href="#{escape(printable(span.link))}">{html}</a>'
        if mark := mark_for(span.text, span.tone):
            html = f'<i aria-hidden="true">{mark}&nbsp;</i>{html}'
        attributes = f' class="{span.tone}"' * (span.tone != "plain") + str(
            self.anchor(span.anchor)
        )
        return f"<span{attributes}>{html}</span>" if attributes else html
