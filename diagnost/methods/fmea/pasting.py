"""A block of cells copied from a spreadsheet → rows of a worksheet."""

import re
from collections.abc import Sequence

from diagnost.document.phrases import quoted
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.fmea.cells import with_cell, with_rows
from diagnost.methods.fmea.editing import CHAIN, new_row
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import new_id
from diagnost.tables.cells import Sheet, Workbook

Block = Sequence[Sequence[str]]

# What a spreadsheet shows for an RPN or a priority: a figure, a letter, or a failed formula.
_COMPUTED = re.compile(r"[\d\W]+|[HML]|high|medium|low|n/?a|#.*", re.IGNORECASE)


def pasted(study: Fmea, places: Sequence[int], fields: Sequence[str], block: Block) -> Fmea:
    """The block over these rows and fields, and what is left of it as new rows at the end.

    A field of "" is computed, and a figure that is pasted over it is passed by.
    """
    top = study.scales.top
    pairs = enumerate(zip(places, block, strict=False), 1)
    study = with_rows(
        study, {p: _filled(study.rows[p], fields, cells, top, n) for n, (p, cells) in pairs}
    )
    rows = list(study.rows)
    for number, cells in enumerate(block[len(places) :], len(places) + 1):
        given = [field for field, text in zip(fields, cells, strict=False) if text]
        if any(cells):
            # A merged cell is copied as one text and then blanks, which mean "the same".
            start = next((field for field in CHAIN if field in given), "cause")
            row = new_row(rows[-1] if rows else None, start)
            rows.append(_filled(row, fields, cells, top, number, clearing=False))
    return study.model_copy(update={"rows": tuple(rows)})


def _filled(
    row: Row,
    fields: Sequence[str],
    cells: Sequence[str],
    top: int,
    number: int,
    *,
    clearing: bool = True,
) -> Row:
    for across, text in enumerate(cells):
        field = fields[across] if across < len(fields) else None
        try:
            if field and (text or clearing):
                row = with_cell(row, field, text, top)
            elif text and field is None:
                raise InputError("it falls outside the worksheet.")
            elif text and not _COMPUTED.fullmatch(text):
                raise InputError(f"{quoted(text, 20)} falls on RPN or AP, which are computed.")
        except InputError as error:
            error.advice = "Nothing was pasted. Copy the headers too, and any column order will do."
            raise error.within(f"pasted row {number}, column {across + 1}") from None
    return row


def read_headed(study: Fmea, block: Block) -> Fmea | None:
    """A block that begins with its headers, read as an imported sheet is; else None."""
    from diagnost.methods.fmea import sheet

    if len(block) < 2 or len(block[0]) < 3 or any(text.isdecimal() for text in block[0]):
        return None
    workbook = Workbook("", [Sheet("", "", [[text or None for text in row] for row in block])])
    if not sheet.recognizes(workbook):
        return None
    try:
        return sheet.read(workbook, Hints(settings={"scale": str(study.scales.top)})).studies[0]
    except InputError as error:
        error.advice = "Nothing was pasted."
        raise error.within("the pasted block") from None


def with_rows_of(study: Fmea, other: Fmea, place: int) -> Fmea:
    rows = [row.edited(id=new_id("row"), origin="") for row in other.rows]
    return study.edited(
        rows=(*study.rows[:place], *rows, *study.rows[place:]),
        extra_columns=tuple(dict.fromkeys((*study.extra_columns, *other.extra_columns))),
    )
