"""What the cells of a column say about its role, whatever its header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from diagnost.methods.fmea.sheet.ratings import before_and_after, figure_in, is_grade, three_ratings
from diagnost.tables.cells import Unsaved, Value
from diagnost.tables.values import is_missing

Holds = Literal["nothing", "ratings", "numbers", "fractions", "grades", "triples", "text"]
_MOST_RATING_COLUMNS = 14
_ROWS_MULTIPLIED = 60


@dataclass(frozen=True)
class Product:
    """Three columns that multiply to a fourth."""

    factors: tuple[int, ...]
    column: int
    rows: int
    """In how many rows they do, leaving out those that any three ones would pass."""


def holds(cells: Sequence[Value]) -> Holds:
    values = [first_listed(v) for v in cells if not is_missing(v) and not isinstance(v, Unsaved)]
    figures = [figure for value in values if (figure := figure_in(value)) is not None]
    if len(figures) == len(values) and not any(figures):
        return "nothing"
    # Half is enough: the rest may be shifted rows, slips or words. But "1. Seal worn" is text.
    bare = sum(not isinstance(v, str) or len(v) < 6 or _is_graded_figure(v) for v in values)
    if min(len(figures), bare) * 2 >= len(values):
        if max(figures) <= 1 and any(0 < figure < 1 for figure in figures):
            return "fractions"
        if sum(0 <= figure <= 10 for figure in figures) >= len(figures) * 0.7:
            return "ratings"
        if len(figures) * 2 > len(values):
            return "numbers"
    if sum(three_ratings(value) is not None for value in values) * 2 > len(values):
        return "triples"
    return "grades" if (len(figures) + sum(map(is_grade, values))) * 2 > len(values) else "text"


def first_listed(value: Value) -> Value:
    """Of ratings listed line by line in one cell, or before and after an arrow."""
    if pair := before_and_after(value):
        return pair[0]
    listed = isinstance(value, str) and "\n" in value and "".join(value.split()).isdigit()
    return str(value).split()[0] if listed else value


def _is_graded_figure(text: str) -> bool:
    return figure_in(text) is not None and (
        is_grade(text.lstrip("0123456789.,").split(" (")[0][:25])
        or not any(map(str.isalpha, text))
        or bool(re.match(r"\d\d? ?[-–—:=(]", text))
    )


def products(columns: Mapping[int, Sequence[Value]], kinds: Mapping[int, Holds]) -> list[Product]:
    """Every S · O · D = RPN that holds in most of the rows that fill it, from left to right."""
    figures = {
        column: [figure_in(value) for value in cells[:_ROWS_MULTIPLIED]]
        for column, cells in columns.items()
        if kinds[column] in ("ratings", "numbers")
    }
    small = [column for column in figures if kinds[column] == "ratings"][:_MOST_RATING_COLUMNS]
    results = list(figures)[: _MOST_RATING_COLUMNS * 3]
    found = []
    for factors in combinations(small, 3):
        rows = zip(*(figures[column] for column in factors), strict=True)
        wanted = [a * b * c if a and b and c else None for a, b, c in rows]
        for column in results:
            pairs = [(a, b) for a, b in zip(wanted, figures[column], strict=True) if a and b]
            agreed = sum(a == b > 1 for a, b in pairs)
            if column not in factors and agreed and agreed >= len(pairs) * 0.6:
                found.append(Product(factors, column, agreed))
    return sorted(found, key=lambda product: (product.column, -product.rows))
