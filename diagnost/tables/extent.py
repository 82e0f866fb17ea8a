"""Where in a sheet its table lies."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from diagnost.errors import InputError
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.packed import column_of, filled_rows, width_of
from diagnost.tables.values import cell_text, date_readings, is_missing, is_number, number_readings
from diagnost.tables.words import name_and_unit, stock, unaccented

_Cells = dict[int, Value]
_HEAD = 60
_TAIL = 30
_LONGEST_TITLE_BLOCK = 8


@dataclass
class Extent:
    header: int | None = None
    headers: dict[int, str] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    columns: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    skipped: dict[str, list[int]] = field(default_factory=dict)
    """By the reason."""

    def skip(self, rows: Sequence[int], why: str) -> None:
        if rows:
            self.skipped.setdefault(why, []).extend(rows)
            gone = set(rows)
            self.rows = [row for row in self.rows if row not in gone]


def find_extent(sheet: Sheet) -> Extent:
    used = filled_rows(sheet.rows)
    if not used:
        raise InputError("the sheet is empty.", where=sheet.place())
    head = {row: _filled(sheet, row) for row in used[:_HEAD]}
    start = _first_row(head)
    extent = Extent(rows=used)
    extent.skip([row for row in head if row < start], "above the table")
    if _is_header(head[start], [cells for row, cells in head.items() if row > start]):
        _take_header(sheet, extent)
    _skip_footer(sheet, extent)
    _skip_inner_rows(sheet, extent)
    extent.columns = _used_columns(sheet, extent)
    return extent


def is_total_label(value: Value, *, summaries: bool = False) -> bool:
    if not isinstance(value, str) or len(value) > 30 or value[-1:].isdigit():
        return False
    label = unaccented(name_and_unit(value.strip(" :=*："))[0])
    return label in stock("totals") or (summaries and label in stock("summaries"))


def is_note(value: Value) -> bool:
    """Whether the text begins as a footnote or a signature line does."""
    text = unaccented(cell_text(value)[:40])
    words = re.split(r"[^\w]+", text)
    return text.startswith(("*", "# ", "©")) or not stock("notes").isdisjoint(
        (words[0], " ".join(words[:2]))
    )


def _filled(sheet: Sheet, row: int) -> _Cells:
    return {column: value for column, value in enumerate(sheet.rows[row]) if value is not None}


def _is_figure(value: Value) -> bool:
    return is_number(value) or bool(date_readings(value))


def _is_wordy(cells: _Cells) -> bool:
    return not any(map(_is_figure, cells.values()))


def _first_row(head: dict[int, _Cells]) -> int:
    rows = list(head)
    widths = sorted(map(len, head.values()))
    typical = widths[len(widths) * 3 // 4]
    if typical == 1 and (widths[-1] == 1 or _is_list_of_figures(head)):
        return _first_row_of_list(head)
    for place, row in enumerate(rows):
        wide = len(head[row]) >= max(2, typical * 0.5) or _is_corner_header(head, rows[place:])
        if wide and not _is_title(head, rows[place:]):
            return row
    return rows[0]


def _is_corner_header(head: dict[int, _Cells], rows: Sequence[int]) -> bool:
    """One header, over the figures of a table whose labels have none."""
    if len(rows) < 2 or len(head[rows[0]]) != 1 or len(below := head[rows[1]]) != 2:
        return False
    return list(head[rows[0]]) == [max(below)] and _is_figure(below[max(below)])


def _is_list_of_figures(head: dict[int, _Cells]) -> bool:
    wide = [row for row, cells in head.items() if len(cells) > 1]
    below = [cells for row, cells in head.items() if row > wide[-1]]
    titled = all(_is_labelled(head[row]) or not _is_wordy(head[row]) for row in wide)
    return titled and len(below) > 2 and _is_wordy(below[0]) and not _is_wordy(below[1])


def _first_row_of_list(head: dict[int, _Cells]) -> int:
    rows = list(head)
    figures = [row for row in rows if len(head[row]) == 1 and not _is_wordy(head[row])]
    if len(figures) * 2 >= len(rows):
        return rows[max(0, rows.index(figures[0]) - 1)]
    gaps = [below for above, below in pairwise(rows[:4]) if below > above + 1]
    titled = len(gaps) == 1 and gaps[0] + 1 in head and len(rows) > rows.index(gaps[0]) + 2
    return gaps[0] if titled else rows[0]


def _is_labelled(cells: _Cells) -> bool:
    first = cell_text(next(iter(cells.values())))
    return first.startswith("# ") or (first.endswith(":") and not _all_end_in_colon(cells))


def _all_end_in_colon(cells: _Cells) -> bool:
    return len(cells) > 1 and all(cell_text(value).endswith(":") for value in cells.values())


def _is_title(head: dict[int, _Cells], rows: Sequence[int]) -> bool:
    """Whether the first of these rows belongs above a header that comes later."""
    cells = head[rows[0]]
    if len(rows) > 1 and _is_labelled(cells) and _is_wordy(head[rows[1]]):
        return True
    for place in range(1, min(len(rows) - 1, _LONGEST_TITLE_BLOCK)):
        later, under = head[rows[place]], head[rows[place + 1]]
        if not _is_wordy(later) or later == cells or _are_units(later):
            continue
        above = [head[row] for row in rows[:place]]
        wider = len(later) > max(map(len, above))
        apart = rows[place] > rows[place - 1] + 1
        heads_figures = any(_is_figure(under.get(c)) and not is_missing(later[c]) for c in later)
        if wider and (heads_figures or (apart and len(later) > len(cells) + 1)):
            return True
        is_table = any(is_number(value) for each in above[1:] for value in each.values())
        set_off = all(map(_is_labelled, above)) or (apart and not is_table)
        if heads_figures and len(later) == len(cells) and set_off:
            return True
    return False


def _is_header(cells: _Cells, below: Sequence[_Cells]) -> bool:
    if _is_wordy(cells):
        return True
    for column, value in cells.items():
        under = [row[column] for row in below if column in row]
        if not _is_figure(value) and not is_missing(value) and _mostly_figures(under):
            return True
    # "Unit, 0, 100, 200": times or numbered columns, after a label or an empty corner.
    numbers = [min(r.values()) for v in cells.values() if (r := number_readings(cell_text(v)))]
    cornered = bool(below) and min(below[0]) < min(cells)
    labelled = not _is_figure(cells[min(cells)]) and len(numbers) > 2
    return (cornered or labelled) and all(a < b for a, b in pairwise(numbers))


def _mostly_figures(values: Sequence[Value]) -> bool:
    return sum(map(_is_figure, values)) * 2 > len(values)


def _are_units(cells: _Cells) -> bool:
    texts = [unaccented(cell_text(v)) for v in cells.values() if cell_text(v).strip("-–—=")]
    bracketed = all(text[0] in "([" and text[-1] in ")]" for text in texts)
    return not texts or (bracketed or all(text in stock("units") for text in texts))


def _take_header(sheet: Sheet, extent: Extent) -> None:
    header = extent.header = extent.rows.pop(0)
    extent.headers = {c: " ".join(cell_text(v).split()) for c, v in _filled(sheet, header).items()}
    for top, left, bottom, _ in sheet.merged:
        if top < header <= bottom and sheet.cell(top, left) is not None:
            extent.headers.setdefault(left, " ".join(cell_text(sheet.cell(top, left)).split()))
    if len(extent.rows) > 1 and _are_units(units := _filled(sheet, extent.rows[0])):
        named = {c: value for c, value in units.items() if cell_text(value).strip("-–—=")}
        if all(_begins_with_a_number(sheet, extent.rows[1:_HEAD], column) for column in named):
            extent.units = {
                column: cell_text(unit).strip("()[] ") for column, unit in named.items()
            }
            extent.skip(extent.rows[:1], "units")


def _begins_with_a_number(sheet: Sheet, rows: Sequence[int], column: int) -> bool:
    """A column that has no value yet may well have a unit."""
    values = (sheet.cell(row, column) for row in rows)
    return is_number(next((value for value in values if not is_missing(value)), 0.0))


def _skip_footer(sheet: Sheet, extent: Extent) -> None:
    body = [_filled(sheet, row) for row in extent.rows[:_HEAD]]
    for _ in range(_TAIL):
        if len(extent.rows) < 2:
            return
        row = extent.rows[-1]
        cells = _filled(sheet, row)
        first = next(iter(cells.values()))
        if is_total_label(first, summaries=not _is_wordy(cells)) or _adds_up(sheet, extent, cells):
            extent.skip([row], "totals")
        elif _is_footnote(cells, body, _stands_apart(sheet, extent.rows)):
            extent.skip([row], "notes under the table")
        else:
            return


def _stands_apart(sheet: Sheet, rows: Sequence[int]) -> bool:
    """Whether the last row is one of a few short lines after the table's only nearby gap."""
    tail = rows[-_LONGEST_TITLE_BLOCK:]
    gaps = [below for above, below in pairwise(tail) if below > above + 1]
    if not gaps or len(gaps) == len(tail) - 1 > 1:
        return False
    return all(len(_filled(sheet, row)) <= 2 for row in tail if row >= gaps[-1])


