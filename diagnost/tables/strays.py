"""A few cells far beyond all others: slips of the hand, which are no part of any table."""

from collections.abc import Sequence
from dataclasses import replace

from diagnost.tables.cells import Sheet, address

_MOST_STRAYS = 100
_MOST_NAMED = 5
_FAR_ROWS = 10_000
_FAR_COLUMNS = 200


def bounds_of(widths: dict[int, int]) -> tuple[int, int]:
    """The height and width of all but the strays, given how far each filled row reaches."""
    height = _before_leap(sorted(row + 1 for row in widths), _FAR_ROWS)
    return height, _before_leap(sorted(widths.values()), _FAR_COLUMNS)


def _before_leap(reaches: Sequence[int], leap: int) -> int:
    for place in range(max(1, len(reaches) - _MOST_STRAYS), len(reaches)):
        if reaches[place] - reaches[place - 1] > leap:
            return reaches[place - 1]
    return reaches[-1] if reaches else 0


def stray_notices(sheet: str, addresses: Sequence[str]) -> list[str]:
    named = ", ".join(addresses[:_MOST_NAMED]) + " and more" * (len(addresses) > _MOST_NAMED)
    return [f'Skipped {named} in sheet "{sheet}": far beyond all other cells.'] if named else []


def without_strays(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """For a sheet whose rows end with their last filled cell."""
    widths = {row: len(cells) for row, cells in enumerate(sheet.rows) if cells}
    height, width = bounds_of(widths)
    beyond = [row for row, reach in widths.items() if row >= height or reach > width]
    # A wide header over short rows is a table; a stray has nothing near it.
    strays = [row for row in beyond if row >= height or _is_alone(sheet, row, width)]
    if not strays:
        return sheet, []
    rows = list(sheet.rows[:height])
    for row in strays:
        if row < height:
            rows[row] = rows[row][:width]
    addresses = [address(row, widths[row] - 1) for row in strays]
    return replace(sheet, rows=rows), stray_notices(sheet.name, addresses)


def _is_alone(sheet: Sheet, row: int, width: int) -> bool:
    return all(value is None for value in sheet.rows[row][width : width + _FAR_COLUMNS])
