"""Sheets → the content of an xlsx, csv, tsv or Markdown file."""

import csv
import io
import math
from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.tables.cells import OutSheet, Value
from diagnost.tables.delimited import shielded
from diagnost.tables.markdown import markdown_table
from diagnost.tables.values import cell_text

_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def write_workbook(sheets: Sequence[OutSheet], ending: str) -> bytes:
    """A csv or tsv file holds only the first sheet."""
    ending = f".{ending.lower().lstrip('.')}"
    if ending == ".xlsx":
        from diagnost.tables.xlsx_writing import write_xlsx

        return write_xlsx(sheets)
    if ending == ".md":
        pages = (f"## {sheet.name}\n\n{markdown_table(_texts(sheet))}" for sheet in sheets)
        return "\n".join(pages).encode("utf-8", "replace")
    if ending not in _SEPARATORS:
        raise InputError(
            f'a table cannot be written as "{ending}".', advice="Use .xlsx, .csv, .tsv or .md."
        )
    out = io.StringIO()
    writer = csv.writer(out, delimiter=_SEPARATORS[ending])
    writer.writerows([shielded(cell) for cell in row] for row in _texts(sheets[0]))
    # Without the byte-order mark Excel reads UTF-8 as the local code page.
    return out.getvalue().encode("utf-8-sig", "replace")


def _texts(sheet: OutSheet) -> list[list[str]]:
    width = max(map(len, (sheet.head, *sheet.rows)))
    rows = (sheet.head, *sheet.rows)
    return [[_text(value) for value in row] + [""] * (width - len(row)) for row in rows]


def _text(value: Value) -> str:
    if isinstance(value, float) and not math.isfinite(value):
        return ""
    return cell_text(value).replace("\x00", "\ufffd")
