"""Matrices. The zones differ in darkness and carry a mark, so they survive a photocopier."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.charts import Matrix, Tone
from diagnost.report.drawing import svg
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.lettering import pieces, width_of
from diagnost.report.paper import FIGURE

_MOST_ROWS = 24


@dataclass(frozen=True)
class _Grid:
    left: float
    width: float
    height: float
    names: Sequence[Label]
    side: Label


def matrix_figures(matrix: Matrix) -> list[Figure]:
    names = [svg.label(name, 170, most=2) for name in matrix.rows]
    side = svg.label(matrix.row_axis, 150, "muted", most=2)
    left = side.height + max((name.width for name in names), default=0) + 16
    texts = {words for row in matrix.cells for words, _ in row}
    needed = min(max([16, *(width_of(words, svg.SIZE, True) for words in texts)]), 110) + 12
    heads = max((width_of(name, 10.5) + 8 for name in matrix.columns), default=0)
    room = FIGURE.width - left - 2
    usual = 28 if len(matrix.columns) > 5 else 46
    width = max(needed, min(max(usual, min(heads, 110)), room / max(len(matrix.columns), 1)))
    tall = needed > 110 or any(len(name.lines) > 1 for name in names)
    grid = _Grid(left, width, 30 if tall else 24, names, side)
    across = int(room / width + 1e-6)
    rows, columns = range(len(matrix.rows)), range(len(matrix.columns))
    return [
        _tile(matrix, grid, rows[top : top + _MOST_ROWS], columns[start : start + across])
        for top in rows[::_MOST_ROWS]
        for start in columns[::across]
    ]


def _tile(matrix: Matrix, grid: _Grid, rows: range, columns: range) -> Figure:
    width, height = grid.width * len(columns), grid.height * len(rows)
    top = max((grid.side.width - height) / 2, 0) + 1
    body = svg.upright(1, top + height / 2, grid.side.at(0, 0, "middle"))
    for down, row in enumerate(rows):
        y = top + down * grid.height
        body += grid.names[row].around(grid.left - 7, y + grid.height / 2, "end")
        for n, (words, tone) in enumerate(matrix.cells[row][columns.start : columns.stop]):
            x = grid.left + n * grid.width
            body += _cell(x, y, grid.width, grid.height, tone)
            name = svg.label(words, grid.width - 11, "strong", most=2)
            body += name.around(x + grid.width / 2, y + grid.height / 2)
    heads = _heads([matrix.columns[column] for column in columns], grid)
    y = top + height + 4
    title = svg.label(matrix.column_axis, max(width, 2 * grid.left - 50), "muted", most=2)
    body += svg.shifted(grid.left, y, heads.body)
    body += title.at(grid.left + width / 2, y + heads.height + 3, "middle")
    y += heads.height + title.height + 8
    entries = [(_cell(0, -7, 22, 14, tone), name) for tone, name in matrix.legend]
    right = min(
        max(grid.left + width + 2, grid.left + (width + title.width) / 2, 320), FIGURE.width
    )
    key = svg.legend(entries, grid.left, y, right)
    return Figure(right, max(y + key.height, grid.side.width + 2), body + key.body)


def _cell(x: float, y: float, width: float, height: float, tone: Tone) -> str:
    cell = svg.rect(x, y, width, height, f"cell {tone}")
    if tone == "bad":
        return cell + svg.path("sign", "M", x + 2.5, y + 8, "h6 l-3,-5.5 z")
    if tone == "warn":
        return cell + svg.path(
            "sign", "M", x + 3.5, y + 2.5, "h1.4 v4 h-1.4 z m0,5 h1.4 v1.4 h-1.4 z"
        )
    return cell


def _heads(names: Sequence[str], grid: _Grid) -> Figure:
    room = grid.width - 4
    if all(width_of(word.strip(), 10.5) <= room for name in names for word in pieces(name)):
        labels = [svg.label(name, room, size=10.5) for name in names]
        if all(len(each.lines) <= 4 for each in labels):
            body = (each.at((n + 0.5) * grid.width, 0, "middle") for n, each in enumerate(labels))
            return Figure(0, max(each.height for each in labels), "".join(body))
    labels = [svg.label(name, 150, size=10.5, most=int(grid.width // 14)) for name in names]
    body = (
        svg.upright((n + 0.5) * grid.width, 0, each.around(0, 0, "end"))
        for n, each in enumerate(labels)
    )
    return Figure(0, max(each.width for each in labels), "".join(body))
