"""A document's blocks, as lines of a given width."""

from collections.abc import Iterable, Iterator
from typing import assert_never

from rich.text import Text as Line

from diagnost.document import blocks as kinds
from diagnost.document.blocks import Block
from diagnost.document.charts import BarChart, Matrix, Plot
from diagnost.document.diagrams import Network, Tree
from diagnost.document.spans import mark_for, words_of
from diagnost.terminal.bars import bar_lines
from diagnost.terminal.lines import (
    ACCENT,
    MUTED,
    STYLES,
    line,
    more_lines,
    shown_count,
    styled,
    title_lines,
    wrapped,
)
from diagnost.terminal.matrices import matrix_lines
from diagnost.terminal.outlines import network_lines, tree_lines
from diagnost.terminal.plots import plot_lines
from diagnost.terminal.tables import facts_lines, table_lines

_NARROWEST = 16


def render_blocks(blocks: Iterable[Block], width: int, *, full: bool = False) -> Line:
    """One text whose lines fit the width. `full` adds the details, and cuts no list short."""
    return Line("\n", no_wrap=True, overflow="crop").join(block_lines(blocks, width, full=full))


def block_lines(blocks: Iterable[Block], width: int, *, full: bool = False) -> Iterator[Line]:
    """The same, line by line, for whoever shows only some of them at a time."""
    previous: Block | None = None
    for block in blocks:
        lines = _lines(block, max(width, _NARROWEST), full)
        if not lines:
            continue
        if previous is not None and not _close(previous, block):
            yield Line()
        for each in lines:
            each.rstrip()
            yield each
        previous = block


def _close(previous: Block, block: Block) -> bool:
    """Whether to save the blank line between two blocks: a pane has few to spare."""
    follows_verdict = isinstance(previous, kinds.Verdict) and isinstance(block, kinds.Paragraph)
    return follows_verdict or isinstance(previous, kinds.Heading)


def _lines(block: Block, width: int, full: bool) -> list[Line]:
    match block:
        case kinds.Heading():
            return wrapped(line(block.text, f"bold underline {ACCENT}"), width)
        case kinds.Verdict() | kinds.Paragraph():
            return _prose(block, width)
        case kinds.Bullets():
            return _bullets(block, width, full)
        case kinds.Facts():
            return facts_lines(block, width)
        case kinds.Table():
            return table_lines(block, width, full)
        case kinds.Formula():
            return _formula(block, width)
        case kinds.Details():
            return list(block_lines(block.blocks, width, full=True)) if full else []
        case BarChart():
            return bar_lines(block, width, full)
        case Plot():
            return plot_lines(block, width, full)
        case Matrix():
            return matrix_lines(block, width, full)
        case Tree():
            return tree_lines(block, width, full)
        case Network():
            return network_lines(block, width, full)
    assert_never(block)


def _prose(block: kinds.Verdict | kinds.Paragraph, width: int) -> list[Line]:
    if isinstance(block, kinds.Verdict):
        text = styled(block.text)
        text.stylize("bold")
    else:
        text = styled(block.text, block.tone)
    mark = mark_for(words_of(block.text), block.tone)
    lead = Line.assemble((f"{mark} ", f"bold {STYLES[block.tone]}")) if mark else ""
    return wrapped(text, width, lead) if text else []


def _bullets(block: kinds.Bullets, width: int, full: bool) -> list[Line]:
    if not block.items:
        return []
    count = shown_count(len(block.items), full)
    items = [each for item in block.items[:count] for each in wrapped(styled(item), width, "• ")]
    return title_lines(block.title, width) + items + more_lines(len(block.items) - count, "item")


def _formula(block: kinds.Formula, width: int) -> list[Line]:
    lines = [each for text in block.lines for each in wrapped(styled(text), width, "  ")]
    source = wrapped(line(f"Source: {block.source}", MUTED), width, "  ") if block.source else []
    return title_lines(block.title, width) + lines + source
