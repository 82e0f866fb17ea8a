"""The worksheet's grid: a digit rates, the ratings stay in view, and items fold."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from rich.text import Text
from textual import events
from textual.message import Message

from diagnost.document.phrases import quoted
from diagnost.errors import InputError
from diagnost.methods.fmea.cells import cell_of
from diagnost.methods.fmea.model import ASPECTS, Aspect, Fmea, Row
from diagnost.methods.fmea.wording import step_text
from diagnost.terminal.lines import MUTED
from diagnost.tui.fmea.outline import Band
from diagnost.tui.fmea.source import Worksheet
from diagnost.tui.grid.grid import Grid

_MOST_LISTED = 300
_ROOM_FOR_ALL = 220
_NUDGES = {"+": 1, "-": -1}


class _Digit(NamedTuple):
    """The last key, if it rated the cursor's cell, and the study before and after it."""

    rating: int
    before: Fmea
    after: Fmea


class WorksheetGrid(Grid):
    @dataclass
    class Chosen(Message):
        """A column's head was clicked, or a cell that opens something else was chosen."""

        column: int
        is_head: bool = False

    def __init__(self, sheet: Worksheet, take_back: Callable[[], None]) -> None:
        """`take_back` makes the last edit as if it had never been."""
        super().__init__(sheet)
        self.sheet, self._take_back = sheet, take_back
        self.lead: Callable[[str], bool] | None = None
        """While the guide runs, it is offered the keys that move on before the grid acts."""
        self.notice: Text | None = None
        """What the pane says of the last key or click, until the next."""
        self._digit: _Digit | None = None
        self._width = 0
        sheet.is_top = lambda line: line == round(self.scroll_y)

    @property
    def pinned(self) -> Collection[int]:
        return [at for at, column in enumerate(self.sheet.columns) if column.pinned]

    @property
    def column_limit(self) -> int | None:
        aside = max(self.pinned) + 1
        return aside if self.column < aside and self.size.width < _ROOM_FOR_ALL else None

    @property
    def field(self) -> str:
        return self.sheet.columns[min(self.column, len(self.sheet.columns) - 1)].field

    @property
    def aspect(self) -> Aspect | None:
        return next((aspect for aspect in ASPECTS if aspect == self.field), None)

    @property
    def place(self) -> int:
        return self.sheet.outline.place_at(self.row)

    @property
    def current(self) -> Row | None:
        return self.sheet.row_at(self.row)

    @property
    def is_on_written_rpn(self) -> bool:
        written = self.current.written if self.current else {}
        return self.field == "rpn" and ("rpn" in written or "revised_rpn" in written)

    def band_at(self, row: int) -> Band | None:
        lines = self.sheet.outline.lines
        found = lines[row] if 0 <= row < len(lines) else None
        return found if isinstance(found, Band) else None

    def banner(self, row: int) -> Text | None:
        band = self.band_at(row)
        return self.sheet.banner(band) if band else None

    def move_to(self, row: int, column: int) -> None:
        row = max(0, row)
        if (band := self.band_at(row)) and not band.folded:
            row += -1 if 0 < row < self.row else 1
        if (row, column) != (self.row, self.column):
            self._digit = None
        is_returning = column <= max(self.pinned) < self.column
        super().move_to(row, column)
        if is_returning:
            self._show_story()
        if self.row == round(self.scroll_y) and self.band_at(self.row - 1) and self.page > 1:
            self.scroll_to(y=self.row - 1, animate=False, immediate=True, force=True)

    def on_resize(self) -> None:
        # Another row resizes a grid too, and is no reason to scroll sideways.
        if self.size.width != self._width:
            self._width = self.size.width
            self._show_story()

    def _show_story(self) -> None:
        """Scroll sideways to what tells most about a row in the room that there is."""
        self.show_from(self.sheet.column_of("mode") if self.sheet.outline.banded else 0)

    def go_to(self, place: int, field: str = "") -> bool:
        """False if the row is filtered out."""
        self.sheet.outline.unfold(place)
        line = self.sheet.outline.line_of(place)
        self.reload()
        if line is not None:
            self.move_to(line, self.sheet.column_of(field) if field else self.column)
        return line is not None

    def fold(self, place: int) -> None:
        """Fold the item of this row, or open it."""
        outline = self.sheet.outline
        if place < len(outline.rows):
            outline.folded ^= {outline.rows[place].item}
            self.lay_out(place)

    def lay_out(self, place: int) -> None:
        self.sheet.outline.lay_out()
        self.row = self.sheet.outline.line_of(place) or 0
        self.reload()

    def step_on(self, step: int) -> None:
        """Tab wraps after the action: the columns beyond it are seldom filled."""
        if step > 0 and self.field == "action" and self.row < self.sheet.row_count - 1:
            self.move_to(self.row + 1, 0)
        else:
            super().step_on(step)

    def press(self, key: str, character: str | None) -> bool:
        last, self._digit, self.notice = self._digit, None, None
        if self.lead and self.lead(key):
            return True
        if self.typing:
            return super().press(key, character)
        editable = self.sheet.editable(self.row, self.column)
        if self.band_at(self.row) and key in ("enter", "space"):
            self.fold(self.place)
        elif key == "space" and editable and self.field != "action":
            self._list_choices()
        elif key == "space":
            self.post_message(self.Chosen(self.column))
        elif key == "delete" and self.is_on_written_rpn:
            self.sheet.accept_rpn(self.place)
        elif self.aspect and editable and character and character not in "?/":
            self._rate(character, last if last and last.after is self.sheet.study else None)
        else:
            return super().press(key, character)
        return True

    def _rate(self, character: str, last: _Digit | None) -> None:
        top = self.sheet.study.scales.top
        if character in _NUDGES:
            rating = int(self.sheet.text(self.row, self.column) or 0) + _NUDGES[character]
            self.enter(str(max(1, min(top, rating))))
            return
        if not character.isdecimal():
            error = InputError(f"a rating is a digit from 1 to {top}. Space lists the criteria.")
            self.post_message(self.Refused(self, error))
            return
        rating = int(character) or 10
        if last and last.rating == 1 and rating == 10 == top:
            # The 1 of "10" was stored at once, and may have spread to the effect's unrated rows.
            if last.after is not last.before:
                self._take_back()
        elif last and self._runs_on():
            self.tab(1)
        before = self.sheet.study
        if self.enter(str(rating)):
            self._digit = _Digit(rating, before, self.sheet.study)
            if self._runs_on() and not self.notice:
                following = self.sheet.columns[self.column + 1].field
                told = f"Another digit rates {following}. To correct this one, Backspace first."
                self.notice = Text(told, MUTED)

    def _runs_on(self) -> bool:
        """Digits in a row fill S, O and D, but never overwrite a neighbour's rating."""
        following = self.sheet.columns[self.column + 1].field
        row = self.current
        is_blank = row and following in ASPECTS and not cell_of(row, following)
        return bool(is_blank) and not self.lead

    def _list_choices(self) -> None:
        from diagnost.tui.dialogs import Menu

        row, aspect = self.current or self.sheet.row_to_be(self.field), self.aspect
        word = row.written[aspect].text if aspect and aspect in row.written else ""
        if aspect:
            steps = self.sheet.study.scales.of(aspect)
            items = [(str(rating), step_text(step)) for rating, step in enumerate(steps, 1)]
        else:
            texts = list(self.sheet.completions(self.row, self.column))
            items = [(text, "") for text in texts[:_MOST_LISTED]]

        def take(chosen: int | None) -> None:
            if chosen is not None and aspect and word:
                self.sheet.rate_word(aspect, word, chosen + 1)
            elif chosen is not None:
                self.enter(items[chosen][0])

        if items:
            asked = self.sheet.columns[self.column].asks(row)
            title = f"Which {aspect} is every {quoted(word, 30)} in this column?" if word else asked
            self.app.push_screen(Menu(title, items), take)

    def on_click(self, event: events.Click) -> None:
        self.notice = None
        cell = self.cell_at(event.x, event.y)
        if cell is None or not self.finish_typing():
            event.prevent_default()
        elif cell[0] < 0:
            self.post_message(self.Chosen(cell[1], is_head=True))
        elif self.band_at(cell[0]) or self._is_on_fold_mark(*cell, event.x):
            event.prevent_default()
            self.fold(self.sheet.outline.place_at(cell[0]))
        elif event.chain > 1 and self.sheet.columns[cell[1]].pinned:
            event.prevent_default()
            self.move_to(*cell)
            self.press("space", " ")

    def _is_on_fold_mark(self, row: int, column: int, x: int) -> bool:
        return column == 0 and x < 3 and self.sheet.display(row, 0).plain.startswith("▾")
