"""How big a file may be. Each limit is far above real use; docs/spreadsheets.md states them."""

from diagnost.errors import InputError

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 1_000_000_000
TEXT_BYTES = 200_000_000
"""Of all that is not a sheet's cells in a workbook, which has to be held whole."""
ROWS = 1_048_576
COLUMNS = 16_384
TEXT_CELLS = 50_000_000
WORKBOOK_CELLS = 10_000_000
SHEETS = 1000
CELL_CHARACTERS = 1_000_000


def within_limit(count: int, limit: int, what: str, where: str = "") -> None:
    if count > limit:
        raise InputError(
            f"it holds more than {limit:,} {what}, which is the most that can be read.",
            where=where,
            advice="Copy the table that you need into a file of its own.",
        )
