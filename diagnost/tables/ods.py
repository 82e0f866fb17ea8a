"""ods → sheets. calamine gives neither its merged ranges nor any bound on repeated cells."""

import math
import re
from datetime import datetime, time
from typing import IO
from xml.parsers import expat

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Unsaved, Value, Workbook
from diagnost.tables.grid import Budget, Grid

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes", "draw:g")
_SPACING = {"text:tab": "\t", "text:line-break": "\n"}
_MOST_SPACES = 1000


def read_ods(xml: IO[bytes], name: str) -> Workbook:
    reader = _Reader(name)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    while more := xml.read(1_000_000):
        parser.Parse(more)
    parser.Parse(b"", True)
    return Workbook(name, reader.sheets)


def _refuse_doctype(*_: object) -> None:
    raise InputError("it declares a document type, which no spreadsheet program writes.")


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes[name])) if name in attributes else 1


class _Reader:
    def __init__(self, file: str) -> None:
        self.sheets: list[Sheet] = []
        self._file, self._budget = file, Budget()
        self._grid = Grid("", self._budget)
        self._row_repeat = 1
        self._cell: dict[str, str] = {}
        self._texts: list[str] = []
        self._characters = self._aside = self._paragraphs = 0
        self._style = ""
        self._hidden_styles: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._aside or tag in _ASIDES:
            self._aside += 1
        elif tag in _CELLS:
            self._cell, self._texts = attributes, []
        elif tag in ("text:p", "text:h"):
            self._texts += ["\n"] if self._texts else []
            self._paragraphs += 1
        elif tag == "table:table-row":
            self._row_repeat = _count(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self.text(" " * min(_count(attributes, "text:c"), _MOST_SPACES))
        elif tag in _SPACING:
            self.text(_SPACING[tag])
        elif tag == "table:table":
            limits.within_limit(len(self.sheets) + 1, limits.SHEETS, "sheets")
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._grid = Grid(attributes.get("table:name", ""), self._budget, hidden=hidden)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._paragraphs and not self._aside:
            self._texts.append(text)
            self._characters += len(text)
            limits.within_limit(self._characters, limits.TEXT_BYTES, "characters of text")

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif tag in _CELLS:
            self._end_cell(covered=tag == _CELLS[1])
        elif tag in ("text:p", "text:h"):
            self._paragraphs -= 1
        elif tag == "table:table-row":
            self._grid.end_row(self._row_repeat)
        elif tag == "table:table":
            self._grid.end_row()
            self.sheets.append(self._grid.sheet(self._file))

    def _end_cell(self, covered: bool) -> None:
        cell, grid = self._cell, self._grid
        value = None if covered else _value(cell, "".join(self._texts).strip())
        saved = covered or self._texts or value is not None or "office:value-type" in cell
        if "table:formula" in cell and not saved:
            formula = cell["table:formula"].partition("=")[2]
            formula = re.sub(r"\[\.(\$?\w+\$?\d*)(?:(:)\.(\$?\w+\$?\d*))?\]", r"\1\2\3", formula)
            grid.formulas[grid.row, grid.column] = formula, (grid.row, grid.column)
            value = Unsaved(f"={formula}")
        grid.add(
            value,
            repeat=_count(cell, "table:number-columns-repeated"),
            down=_count(cell, "table:number-rows-spanned"),
            across=_count(cell, "table:number-columns-spanned"),
        )


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or kind in (None, "time"):
        return text or None
    if kind in ("float", "percentage", "currency") and "office:value" in cell:
        return number if math.isfinite(number := float(cell["office:value"])) else text or None
    if kind == "date" and re.match(r"(?!0000)\d{4}-", cell.get("office:date-value", "")):
        moment = datetime.fromisoformat(cell["office:date-value"])
        return moment.date() if moment.time() == time() else moment
    if kind == "boolean":
        return cell.get("office:boolean-value") == "true"
    return text or cell.get("office:string-value", "").strip() or None
