"""Figures that only count: a row that numbers the columns, or the steps of a legend."""

import re
from collections.abc import Sequence
from itertools import pairwise

from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.tables.cells import Value
from diagnost.tables.values import cell_text

# Excel turns a typed "(3)" into -3.
_COLUMN_NUMBER = re.compile(r"[(\[\-]?(\d\d?)[a-zа-я]?[.)\]]?(?: ?=.*)?")
_FEWEST_COLUMNS = 4
_FEWEST_STEPS = 4


def numbers_the_columns(values: Sequence[Value]) -> bool:
    """1, 2, 3, … or (1), (2), (2a), (4), …: forms keep their numbers when columns come and go."""
    numbers = []
    for value in values:
        if not (match := _COLUMN_NUMBER.fullmatch(cell_text(value))):
            return False
        numbers.append(int(match[1]))
    steps = [b - a for a, b in pairwise(numbers)]
    return len(numbers) >= _FEWEST_COLUMNS and steps.count(1) >= len(steps) * 0.7


def is_ladder(cells: Sequence[Value]) -> bool:
    """Whether the figures climb from 1, or come down to it, as the steps of a scale do."""
    steps = [figure for value in cells if (figure := figure_in(value)) is not None]
    if len(steps) < _FEWEST_STEPS or min(steps) > 1 or max(steps) > 10:
        return False
    return len({(a < b) - (a > b) for a, b in pairwise(steps)}) == 1 and steps[0] != steps[1]


def counts_up(cells: Sequence[Value]) -> bool:
    texts = [str(value).removesuffix(".0") for value in cells if value is not None]
    return len(texts) > 1 and texts == [str(n + 1) for n in range(len(texts))]
