"""Drawing a grid, and keeping its cursor in view."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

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
        line = Text("‹" if any(column < self._first for column in hidden) else " ", end="")
        for slot in self._slots:
            line += self._fitted(Text(one_line(columns[slot.column].title)), slot) + " " * GAP
        if self._slots and any(column > self._first for column in hidden):
            line.truncate(self.scrollable_content_region.width - 1, overflow="crop", pad=True)
            line.append("›")
        return self._strip(line, style)

    def _row(self, row: int, style: Style) -> Strip:
        line = Text(" " * _MARGIN, end="")
        if banner := self.banner(row):
            banner.truncate(self.scrollable_content_region.width - _MARGIN, overflow="ellipsis")
            if row == self.row and self.has_focus:
                banner = Text(banner.plain, self.get_component_rich_style("grid--cursor"))
            return self._strip(line + banner, style)
        for slot in self._slots:
            cell = self._fitted(self.source.display(row, slot.column), slot)
            if (row, slot.column) == (self.row, self.column) and self.has_focus:
                if self.typing:
                    return self._typed_over(line, self.typing, row, slot, style)
                cursor = self.get_component_rich_style("grid--cursor")
                cell = Text(cell.plain, cursor)
            line += cell + " " * GAP
        return self._strip(line, style)

    def _typed_over(self, line: Text, typing: Typing, row: int, slot: Slot, style: Style) -> Strip:
        """What is typed spills over its neighbours, as in a spreadsheet."""
        room = self.scrollable_content_region.width - _MARGIN
        wanted = max(slot.width, Text(typing.value).cell_len + 2)
        left = min(line.cell_len, max(_MARGIN, room - min(wanted, _LEAST_TYPING_ROOM)))
        width = min(wanted, room - left)
        for other in self._slots[self._slots.index(slot) :]:
            shown = Text() if other is slot else self.source.display(row, other.column)
            line += self._fitted(shown, other) + " " * GAP
        whole = self._strip(line, style).adjust_cell_length(room, style)
        field = self._strip(typing.drawn(width), self.get_component_rich_style("grid--typing"))
        return Strip.join([whole.crop(0, left), field, whole.crop(left + width, room)])

    def _fitted(self, text: Text, slot: Slot) -> Text:
        text = text.copy()
        text.truncate(slot.width, overflow="ellipsis")
        text.align("right" if self.source.columns[slot.column].numeric else "left", slot.width)
        return text

    def _strip(self, line: Text, style: Style) -> Strip:
        # Text.render leaves out the base style when there are no spans.
        segments = Text.assemble(line, end="").render(self.app.console)
        return Strip(Segment.apply_style(segments, style))
