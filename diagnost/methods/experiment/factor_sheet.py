"""A list of factors with their levels ⇄ a sheet."""

from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.experiment.model import Factor, Level
from diagnost.methods.experiment.words import is_header, split_label
from diagnost.methods.sheets.columns import numbers_where
from diagnost.tables.cells import OutSheet
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_number
from diagnost.text import folded


def _column(table: Table, role: str) -> Column | None:
    return next((c for c in table.columns if is_header(c.header, f"factor_{role}")), None)


def lists_factors(table: Table) -> bool:
    minus, plus, named = (_column(table, role) for role in ("minus", "plus", "name"))
    if (minus and plus) or (_column(table, "centre") and _column(table, "step")):
        return bool(named) or not table.columns[0].numeric_share
    return bool(named) and len(table.columns) == 1


def read_factors(table: Table) -> list[Factor]:
    names, units = _column(table, "name") or table.columns[0], _column(table, "unit")
    minus, plus = _column(table, "minus"), _column(table, "plus")
    lows, highs = _levels(table, minus), _levels(table, plus)
    centre, step = _column(table, "centre"), _column(table, "step")
    if centre and step and not (minus and plus):
        minus, plus = centre, step
        lows, highs = _beside(centre, step, -1), _beside(centre, step, 1)
    factors: dict[str, Factor] = {}
    for row, (name, low, high) in enumerate(zip(names.texts(), lows, highs, strict=True)):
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


def _beside(centre: Column, step: Column, sign: int) -> list[Level | None]:
    levels: list[Level | None] = []
    for row, (middle, half) in enumerate(zip(centre.numbers(), step.numbers(), strict=True)):
        if middle is None or half is None:
            where = (centre if middle is None else step).place(row)
            raise InputError("this cell is blank.", where=where, advice="Give centre and step.")
        levels.append(float(f"{middle + sign * half:.12g}"))
    return levels


def bare_factors(table: Table) -> list[Factor]:
    """A mere column of names; or names across, over a row of − levels and a row of + levels."""
    first, *rest = columns = table.columns
    if not rest and not first.numeric_share:
        names = list(filter(None, [first.header, *first.texts()]))
        distinct = len(set(map(folded, names))) == len(names)
        return [Factor(id=f"x{n}", name=name) for n, name in enumerate(names, 1) if distinct]
    if table.row_count != 2 or not table.has_header:
        return []
    low, high = first.texts()
    turned = is_header(low, "factor_plus") and is_header(high, "factor_minus")
    labelled = turned or (is_header(low, "factor_minus") and is_header(high, "factor_plus"))
    labelled = labelled and not first.numeric_share
    factors = []
    for number, column in enumerate(rest if labelled else columns, 1):
        minus, plus = _levels(table, column)[:: -1 if labelled and turned else 1]
        if minus is None or plus is None or minus == plus or not column.header:
            return []
        name, unit = split_label(column.header)
        factors.append(Factor(id=f"x{number}", name=name, unit=unit, minus=minus, plus=plus))
    return factors


def _levels(table: Table, column: Column | None) -> list[Level | None]:
    if column is None:
        return [None] * table.row_count
    numbers = numbers_where(column, is_number)
    return [numbers.get(row, text or None) for row, text in enumerate(column.texts())]


def factor_sheet(factors: Sequence[Factor]) -> OutSheet:
    rows = [(factor.caption(), factor.minus, factor.plus, factor.unit) for factor in factors]
    return OutSheet("Factors", ("Factor", "− level", "+ level", "Unit"), rows)
