"""A row of group names above the header, which has the form of a header itself."""

from dataclasses import replace
from itertools import islice

from diagnost.methods.sheets.columns import holds_dates, numeric
from diagnost.methods.sheets.recognition import tables_in
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.resources import shipped_toml
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.values import cell_text, date_readings, is_number
from diagnost.tables.words import name_and_unit

_HEAD = 30


def with_group_rows_as_titles(workbook: Workbook, vocabulary: str) -> Workbook:
    """Only where the row below has a known header over figures: other words are a bad cell."""
    lists = {*shipped_toml(f"vocabulary/{vocabulary}")["headers"], "time"}
    keys = [key for name in lists for key in keys_of(vocabulary, "headers", name)]
    return replace(workbook, sheets=[_demoted(sheet, keys) for sheet in workbook.sheets])


def _demoted(sheet: Sheet, keys: list[str]) -> Sheet:
    table = next(tables_in([replace(sheet, rows=list(islice(sheet.rows, _HEAD)))]), None)
    if table is None or not table.has_header or table.row_count < 2 or len(table.columns) < 2:
        return sheet
    row = table.rows[0]
    texts = [column.texts()[0] for column in table.columns]
    if not all(texts) or any(is_number(text) or date_readings(text) for text in texts):
        return sheet
    below = (replace(column, rows=column.rows[1:]) for column in table.columns)
    headers = [t for t, c in zip(texts, below, strict=True) if numeric(c) or holds_dates(c)]
    names = [name_and_unit(text)[0] for text in headers]
    if any(name[:1].isdigit() for name in names) or not any(mentions(n, keys) for n in names):
        return sheet
    if any(mentions(c.name, keys) and c.texts()[0] in c.texts()[1:] for c in table.columns):
        return sheet
    title = (" ".join(filter(None, map(cell_text, sheet.rows[row - 1]))) or None,)
    return replace(sheet, rows=[title if r == row - 1 else c for r, c in enumerate(sheet.rows)])
