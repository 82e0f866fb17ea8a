"""Blocks in a pane that scrolls."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

if TYPE_CHECKING:
    from diagnost.document.blocks import Block


class BlocksView(ScrollView, can_focus=True):
    DEFAULT_CSS = """
    BlocksView {
        overflow: hidden auto; scrollbar-size-vertical: 1; scrollbar-gutter: stable;
        padding: 0 0 0 1;
    }
    """

    def __init__(
        self, blocks: Sequence["Block"] = (), *, full: bool = False, id: str | None = None
    ) -> None:
        super().__init__(id=id)
        self.blocks = blocks
        self.full = full
        self._lines: list[Strip] = []
        self._width = 0

    def show(self, blocks: Sequence["Block"]) -> None:
        self.blocks = blocks
        self._lay_out()

    def on_resize(self) -> None:
        if self.scrollable_content_region.width != self._width:
            self._lay_out()

    def render_line(self, y: int) -> Strip:
        line, style = y + round(self.scroll_y), self.rich_style
        strip = self._lines[line] if line < len(self._lines) else Strip.blank(0)
        return strip.adjust_cell_length(self.size.width).apply_style(style)

    def _lay_out(self) -> None:
        self._width = width = self.scrollable_content_region.width
        self._lines = []
        if width > 0 and self.blocks:
            from diagnost.terminal.blocks import render_blocks

            console = self.app.console
            options = console.options.update(width=width, height=None)
            drawn = render_blocks(self.blocks, width, full=self.full)
            self._lines = Strip.from_lines(console.render_lines(drawn, options, pad=False))
        self.virtual_size = Size(0, len(self._lines))
        self.refresh()
