"""A block of readings with the ages across its top, and a machine in each row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from diagnost.errors import InputError
from diagnost.methods.sheets.ages import ages_in, unit_named, unit_of
from diagnost.methods.sheets.columns import holds_dates, numbers_rows, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.methods.wear.strips import Layout, Strip, machine_names, rises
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


def ages_across(roles: Roles, *, forced: bool) -> Layout | None:
    columns = roles.left
    if not roles.table.has_header:
        return _across_without_labels(roles, forced)
    headed = [(c, *found) for c in columns if (found := _age_in_header(c, columns))]
    ages = [age for _, age, _ in headed]
    labels = [column for column in columns if column not in [c for c, *_ in headed]]
    # Under "Hours", the headers 1, 2, 3 number the machines.
    numbered = ages == list(range(1, len(ages) + 1)) and any(
        numeric(c) and not numbers_rows(c) and rises(c.numbers()) for c in labels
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
    names = machine_names(roles, labels, wide=True)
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
    if not forced and (len(columns) < 3 or not rises(top)):
        return None
    if not forced and rises(columns[0].numbers()):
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
