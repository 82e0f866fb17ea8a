"""A document on standard output."""

import os
import sys
from collections.abc import Iterable

from rich.console import Console

from diagnost.document.blocks import Block
from diagnost.terminal.blocks import block_lines

_PIPE_WIDTH = 100
_WIDEST = 160


def print_document(blocks: Iterable[Block], *, full: bool = False) -> None:
    """In colour on a terminal; as plain text in a pipe, or with NO_COLOR."""
    console = Console(markup=False, emoji=False, highlight=False)
    sized = console.is_terminal or os.environ.get("COLUMNS", "").isdigit()
    width = min(console.width, _WIDEST) if sized else _PIPE_WIDTH
    for line in block_lines(blocks, width, full=full):
        if console.is_terminal:
            console.print(line, soft_wrap=True)
        else:
            sys.stdout.write(f"{line.plain}\n")
