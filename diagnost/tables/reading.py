"""Any spreadsheet → a workbook. The format is told from the content, never from the name."""

from collections.abc import Sequence
from dataclasses import replace

from diagnost.errors import InputError
from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Spelling, Workbook
from diagnost.tables.containers import read_container
from diagnost.tables.decoding import decode
from diagnost.tables.delimited import read_delimited
from diagnost.tables.markdown import is_markdown, read_markdown, unfenced
from diagnost.tables.strays import without_strays
from diagnost.tables.values import date_order, decimal_mark
from diagnost.tables.web_tables import is_web_table, read_web_tables
from diagnost.text import choose

_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ",", "dot": "."}
_DATE_ORDERS = ("dmy", "mdy")
_SAMPLED_CELLS = 20_000


def read_workbook(
    content: bytes,
    name: str,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
) -> Workbook:
    """The sheets that hold anything, hidden ones last; only `sheet`, if one is named."""
    if decimal is not None:
        decimal = _DECIMALS[list(_DECIMALS)[choose(decimal, list(_DECIMALS), "decimal mark")]]
    if dates is not None:
        dates = _DATE_ORDERS[choose(dates, _DATE_ORDERS, "order of day and month")]
    try:
        limits.within_limit(len(content), limits.FILE_BYTES, "bytes")
        workbook = _read(content, name, encoding)
        sheets = _chosen(workbook.sheets, sheet)
    except InputError as error:
        raise error.within(name) from None
    spelt = [replace(each, spelling=_spelling(each, decimal, dates)) for each in sheets]
    notices = list(workbook.notices)
    if decimal is None and any(s.spelling.decimal == "," and s.spelling.separator for s in spelt):
        notices.append("Numbers are read with a decimal comma.")
    others = [each for each in workbook.sheets if each is not sheets[0] and _holds_anything(each)]
    return Workbook(name, spelt, notices, others if sheet else ())


def _read(content: bytes, name: str, encoding: str | None) -> Workbook:
    if workbook := read_container(content, name):
        tidied = [without_strays(sheet) for sheet in workbook.sheets]
        notices = [*workbook.notices, *(notice for _, each in tidied for notice in each)]
        return Workbook(name, [sheet for sheet, _ in tidied], notices)
    text, notice = decode(content, encoding)
    notices = [notice] if notice else []
    if is_web_table(text):
        return Workbook(name, read_web_tables(text, name), notices)
    if is_markdown(text) and (sheets := read_markdown(text, name)):
        return Workbook(name, sheets, notices)
    rows, separator = read_delimited(unfenced(text))
    return Workbook(name, [Sheet(name, "", rows, spelling=Spelling(separator=separator))], notices)


def _holds_anything(sheet: Sheet) -> bool:
    return any(row.count(None) < len(row) for row in sheet.rows)


def _chosen(sheets: Sequence[Sheet], wanted: str | None) -> list[Sheet]:
    filled = list(filter(_holds_anything, sheets))
    if not filled:
        raise InputError("the file is empty.")
    names = [sheet.name for sheet in sheets]
    if wanted is None or names == [""]:
        return sorted(filled, key=lambda sheet: sheet.hidden)
    if wanted not in names and wanted in map(str, range(1, len(names) + 1)):
        wanted = names[int(wanted) - 1]
    sheet = sheets[choose(wanted, names, "sheet")]
    if not _holds_anything(sheet):
        raise InputError(f'the sheet "{sheet.name}" is empty.')
    return [sheet]


def _spelling(sheet: Sheet, decimal: str | None, dates: str | None) -> Spelling:
    sample: set[str] = set()
    for row in sheet.rows[:1000]:
        sample.update(cell for cell in row if isinstance(cell, str) and cell[-1:].isdigit())
        if len(sample) > _SAMPLED_CELLS:
            break
    return Spelling(
        decimal or decimal_mark(sample),
        dates or date_order(sample),
        decimal is not None,
        sheet.spelling.separator,
    )
