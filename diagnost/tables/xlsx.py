"""xlsx → sheets."""

import io

from python_calamine import CalamineError, CalamineWorkbook

from diagnost.errors import InputError
from diagnost.tables.cells import Sheet, Workbook


def read_xlsx(content: bytes, name: str) -> Workbook:
    sheets = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for title in book.sheet_names:
            sheet = book.get_sheet_by_name(title)
            rows = [
                [(c.strip() or None) if isinstance(c, str) else c for c in row]
                for row in sheet.to_python(skip_empty_area=False)
            ]
            merged = [(*a, *b) for a, b in sheet.merged_cell_ranges or ()]
            sheets.append(Sheet(name, title, rows, merged))
    except CalamineError as error:
        raise InputError(f"the workbook cannot be read: {error}.") from None
    return Workbook(name, sheets)