def _is_footnote(cells: _Cells, body: Sequence[_Cells], apart: bool) -> bool:
    column, first = next(iter(cells.items()))
    if _is_figure(first):
        return False
    if is_note(first) and (":" in cell_text(first) or apart or " " in cell_text(first)):
        return len(cells) == 1 or cell_text(first).endswith(":")
    if len(cells) > 1:
        return apart and _is_labelled(cells)
    among_figures = _mostly_figures([row[column] for row in body if column in row])
    sentence = len(cell_text(first).split()) > 3 and not cell_text(first)[0].isdigit()
    narrow = sum(len(row) > 1 for row in body) * 2 > len(body)
    return (apart and (narrow or among_figures)) or (among_figures and sentence)


def _adds_up(sheet: Sheet, extent: Extent, cells: _Cells) -> bool:
    """A last row with no label, each of whose numbers is the sum of its column."""
    above = extent.rows[:-1]
    if not 2 < len(above) < 5000 or not all(map(is_number, cells.values())):
        return False
    first = _filled(sheet, above[0])
    if min(first) >= min(cells) or is_number(first[min(first)]):
        return False
    for column, value in cells.items():
        readings = [number_readings(cell_text(sheet.cell(row, column))) for row in above]
        total = sum(next(iter(reading.values()), 0) for reading in readings)
        if all(abs(total - n) > 1e-6 * abs(n) for n in number_readings(cell_text(value)).values()):
            return False
    return True


def _skip_inner_rows(sheet: Sheet, extent: Extent) -> None:
    header = {} if extent.header is None else _filled(sheet, extent.header)
    if not extent.rows:
        return
    left = min(header or _filled(sheet, extent.rows[0]))
    labels = column_of(sheet.rows, left, extent.rows)
    totals = {label for label in set(labels) if is_total_label(label)}
    labelled = list(zip(extent.rows, labels, strict=True))
    repeats = [
        r for r, label in labelled if label == header.get(left, ()) and _filled(sheet, r) == header
    ]
    extent.skip(repeats, "the header again")
    extent.skip(
        [r for r, label in labelled if label in totals and not _is_wordy(_filled(sheet, r))],
        "totals",
    )


def _used_columns(sheet: Sheet, extent: Extent) -> list[int]:
    used = set(extent.headers).union(*(_filled(sheet, row) for row in extent.rows[:_HEAD]))
    others = set(range(width_of(sheet.rows))) - used
    for column in others:
        if any(value is not None for value in column_of(sheet.rows, column, extent.rows)):
            used.add(column)
    return sorted(used)
