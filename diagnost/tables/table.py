"""The one table of a sheet, without the title lines, blank rows and totals around it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from diagnost.errors import InputError
from diagnost.tables.cells import Sheet, Value, Workbook, column_letters
from diagnost.tables.column import Column
from diagnost.tables.extent import Extent, find_extent
from diagnost.tables.words import name_and_unit, word_key
from diagnost.text import choose, folded

__all__ = ["Column", "Table", "find_table", "first_table", "row_ranges", "with_merges_filled"]

_MOST_RANGES = 6


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    columns: Sequence[Column]
    has_header: bool
    rows: Sequence[int]
    """The sheet row of each record, from 0, as `Sheet.place` takes it."""
    notices: Sequence[str]

    @property
    def row_count(self) -> int:
        return len(self.rows)

    @cached_property
    def row_numbers(self) -> list[int]:
        """The same rows as a spreadsheet program numbers them, from 1."""
        return [row + 1 for row in self.rows]

    def column(self, header_or_letter: str) -> Column:
        wanted = folded(header_or_letter)
        for spelling in ("header", "name", "letter"):
            found = [c for c in self.columns if folded(getattr(c, spelling)) == wanted]
            if found:
                return next((c for c in found if c.header == header_or_letter), found[0])
        names = [column.name or column.letter for column in self.columns]
        return (
            self.find([header_or_letter])
            or self.columns[choose(header_or_letter, names, "column", where=self.sheet.place())]
        )

    def find(self, words: Iterable[str]) -> Column | None:
        """The column whose whole header is one of these words. Earlier words win."""
        for word in words:
            if column := self._by_key.get(_key(word)):
                return column
        return None

    @cached_property
    def _by_key(self) -> dict[str, Column]:
        named = [column for column in reversed(self.columns) if column.header]
        return {_key(c.name): c for c in named} | {_key(c.header): c for c in named}


def _key(text: str) -> str:
    return word_key(text).replace(" ", "") or text


def first_table(workbook: Workbook) -> Table:
    """The table of the first sheet that has one; a cover sheet with a few words does not count."""
    tables: list[Table] = []
    faults: list[InputError] = []
    for sheet in workbook.sheets:
        try:
            tables.append(find_table(sheet))
        except InputError as fault:
            faults.append(fault)
            continue
        columns = tables[-1].columns
        if tables[-1].row_count > 1 and (len(columns) > 1 or columns[0].numeric_share):
            return tables[-1]
    if tables:
        return tables[0]
    raise faults[0] if faults else InputError("there is no sheet.", where=workbook.file)


def find_table(sheet: Sheet) -> Table:
    """A sheet with a header and no records gives a table of no rows; an empty one, an error."""
    extent = find_extent(sheet)
    filled = with_merges_filled(sheet)
    columns = []
    for index in extent.columns:
        header = extent.headers.get(index, "")
        name, unit = name_and_unit(header)
        columns.append(
            Column(filled, index, header, name, extent.units.get(index, unit), extent.rows)
        )
    return Table(filled, columns, extent.header is not None, extent.rows, _notices(sheet, extent))


def with_merges_filled(sheet: Sheet, from_row: int = 0) -> Sheet:
    """The sheet with the value of each merged range repeated down its first column."""
    tall = [span for span in sheet.merged if span[2] > span[0] >= from_row]
    if not tall:
        return sheet
    rows: list[list[Value]] = [list(row) for row in sheet.rows]
    for top, left, bottom, _ in tall:
        if (value := sheet.cell(top, left)) is not None:
            for cells in rows[top + 1 : bottom + 1]:
                cells.extend([None] * (left + 1 - len(cells)))
                cells[left] = value
    return replace(sheet, rows=rows)


def row_ranges(rows: Iterable[int]) -> str:
    """Rows counted from 0, as people would name them: 'rows 1–3, 7'."""
    ranges: list[list[int]] = []
    for row in sorted(rows):
        if ranges and ranges[-1][1] == row:
            ranges[-1][1] = row + 1
        else:
            ranges.append([row + 1, row + 1])
    named = [str(first) if first == last else f"{first}–{last}" for first, last in ranges]
    more = f" and {len(named) - _MOST_RANGES} more" if len(named) > _MOST_RANGES else ""
    noun = "row" if len(named) == 1 and named[0].isdigit() else "rows"
    return f"{noun} {', '.join(named[:_MOST_RANGES])}{more}"


def _notices(sheet: Sheet, extent: Extent) -> list[str]:
    head = "no header" if extent.header is None else f"header in row {extent.header + 1}"
    count = f"{len(extent.rows):,} row{'' if len(extent.rows) == 1 else 's'}"
    first, last = column_letters(extent.columns[0]), column_letters(extent.columns[-1])
    across = f"column {first}" if first == last else f"columns {first}–{last}"
    notices = [f"Read {sheet.place()}: {head}, {count} in {across}."]
    if extent.skipped:
        parts = (f"{row_ranges(rows)} ({why})" for why, rows in extent.skipped.items())
        notices.append(f"Skipped {'; '.join(parts)}.")
    return notices
