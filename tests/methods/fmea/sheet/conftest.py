import io
import textwrap

import openpyxl
import pytest

from diagnost.methods.contract import Hints
from diagnost.methods.fmea import sheet
from diagnost.tables.reading import read_workbook


def _cells(text):
    """Rows from lines of cells between bars; ⏎ is a line break inside a cell."""
    lines = textwrap.dedent(text).strip("\n").split("\n")
    return [[cell.strip().replace("⏎", "\n") for cell in line.split("|")] for line in lines]


@pytest.fixture
def xlsx():
    """xlsx(FMEA="a|b⏎1|2", merge=["A1:B1"]): a sheet for each name, merged in the first."""

    def build(merge=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, text in sheets.items():
            page = book.create_sheet(name)
            for row in _cells(text):
                page.append([int(cell) if cell.isdecimal() else cell or None for cell in row])
        for span in merge:
            book.worksheets[0].merge_cells(span)
        book.save(out := io.BytesIO())
        return out.getvalue()

    return build


@pytest.fixture
def workbook():
    """A workbook from the content of a file, or from lines of cells between bars, as csv."""

    def build(source, sheet=None):
        if isinstance(source, str):
            rows = _cells(source)
            width = max(map(len, rows))
            lines = ([f'"{c.replace(chr(34), chr(34) * 2)}"' for c in row] for row in rows)
            source = "\n".join(",".join(x) + "," * (width - len(x)) for x in lines).encode()
        return read_workbook(source, "sheet", sheet=sheet)

    return build


@pytest.fixture
def imported(workbook):
    def read(source, sheet_name=None, scale=None, **columns):
        hints = Hints(sheet_name, columns, {"scale": scale} if scale else {})
        return sheet.read(workbook(source, sheet_name), hints)

    return read


@pytest.fixture
def study(imported):
    return lambda *args, **options: imported(*args, **options).studies[0]


@pytest.fixture
def fields():
    """fields(study, "mode severity"): those fields of each row."""
    return lambda study, names: [tuple(getattr(r, n) for n in names.split()) for r in study.rows]
