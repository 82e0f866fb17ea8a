"""Matrices. Each tone has a mark of its own, so the zones show without colour."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text as Line

from diagnost.document.charts import Matrix, Tone
from diagnost.document.spans import MARKS
from diagnost.terminal.lines import (
    MUTED,
    STYLES,
    fitted,
    key_lines,
    line,
    more_lines,
    shown_count,
    title_lines,
)
from diagnost.text import one_line

_EMPTY: dict[Tone, str] = {"plain": "·", "muted": "·", "good": "·", "warn": "░", "bad": "▒"}


def matrix_lines(matrix: Matrix, width: int, full: bool) -> list[Line]:
    count = shown_count(len(matrix.rows), full)
    cells = [[_cell(text, tone) for text, tone in row] for row in matrix.cells[:count]]
    names = [line(name) for name in matrix.rows[:count]]
    size = max((cell.cell_len for row in cells for cell in row), default=1)
    gutter = min(max((name.cell_len for name in names), default=1), width // 3)
    heads = [one_line(name) for name in matrix.columns]
    longest = max(map(cell_len, heads), default=1)
    key = _key(matrix)
    if longest > max(size, 3) and gutter + len(heads) * (longest + 1) > width:
        key += [line(f"{n}: {name}", MUTED) for n, name in enumerate(heads, 1)]
        heads = [str(n) for n in range(1, len(heads) + 1)]
    size = min(max([size, *map(cell_len, heads)]), width - gutter - 1)
    size += gutter + len(heads) * (size + 2) <= width
    across = max((width - gutter) // (size + 1), 1)
    lines = title_lines(matrix.title, width)
    for start in range(0, len(heads), across):
        part = slice(start, start + across)
        lines.append(_row(Line(), gutter, [line(head, MUTED) for head in heads[part]], size))
        lines += [_row(n, gutter, row[part], size) for n, row in zip(names, cells, strict=False)]
    return lines + more_lines(len(matrix.rows) - count, "row") + key_lines(key, width)


def _cell(text: str, tone: Tone) -> Line:
    if not text.strip():
        return line(_EMPTY[tone], STYLES[tone] or MUTED)
    return line(MARKS[tone] + text, f"bold {STYLES[tone]}".strip())


def _row(name: Line, gutter: int, cells: Sequence[Line], size: int) -> Line:
    fits = [fitted(cell, size, right=True) for cell in cells]
    return Line(" ").join([fitted(name, gutter, right=name.plain.isdigit()), *fits])


def _key(matrix: Matrix) -> list[Line]:
    axes = (("↓", matrix.row_axis), ("→", matrix.column_axis))
    return [
        *(line(f"{arrow} {name}", MUTED) for arrow, name in axes if name),
        *(line(f"{_EMPTY[t]}{MARKS[t]} {name}", STYLES[t]) for t, name in matrix.legend),
    ]
