"""A sheet seen with its diagnoses in rows, whichever way round it was written."""

from dataclasses import dataclass

from diagnost.errors import InputError
from diagnost.tables.cells import Sheet, Value
from diagnost.tables.values import cell_text, is_missing, number_readings, yes_or_no


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    flipped: bool = False

    def value(self, row: int, column: int) -> Value:
        return self.sheet.cell(column, row) if self.flipped else self.sheet.cell(row, column)

    def text(self, row: int, column: int) -> str:
        return cell_text(self.value(row, column)).strip()

    def blank(self, row: int, column: int) -> bool:
        return is_missing(self.value(row, column))

    def place(self, row: int | None, column: int | None) -> str:
        return self.sheet.place(column, row) if self.flipped else self.sheet.place(row, column)

    def figure(self, row: int, column: int) -> float | None:
        """The cell's number, if it holds one."""
        value = self.value(row, column)
        if isinstance(value, int | float):
            return None if isinstance(value, bool) else float(value)
        readings = number_readings(self.text(row, column))
        if len(set(readings.values())) < 2:
            return next(iter(readings.values()), None)
        spelling = self.sheet.spelling
        if mark := spelling.decimal or ("." if spelling.separator != ";" else ""):
            return readings[mark]
        raise InputError(
            f'"{value}" could be {" or ".join(map(cell_text, readings.values()))}.',
            where=self.place(row, column),
            advice="Name the decimal mark with --decimal point or --decimal comma.",
        )

    def amount(self, row: int, column: int, what: str) -> float | None:
        """A number that is not negative; None if the cell is blank."""
        if self.blank(row, column):
            return None
        figure = self.figure(row, column)
        if figure is None or figure < 0:
            raise InputError(
                f'{what} is "{self.text(row, column)}", but it must be a number, and not negative.',
                where=self.place(row, column),
                advice="Correct the cell.",
            )
        return figure

    def flag(self, row: int, column: int) -> bool:
        truth = False if self.blank(row, column) else yes_or_no(self.text(row, column))
        if truth is None:
            problem = f'"{self.text(row, column)}" should be yes or no.'
            raise InputError(problem, where=self.place(row, column))
        return truth
