"""A worksheet on its side: the headers down a column, and a failure in each column beside it."""

import re
from dataclasses import replace
from itertools import zip_longest

from diagnost.methods.fmea.model import Fmea, Row
from diagnost.tables.cells import Sheet, address, column_index, column_letters

NOTICE = (
    "The headers run down a column, so the sheet was turned. In the lines below, row 1 stands for "
    "its column A, and column A for its row 1."
)
_MOST_HEADERS = 60


def turned(sheet: Sheet) -> Sheet | None:
    if len(sheet.rows) > _MOST_HEADERS:
        return None
    return replace(
        sheet,
        rows=list(zip_longest(*sheet.rows)),
        merged=[(left, top, right, bottom) for top, left, bottom, right in sheet.merged],
        spelling=replace(sheet.spelling, separator=""),
    )


def turned_back(study: Fmea) -> Fmea:
    """With each row's origin and cells named as they are in the file."""
    return study.model_copy(update={"rows": tuple(map(_row_turned_back, study.rows))})


def _row_turned_back(row: Row) -> Row:
    written = {
        role: each.model_copy(update={"cell": _place(each.cell)})
        for role, each in row.written.items()
    }
    return row.model_copy(update={"origin": _place(row.origin), "written": written})


def _place(turned_place: str) -> str:
    match = re.fullmatch(r"(?:row |([A-Z]+))(\d+)", turned_place)
    if not match:
        return turned_place
    column = int(match[2]) - 1
    if match[1]:
        return address(column_index(match[1]), column)
    return f"column {column_letters(column)}"
