"""Where a sheet keeps its readings: one to a row, or a block with the ages across or down."""

import re
from collections.abc import Sequence
from statistics import median

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.sheets.ages import ages_in, moments_in, unit_of
from diagnost.methods.sheets.columns import holds_dates, label_of, numbers_rows, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.methods.wear.across import ages_across
from diagnost.methods.wear.strips import Layout, Strip, machine_names, rises
from diagnost.tables.extent import is_total_label
from diagnost.tables.table import Column
from diagnost.tables.words import word_key

_ALIKE_WITHIN = 4


def find_layout(roles: Roles, told: str | None) -> Layout:
    down = told == "down" or roles.told.keys() & {"age", "value"}
    if not down and (across := ages_across(roles, forced=told == "across")):
        return across
    return _down(roles, forced=told == "down")


def _age_column(roles: Roles) -> Column | None:
    for loosely in (False, True):
        for words in ("time", "age"):
            found = roles.headed(words, numeric if loosely else _of_figures, loosely=loosely)
            if found := [
                c for c in found if not mentions(c.name, keys_of("wear", "headers", "wear"))
            ]:
                return found[0]
    return next(iter(roles.headed("year", numeric) or roles.headed("date", numeric)), None)


def _of_figures(column: Column) -> bool:
    return column.numeric_share > 0


def _down(roles: Roles, *, forced: bool) -> Layout:
    column = roles.told.get("age") or _age_column(roles)
    guessed = column is None
    roles.give("age", [column] if column else [])
    names = machine_names(roles, roles.left, wide=False)
    other = roles.headed("name") + [c for c in roles.left if is_total_label(c.name, summaries=True)]
    figures = [c for c in roles.left if numeric(c) and c not in other]
    figures = [
        c for c in figures if not numbers_rows(c) or c.index or len(figures) < 3 - bool(column)
    ]
    column = column or roles.give("age", [*filter(holds_dates, roles.left), *figures])
    if column is None:
        where = roles.table.sheet.place()
        raise InputError("there is no column of ages.", where=where, advice="Say --map age=COLUMN.")
    dated = holds_dates(column)
    ages = moments_in(column) if dated else ages_in(column)
    if not any(names):
        names = _names_by_content(roles, ages) or names
    values = _value_columns(roles, [c for c in figures if c in roles.left], forced)
    if len(values) == 1:
        roles.give("value", values)
        return Layout(
            [Strip(values[0], ages, names)], unit_of(column), "a reading in each row", dated
        )
    if guessed and not forced and not dated and not rises(ages):
        raise InputError(
            f"it is not plain where the ages are: {label_of(column)} does not rise.",
            where=roles.table.sheet.place(),
            advice="Name their column with --map age=COLUMN, or put a row of ages on top.",
        )
    strips = [
        Strip(each, ages, [f"{name} {each.name or each.letter}".strip() for name in names])
        for each in values
    ]
    roles.taken |= {f"machine {each.letter}": each for each in values}
    return Layout(strips, unit_of(column), "the ages down, and a machine in each column", dated)


def _names_by_content(roles: Roles, ages: Sequence[float | None]) -> list[str]:
    """Where ages come round again, the column that tells their series apart."""
    if len(set(ages)) == len(ages):
        return []
    for column in roles.left:
        texts = column.texts()
        apart = len(set(zip(texts, ages, strict=True))) == len(ages)
        if apart and all(texts) and len(set(texts)) * 2 <= len(texts) and len(roles.left) > 1:
            roles.give("machine", [column])
            return texts
    return []


def _value_columns(roles: Roles, figures: Sequence[Column], forced: bool) -> Sequence[Column]:
    if "value" in roles.told:
        return [roles.told["value"]]
    named = roles.headed("wear") or roles.headed("wear", numeric, loosely=True)
    named = named or roles.headed("value") or roles.headed("value", numeric, loosely=True)
    values = figures if forced else named or figures or [c for c in roles.left if _of_figures(c)]
    if not values:
        where = roles.table.sheet.place()
        raise InputError(
            "there is no column of readings.", where=where, advice="Say --map value=COLUMN."
        )
    if len(values) > 1 and not forced and not _are_alike(values):
        raise InputError(
            f"the readings could be in {listed(map(label_of, values), 'or', most=5)}.",
            where=roles.table.sheet.place(),
            advice="Name one with --map value=COLUMN. If each is a machine, say --set ages=down.",
        )
    return values


def _are_alike(columns: Sequence[Column]) -> bool:
    """Whether they hold one parameter of several machines, rather than several parameters."""
    if len({column.unit for column in columns} - {""}) > 1:
        return False
    sizes = [median(abs(n) for n in c.numbers() if n is not None) for c in columns]
    stems = {re.sub(r"\d+|\b\w\b", "", word_key(column.name)).strip() for column in columns}
    return len(stems) == 1 or max(sizes) <= _ALIKE_WITHIN * min(sizes)
