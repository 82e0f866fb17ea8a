"""One column of a table. How its numbers and dates are spelt is decided for all of it at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import cast

from diagnost.errors import InputError
from diagnost.tables.cells import Sheet, Unsaved, Value, column_letters
from diagnost.tables.packed import column_of
from diagnost.tables.values import (
    cell_text,
    date_order,
    date_readings,
    decimal_mark,
    is_missing,
    is_number,
    number_readings,
    settled_date,
)

_SAMPLE = 2000


@dataclass(frozen=True, eq=False)
class Column:
    sheet: Sheet = field(repr=False)
    index: int
    header: str
    """As it is written; '' if there is none."""
    name: str
    """The header without its unit."""
    unit: str
    rows: Sequence[int] = field(repr=False)
    """The sheet row, from 0, of each value."""

    @property
    def letter(self) -> str:
        return column_letters(self.index)

    @cached_property
    def values(self) -> list[Value]:
        return column_of(self.sheet.rows, self.index, self.rows)

    @cached_property
    def numeric_share(self) -> float:
        """The share of numbers among the cells that hold a value; 0 if none does."""
        filled = [value for value in self._cells() if not is_missing(value)]
        sample = filled[:: len(filled) // _SAMPLE + 1]
        return sum(map(is_number, sample)) / len(sample) if sample else 0.0

    def place(self, i: int | None = None) -> str:
        """Where the column is, or its value number `i`."""
        return self.sheet.place(None if i is None else self.rows[i], self.index)

    def texts(self) -> list[str]:
        return [cell_text(value) for value in self._cells()]

    def numbers(self) -> list[float | None]:
        """None for an empty cell, a dash or "n/a". "5%" is 0.05."""
        cells = self._cells()
        if (plain := self._plain_numbers(cells)) is not None:
            return plain
        mark = self._decimal_mark(cells)
        known: dict[Value, float | None] = {}
        for i, value in enumerate(cells):
            if value not in known:
                known[value] = self._number(i, value, mark)
        return [known[value] for value in cells]

    def dates(self) -> list[date | None]:
        cells = self._cells()
        order = date_order(set(cells)) or self.sheet.spelling.dates
        known = {value: settled_date(value, order) for value in set(cells)}
        for i, value in enumerate(cells):
            if known[value] is None and not is_missing(value):
                if either := " or ".join(map(str, date_readings(value).values())):
                    advice = "Say which comes first with --dates dmy or --dates mdy."
                    raise InputError(
                        f'"{value}" could be {either}.', where=self.place(i), advice=advice
                    )
                raise self._fault(i, value, "a date", "Write it like 2026-03-31.")
        return [known[value] for value in cells]

    def _cells(self) -> list[Value]:
        # Not kept unless `values` was asked for: a big file stays packed.
        return self.__dict__.get("values") or column_of(self.sheet.rows, self.index, self.rows)

    def _plain_numbers(self, cells: Sequence[Value]) -> list[float | None] | None:
        """The quick way, for a column that a program wrote."""
        spelling = self.sheet.spelling
        if spelling.decimal != "." and (spelling.decimal or spelling.separator == ";"):
            return None
        try:
            texts = cast(Sequence[str | None], cells)
            if "".join(filter(None, texts)).encode().translate(None, b"0123456789.eE+-"):
                return None
            numbers = [None if text is None else float(text) for text in texts]
        except (TypeError, ValueError):
            return None
        return numbers if math.isfinite(sum(filter(None, numbers))) else None

    def _decimal_mark(self, cells: Sequence[Value]) -> str:
        spelling = self.sheet.spelling
        if spelling.decimal_is_told:
            return spelling.decimal
        if mark := decimal_mark(cells) or spelling.decimal:
            return mark
        texts = [cell for cell in cells if isinstance(cell, str)]
        commas = any("," in text for text in texts)
        if not commas and spelling.separator != ";":
            return "."
        # Beside 950, the 1,234 that always has three digits after its mark is over a thousand.
        if any(len(text) == 3 and text.isdigit() for text in texts):
            return "." if commas else ","
        return ""

    def _number(self, i: int, value: Value, mark: str) -> float | None:
        if isinstance(value, int | float):
            return float(value)
        if is_missing(value):
            return None
        text = cell_text(value)
        readings = number_readings(text.removesuffix(self.unit).strip() or text)
        if self.unit == "%":
            readings = number_readings(text)
        if not readings:
            raise self._fault(i, value, "a number", "Correct the cell, or leave it empty.")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if mark:
            return readings[mark]
        raise InputError(
            f'"{text}" could be {" or ".join(map(cell_text, readings.values()))}.',
            where=self.place(i),
            advice="Name the decimal mark with --decimal point or --decimal comma.",
        )

    def _fault(self, i: int, value: Value, wanted: str, advice: str) -> InputError:
        if isinstance(value, Unsaved):
            return InputError(
                f"the formula {value} was saved without its result.",
                where=self.place(i),
                advice="Open the file in a spreadsheet program and save it again.",
            )
        named = f' in column "{self.name}"' if self.name else ""
        return InputError(
            f'"{cell_text(value)[:80]}"{named} is not {wanted}.', where=self.place(i), advice=advice
        )
