"""The text of a cell while it is typed. No widget takes the focus, so no fast key is lost."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rich.cells import cell_len
from rich.text import Text

from diagnost.text import printable


@dataclass
class Typing:
    text: str
    caret: int
    candidates: Sequence[str] = ()
    amending: bool = False
    """Begun with F2: the arrows then move the caret, as in Excel, and do not leave the cell."""
    completion: str = ""
    _narrowed: tuple[str, Sequence[str]] = field(default=("", ()), init=False)
    """The last beginning that was sought, and its matches: one more letter only narrows them."""

    @property
    def value(self) -> str:
        return self.completion or self.text

    def insert(self, text: str) -> None:
        self.text = self.text[: self.caret] + text + self.text[self.caret :]
        self.caret += len(text)
        self.completion = self._completed() if self.caret == len(self.text) else ""

    def press(self, key: str) -> bool:
        """Whether the key was one that edits."""
        if key in ("backspace", "delete"):
            if not self.completion:
                start = max(0, self.caret - (key == "backspace"))
                self._cut(start, self.caret + (key == "delete"))
        elif key in ("ctrl+w", "ctrl+backspace"):
            self._cut(self.text[: self.caret].rstrip().rfind(" ") + 1, self.caret)
        elif key == "ctrl+u":
            self._cut(0, self.caret)
        elif key in ("home", "end"):
            self.text, self.amending = self.value, True
            self.caret = 0 if key == "home" else len(self.text)
        elif key in ("left", "right") and self.amending:
            self.caret = min(len(self.text), max(0, self.caret + (1 if key == "right" else -1)))
        elif key == "f2":
            self.text, self.amending = self.value, True
            self.caret = len(self.text)
        else:
            return False
        self.completion = ""
        return True

    def drawn(self, width: int) -> Text:
        """The part around the caret that fits in `width`."""
        whole = self.text + self.completion[len(self.text) :] + " "
        start = max(0, self.caret - width)
        while start < self.caret and cell_len(whole[start : self.caret + 1]) > width - 1:
            start += 1
        line = Text(printable(whole[start:].replace("\n", "⏎")), no_wrap=True, end="")
        line.stylize("dim italic", len(self.text) - start)
        line.stylize("not dim reverse", self.caret - start, self.caret - start + 1)
        line.truncate(width, overflow="crop", pad=True)
        return line

    def _cut(self, start: int, end: int) -> None:
        self.text, self.caret = self.text[:start] + self.text[end:], start

    def _completed(self) -> str:
        typed = self.text.casefold()
        begun, earlier = self._narrowed
        pool = earlier if begun and typed.startswith(begun) else self.candidates
        matches = [text for text in pool if text.casefold().startswith(typed)]
        self._narrowed = typed, matches
        # What is itself an entry is never completed into a longer one.
        if not typed.strip() or any(len(text) == len(self.text) for text in matches):
            return ""
        return matches[0] if matches else ""
