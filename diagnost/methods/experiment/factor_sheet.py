"""A list of factors with their levels ⇄ a sheet."""

from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.experiment.model import Factor, Level
from diagnost.methods.experiment.words import is_header
from diagnost.methods.sheets.columns import numbers_where
from diagnost.tables.cells import OutSheet
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_number
from diagnost.text import folded


def _column(table: Table, role: str) -> Column | None:
    return next((c for c in table.columns if is_header(c.header, f"factor_{role}")), None)


def lists_factors(table: Table) -> bool:
    minus, plus, named = (_column(table, role) for role in ("minus", "plus", "name"))
    if minus and plus:
        return bool(named) or not table.columns[0].numeric_share
    return bool(named) and len(table.columns) == 1


def read_factors(table: Table) -> list[Factor]:
    names, units = _column(table, "name") or table.columns[0], _column(table, "unit")
    minus, plus = _column(table, "minus"), _column(table, "plus")
    factors: dict[str, Factor] = {}
    for row, (name, low, high) in enumerate(
        zip(names.texts(), _levels(table, minus), _levels(table, plus), strict=True)
    ):
        if not name or folded(name) in factors:
            problem = (
                f'the factor "{name}" is listed twice.' if name else "this factor has no name."
            )
            raise InputError(problem, where=names.place(row), advice="Give it a name of its own.")
        if minus and plus and (low is None) != (high is None):
            raise InputError(
                f'"{name}" has only one level.',
                where=(minus if low is None else plus).place(row),
                advice="Give a number or a word for each of the two.",
            )
        if plus and low is not None and folded(str(low)) == folded(str(high)):
            raise InputError(
                f'the two levels of "{name}" are the same.',
                where=plus.place(row),
                advice="Set them as far apart as is safe.",
            )
        unit = units.texts()[row].strip("-–—") if units else ""
        factors[folded(name)] = Factor(id=f"x{row + 1}", name=name, unit=unit, minus=low, plus=high)
    return list(factors.values())


def _levels(table: Table, column: Column | None) -> list[Level | None]:
    if column is None:
        return [None] * table.row_count
    numbers = numbers_where(column, is_number)
    return [numbers.get(row, text or None) for row, text in enumerate(column.texts())]


def factor_sheet(factors: Sequence[Factor]) -> OutSheet:
    rows = [(factor.caption(), factor.minus, factor.plus, factor.unit) for factor in factors]
    return OutSheet("Factors", ("Factor", "− level", "+ level", "Unit"), rows)
