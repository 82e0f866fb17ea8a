"""Drawing a grid, and keeping its cursor in view."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from diagnost.text import one_line
from diagnost.tui.grid.columns import GAP, Slot, first_showing, slots
from diagnost.tui.grid.source import GridSource
from diagnost.tui.grid.typing import Typing

_MARGIN = 1
_LEAST_TYPING_ROOM = 24


class GridView(ScrollView, can_focus=True, inherit_bindings=False):
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        "grid--header",
        "grid--cursor",
        "grid--row",
        "grid--typing",
    }
    DEFAULT_CSS = """
    GridView {
        overflow: hidden auto;
        scrollbar-size-vertical: 1;
        & > .grid--header { text-style: bold; background: $panel; }
        & > .grid--row { background: $foreground 7%; }
        & > .grid--cursor { text-style: bold reverse; color: $text-primary; }
        & > .grid--typing { text-style: underline; color: $foreground; background: $primary 35%; }
    }
    """
    ALLOW_SELECT = False

    @dataclass
    class Moved(Message):
        """The cursor is on another cell, or its cell has changed."""

        grid: "GridView"

    def __init__(self, source: GridSource, *, header: bool = True, id: str | None = None) -> None:
        super().__init__(id=id)
        self.source = source
        self.row = self.column = 0
        self.typing: Typing | None = None
        self._head = int(header)
        self._first = 0
        self._slots: list[Slot] = []

    @property
    def page(self) -> int:
        return max(1, self.size.height - self._head)

    @property
    def pinned(self) -> Collection[int]:
        """Columns anywhere that stay in view, as the source's frozen ones do at the left."""
        return ()

    @property
    def column_limit(self) -> int | None:
        """Columns from this one on stay out of view, and leave their room to the others."""
        return None

    def banner(self, row: int) -> Text | None:
        """What a row shows across its whole width in place of cells, if it heads a group."""
        return None

    def show_from(self, column: int) -> None:
        """Scroll sideways to this column, as far as that leaves the cursor in view."""
        self._first = column
        self.reload()

    def reload(self) -> None:
        """Draw again, after the source has changed."""
        self.virtual_size = Size(0, self.source.row_count + self._head)
        self.move_to(self.row, self.column)

    def move_to(self, row: int, column: int) -> None:
        source = self.source
        self.row = max(0, min(row, source.row_count - 1))
        self.column = max(0, min(column, len(source.columns) - 1))
        self.fit_columns()
        top = max(self.row - self.page + 1, min(round(self.scroll_y), self.row))
        if top != self.scroll_y and self.size.height:
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
        self.post_message(self.Moved(self))

    def fit_columns(self) -> None:
        columns = self.source.columns[: self.column_limit]
        frozen, pinned = self.source.frozen, self.pinned
        room = max(1, self.scrollable_content_region.width - 2 * _MARGIN)
        # Before the first layout nothing fits, which is no reason to scroll.
        if self.size.width:
            self._first = first_showing(columns, frozen, self._first, room, self.column, pinned)
        self._slots = slots(columns, frozen, self._first, room, pinned)
        self.refresh()

    def cell_at(self, x: int, y: int) -> tuple[int, int] | None:
        """The row and column under a point; the header is row -1."""
        row = y - self._head + round(self.scroll_y) if y >= self._head else -1
        under = [slot.column for slot in self._slots if slot.left + _MARGIN <= x]
        return (row, under[-1]) if under and row < self.source.row_count else None

    def on_resize(self) -> None:
        self.reload()

    def on_focus(self) -> None:
        self.move_to(self.row, self.column)

    def render_line(self, y: int) -> Strip:
        width, style = self.size.width, self.rich_style
        row = y - self._head + round(self.scroll_y)
        if y < self._head:
            style += self.get_component_rich_style("grid--header")
            return self._header(style).adjust_cell_length(width, style)
        if row >= self.source.row_count:
            return Strip.blank(width, style)
        if row == self.row and self.has_focus:
            style += self.get_component_rich_style("grid--row")
        return self._row(row, style).adjust_cell_length(width, style)

    def _header(self, style: Style) -> Strip:
        columns = self.source.columns
        hidden = set(range(len(columns))) - {slot.column for slot in self._slots}
        segments = [Segment("‹" if any(column < self._first for column in hidden) else " ", style)]
        for slot in self._slots:
            segments += self._cell(Text(one_line(columns[slot.column].title)), slot, style)
        if not (self._slots and any(column > self._first for column in hidden)):
            return Strip(segments)
        titles = Strip(segments).adjust_cell_length(self.scrollable_content_region.width - 1, style)
        return Strip([*titles, Segment("›", style)])

    def _row(self, row: int, style: Style) -> Strip:
        is_current = row == self.row and self.has_focus
        cursor = self.get_component_rich_style("grid--cursor") if is_current else Style()
        segments = [Segment(" " * _MARGIN, style)]
        if banner := self.banner(row):
            banner.truncate(self.scrollable_content_region.width - _MARGIN, overflow="ellipsis")
            shown = Text(banner.plain, cursor) if is_current else banner
            return Strip([*segments, *self._segments(shown, style)])
        typed_in = None
        for slot in self._slots:
            text = self.source.display(row, slot.column)
            if is_current and slot.column == self.column:
                typed_in = slot
                segments += self._cell(Text("" if self.typing else text.plain), slot, style, cursor)
            else:
                segments += self._cell(text, slot, style)
        if self.typing and typed_in:
            return self._typed_over(Strip(segments), self.typing, typed_in, style)
        return Strip(segments)

    def _typed_over(self, cells: Strip, typing: Typing, slot: Slot, style: Style) -> Strip:
        """What is typed spills over its neighbours, as in a spreadsheet."""
        room = self.scrollable_content_region.width - _MARGIN
        wanted = max(slot.width, cell_len(typing.value) + 2)
        left = min(slot.left + _MARGIN, max(_MARGIN, room - min(wanted, _LEAST_TYPING_ROOM)))
        width = min(wanted, room - left)
        whole = cells.adjust_cell_length(room, style)
        field = self._segments(typing.drawn(width), self.get_component_rich_style("grid--typing"))
        return Strip([*whole.crop(0, left), *field, *whole.crop(left + width, room)])

    def _cell(
        self, text: Text, slot: Slot, style: Style, cursor: Style | None = None
    ) -> list[Segment]:
        """The text fitted to its slot, and the gap after it."""
        if text.cell_len > slot.width:
            text = text.copy()
            text.truncate(slot.width, overflow="ellipsis")
        own = style + cursor
        shown, rest = self._segments(text, own), Segment(" " * (slot.width - text.cell_len), own)
        is_numeric = self.source.columns[slot.column].numeric
        return [*([rest, *shown] if is_numeric else [*shown, rest]), Segment(" " * GAP, style)]

    def _segments(self, text: Text, style: Style) -> list[Segment]:
        style += self.app.console.get_style(text.style) if text.style else None
        if not text.spans:
            return [Segment(text.plain, style)]
        return list(Segment.apply_style(text.render(self.app.console), style))
