"""A sheet's ages, where cells carry a mark or a unit besides the number."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from diagnost.errors import InputError
from diagnost.methods.life.notation import Written, notation_of, suffixed
from diagnost.methods.sheets.ages import ages_in, conversion, unit_of
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.cells import Sheet, Value, Workbook
from diagnost.tables.table import Column, Table, first_table
from diagnost.tables.values import is_number

_Cells = dict[tuple[int, int], Written]
_LONGEST_CELL = 60


@dataclass(frozen=True)
class Ages:
    times: Sequence[float | None]
    afters: Sequence[float | None]
    running: Sequence[bool]


@dataclass(frozen=True)
class Found:
    column: Column
    ages: Ages
    unit: str
    group: str = ""
    failed: bool = True
    """False for a column that lists suspensions."""


class Notations:
    """A workbook's table, found as if each marked age were a plain number.

    Otherwise "120+" in the first row would pass for a header.
    """

    def __init__(self, workbook: Workbook) -> None:
        marked = {sheet.name: _marked_cells(sheet) for sheet in workbook.sheets}
        plain = [
            _with_cells(sheet, {at: cell.time for at, cell in marked[sheet.name].items()})
            for sheet in workbook.sheets
        ]
        table = first_table(replace(workbook, sheets=plain))
        self._cells = marked[table.sheet.name]
        self._columns = {column for _, column in self._cells}
        self._original = next(s for s in workbook.sheets if s.name == table.sheet.name)
        timed = table.find(
            word for name in ("life", "time") for word in keys_of("life", "headers", name)
        )
        self.table: Table = replace(table, columns=[self._settled(c, timed) for c in table.columns])

    def _written(self, column: Column) -> list[Written]:
        if column.index not in self._columns:
            return []
        return [cell for row in column.rows if (cell := self._cells.get((row, column.index)))]

    def _settled(self, column: Column, timed: Column | None) -> Column:
        """With the unit of its cells; or as it was written, if they cannot be taken for ages."""
        cells = self._written(column)
        unit, headed = next((cell.unit for cell in cells if cell.unit), ""), unit_of(column)
        # Beside a column of hours, 200F is a temperature.
        beside = timed not in (None, column) and any(cell.mark for cell in cells)
        if beside or (unit and headed and conversion(unit, headed) != 1):
            self._columns.discard(column.index)
            return replace(column, sheet=self._original)
        return replace(column, unit=unit) if unit and not headed else column

    def marks(self, column: Column) -> bool:
        """Whether any of its cells tells a fate. A unit does not."""
        return any(
            cell.mark or cell.running or cell.after or not cell.unit
            for cell in self._written(column)
        )

    def refuse_running(self, columns: Iterable[Column]) -> None:
        """For a log, which says in a column of its own whether a run ended in a failure."""
        for column in (each for each in columns if each.index in self._columns):
            for place, row in enumerate(column.rows):
                if (cell := self._cells.get((row, column.index))) and cell.running:
                    raise InputError(
                        "in a log, a time cannot be marked as still running.",
                        where=column.place(place),
                        advice='Write the number alone, and "running" in a column Status.',
                    )

    def as_written(self, column: Column) -> Column:
        """For a column of names or marks, where "12-345" is no interval."""
        return replace(column, sheet=self._original) if self._written(column) else column

    def ages(self, column: Column) -> Ages:
        times = ages_in(column)
        if not self.marks(column):
            return Ages(times, [None] * len(times), [False] * len(times))
        cells = [self._cells.get((row, column.index), Written(None)) for row in column.rows]
        _require_all_marked(column, times, cells)
        starts: dict[tuple[int, int], Value] = {
            (row, column.index): cell.after
            for row, cell in zip(column.rows, cells, strict=True)
            if cell.after
        }
        afters = ages_in(replace(column, sheet=_with_cells(column.sheet, starts)))
        return Ages(
            times,
            [after if cell.after else None for after, cell in zip(afters, cells, strict=True)],
            [cell.running for cell in cells],
        )


def _require_all_marked(
    column: Column, times: Sequence[float | None], cells: Sequence[Written]
) -> None:
    """A plain age is a failure; but where failures are marked, it may mean the opposite."""
    if any(cell.marks_failure for cell in cells):
        for place, (time, cell) in enumerate(zip(times, cells, strict=True)):
            if time is not None and not (cell.mark or cell.running or cell.after):
                raise InputError(
                    "other ages are marked as failed, but this one has no mark.",
                    where=column.place(place),
                    advice="Add F if it failed, or S if it still ran.",
                )


def _marked_cells(sheet: Sheet) -> _Cells:
    marked: _Cells = {}
    by_column: dict[int, dict[int, Written]] = {}
    for row, cells in enumerate(sheet.rows):
        for column, value in enumerate(cells):
            if isinstance(value, str) and len(value) < _LONGEST_CELL:
                if found := notation_of(value):
                    marked[row, column] = found
                elif not value[-1:].isdigit() and (found := suffixed(value)):
                    by_column.setdefault(column, {})[row] = found
    for column, cells_below in by_column.items():
        taken = _suffixed_ages(sheet, column, cells_below, marked)
        marked |= {(row, column): cell for row, cell in taken.items()}
    return marked


def _suffixed_ages(
    sheet: Sheet, column: int, found: dict[int, Written], marked: _Cells
) -> dict[int, Written]:
    """None of them where the column is not plainly one of ages in one unit."""
    filled = [row for row in range(len(sheet.rows)) if sheet.cell(row, column) is not None]
    ages = [
        r for r in filled if r in found or (r, column) in marked or is_number(sheet.cell(r, column))
    ]
    others = [row for row in filled if row > ages[0]]
    marks = {cell.mark for cell in found.values()}
    if "s" in marks and not any(cell.marks_failure for cell in found.values()):
        if marks != {"s"} or len(found) < len(ages):
            return {}
        found = {
            row: c if c.unit else replace(c, running=False, mark="", unit="s")
            for row, c in found.items()
        }
    # "1000 h" over plain numbers is their header.
    heads = list(found) == ages[:1] and len(ages) > 1 and not found[ages[0]].mark
    units = {cell.unit for cell in found.values()} - {""}
    return found if len(units) < 2 and 2 * len(ages) > len(others) and not heads else {}


def _with_cells(sheet: Sheet, cells: dict[tuple[int, int], Value]) -> Sheet:
    if not cells:
        return sheet
    rows = [list(row) for row in sheet.rows]
    for (row, column), value in cells.items():
        rows[row][column] = value
    return replace(sheet, rows=rows)
