"""A tally or a raw log ⇄ a Pareto study."""

from collections.abc import Iterator, Sequence

from diagnost.document.phrases import listed, with_unit
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.forms.settings import with_settings
from diagnost.methods.pareto.analysis import UNNAMED, spelling_key
from diagnost.methods.pareto.check_sheets import check_sheet, way_of
from diagnost.methods.pareto.columns import (
    FIGURES,
    adds_up,
    all_roles,
    is_share,
    named_roles,
    period_of,
    repeats,
)
from diagnost.methods.pareto.header import with_true_header
from diagnost.methods.pareto.model import Pareto
from diagnost.methods.pareto.non_defects import doubtful_total, without_non_defects
from diagnost.methods.pareto.settings import SETTINGS, SPLIT
from diagnost.methods.pareto.tally import Record, tallied
from diagnost.methods.sheets.bad_cells import naming_bad_cells
from diagnost.methods.sheets.columns import amounts_in, label_of, numbers_rows, numeric
from diagnost.methods.sheets.group_rows import with_group_rows_as_titles
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.cells import OutSheet, Workbook
from diagnost.tables.table import Column, Table, first_table, row_ranges
from diagnost.tables.values import parse_date
from diagnost.tables.words import word_key

_WIDEST_TALLY = 8
_MOST_OF_ONE = 1.1
"""What rounded shares may add up to."""


@recognizer("pareto")
def recognizes(workbook: Workbook) -> bool:
    table = first_table(with_group_rows_as_titles(workbook, "pareto"))
    roles = named_roles(table, Hints())
    if (category := roles.take("category", words="code")) is None:
        return False
    of_defects = any(
        word_key(category.name) in keys_of("pareto", "headers", w) for w in ("defect", "code")
    )
    if {"count", "cost"} & roles.taken.keys() and len(table.columns) <= _WIDEST_TALLY:
        # Faults with their cases, and then more figures, are a diagnostic matrix.
        return of_defects or sum(adds_up(c) and not numbers_rows(c) for c in roles.left) < 2
    return of_defects and (
        repeats(category) or len(table.columns) == 2 or way_of(table, Hints()) == "rows"
    )


@naming_bad_cells
def read(workbook: Workbook, hints: Hints) -> Imported[Pareto]:
    workbook, saved = split_settings(workbook)
    table = first_table(with_group_rows_as_titles(workbook, "pareto"))
    if not table.row_count and not saved.texts:
        raise InputError("there is no row of defects.", where=table.sheet.place())
    if (
        table.row_count == 1
        and len(table.columns) > 1
        and table.has_header
        and all(map(numeric, table.columns))
    ):
        records = [Record(column.header, _amounts(column)[0]) for column in table.columns]
        notices, unit = [*table.notices, "Took each column as one category."], ""
    elif added := check_sheet(table, hints):
        (records, notices), unit = added, ""
    else:
        roles = _roles(with_true_header(table), hints)
        records = _records(roles, hints)
        notices = [*roles.notices(), *_remarks(roles, records)]
        units = (roles.taken[role].unit for role in ("cost", "unit-cost") if role in roles.taken)
        unit = next((unit for unit in units if unit and not period_of(unit)), "")
    categories, joined = tallied(records)
    if joined:
        sets = (" = ".join(f'"{name}"' for name in names[:4]) for names in joined)
        notices.append(f"Joined spellings that differ in case or spaces: {listed(sets, most=5)}.")
    priced = all(each.count is None for each in categories) and any(
        each.cost for each in categories
    )
    study = Pareto(
        id="pareto", by="cost" if priced else "count", unit=unit, categories=tuple(categories)
    )
    study = with_settings(saved.applied(study, SETTINGS), SETTINGS, hints.settings)
    return Imported([study], [*notices, *saved.notices])


def _roles(table: Table, hints: Hints) -> Roles:
    """The columns keep the roles that they had with every row."""
    roles = all_roles(table, hints)
    if (rest := without_non_defects(roles)) is None:
        return roles
    kept = Roles(rest, "pareto", {}, ())
    kept.taken = {role: rest.columns[table.columns.index(c)] for role, c in roles.taken.items()}
    return kept


def _amounts(column: Column) -> list[float | None]:
    amounts = amounts_in(column, column.name or "the figure", "a count or a cost")
    if is_share(column) and sum(filter(None, amounts)) < _MOST_OF_ONE:
        return [amount and round(100 * amount, 9) for amount in amounts]
    return amounts


