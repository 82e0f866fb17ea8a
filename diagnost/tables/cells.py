"""A workbook as it was read, and a sheet as it is to be written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

Value = str | float | bool | date | datetime | None


def column_letters(column: int) -> str:
    """0 is "A" and 26 is "AA"."""
    letters = ""
    column += 1
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0, from cell A1. Rows may differ in length."""

    file: str
    name: str
    """'' for a format that holds one nameless sheet."""
    rows: Sequence[Sequence[Value]]

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """'pump.xlsx, sheet "PFMEA", cell G14', or as much of it as is given."""
        parts = [self.file, f'sheet "{self.name}"' if self.name else ""]
        if row is not None and column is not None:
            parts.append(f"cell {column_letters(column)}{row + 1}")
        elif row is not None:
            parts.append(f"row {row + 1}")
        elif column is not None:
            parts.append(f"column {column_letters(column)}")
        return ", ".join(filter(None, parts))


@dataclass(frozen=True)
class Workbook:
    file: str
    sheets: Sequence[Sheet]
    notices: Sequence[str] = field(default=())


@dataclass(frozen=True)
class OutSheet:
    """A table to export. Strings stay text, whatever they start with."""

    name: str
    head: Sequence[str]
    rows: Sequence[Sequence[Value]]
