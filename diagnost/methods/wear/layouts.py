"""Where a sheet keeps its readings: one to a row, or a block with the ages across or down."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.column_roles import (
    Roles,
    ages_in,
    holds_dates,
    keys_of,
    label_of,
    mentions,
    moments_in,
    numbers_rows,
    numeric,
    unit_named,
    unit_of,
)
from diagnost.tables.table import Column, Table
from diagnost.tables.values import (
    cell_text,
    date_order,
    date_readings,
    is_missing,
    number_readings,
    settled_date,
)
from diagnost.tables.words import word_key

# "1000", "1000 h", "t = 1000", "after 1,000 km", and R's "X1000".
_AGE_IN_HEADER = re.compile(
    r"(?P<before>[^\d-]*?)(?P<age>\d[\d.,' ]*?(?:[eE][+-]?\d+)?)\s*(?P<after>[^\d.,]*)"
)
_LEAD_INS = ("", "x", "t", "at", "after", "age")
_ALIKE_WITHIN = 4


@dataclass(frozen=True)
class Strip:
    """One column of readings, with the age and the machine of each."""

    column: Column
    ages: Sequence[float | None]
    machines: Sequence[str]


@dataclass(frozen=True)
class Layout:
    strips: Sequence[Strip]
    age_unit: str
    how: str
    dated: bool = False
    """Whether the ages are hours on the calendar."""


def with_ages_as_header(table: Table) -> Table:
    """A first row of a label and then figures passes for data: "Unit, 100, 200", or dates."""
    if table.has_header or table.row_count < 2 or len(table.columns) < 3:
        return table
    label, *rest = top = [
        cell_text(table.sheet.cell(table.rows[0], c.index)) for c in table.columns
    ]
    known = any(
        mentions(label, keys_of("wear", "headers", w)) for w in ("machine", "unit", "name", "time")
    )
    labelled = known and label.replace(" ", "").isalpha() and len(label.split()[-1]) > 1
    if not labelled and not all(date_readings(t) and not number_readings(t) for t in rest):
        return table
    rows = table.rows[1:]
    columns = [
        replace(c, header=t, name=t, rows=rows) for c, t in zip(table.columns, top, strict=True)
    ]
    notices = [
        f"Read {table.sheet.place()}: header in row {table.row_numbers[0]}.",
        *table.notices[1:],
    ]
    return Table(table.sheet, columns, True, rows, notices)


def find_layout(roles: Roles, told: str | None) -> Layout:
    down = told == "down" or roles.told.keys() & {"age", "value"}
    if not down and (across := _across(roles, forced=told == "across")):
        return across
    return _down(roles, forced=told == "down")


def _rises(values: Sequence[float | None]) -> bool:
    known = [value for value in values if value is not None]
    return len(known) > 1 and all(a < b for a, b in pairwise(known))


def _age_column(roles: Roles) -> Column | None:
    for loosely in (False, True):
        for words in ("time", "age"):
            found = roles.headed(words, numeric if loosely else _of_figures, loosely=loosely)
            if found := [
                c for c in found if not mentions(c.name, keys_of("wear", "headers", "wear"))
            ]:
                return found[0]
    return None


def _of_figures(column: Column) -> bool:
    return column.numeric_share > 0


def _across(roles: Roles, *, forced: bool) -> Layout | None:
    columns = roles.left
    if not roles.table.has_header:
        return _across_without_labels(roles, forced)
    headed = [(c, *found) for c in columns if (found := _age_in_header(c, columns))]
    ages = [age for _, age, _ in headed]
    labels = [column for column in columns if column not in [c for c, *_ in headed]]
    # Under "Hours", the headers 1, 2, 3 number the machines.
    numbered = ages == list(range(1, len(ages) + 1)) and any(
        numeric(c) and not numbers_rows(c) and _rises(c.numbers()) for c in labels
    )
    aged = any(numeric(c) and c in roles.headed("time") + roles.headed("age") for c in labels)
    if not forced and (len(headed) < 2 or numbered or aged or any(map(holds_dates, labels))):
        return None
    if not headed:
        raise InputError("no header is an age.", where=roles.table.sheet.place())
    for column in labels:
        # A column of means is headed by a word. Anything else over readings was meant as an age.
        worded = column.name.replace(" ", "").isalpha() and not is_missing(column.name)
        if (
            numeric(column)
            and column.index > roles.table.columns[0].index
            and column.header
            and not worded
        ):
            where = column.sheet.place(column.rows[0] - 1, column.index)
            raise InputError(
                f'"{column.header}" is not an age.', where=where, advice="Correct the cell."
            )
    names = _machine_names(roles, labels, wide=True)
    strips = [Strip(column, [age] * len(names), names) for column, age, _ in headed]
    roles.taken |= {f"age {column.header}": column for column, *_ in headed}
    unit = next((unit for *_, unit in headed if unit), "") or (unit_of(labels[0]) if labels else "")
    return Layout(strips, unit, "the ages across, and a machine in each row", unit == "date")


def _age_in_header(column: Column, others: Sequence[Column]) -> tuple[float, str] | None:
    if word_key(column.name) in keys_of("wear", "headers", "new"):
        return 0.0, ""
    if not number_readings(column.header):
        order = date_order(other.header for other in others) or column.sheet.spelling.dates
        if day := settled_date(column.header, order):
            return day.toordinal() * 24.0, "date"
    match = _AGE_IN_HEADER.fullmatch(column.header)
    if match is None:
        return None
    before, after = word_key(match["before"]), word_key(match["after"])
    unit = unit_named(after) or unit_named(before)
    plain = before in _LEAD_INS or mentions(before, keys_of("wear", "headers", "wear"))
    readings = number_readings(match["age"].strip())
    if not readings or not (unit or (plain and not after)):
        return None
    # An age of "1,000" or "1.000" is a thousand.
    whole = re.fullmatch(r"[1-9]\d{0,2}[.,]\d00", match["age"].strip())
    mark = column.sheet.spelling.decimal or ("," if column.sheet.spelling.separator == ";" else ".")
    return max(readings.values()) if whole else readings.get(mark, min(readings.values())), unit


def _across_without_labels(roles: Roles, forced: bool) -> Layout | None:
    """A block of bare numbers: the ages are the edge that rises."""
    columns = roles.left
    if not all(map(numeric, columns)) or roles.table.row_count < 2:
        return None
    top = [column.numbers()[0] for column in columns]
    if not forced and (len(columns) < 3 or not _rises(top)):
        return None
    if not forced and _rises(columns[0].numbers()):
        raise InputError(
            "the ages could be the first row or the first column: both rise.",
            where=roles.table.sheet.place(),
            advice="Say which with --set ages=across or --set ages=down.",
        )
    count = roles.table.row_count - 1
    names = [f"row {number}" for number in roles.table.row_numbers[1:]]
    strips = [
        Strip(
            replace(column, rows=column.rows[1:]),
            ages_in(replace(column, rows=column.rows[:1])) * count,
            names,
        )
        for column in columns
    ]
    roles.taken |= {f"age {cell_text(age)}": c for age, c in zip(top, columns, strict=True)}
    return Layout(strips, "", "the ages in the first row, and a machine in each row below")


def _machine_names(roles: Roles, among: Sequence[Column], *, wide: bool) -> list[str]:
    def may_name(column: Column) -> bool:
        return column in among and not all(map(unit_named, set(column.texts())))

    def repeats(column: Column) -> bool:
        return may_name(column) and (wide or len(set(column.texts())) < len(column.rows))

    named = roles.take("machine", may_name) or roles.take("machine", may_name, words="unit")
    named = named or roles.take("machine", repeats, words="name")
    for words in ("machine", "unit"):
        named = named or roles.take(
            "machine", lambda c: repeats(c) and not numeric(c), words=words, loosely=True
        )
    if named is None and wide:
        named = roles.give("machine", [column for column in among if all(column.texts())])
    if named is None:
        return [f"row {number}" if wide else "" for number in roles.table.row_numbers]
    # A name may stand only beside the first reading of its machine.
    names = named.texts()
    for place in range(1, len(names)):
        names[place] = names[place] or (
            f"row {named.rows[place] + 1}" if wide else names[place - 1]
        )
    return names


def _down(roles: Roles, *, forced: bool) -> Layout:
    column = roles.told.get("age") or _age_column(roles)
    guessed = column is None
    roles.give("age", [column] if column else [])
    names = _machine_names(roles, roles.left, wide=False)
    ids = roles.headed("name")
    figures = [c for c in roles.left if numeric(c) and c not in ids]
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
    if guessed and not forced and not dated and not _rises(ages):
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
