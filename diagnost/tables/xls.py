"""xls, the format of Excel before 2007 → sheets."""

import io
from typing import Any

import xlrd  # type: ignore[import-untyped]

from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Value, Workbook
from diagnost.tables.values import clock_text


def read_xls(content: bytes, name: str) -> Workbook:
    # Not calamine: it would lay out the whole rectangle up to one far cell before we could look.
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    sheets = []
    cells = 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        rows = [_values(sheet, row, book.datemode) for row in range(sheet.nrows)]
        cells += sum(map(len, rows))
        limits.within_limit(cells, limits.WORKBOOK_CELLS, "cells")
        merged = [(top, left, end - 1, stop - 1) for top, end, left, stop in sheet.merged_cells]
        sheets.append(Sheet(name, sheet.name, rows, merged, hidden=bool(sheet.visibility)))
        book.unload_sheet(index)
    return Workbook(name, sheets)


def _values(sheet: Any, row: int, datemode: int) -> list[Value]:
    cells = [
        _value(kind, value, datemode)
        for kind, value in zip(sheet.row_types(row), sheet.row_values(row), strict=True)
    ]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def _value(kind: int, value: Any, datemode: int) -> Value:
    if kind == xlrd.XL_CELL_TEXT:
        return str(value).strip() or None
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(value, "#ERROR"))
    if kind == xlrd.XL_CELL_DATE and 0 <= value < 1:
        return clock_text(value * 86_400)
    if kind == xlrd.XL_CELL_DATE and 1 <= value < 2_900_000:
        moment = xlrd.xldate_as_datetime(value, datemode)
        return moment if value % 1 else moment.date()  # type: ignore[no-any-return]
    return float(value) if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE) else None
