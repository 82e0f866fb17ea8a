"""Blocks in a pane that scrolls."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.text import Text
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
        self._lines: list[Text] = []
        self._width = 0

    def show(self, blocks: Sequence["Block"]) -> None:
        self.blocks = blocks
        self._lay_out()

    def on_resize(self) -> None:
        if self.scrollable_content_region.width != self._width:
            self._lay_out()

    def render_line(self, y: int) -> Strip:
        line = y + round(self.scroll_y)
        segments = self._lines[line].render(self.app.console) if line < len(self._lines) else ()
        return Strip(segments).adjust_cell_length(self.size.width).apply_style(self.rich_style)

    def _lay_out(self) -> None:
        self._width = width = self.scrollable_content_region.width
        self._lines = []
        if width > 0 and self.blocks:
            from diagnost.terminal.blocks import block_lines

            # Assembled anew, since Text.render leaves out a base style when there are no spans.
            lines = block_lines(self.blocks, width, full=self.full)
            self._lines = [Text.assemble(line) for line in lines]
        self.virtual_size = Size(0, len(self._lines))
        self.refresh()
