"""Styled lines of a known width. Users' text enters only here, and never as markup."""

from collections.abc import Iterable
from functools import cache

from rich.console import Console
from rich.text import Text as Line

from diagnost.document.blocks import Text
from diagnost.document.charts import Tone
from diagnost.document.phrases import counted
from diagnost.document.spans import marked, spans_of
from diagnost.text import one_line, printable

# Of middle brightness, so that each can be read on white and on black.
ACCENT = "#3787d7"
MUTED = "#828282"
STYLES: dict[Tone, str] = {
    "plain": "",
    "good": "#26964b",
    "warn": "#b87800",
    "bad": "#e2483d",
    "muted": MUTED,
}
_MOST_LISTED = 25


def line(words: str, style: str = "") -> Line:
    return Line.assemble((one_line(words), style))


def styled(text: Text, tone: Tone = "plain") -> Line:
    result = Line()
    for span in spans_of(text):
        result.append(marked(printable(span.text), span.tone), STYLES[span.tone] or STYLES[tone])
    return result


@cache
def _wrapper() -> Console:
    return Console(width=80, color_system=None)


def wrapped(text: Line, width: int, first: Line | str = "", rest: Line | str = "") -> list[Line]:
    """The text in lines of at most `width` cells, the first after `first`, others after `rest`."""
    head = Line.assemble(first)
    room = max(width - head.cell_len, 2)
    if text.cell_len <= room and "\n" not in text.plain:
        return [head + text if first else text]
    parts = text.wrap(_wrapper(), room, overflow="fold")
    for part in parts:
        part.rstrip()
    tail = rest or " " * head.cell_len
    return [Line.assemble(tail if n else head, part) for n, part in enumerate(parts)]


def fitted(text: Line, width: int, *, right: bool = False) -> Line:
    """Padded or cut to exactly this width."""
    result = text.copy()
    result.truncate(max(width, 1), overflow="ellipsis")
    space = " " * (width - result.cell_len)
    return Line.assemble(space, result) if right else Line.assemble(result, space)


def title_lines(title: str, width: int) -> list[Line]:
    return wrapped(line(title, "bold"), width) if title else []


def key_lines(entries: Iterable[Line], width: int) -> list[Line]:
    """A legend: as many entries on each line as fit."""
    lines: list[Line] = []
    for entry in entries:
        if lines and lines[-1].cell_len + 3 + entry.cell_len <= width:
            lines[-1] = Line.assemble(lines[-1], "   ", entry)
        else:
            lines += wrapped(entry, width)
    return lines


def shown_count(count: int, full: bool, most: int = _MOST_LISTED) -> int:
    """A list is not cut for the sake of a line or two."""
    return count if full or count <= most + 2 else most


def more_lines(left: int, one: str, many: str = "") -> list[Line]:
    words = counted(left, f"more {one}", many and f"more {many}")
    return [line(f"… and {words}", MUTED)] if left > 0 else []
