"""A sheet filled cell by cell from markup, in which repeats and spans cost nothing while empty."""

from dataclasses import dataclass, field

from diagnost.tables import limits
from diagnost.tables.cells import Sheet, Span, Value
from diagnost.tables.formulas import Place, work_out

_NO_CELLS: list[Value] = []


@dataclass
class Budget:
    """Of cells, for a whole workbook."""

    spent: int = 0

    def spend(self, cells: int) -> None:
        self.spent += cells
        limits.within_limit(self.spent, limits.WORKBOOK_CELLS, "cells")


@dataclass
class Grid:
    name: str
    budget: Budget
    row: int = 0
    column: int = 0
    hidden: bool = False
    merged: list[Span] = field(default_factory=list)
    formulas: dict[Place, tuple[str, Place]] = field(default_factory=dict)
    _rows: list[list[Value]] = field(default_factory=list)
    _line: list[Value] = field(default_factory=list)

    def add(self, value: Value, *, repeat: int = 1, down: int = 1, across: int = 1) -> None:
        """A cell at the current place, which moves on by `repeat`."""
        if value is not None:
            limits.within_limit(self.column + repeat, limits.COLUMNS, "columns")
            self._line += [None] * (self.column - len(self._line)) + [value] * repeat
            if down > 1 or across > 1:
                last_column = min(self.column + across, limits.COLUMNS) - 1
                self.merged.append((self.row, self.column, self.row + down - 1, last_column))
        self.column += repeat

    def end_row(self, repeat: int = 1) -> None:
        if self._line:
            limits.within_limit(self.row + repeat, limits.ROWS, "rows")
            self.budget.spend(len(self._line) * repeat + (self.row - len(self._rows)) // 4)
            self._rows += [_NO_CELLS] * (self.row - len(self._rows)) + [self._line] * repeat
            self._line = []
        self.row, self.column = self.row + repeat, 0

    def sheet(self, file: str) -> Sheet:
        for row in {row for row, _ in self.formulas}:
            self._rows[row] = list(self._rows[row])
        work_out(self._rows, self.formulas)
        return Sheet(file, self.name, self._rows, self.merged, hidden=self.hidden)
