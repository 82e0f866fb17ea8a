"""Where a table breaks off: at its header again on a new page, or at that of another table."""

import re
from collections.abc import Sequence, Set

from diagnost.methods.fmea.sheet.header import Band, band_around, may_head
from diagnost.methods.fmea.sheet.labels import Label, filled
from diagnost.methods.fmea.sheet.ladders import numbers_the_columns
from diagnost.methods.fmea.sheet.ratings import figure_in, is_grade, rating_in
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.sides import fullest_run
from diagnost.methods.fmea.sheet.vocabulary import meaning, status_in, title_field
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.values import cell_text, is_missing

PAGE = re.compile(r"\w{3,8}\.?:? \d+ ?(?:of|von|de|di|из|з|от|/) ?\d+|第.?\d+.?页.*", re.I)
_TALLEST_TITLE = 8
_ROWS_SURVEYED = 100
_FIRST_NUMBERS = frozenset({1.0, -1.0, "1", "(1)", "[1]", "1.", "-1"})


Skipped = dict[str, list[int]]
"""Rows that were left out, by the reason."""


def split(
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
            if again == "the header again":
                _drop_page_title(sheet, parts[-1][1], row, openings, skipped)
            skipped.setdefault(again, []).append(row)
        elif opening in _FIRST_NUMBERS and _numbers_again(cells, aside):
            skipped.setdefault("the header again", []).append(row)
        elif _is_new_header(sheet, row, current, aside):
            later = band_around(sheet, row, floor=max(current.rows.stop, row - 4))
            parts[-1][1][:] = [each for each in parts[-1][1] if each not in later.rows]
            _drop_page_title(sheet, parts[-1][1], later.rows.start, openings, skipped)
            if later.labels == current.labels:
                skipped.setdefault("the header again", []).extend(later.rows)
            parts.append((later, []))
        else:
            parts[-1][1].append(row)
    return parts


def _is_new_header(sheet: Sheet, row: int, above: Band, aside: Set[int]) -> bool:
    cells = sheet.rows[row]
    if not (_starts_a_table(cells, aside) or _starts_another(sheet, row, above)):
        return False
    # A legend at the side may begin level with a blank row of the worksheet.
    run = fullest_run(sheet.rows[above.rows.start : above.rows.start + _ROWS_SURVEYED])
    return run is None or any(cells[run.start : run.stop]) or above.labels.keys().isdisjoint(run)


def _drop_page_title(
    sheet: Sheet, rows: list[int], header: int, openings: Set[str], skipped: Skipped
) -> None:
    """Take off the end of `rows` the title block of the page whose header this is."""
    while rows and header - rows[-1] <= _TALLEST_TITLE:
        first, *rest = _words(sheet.rows[rows[-1]], frozenset()) or [""]
        labelled = first.endswith((":", "：")) or title_field(first) or first in openings
        rated = sum(rating_in(text) is not None for text in rest) > 2
        if not labelled or rated or not rest:
            return
        skipped.setdefault("the title again", []).append(rows.pop())


def _is_guidance(sheet: Sheet, band: Band, row: int) -> bool:
    """Whether the row has a sentence under each rating, as a template's instructions do."""
    texts = [
        cell_text(sheet.cell(row, column))
        for column, label in band.labels.items()
        if heads_a_rating(label)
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


def _numbers_again(cells: Sequence[Value], aside: Set[int]) -> bool:
    return numbers_the_columns(_words(cells, aside))


def _starts_another(sheet: Sheet, row: int, above: Band) -> bool:
    """The header of some other table, such as an action plan: set apart, with no figure in it."""
    if len(before := sheet.rows[row - 1]) - before.count(None) > 1:
        return False
    cells = filled(sheet, row)
    texts = [cell_text(value) for value in cells.values()]
    if len(texts) < 3 or any(len(text) > 40 or figure_in(text) is not None for text in texts):
        return False
    under_ratings = {
        cell_text(cells[column])
        for column, label in above.labels.items()
        if column in cells and heads_a_rating(label) and not is_missing(cells[column])
    }
    known = sum(meaning(text).known == 1 for text in texts)
    return sum(
        not (is_grade(text) or status_in(text)) for text in under_ratings
    ) > 1 and known * 2 >= len(texts)


def heads_a_rating(label: Label) -> bool:
    said = meaning(label.text)
    return bool(said.concepts & {*RATINGS, "rpn"} or said.letter)
