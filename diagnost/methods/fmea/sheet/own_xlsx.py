"""A study → a workbook to go on working in: live RPN and AP, checked ratings, ready to print."""

import io
from collections.abc import Callable, Container, Mapping, Sequence
from functools import cache
from itertools import product
from typing import get_args

from diagnost.methods.fmea.analysis import action_priority
from diagnost.methods.fmea.model import ASPECTS, Fmea, Scales, Status
from diagnost.methods.fmea.sheet.own_layout import (
    SCALES_HEAD,
    SCALES_SHEET,
    TITLE_LABELS,
    TRAILING,
    Record,
    columns_of,
    records_of,
    study_data,
)
from diagnost.methods.fmea.sheet.roles import FIGURES, REVISED, STORY
from diagnost.tables.cells import OutSheet, Value, address
from diagnost.tables.xlsx_writing import HEAD, Page, new_book

_HEADER_ROW = 5
_A3 = 8
_SPARE_ROWS = 200
_NARROW = (*FIGURES, "priority", "characteristic", "design_change")
_MIDDLING = ("owner", "due", "status", "closed")
_PRIORITY_COLOURS = {"H": "#F4B6B0", "M": "#FCE5A6"}
_DEEPEST_NESTING = 30


def write_xlsx(study: Fmea) -> bytes:
    out = io.BytesIO()
    with new_book(out) as book:
        _Worksheet(Page(book, "FMEA"), study).write()
        Page(book, SCALES_SHEET).table(_scales_sheet(study.scales))
    return out.getvalue()


def _scales_sheet(scales: Scales) -> OutSheet:
    rows: list[Sequence[Value]] = [
        (rating, *(text for step in steps for text in (step.label, step.criterion)), steps[1].rate)
        for rating, steps in enumerate(zip(*map(scales.of, ASPECTS), strict=True), 1)
    ]
    return OutSheet(SCALES_SHEET, SCALES_HEAD, rows)


