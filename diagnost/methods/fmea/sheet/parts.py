"""A sheet cut into parts, each a header with the rows under it. Most sheets are one part."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from diagnost.methods.fmea.sheet.header import (
    Band,
    Label,
    band_around,
    filled,
    find_band,
    labels_of,
    may_head,
)
from diagnost.methods.fmea.sheet.layout import Layout, assign_roles
from diagnost.methods.fmea.sheet.ratings import rating_in
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.sides import side_columns
from diagnost.methods.fmea.sheet.told import told_roles
from diagnost.methods.fmea.sheet.vocabulary import meaning
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.extent import find_extent
from diagnost.tables.values import cell_text

PAGE = re.compile(r"\w{3,8}\.?:? \d+ ?(?:of|von|de|di|из|з|от|/) ?\d+|第.?\d+.?页.*", re.I)
_SAMPLE = 300


@dataclass
class Part:
    band: Band
    rows: list[int]
    layout: Layout
    aside: set[int] = field(default_factory=set)
    """The columns of other tables."""


Skipped = dict[str, list[int]]
"""Rows that were left out, by the reason."""


def first_part(sheet: Sheet, told: Mapping[str, str]) -> Part:
    """The first header and a sample of its rows: enough to say what the sheet is."""
    band = find_band(sheet) or _any_header(sheet)
    rows = _used_rows(sheet, range(band.rows.stop, len(sheet.rows)), _SAMPLE)
    return _part(sheet, band, _split(sheet, band, rows, {})[0][1], told)


def all_parts(sheet: Sheet, first: Part, skipped: Skipped) -> list[Part]:
    rows = _used_rows(sheet, range(first.band.rows.stop, len(sheet.rows)), len(sheet.rows))
    (_, first.rows), *others = _split(sheet, first.band, rows, skipped, first.aside)
    parts = [first]
    for band, rows in others:
        part = _part(sheet, band, rows, {})
        if part.layout.has("mode", "cause") and part.layout.has(*RATINGS):
            parts.append(part)
        else:
            skipped.setdefault("another table", []).extend([*band.rows, *rows])
    return parts


def _used_rows(sheet: Sheet, rows: range, most: int) -> list[int]:
    used: list[int] = []
    for row in rows:
        if (cells := sheet.rows[row]).count(None) < len(cells):
            used.append(row)
            if len(used) == most:
                break
    return used


def _any_header(sheet: Sheet) -> Band:
    """A header in words that we do not know, or none."""
    head = Sheet(
        sheet.file, sheet.name, sheet.rows[:_SAMPLE] if len(sheet.rows) > 50_000 else sheet.rows
    )
    extent = find_extent(head)
    if extent.header is None:
        return Band(range(extent.rows[0], extent.rows[0]), {})
    rows = range(extent.header, extent.header + 1)
    return Band(rows, labels_of(sheet, rows))


def _split(
    sheet: Sheet, band: Band, rows: Sequence[int], skipped: Skipped, aside: Set[int] = frozenset()
) -> list[tuple[Band, list[int]]]:
    """Start a new part at each header that differs from the one before."""
    above = {
        _words(sheet.rows[row], aside): "the header again"
        if row in band.rows
        else "the title again"
        for row in range(max(0, band.rows.start - 30), band.rows.stop)
    }
    openings = {words[0] for words in above if words}
    parts: list[tuple[Band, list[int]]] = [(band, [])]
    if (
        rows
        and _is_guidance(sheet, band, rows[0])
        and not any(_is_guidance(sheet, band, row) for row in rows[1:2])
    ):
        skipped["guidance"], rows = [rows[0]], rows[1:]
    for row in rows:
        cells, current = sheet.rows[row], parts[-1][0]
        if row in current.rows:
            continue
        opening = next(value for value in cells if value is not None)
        again = cell_text(opening) in openings and above.get(_words(cells, aside))
        if again and (current is band or again == "the title again"):
            skipped.setdefault(again, []).append(row)
        elif _starts_a_table(cells, aside):
            later = band_around(sheet, row, floor=max(current.rows.stop, row - 4))
            parts[-1][1][:] = [each for each in parts[-1][1] if each not in later.rows]
            if later.labels == current.labels:
                skipped.setdefault("the header again", []).extend(later.rows)
            parts.append((later, []))
        else:
            parts[-1][1].append(row)
    return parts


def _is_guidance(sheet: Sheet, band: Band, row: int) -> bool:
    """Whether the row has a sentence under each rating, as a template's instructions do."""
    texts = [
        cell_text(sheet.cell(row, column))
        for column, label in band.labels.items()
        if meaning(label.text).concepts & {*RATINGS, "rpn"} or meaning(label.text).letter
    ]
    has_figures = any(map(rating_in, texts))
    return sum(len(text.split()) > 2 for text in texts) > 2 and not has_figures


def _words(cells: Sequence[Value], aside: Set[int]) -> tuple[str, ...]:
    return tuple(
        cell_text(value)
        for column, value in enumerate(cells)
        if value is not None and column not in aside and not PAGE.fullmatch(cell_text(value))
    )


def _starts_a_table(cells: Sequence[Value], aside: Set[int]) -> bool:
    for column, value in enumerate(cells):
        is_figure = type(value) is float or (type(value) is str and value.isdigit())
        if is_figure and column not in aside:
            return False
    texts = _words(cells, aside)
    unknown = 0
    for text in texts:
        unknown += len(text) > 80 or meaning(text).known < 1
        if unknown > len(texts) * 0.3:
            return False
    concepts = frozenset().union(*(meaning(text).concepts for text in texts))
    telling = concepts & {"mode", "rpn", "rating", *RATINGS[:2]}
    return bool(telling) and may_head(texts) and not any(map(rating_in, texts))


def _sample(sheet: Sheet, band: Band, rows: Sequence[int]) -> Sequence[int]:
    """Rows to judge the columns by: not those that have lost or gained a field, if they are few."""
    rows = rows[:_SAMPLE]
    if not (sheet.spelling.separator and band.rows):
        return rows
    whole = [row for row in rows if len(sheet.rows[row]) == len(sheet.rows[band.rows[-1]])]
    return whole if len(whole) * 2 >= len(rows) else rows


def _part(sheet: Sheet, band: Band, rows: list[int], told: Mapping[str, str]) -> Part:
    lines = [filled(sheet, row) for row in _sample(sheet, band, rows)]
    columns = sorted(set(band.labels).union(*lines))
    cells = {column: [line.get(column) for line in lines] for column in columns}
    labels = {column: band.labels.get(column, Label()) for column in columns}
    roles, barred = told_roles(sheet, labels, cells, told)
    aside = side_columns(sheet, band, cells) - set(roles)
    kept = [column for column in columns if column not in aside]
    layout = Layout({c: labels[c] for c in kept}, {c: cells[c] for c in kept}, roles, barred)
    assign_roles(layout)
    return Part(band, rows, layout, aside)