def _records(roles: Roles, hints: Hints) -> list[Record]:
    size = roles.table.row_count
    figures = {role: _amounts(roles.taken[role]) for role in FIGURES if role in roles.taken}
    if _counts_rows(roles):
        figures["count"] = [1.0] * size
    order = ("count", "after", "unit-cost", "cost", "cost-after")
    columns = [figures.get(role, [None] * size) for role in order]
    records = [
        Record(name or UNNAMED, *values)
        for name, *values in zip(roles.texts("category"), *columns, strict=True)
    ]
    if not any(sides := _afterwards(roles, hints)):
        return records
    # What a log does not hold after the change did not happen then.
    return [
        Record(r.name, None, r.count, r.unit_cost, None, r.cost)
        if after
        else Record(r.name, r.count, r.count and 0.0, r.unit_cost, r.cost, r.cost and 0.0)
        for r, after in zip(records, sides, strict=True)
    ]


def _counts_rows(roles: Roles) -> bool:
    if {"count", "after", "cost-after"} & roles.taken.keys():
        return False
    return "cost" not in roles.taken or repeats(roles.taken["category"])


def _afterwards(roles: Roles, hints: Hints) -> list[bool]:
    """Whether each record is from after the change."""
    if SPLIT in hints.settings:
        column, change = roles.taken["date"], parse_date(hints.settings[SPLIT])
        sides = [day and day >= change for day in column.dates()]
    elif "period" in roles.taken:
        column = roles.taken["period"]
        texts = [period_of(text) or spelling_key(text) for text in column.texts()]
        periods = list(dict.fromkeys(filter(None, texts)))
        if len(periods) > 2:
            problem = f"there are {len(periods)} periods, but only two can be compared."
            raise InputError(problem, where=column.place(), advice="Write before or after.")
        later = ["after"] if {"before", "after"} & set(periods) else periods[1:]
        sides = [text in later if text else None for text in texts]
    else:
        return [False] * roles.table.row_count
    if None in sides:
        problem = "the cell is empty, so this record is neither before nor after the change."
        raise InputError(problem, where=column.place(sides.index(None)), advice="Fill it in.")
    return [bool(side) for side in sides]


def _remarks(roles: Roles, records: Sequence[Record]) -> Iterator[str]:
    if _counts_rows(roles):
        yield "Counted each row as one defect."
        for column in [c for c in roles.left if adds_up(c) and not numbers_rows(c)][:1]:
            yield f"If {label_of(column)} says how many, say --map count={column.letter}."
        if cost := roles.taken.get("cost"):
            yield f"To rank by {label_of(cost)}, say --set by=cost."
    elif (count := roles.taken.get("count")) and is_share(count):
        yield "There are only shares, so the counts are per 100."
    yield from doubtful_total(roles)
    if (period := roles.taken.get("period")) and records and not period_of(period.texts()[0]):
        yield f'Took "{period.texts()[0]}" as before, and the other period as after.'
    rows = roles.table.rows
    if blank := [row for row, text in zip(rows, roles.texts("category"), strict=True) if not text]:
        yield f'No category in {row_ranges(blank)}: counted as "{UNNAMED}".'
    for role in ("count", "cost"):
        if role in roles.taken and not (role == "cost" and "unit-cost" in roles.taken):
            numbers = roles.taken[role].numbers()
            blank = [row for row, number in zip(rows, numbers, strict=True) if number is None]
            if 0 < len(blank) < len(rows):
                yield f"No {role} in {row_ranges(blank)}: nothing was added for it."


def write(study: Pareto) -> list[OutSheet]:
    heads = {
        "name": "Category",
        "count": "Count",
        "count_after": "Count after",
        "unit_cost": with_unit("Cost of one", study.unit),
        "cost": with_unit("Total cost", study.unit),
        "cost_after": with_unit("Cost after", study.unit),
    }
    fields = [
        field
        for field in heads
        if field in ("name", "count")
        or any(getattr(c, field) is not None for c in study.categories)
    ]
    rows = [[getattr(category, field) for field in fields] for category in study.categories]
    return [OutSheet("Pareto", [heads[f] for f in fields], rows), settings_sheet(study, SETTINGS)]
