"""What a column holds, judged by its cells."""

from collections.abc import Callable
from dataclasses import replace

from diagnost.errors import InputError
from diagnost.tables.table import Column
from diagnost.tables.values import date_readings

_LARGEST_AMOUNT = 1e15


def numeric(column: Column) -> bool:
    return column.numeric_share >= 0.5


def label_of(column: Column) -> str:
    return (
        f'column {column.letter} ("{column.header}")'
        if column.header
        else f"column {column.letter}"
    )


def numbers_rows(column: Column) -> bool:
    """Whether it only counts the rows off: 1, 2, 3 ..."""
    texts = column.texts()
    start = 0 if texts[:1] == ["0"] else 1
    return len(texts) > 1 and all(text == str(n) for n, text in enumerate(texts, start))


def holds_dates(column: Column) -> bool:
    texts = [text for text in column.texts()[:50] if text]
    return not numeric(column) and sum(bool(date_readings(t)) for t in texts) * 2 > len(texts)


def amounts_in(column: Column, name: str, sort: str) -> list[float | None]:
    """The column's numbers, none of which may be negative. `sort` is such as "a time"."""
    numbers = column.numbers()
    for place, number in enumerate(numbers):
        if number is not None and not 0 <= number <= _LARGEST_AMOUNT:
            fault = "cannot be negative" if number < 0 else "cannot be that large"
            raise InputError(
                f"{name} is {number:g}, but {sort} {fault}.",
                where=column.place(place),
                advice="Correct the cell.",
            )
    return numbers


def numbers_where(column: Column, wanted: Callable[[str], object]) -> dict[int, float | None]:
    """By place, the numbers of the cells whose text is wanted; the others may hold words."""
    places = [place for place, text in enumerate(column.texts()) if wanted(text)]
    numbers = replace(column, rows=[column.rows[place] for place in places]).numbers()
    return dict(zip(places, numbers, strict=True))
