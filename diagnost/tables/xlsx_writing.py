"""Sheets → a formatted xlsx file, ready to filter and to print."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Any

import xlsxwriter

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import OutSheet, Value, address
from diagnost.tables.values import cell_text

_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_WIDE = re.compile("[\\u2e80-\\ud7a3\\uff01-\\uff60]")
_A4 = 9
_LINE_HEIGHT = 15
_TALLEST_ROW = 409
_CELL = {"valign": "top", "border": 1, "border_color": "#BFC5CC"}
HEAD = {"bold": True, "text_wrap": True, "bg_color": "#DDE5EE", "valign": "vcenter"}


class Page:
    """One worksheet, on which text stays text whatever it starts with."""

    def __init__(self, book: Any, name: str) -> None:
        self.book = book
        self.sheet = book.add_worksheet(_free_name(name, [s.name for s in book.worksheets()]))
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        self._widths: dict[int, int] = {}
        self._lines: dict[int, int] = {}
        self.sheet.set_paper(_A4)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&L&A&R&P / &N")

    def format(self, **style: object) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.book.add_format(_CELL | style)
        return self._formats[key]

    def put(self, row: int, column: int, value: Value, **style: object) -> None:
        if isinstance(value, date) and value.year < 1900:
            value = cell_text(value)
        if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
            self.sheet.write_blank(row, column, None, self.format(**style))
        elif isinstance(value, str):
            self._put_text(row, column, value, self.format(**{"text_wrap": True} | style))
            if style.get("text_wrap", True):
                self._make_room(row, column, value)
        elif isinstance(value, bool):
            self.sheet.write_boolean(row, column, value, self.format(**style))
        elif isinstance(value, date):
            timed = isinstance(value, datetime) and value.time() != time()
            shown = self.format(num_format="yyyy-mm-dd hh:mm" if timed else "yyyy-mm-dd", **style)
            self.sheet.write_datetime(row, column, value, shown)
        else:
            self.sheet.write_number(row, column, value, self.format(**style))

    def set_width(self, column: int, width: int, *, hidden: bool = False) -> None:
        self._widths[column] = width
        self.sheet.set_column(column, column, width, None, {"hidden": hidden})

    def _make_room(self, row: int, column: int, text: str) -> None:
        """Not every program fits a row to its wrapped text, so its height is estimated."""
        width = self._widths.get(column, 8)
        # Wrapping at words wastes part of each line, and an ideograph takes two places.
        lengths = (len(line) + len(_WIDE.findall(line)) for line in text.split("\n"))
        lines = sum(
            1 if length < width else math.ceil(length / (width * 0.85)) for length in lengths
        )
        if lines > self._lines.get(row, 1):
            self._lines[row] = lines
            self.sheet.set_row(row, min(lines * _LINE_HEIGHT, _TALLEST_ROW))

    def _put_text(self, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > _LONGEST_TEXT:
            raise InputError(
                f"an xlsx cell holds at most {_LONGEST_TEXT:,} characters, not {len(text):,}.",
                where=f"cell {address(row, column)}",
                advice="Shorten the text, or export as csv.",
            )
        text = text.encode("utf-8", "replace").decode()
        # XlsxWriter would pass text of this shape through as its own rich-text XML.
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "
        self.sheet.write_string(row, column, text, style)

    def table(self, table: OutSheet) -> None:
        for column, name in enumerate(table.head):
            cells = [row[column] for row in table.rows[:200] if column < len(row)]
            longest = max(len(cell_text(cell)) for cell in (name, *cells))
            self.set_width(column, min(max(longest + 3, 8), 60))
            self.put(0, column, name, **HEAD)
        for row, values in enumerate(table.rows, 1):
            for column, value in enumerate(values):
                self.put(row, column, value)
        self.sheet.freeze_panes(1, 0)
        self.sheet.repeat_rows(0)


@contextmanager
def new_book(out: io.BytesIO) -> Iterator[Any]:
    book = xlsxwriter.Workbook(out, {"in_memory": True, "remove_timezone": True})
    # A fixed date, so that the same study gives the same bytes.
    book.set_properties({"created": datetime(2000, 1, 1)})
    yield book
    book.close()


def write_xlsx(sheets: Sequence[OutSheet]) -> bytes:
    out = io.BytesIO()
    with new_book(out) as book:
        for sheet in sheets:
            if len(sheet.rows) >= limits.ROWS or len(sheet.head) > limits.COLUMNS:
                raise InputError("the table is too big for xlsx.", advice="Export it as csv.")
            Page(book, sheet.name).table(sheet)
    return out.getvalue()


def _free_name(wanted: str, taken: Sequence[str]) -> str:
    clean = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:_LONGEST_NAME].strip("' ") or "Sheet"
    name, number = clean, 1
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{clean[: _LONGEST_NAME - 5]} {number}"
    return name
