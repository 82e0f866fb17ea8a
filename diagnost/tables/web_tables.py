"""The HTML, and Excel 2003 XML, that company systems export under the name .xls."""

import re
from html.parser import HTMLParser

from diagnost.tables import limits
from diagnost.tables.cells import Sheet
from diagnost.tables.grid import Budget, Grid

_START = re.compile(r"\s*<(?:!doctype html|html|table|meta|head|body|\?xml|workbook|!--)", re.I)
_UNSEEN = ("script", "style", "comment")
_BREAKS = ("br", "p", "div", "li")


def is_web_table(text: str) -> bool:
    return bool(_START.match(text) and re.search(r"<(?:ss:)?table[ >\n]", text, re.I))


def read_web_tables(text: str, file: str) -> list[Sheet]:
    reader = _Reader(file)
    reader.feed(text)
    reader.close()
    reader.end_table()
    return reader.sheets


def _number(attributes: dict[str, str], name: str, default: int) -> int:
    text = attributes.get(name, "")
    return min(int(text), limits.ROWS) if re.fullmatch(r"[0-9]{1,9}", text) else default


class _Reader(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._file, self._budget, self._name = file, Budget(), ""
        self._grid: Grid | None = None
        self._cell: dict[str, str] | None = None
        self._texts: list[str] = []
        self._covered_until: dict[int, int] = {}
        self._in_row = self._unseen = self._is_xml = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        attributes = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag == "worksheet":
            self._name, self._is_xml = attributes.get("name", ""), True
        elif tag == "table":
            self.end_table()
            self._grid = Grid(self._name or f"table {len(self.sheets) + 1}", self._budget)
        elif tag in ("tr", "row") and self._grid:
            self._end_row()
            self._in_row = True
            self._grid.row = max(self._grid.row, _number(attributes, "index", 0) - 1)
        elif tag in ("td", "th", "cell"):
            self._end_cell()
            self._cell, self._texts, self._in_row = attributes, [], True
        elif tag in _BREAKS:
            self._texts.append("\n")
        self._unseen |= tag in _UNSEEN

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("td", "th", "cell"):
            self._end_cell()
        elif tag == "table":
            self.end_table()
        self._unseen &= tag not in _UNSEEN

    def handle_data(self, data: str) -> None:
        if self._cell is not None and not self._unseen:
            self._texts.append(data if self._is_xml else re.sub(r"\s+", " ", data))

    def end_table(self) -> None:
        self._end_row()
        if self._grid:
            limits.within_limit(len(self.sheets) + 1, limits.SHEETS, "sheets")
            self.sheets.append(self._grid.sheet(self._file))
        self._grid, self._covered_until = None, {}

    def _end_row(self) -> None:
        self._end_cell()
        if self._grid and self._in_row:
            self._grid.end_row()
        self._in_row = False

    def _end_cell(self) -> None:
        cell, grid, self._cell = self._cell, self._grid, None
        if cell is None or grid is None:
            return
        grid.column = max(grid.column, _number(cell, "index", 0) - 1)
        while self._covered_until.get(grid.column, 0) > grid.row:
            grid.column += 1
        down = max(_number(cell, "rowspan", 1), _number(cell, "mergedown", 0) + 1)
        across = max(_number(cell, "colspan", 1), _number(cell, "mergeacross", 0) + 1)
        across = min(across, 1000)
        self._covered_until |= dict.fromkeys(
            range(grid.column, grid.column + across), grid.row + down
        )
        grid.add(
            re.sub(r" ?\n[\n ]*", "\n", "".join(self._texts)).strip() or None,
            down=down,
            across=across,
        )
        grid.column += across - 1
