"""Naming several bad cells at once, so that a sheet is mended in one round."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from itertools import islice
from typing import TypeVar

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.tables.cells import Workbook

T = TypeVar("T")
Read = Callable[[Workbook, Hints], T]

_MOST_NAMED = 5
_CELL = re.compile(r"cell [A-Z]+(\d+)")
# One answer to these settles every cell of the column.
_SPELLING = re.compile(r"--decimal|--dates")


def naming_bad_cells(read: Read[T]) -> Read[T]:
    """A reader stops at its first bad cell. The next is found by reading on without that row."""

    @wraps(read)
    def reader(workbook: Workbook, hints: Hints) -> T:
        try:
            return read(workbook, hints)
        except InputError as first:
            more = list(islice(_further(read, workbook, hints, first), _MOST_NAMED - 1))
            for error in more:
                first.problem += (
                    f"\nAlso {error.where[error.where.rindex('cell ') :]}: {error.problem}"
                )
                if error.advice.rstrip(".") not in first.advice:
                    first.advice = f"{first.advice} {error.advice}".strip()
            raise

    return reader


def _further(
    read: Read[T], workbook: Workbook, hints: Hints, error: InputError
) -> Iterator[InputError]:
    rest = _without_row(workbook, error)
    while rest is not None:
        try:
            read(rest, hints)
        except InputError as later:
            if (rest := _without_row(rest, later)) is not None:
                yield later
        else:
            return


def _without_row(workbook: Workbook, error: InputError) -> Workbook | None:
    """None if the error is not about one cell."""
    match = _CELL.search(error.where)
    if match is None or _SPELLING.search(error.advice):
        return None
    row = int(match[1]) - 1
    for sheet in workbook.sheets:
        here = error.where.startswith(f"{sheet.place()}, {match[0]}")
        if here and row < len(sheet.rows) and sheet.rows[row]:
            rest = replace(sheet, rows=[() if r == row else c for r, c in enumerate(sheet.rows)])
            return replace(workbook, sheets=[rest if s is sheet else s for s in workbook.sheets])
    return None
