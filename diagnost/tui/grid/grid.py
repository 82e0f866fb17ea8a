"""The keys and the mouse of a grid. They follow Excel's, which is where its users come from."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from textual import events
from textual.message import Message

from diagnost.errors import InputError
from diagnost.tui.grid.typing import Typing
from diagnost.tui.grid.view import GridView

_ARROWS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
# These open help and find, unless a cell is being typed in.
_SCREEN_CHARACTERS = "?/"
_SHORTCUTS = ("ctrl+", "alt+", "shift+")


class Grid(GridView):
    @dataclass
    class Typed(Message):
        """The text being typed has changed; None when the typing was dropped."""

        grid: "Grid"
        text: str | None

    @dataclass
    class Refused(Message):
        grid: "Grid"
        error: InputError

    @dataclass
    class Left(Message):
        """The cursor ran off the first cell (-1) or the last (+1)."""

        grid: "Grid"
        step: int

    takes_every_letter = True
    _tabbed_from: int | None = None

    def begin_typing(self, text: str, *, amending: bool = False) -> None:
        if not self.source.row_count or not self.source.editable(self.row, self.column):
            self.post_message(self.Refused(self, InputError("this cell cannot be typed in.")))
            return
        candidates = list(self.source.completions(self.row, self.column))
        if amending:
            self.typing = Typing(text, len(text), candidates, amending=True)
        else:
            self.typing = Typing("", 0, candidates)
            self.typing.insert(text)
        self._typed()

    def finish_typing(self) -> bool:
        """Store what is being typed. If it is refused, it stays there to be mended."""
        typing, self.typing = self.typing, None
        if typing is None:
            return True
        if not self.enter(typing.value.strip()):
            self.typing = typing
            return False
        return True

    def drop_typing(self) -> None:
        self.typing = None
        self._typed()

    def enter(self, text: str) -> bool:
        """Put this text in the cursor's cell; whether it was taken."""
        return self._attempt(partial(self.source.edit, self.row, self.column, text))

    def tab(self, step: int) -> None:
        """Step on, and remember the column that Enter returns to."""
        if self._tabbed_from is None:
            self._tabbed_from = self.column
        self.step_on(step)

    def step_on(self, step: int) -> None:
        """To the next cell that can be typed in, round the end of the row."""
        count = len(self.source.columns)
        place = self.row * count + self.column + step
        while 0 <= place < self.source.row_count * count:
            if self.source.editable(*divmod(place, count)):
                self.move_to(*divmod(place, count))
                return
            place += step
        self.post_message(self.Left(self, step))

    def press(self, key: str, character: str | None) -> bool:
        """Whether the key was the grid's. `character` is given only if it can be printed."""
        if self.typing:
            return self._press_typing(self.typing, key, character)
        if key == "f2":
            self._amend()
        elif key in ("delete", "backspace"):
            if self.source.row_count and self.source.editable(self.row, self.column):
                self.enter("")
        elif character and character not in _SCREEN_CHARACTERS:
            self.begin_typing(character)
        elif key == "ctrl+c" and self.source.row_count:
            self.app.copy_to_clipboard(self.source.text(self.row, self.column))
        elif key == "ctrl+v" and self.app.clipboard:
            self.paste(self.app.clipboard)
        else:
            return self._navigate(key)
        return True

    def paste(self, text: str) -> None:
        block = _cells(text)
        if self.typing and len(block) == 1 and len(block[0]) == 1:
            self.typing.insert(block[0][0])
            self._typed()
        elif block and self.finish_typing():
            self._attempt(partial(self.source.paste, self.row, self.column, block))

    async def on_key(self, event: events.Key) -> None:
        character = event.character if event.is_printable else None
        if self.press(event.key, character) or await self._run_at_once(event.key):
            event.stop()
            event.prevent_default()

    async def _run_at_once(self, key: str) -> bool:
        """Left to bubble, ^n would be overtaken by what is typed next, into the old row."""
        active = self.screen.active_bindings.get(key) if key.startswith(_SHORTCUTS) else None
        if active is None or not active.enabled:
            return False
        return await self.app.run_action(active.binding.action, active.node)

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        self.paste(event.text)

    def on_click(self, event: events.Click) -> None:
        cell = self.cell_at(event.x, event.y)
        if cell and cell[0] >= 0 and self.finish_typing():
            self._tabbed_from = None
            self.move_to(*cell)
            if event.chain > 1:
                self._amend()

    def on_blur(self) -> None:
        # Switching to another window is no reason to end the typing.
        if self.app.app_focus:
            self.finish_typing()

    def _amend(self) -> None:
        if self.source.row_count:
            self.begin_typing(self.source.text(self.row, self.column), amending=True)

    def _press_typing(self, typing: Typing, key: str, character: str | None) -> bool:
        if key == "escape":
            self.drop_typing()
        elif character:
            typing.insert(character)
            self._typed()
        elif typing.press(key):
            self._typed()
        elif key == "ctrl+z":
            self.drop_typing()
        elif self.finish_typing():
            return self._navigate(key)
        return True

    def _navigate(self, key: str) -> bool:
        last_row, last_column = self.source.row_count - 1, len(self.source.columns) - 1
        jumps = {
            "pageup": (self.row - self.page, self.column),
            "pagedown": (self.row + self.page, self.column),
            "home": (self.row, 0),
            "end": (self.row, last_column),
            "ctrl+up": (0, self.column),
            "ctrl+down": (last_row, self.column),
            "ctrl+home": (0, 0),
            "ctrl+end": (last_row, last_column),
        }
        if key in ("tab", "shift+tab"):
            self.tab(1 if key == "tab" else -1)
            return True
        began, self._tabbed_from = self._tabbed_from, None
        if key == "enter":
            self._go(1, self.column if began is None else began)
        elif key in _ARROWS:
            self._go(_ARROWS[key][0], self.column + _ARROWS[key][1])
        elif key in jumps:
            self.move_to(*jumps[key])
        else:
            return False
        return True

    def _go(self, rows: int, column: int) -> None:
        self.move_to(target := self.row + rows, column)
        if rows and target != self.row:
            self.post_message(self.Left(self, rows))

    def _attempt(self, edit: Callable[[], None]) -> bool:
        try:
            edit()
        except InputError as error:
            self.post_message(self.Refused(self, error))
            return False
        self.reload()
        return True

    def _typed(self) -> None:
        self.refresh()
        self.post_message(self.Typed(self, self.typing.value if self.typing else None))


def _cells(pasted: str) -> list[list[str]]:
    """A spreadsheet's clipboard: tabs between cells, and quotes round those with line breaks."""
    text = pasted.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter="\t", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.split("\n")]
    if "\t" in text:
        # A terminal may send CR LF as two line ends. A block's own blank rows have their tabs.
        rows = [row for row in rows if row not in ([], [""])]
    return [[cell.strip() for cell in row] or [""] for row in rows]
