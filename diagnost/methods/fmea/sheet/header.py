"""Where a sheet's header is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, takewhile

from diagnost.methods.fmea.sheet.labels import Label, asks, filled, labels_of
from diagnost.methods.fmea.sheet.ladders import is_ladder, numbers_the_columns
from diagnost.methods.fmea.sheet.ratings import figure_in, is_grade
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.vocabulary import meaning, title_field
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.values import cell_text, is_number

_SEARCHED_ROWS = 150
_TALLEST = 12
_STEPS = 10
_CORE = frozenset(
    {"mode", "effect", "cause", "severity", "occurrence", "detection", "rpn", "function", "control"}
)
_LESSER = frozenset({"item", "focus", "failure", "action", "owner", "prevention", "risk"})
_SUBJECTS = ({"failure"}, {"item"}, {"function"}, {"cause"}, {"failure", "cause"})
_PLAINLY_A_HEADER = 6
_DEFINITION = re.compile(r"\w{1,3} ?(?:=|: |[-–—] )")
_HINT = re.compile(r"[(\[]? ?\d\d? ?(?:[-–—…]|to|\.\.\.?) ?\d\d? ?[)\]]?|\(\w{1,2}\)")


@dataclass(frozen=True)
class Band:
    """The rows of one header."""

    rows: range
    labels: dict[int, Label]

    @property
    def strength(self) -> float:
        return max(
            _strength([label.name for label in self.labels.values()]),
            _strength([label.group or label.text for label in self.labels.values()]),
        )


def find_band(sheet: Sheet) -> Band | None:
    """The first header that is plainly an FMEA's, or else the one most like it."""
    used = (row for row, cells in enumerate(sheet.rows) if cells.count(None) < len(cells))
    best = legend = None
    floor = 0
    for row in islice(used, _SEARCHED_ROWS):
        if best and row < best.rows.stop:
            continue
        if may_head(sheet.rows[row], fewest=2) and not _is_title_line(sheet, row, row + 1):
            band = band_around(sheet, row, floor)
            if heads_a_legend(sheet, band):
                legend = legend or band
                continue
            if best is None or band.strength > best.strength + 1:
                best, floor = band, band.rows.stop
            if best.strength >= _PLAINLY_A_HEADER:
                break
    return best if best and best.strength >= 1.5 else legend


def heads_a_legend(sheet: Sheet, band: Band) -> bool:
    """Whether it names no failure, and the figures under it are the steps of scales."""
    concepts = {
        c: meaning(f"{label.group} {label.text}").concepts for c, label in band.labels.items()
    }
    if any(each & {"mode", "id"} or each in _SUBJECTS for each in concepts.values()):
        return False
    below = range(band.rows.stop, band.rows.stop + _STEPS)
    lines = list(takewhile(lambda x: x and not may_head([*x.values()]), _lines(sheet, below)))
    columns = [[line.get(column) for line in lines] for column in concepts]
    figures = [cells for cells in columns if sum(map(is_number, cells)) * 2 > len(cells)]
    return bool(figures) and all(map(is_ladder, figures))


def _lines(sheet: Sheet, rows: range) -> Iterator[dict[int, Value]]:
    return (filled(sheet, row) for row in rows)


def may_head(cells: Sequence[Value], fewest: int = 3) -> bool:
    """Whether a row reads as headers, not as a record or as the labels of a title block."""
    values = [value for value in cells if value is not None]
    texts = [v for v in values if isinstance(v, str) and not v.isdigit()]
    if len(texts) < fewest or len(texts) < len(values) * 0.8:
        return False
    if 0 < sum(text.endswith((":", "：")) for text in texts) < len(texts) < 6:
        return False
    if all(map(_DEFINITION.match, texts)):
        return False
    known = [text for text in texts if meaning(text).known >= 0.6]
    return len(known) >= max(fewest, min(len(texts) * 0.4, 5)) and _strength(known) >= 1


def band_around(sheet: Sheet, row: int, floor: int = 0) -> Band:
    top = bottom = row
    spans = [span for span in sheet.merged if abs(span[0] - row) < _TALLEST]
    while bottom - top < _TALLEST:
        tied = sum(top <= first <= bottom < last for first, _, last, _ in spans) > 1
        below = bottom + (1 if tied or filled(sheet, bottom + 1) else 2)
        if below >= len(sheet.rows) or not _continues(sheet, below, row, tied):
            break
        bottom = below
    while bottom - top < _TALLEST and top > floor:
        tied = sum(first < top <= last for first, _, last, _ in spans) > 1
        if not (tied or _stands_over(sheet, top - 1, row)):
            break
        top -= 1
    return Band(range(top, bottom + 1), labels_of(sheet, range(top, bottom + 1)))


