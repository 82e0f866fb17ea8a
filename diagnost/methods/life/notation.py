"""Ages that carry their own mark: 120+ still runs, <50 failed before 50, 100–200 in between."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from diagnost.methods.column_roles import ages_in
from diagnost.tables.cells import Sheet, Value, Workbook
from diagnost.tables.table import Column, Table, first_table
from diagnost.tables.values import number_readings

_NUMBER = r"(\d[\d.,'\s]{0,30}?(?:[eE][+-]?\d{1,3})?)"
_RUNNING = re.compile(
    rf"(?:>=?|≥|over |more than )\s*{_NUMBER}|{_NUMBER}\s*(?:[+＋*]|[-–]\s*(?:∞|inf))", re.I
)
_BEFORE = re.compile(rf"(?:<=?|≤|under |up to )\s*{_NUMBER}", re.I)
_BETWEEN = re.compile(
    rf"[(\[]?{_NUMBER}\s*(?:[-–—…~÷;]|\.\.\.?|, |to|bis|à|до)\s*{_NUMBER}[)\]]?", re.I
)
_ENDLESS = ("inf", "infinity", "∞", "*")


@dataclass(frozen=True)
class Written:
    """The parts of one such cell, still as text."""

    time: str | None
    after: str | None = None
    running: bool = False


def notation_of(text: str) -> Written | None:
    """None for a plain number, and for whatever is no age at all."""
    if text.replace(".", "").isdigit() and ".." not in text:
        return None
    if text.lower() in _ENDLESS:
        return Written(None)
    if match := _RUNNING.fullmatch(text):
        found = Written(match[1] or match[2], running=True)
    elif match := _BEFORE.fullmatch(text):
        found = Written(match[1], "0")
    elif (match := _BETWEEN.fullmatch(text)) and not number_readings(text):
        found = Written(match[2], match[1])
    else:
        return None
    return found if all(map(number_readings, filter(None, (found.time, found.after)))) else None


@dataclass(frozen=True)
class Ages:
    times: Sequence[float | None]
    afters: Sequence[float | None]
    running: Sequence[bool]


class Notations:
    """A workbook's table, found as if each marked age were a plain number.

    Otherwise "120+" in the first row would pass for a header.
    """

    def __init__(self, workbook: Workbook) -> None:
        marked = {sheet.name: _marked_cells(sheet) for sheet in workbook.sheets}
        plain = [
            _with_cells(sheet, {at: cell.time for at, cell in marked[sheet.name].items()})
            for sheet in workbook.sheets
        ]
        self.table: Table = first_table(replace(workbook, sheets=plain))
        self._cells = marked[self.table.sheet.name]
        self._columns = {column for _, column in self._cells}
        self._original = next(s for s in workbook.sheets if s.name == self.table.sheet.name)

    def marks(self, column: Column) -> bool:
        return column.index in self._columns and any(
            (row, column.index) in self._cells for row in column.rows
        )

    def as_written(self, column: Column) -> Column:
        """For a column of names or marks, where "12-345" is no interval."""
        return replace(column, sheet=self._original) if self.marks(column) else column

    def ages(self, column: Column) -> Ages:
        times = ages_in(column)
        if not self.marks(column):
            return Ages(times, [None] * len(times), [False] * len(times))
        cells = [self._cells.get((row, column.index), Written(None)) for row in column.rows]
        starts: dict[tuple[int, int], Value] = {
            (row, column.index): cell.after
            for row, cell in zip(column.rows, cells, strict=True)
            if cell.after
        }
        afters = ages_in(replace(column, sheet=_with_cells(column.sheet, starts)))
        return Ages(
            times,
            [after if cell.after else None for after, cell in zip(afters, cells, strict=True)],
            [cell.running for cell in cells],
        )


def _marked_cells(sheet: Sheet) -> dict[tuple[int, int], Written]:
    return {
        (row, column): found
        for row, cells in enumerate(sheet.rows)
        for column, value in enumerate(cells)
        if isinstance(value, str) and len(value) < 60 and (found := notation_of(value))
    }


def _with_cells(sheet: Sheet, cells: dict[tuple[int, int], Value]) -> Sheet:
    if not cells:
        return sheet
    rows = [list(row) for row in sheet.rows]
    for (row, column), value in cells.items():
        rows[row][column] = value
    return replace(sheet, rows=rows)