class _Worksheet:
    def __init__(self, page: Page, study: Fmea) -> None:
        self.page, self.sheet, self.study = page, page.sheet, study
        self.labels = columns_of(study)
        self.columns = {key: column for column, key in enumerate(self.labels)}

    def write(self) -> None:
        # The title block and the scales are on show, and what is edited there counts.
        about = study_data(self.study) | {"scales_origin": self.study.scales.origin}
        about = {k: value for k, value in about.items() if k not in ("title", "header", "scales")}
        by_row = list(records_of(self.study, about))
        lines = (record for records in by_row for record in records)
        self._title_block()
        self._header(
            {*STORY, *(k for x in lines for k, value in x.items() if len(str(value)) > 12)}
        )
        row = _HEADER_ROW + 1
        for records in by_row:
            self._lines(row, records)
            row += len(records)
        self._finish(row - 1)

    def _title_block(self) -> None:
        values = {"title": self.study.title} | self.study.header.model_dump()
        for place, (name, label) in enumerate(TITLE_LABELS.items()):
            row, column = place % 4, place // 4 * 3
            self.page.put(
                row, column, f"{label}:", bold=True, border=0, align="right", text_wrap=False
            )
            self.page.put(row, column + 1, values[name], border=0, text_wrap=False)

    def _header(self, wordy: Container[str]) -> None:
        for key, column in self.columns.items():
            width = 24 if key in wordy and key not in _MIDDLING else 13
            self.page.set_width(column, 6 if key in _NARROW else width, hidden=key in TRAILING)
            upright = {"rotation": 90, "align": "center"} if key in _NARROW else {}
            self.page.put(_HEADER_ROW, column, self.labels[key], **HEAD | upright)
        self.sheet.set_row(_HEADER_ROW, 90)

    def _lines(self, first: int, records: Sequence[Record]) -> None:
        for row, record in enumerate(records, first):
            formulas = self._formulas(first, row)
            for key, column in self.columns.items():
                value = record.get(key)
                if key in formulas:
                    style = self.page.format(align="center", bold=True)
                    self.sheet.write_formula(row, column, formulas[key], style, value or "")
                elif key in (*_NARROW, "due", "status", "closed"):
                    self.page.put(row, column, value, align="center")
                else:
                    self.page.put(row, column, value, text_wrap=key not in TRAILING)

    def _cell(self, row: int, key: str) -> str:
        return address(row, self.columns[key])

    def _formulas(self, first: int, row: int) -> Mapping[str, str]:
        revised = ",".join(self._cell(row, role) for role in REVISED)
        factors = "*".join(self._latest(first, row, aspect) for aspect in ASPECTS)
        counts = f'AND(COUNT({revised})>0,{self._cell(row, "status")}<>"dropped")'
        formulas = {"revised_rpn": f'=IF({counts},IF({factors}>0,{factors},""),"")'}
        if row == first:
            cells = [self._cell(row, aspect) for aspect in ASPECTS]
            rated = f"COUNT({','.join(cells)})=3"
            formulas["rpn"] = f'=IF({rated},{"*".join(cells)},"")'
            if self.study.scales.top == 10:
                formulas["priority"] = f'=IF({rated},{_priority_lookup()(*cells)},"")'
        return formulas

    def _latest(self, first: int, row: int, aspect: str) -> str:
        """The rating that the last action so far to revise it gives; else the row's own."""
        formula = f"N({self._cell(first, aspect)})"
        for line in range(first, row + 1)[-_DEEPEST_NESTING:]:
            cell = self._cell(line, f"revised_{aspect}")
            holds = f"ISNUMBER({cell})"
            if line != row:
                holds = f'AND({holds},{self._cell(line, "status")}<>"dropped")'
            formula = f"IF({holds},{cell},{formula})"
        return formula

    def _finish(self, last: int) -> None:
        top = self.study.scales.top
        on_scale = {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": top}
        for role in (*ASPECTS, *REVISED):
            message = {"error_message": f"Ratings run from 1 to {top}."}
            self.sheet.data_validation(*self._down(role, last), on_scale | message)
        statuses = {"validate": "list", "source": list(get_args(Status))}
        self.sheet.data_validation(*self._down("status", last), statuses)
        for letter, colour in _PRIORITY_COLOURS.items():
            shade = self.page.book.add_format({"bg_color": colour})
            rule = {"type": "cell", "criteria": "==", "value": f'"{letter}"', "format": shade}
            self.sheet.conditional_format(*self._down("priority", last), rule)
        self.sheet.autofilter(_HEADER_ROW, 0, last, len(self.columns) - 1)
        self.sheet.freeze_panes(_HEADER_ROW + 1, 0)
        self.sheet.repeat_rows(_HEADER_ROW)
        self.sheet.set_paper(_A3)
        self.sheet.set_margins(0.3, 0.3, 0.4, 0.6)

    def _down(self, key: str, last: int) -> tuple[int, int, int, int]:
        return _HEADER_ROW + 1, self.columns[key], last + _SPARE_ROWS, self.columns[key]


@cache
def _priority_lookup() -> Callable[[str, str, str], str]:
    """Action Priority as a formula of three cells: a letter picked from the table, by bands."""
    ratings = range(1, 11)

    def plane(axis: int, rating: int) -> list[str]:
        return [action_priority(*t) for t in product(ratings, repeat=3) if t[axis] == rating]

    bands = [
        [r for r in ratings if r == 1 or plane(axis, r) != plane(axis, r - 1)] for axis in range(3)
    ]
    letters = "".join(
        action_priority(s, o, d) for s in bands[0] for o in bands[1] for d in bands[2]
    )
    strides = (len(bands[1]) * len(bands[2]), len(bands[2]), 1)
    place = "+".join(
        f"(MATCH(%s,{{{','.join(map(str, starts))}}})-1)*{stride}"
        for starts, stride in zip(bands, strides, strict=True)
    )
    return lambda *cells: f'MID("{letters}",{place % cells}+1,1)'