def _strength(texts: Sequence[str]) -> float:
    meanings = [meaning(text) for text in texts if meaning(text).known >= 0.3]
    core = [m.concepts & _CORE for m in meanings]
    letters = {m.letter for m in meanings if not m.concepts & _CORE} - {""}
    lesser = _LESSER & frozenset().union(*(m.concepts for m in meanings))
    distinct = min(len(frozenset().union(*core)), sum(map(bool, core)))
    return distinct + (len(lesser) + min(len(letters), 3)) / 2


def _is_header_text(value: Value) -> bool:
    text = cell_text(value)
    return meaning(text).known == 1 or bool(_HINT.fullmatch(text))


def _continues(sheet: Sheet, row: int, anchor: int, tied: bool) -> bool:
    cells = filled(sheet, row)
    if numbers_the_columns(list(cells.values())) or asks(cells):
        return True
    if any(not isinstance(value, str) or value.isdigit() for value in cells.values()):
        return False
    if tied or not cells:
        return tied
    if len(cells) == 1 and min(cells) <= min(filled(sheet, anchor)) + 1:
        return False
    if _subdivides(sheet, row, anchor) or _heads_figures(sheet, row):
        return True
    # An unrated failure may be told in header words alone: "Control unit", "System failure".
    modes = _mode_columns(filled(sheet, anchor))
    if modes & cells.keys() and not _mode_columns(cells):
        return False
    return sum(map(_is_header_text, cells.values())) >= len(cells) * 0.7


def _heads_figures(sheet: Sheet, row: int) -> bool:
    """Whether the row has header words, and only those, over the figures of the first record."""
    cells = filled(sheet, row)
    for line in _lines(sheet, range(row + 1, row + _TALLEST)):
        if len(figures := [column for column, value in line.items() if is_number(value)]) > 2:
            over = [cells[column] for column in figures if column in cells]
            return len(set(over)) > 1 and all(map(_is_header_text, over))
    return False


def _subdivides(sheet: Sheet, row: int, anchor: int) -> bool:
    """Whether the row only names, in any words, the parts of headers that span several columns."""
    cells, above = filled(sheet, row), filled(sheet, anchor)
    spans = [
        range(left, right + 1)
        for _, left, bottom, right in sheet.merged
        if bottom == row - 1 and right > left and left in above
    ]
    # A text file keeps no merges: there a rating's header runs on to the next header.
    ends = pairwise([*above, max(*above, *cells) + 1])
    spans += [range(a, b) for a, b in ends if meaning(cell_text(above[a])).concepts & {*RATINGS}]
    if any(is_grade(value) or figure_in(value) is not None for value in cells.values()):
        return False
    divided = [span for span in spans if sum(column in cells for column in span) > 1]
    return bool(divided) and all(any(column in span for span in spans) for column in cells)


def _mode_columns(cells: dict[int, Value]) -> set[int]:
    return {c for c, value in cells.items() if "mode" in meaning(cell_text(value)).concepts}


def _is_title_line(sheet: Sheet, row: int, header: int) -> bool:
    """Whether the row has a label and its value, above a header that needs neither."""
    cells, below = filled(sheet, row), filled(sheet, header)
    pairs = (c for c in cells.keys() & below.keys() if c + 1 in cells)
    labelled = any(title_field(cell_text(cells[column])) for column in pairs)
    return labelled and not _mode_columns(cells) and bool(_mode_columns(below))


def _stands_over(sheet: Sheet, row: int, anchor: int) -> bool:
    cells = filled(sheet, row)
    texts = [cell_text(value) for value in cells.values()]
    if not texts or any(":" in text or "：" in text or text.isdigit() for text in texts):
        return False
    if _is_title_line(sheet, row, anchor) or all(map(_DEFINITION.match, texts)):
        return False
    if len(cells) == 1 and min(cells) <= (left := min(filled(sheet, anchor))):
        return min(cells) < left and meaning(texts[0]).known == 1 and "FME" not in texts[0]
    known = sum(meaning(text).known >= 0.6 for text in texts)
    return known >= len(texts) * 0.7 or (known * 2 >= len(texts) and _heads_figures(sheet, row))
