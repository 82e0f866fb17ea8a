"""A workbook as it was read, and a sheet as it is to be written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

Value = str | float | bool | date | datetime | None
Span = tuple[int, int, int, int]
"""A merged range: its top row, left column, bottom row and right column."""


class Unsaved(str):
    """The text of a formula whose result the file does not hold, and that we cannot work out."""


def column_letters(column: int) -> str:
    """0 is "A" and 26 is "AA"."""
    letters = ""
    column += 1
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


def column_index(letters: str) -> int:
    """The inverse of `column_letters`."""
    column = 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@dataclass(frozen=True)
class Spelling:
    """What settles 1,234 and 01/02/2024 where the column itself does not. '' is unknown."""

    decimal: str = ""
    """ "." or ","."""
    dates: str = ""
    """ "dmy" or "mdy"."""
    decimal_is_told: bool = False
    """Whether the user said so, which outweighs any evidence."""
    separator: str = ""
    """Between the fields of a text file; '' for a workbook, whose rows cannot shift."""


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0, from cell A1. Rows may differ in length.

    An empty cell is None and text is trimmed. Every cell of a text file is text.
    """

    file: str
    name: str
    """'' for a format that holds one nameless sheet."""
    rows: Sequence[Sequence[Value]]
    merged: Sequence[Span] = ()
    """Only the top left cell of each holds the value."""
    spelling: Spelling = Spelling()
    hidden: bool = False

    def cell(self, row: int, column: int) -> Value:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """'pump.xlsx, sheet "PFMEA", cell G14', or as much of it as is given."""
        parts = [self.file, f'sheet "{self.name}"' if self.name else ""]
        if row is not None and column is not None:
            parts.append(f"cell {address(row, column)}")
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
    unchosen: Sequence[Sheet] = field(default=())
    """The other sheets, when the user has chosen one. It may still refer to them."""


@dataclass(frozen=True)
class OutSheet:
    """A table to export. Strings stay text, whatever they start with."""

    name: str
    head: Sequence[str]
    rows: Sequence[Sequence[Value]]
