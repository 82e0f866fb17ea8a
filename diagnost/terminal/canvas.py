"""A grid of cells to draw on: braille dots for lines, and characters over or under them."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from rich.cells import cell_len
from rich.text import Text as Line

from diagnost.document.axes import Point

_BRAILLE = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))

Cell = tuple[int, int]
Glyph = tuple[str, str]


class Canvas:
    """Positions are shares of the width and the height, from the bottom left."""

    def __init__(self, columns: int, rows: int) -> None:
        self.columns = columns
        self.rows = rows
        self.under: dict[Cell, Glyph] = {}
        self.over: dict[Cell, Glyph] = {}
        self._dots: dict[Cell, tuple[int, str]] = {}

    def cell(self, x: float, y: float) -> Cell:
        across, down = self._dot(x, y)
        return across // 2, down // 4

    def _dot(self, x: float, y: float) -> Cell:
        return round(x * (2 * self.columns - 1)), round((1 - y) * (4 * self.rows - 1))

    def stroke(self, points: Sequence[Point], style: str, *, dashed: bool = False) -> None:
        dots = [dot for dot, _ in groupby(self._dot(*point) for point in points)]
        path = dots[:1]
        for (x, y), (to_x, to_y) in pairwise(dots):
            steps = max(abs(to_x - x), abs(to_y - y))
            path += [
                (round(x + (to_x - x) * n / steps), round(y + (to_y - y) * n / steps))
                for n in range(1, steps + 1)
            ]
        for x, y in path[:: 3 if dashed else 1]:
            bits = self._dots.get((x // 2, y // 4), (0, ""))[0]
            self._dots[x // 2, y // 4] = (bits | _BITS[y % 4][x % 2], style)

    def shade(self, spans: Sequence[tuple[float, float, float]], glyph: Glyph) -> None:
        for left, right in pairwise(sorted(spans)):
            first, last = self.cell(left[0], 0)[0], self.cell(right[0], 0)[0]
            for column in range(first, last + 1):
                along = (column - first) / max(last - first, 1)
                bottom, top = (left[n] + (right[n] - left[n]) * along for n in (1, 2))
                if top - bottom > 0.005:
                    for row in range(self.cell(0, top)[1], self.cell(0, bottom)[1] + 1):
                        self.under[column, row] = glyph

    def label(self, x: float, y: float, words: str, style: str) -> None:
        """Write beside a point, on whichever side is free; or not at all."""
        if not words or math.isnan(x + y):
            return
        (column, row), size = self.cell(x, y), cell_len(words)
        for line in (row, row - 1, row + 1):
            for start in (column + 2, column - size - 1):
                inside = 0 <= start <= self.columns - size and 0 <= line < self.rows
                if inside and not any((start + n, line) in self.over for n in range(-1, size + 1)):
                    self.over |= {(start + n, line): ("", style) for n in range(size)}
                    self.over[start, line] = (words, style)
                    return

    def line(self, row: int) -> Line:
        glyphs = (self._glyph((column, row)) for column in range(self.columns))
        runs = groupby(glyphs, key=lambda glyph: glyph[1])
        return Line.assemble(*(("".join(text for text, _ in run), style) for style, run in runs))

    def _glyph(self, cell: Cell) -> Glyph:
        if cell in self.over:
            return self.over[cell]
        if cell in self._dots:
            bits, style = self._dots[cell]
            return chr(_BRAILLE + bits), style
        return self.under.get(cell, (" ", ""))
