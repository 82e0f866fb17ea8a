"""Tables: in columns where they fit, and as one short record for each row where they do not."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.text import Text as Line

from diagnost.document.blocks import Facts, Table
from diagnost.terminal.lines import (
    MUTED,
    fitted,
    line,
    more_lines,
    shown_count,
    styled,
    title_lines,
    wrapped,
)

_WORD = 14
"""A longer word may be broken."""
_PROSE = 12
"""Sentences in a narrower column cannot be read."""

Cells = Sequence[Line]


def table_lines(table: Table, width: int, full: bool) -> list[Line]:
    count = shown_count(len(table.rows), full)
    head = [line(name, MUTED) for name in table.head]
    rows = [
        [styled(row[n]) if n < len(row) else Line() for n in range(len(head))]
        for row in table.rows[:count]
    ]
    return [
        *title_lines(table.title, width),
        *(_body(head, rows, table.numeric, width) if rows and head else [line("None.", MUTED)]),
        *more_lines(len(table.rows) - count, "row"),
        *(wrapped(styled(table.note, "muted"), width) if table.note else []),
    ]


def _body(head: Cells, rows: Sequence[Cells], numeric: Sequence[int], width: int) -> list[Line]:
    needs = [_needs(name, [row[n] for row in rows], n in numeric) for n, name in enumerate(head)]
    least, most = [need[0] for need in needs], [need[1] for need in needs]
    for gap in (2, 1):
        room = width - gap * (len(head) - 1)
        if sum(least) <= room:
            widths = _shared_out(least, most, room)
            lines = _row_lines(head, widths, numeric, gap) if any(head) else []
            lines.append(line("─" * (sum(widths) + gap * (len(head) - 1)), MUTED))
            return lines + [each for row in rows for each in _row_lines(row, widths, numeric, gap)]
    return [each for row in rows for each in _record_lines(head, row, width)]


def _needs(head: Line, cells: Cells, numeric: bool) -> tuple[int, int]:
    """The least and the most width that a column has use for."""
    texts = {cell.plain for cell in cells}
    widest = max(cell_len(part) for text in texts for part in text.split("\n"))
    title = min(max(map(cell_len, head.plain.split()), default=1), _WORD)
    if numeric:
        return max(widest, title), max(widest, head.cell_len, 1)
    word = max((cell_len(word) for text in texts for word in text.split()), default=1)
    least = max(title, min(word, _WORD), min(widest, _PROSE), min(widest // 6, 2 * _PROSE))
    return least, max(widest, head.cell_len, least)


def _shared_out(least: Sequence[int], most: Sequence[int], room: int) -> list[int]:
    """Each spare cell goes to the narrowest column that still wraps, favouring long texts."""
    widths = list(least)
    for _ in range(min(room, sum(most)) - sum(least)):
        wanting = (n for n in range(len(widths)) if widths[n] < most[n])
        widths[min(wanting, key=lambda n: widths[n] / most[n] ** 0.5)] += 1
    return widths


def _row_lines(row: Cells, widths: Sequence[int], numeric: Sequence[int], gap: int) -> list[Line]:
    columns = [wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
    lines = []
    for parts in zip_longest(*columns, fillvalue=Line()):
        joined = Line()
        for n, part in enumerate(parts):
            space = " " * (widths[n] - part.cell_len)
            before, after = (space, "") if n in numeric else ("", space)
            joined.append(before).append_text(part).append(after + " " * gap)
        lines.append(joined)
    return lines


def _record_lines(head: Cells, row: Cells, width: int) -> list[Line]:
    pieces = [Line.assemble(n, " " if n else "", c) for n, c in zip(head, row, strict=True) if c]
    lines: list[Line] = []
    for piece in pieces:
        if lines and "\n" not in piece.plain and lines[-1].cell_len + 3 + piece.cell_len <= width:
            lines[-1] = Line.assemble(lines[-1], (" · ", MUTED), piece)
        else:
            lines += wrapped(piece, width, "  " if lines else "• ")
    return lines


def facts_lines(facts: Facts, width: int) -> list[Line]:
    names = [line(name, MUTED) for name, _ in facts.pairs]
    column = max((name.cell_len for name in names), default=0)
    lines = title_lines(facts.title, width)
    for name, (_, value) in zip(names, facts.pairs, strict=True):
        text = styled(value)
        if column + 2 + min(text.cell_len, width // 2) <= width:
            lines += wrapped(text, width, fitted(name, column + 2))
        else:
            lines += wrapped(Line.assemble(name, (": ", MUTED), text), width)
    return lines
