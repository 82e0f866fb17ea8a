"""Whether a workbook is a two-level experiment, and of which kind."""

from collections.abc import Sequence
from typing import Literal

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.experiment.levels import Levelled, code_all
from diagnost.methods.experiment.reading import find_layout
from diagnost.methods.experiment.words import is_header, named_sign
from diagnost.methods.sheets.columns import numbers_rows, numeric
from diagnost.tables.cells import Workbook
from diagnost.tables.table import Table
from diagnost.tables.words import word_key


def kind_of(workbook: Workbook) -> Literal["screening", "factorial"] | None:
    try:
        table, roles, _ = find_layout(workbook, Hints())
        coded = code_all(roles.factors) if roles else []
    except InputError:
        return None
    if roles is None:
        return "screening" if len(table.columns) > 2 and not _lists_links(table) else None
    # Four rows that pair two words with two others are as likely any small cross-table.
    if table.row_count <= 4 and len(roles.responses[0].columns) == 1 and _are_names(coded):
        return None
    columns = [each.signs for each in coded]
    corners = {row for row in zip(*columns, strict=True) if all(row)}
    planned = all(abs(sum(filter(None, column))) <= 0.25 * len(column) for column in columns)
    if len(corners) < 4 or not planned or len(roles.unused) > len(columns) + 4:
        return None
    roomy = len(corners) >= 2 * len(columns)
    return "factorial" if roomy and is_regular(list(corners)) else "screening"


def _are_names(factors: Sequence[Levelled]) -> bool:
    """Whether all levels are words, and not all of them like low and high."""
    levels = [level for each in factors for level in (each.minus, each.plus)]
    words = [level for level in levels if isinstance(level, str)]
    return len(words) == len(levels) and not all(map(named_sign, words))


def _lists_links(table: Table) -> bool:
    """From and To may head a factor's levels; but beside other figures, the ends of a link."""
    others = [c for c in table.columns if word_key(c.name) not in ("from", "to")]
    if len(others) == len(table.columns):
        return False
    return any(numeric(column) and not numbers_rows(column) for column in others) or not all(
        is_header(c.header, "factor_name") or is_header(c.header, "factor_unit") for c in others[2:]
    )


def is_regular(corners: Sequence[Sequence[float | None]], share: float = 0.75) -> bool:
    """Whether these are a full factorial or a regular fraction, give or take a few lost runs."""
    basis: list[int] = []
    for row in corners:
        flips = sum((a != b) << bit for bit, (a, b) in enumerate(zip(row, corners[0], strict=True)))
        for known in basis:
            flips = min(flips, flips ^ known)
        if flips:
            basis.append(flips)
    return bool(len(corners) >= share * 2 ** len(basis))
