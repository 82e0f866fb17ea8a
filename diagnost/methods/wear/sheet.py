"""A sheet of readings ⇄ a wear study."""

from collections.abc import Iterator
from dataclasses import replace

from diagnost.document.phrases import counted, with_unit
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.sheets.ages import thousands_notices
from diagnost.methods.sheets.bad_cells import naming_bad_cells
from diagnost.methods.sheets.columns import holds_dates, numeric
from diagnost.methods.sheets.group_rows import with_group_rows_as_titles
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.methods.sheets.words import keys_of
from diagnost.methods.wear.across import with_ages_as_header
from diagnost.methods.wear.calendar import on_the_calendar
from diagnost.methods.wear.layouts import find_layout
from diagnost.methods.wear.model import Reading, Wear
from diagnost.methods.wear.settings import SETTINGS, configured
from diagnost.methods.wear.strips import Layout
from diagnost.tables.cells import OutSheet, Sheet, Workbook
from diagnost.tables.extent import is_total_label
from diagnost.tables.table import Column, first_table
from diagnost.tables.values import cell_text, is_number, yes_or_no
from diagnost.tables.words import name_and_unit, word_key
from diagnost.text import choose

ROLES = ("age", "value", "machine", "limit", "new")
_DIRECTIONS = ("across", "down")
_MOST_COLUMNS = 6
_NEAR_THE_EDGE = 12
_STATED = {"limit": "limit", "new": "new_value"}


@naming_bad_cells
def read(workbook: Workbook, hints: Hints) -> Imported[Wear]:
    workbook, saved = split_settings(workbook)
    workbook, around = _without_stated(workbook)
    workbook = with_group_rows_as_titles(workbook, "wear")
    roles = Roles(with_ages_as_header(first_table(workbook)), "wear", hints.columns, ROLES)
    if not roles.table.row_count:
        if not saved.texts:
            raise InputError("there is no row of readings.", where=roles.table.sheet.place())
        bare = configured(saved.applied(Wear(id="wear"), SETTINGS), hints.settings)
        return Imported([bare], [*saved.notices, *roles.notices()])
    roles.take("row")
    roles.take("excluded")
    stated = around[roles.table.sheet.name] | _stated_in_columns(roles)
    told = hints.settings.get("ages")
    layout = find_layout(roles, told and _DIRECTIONS[choose(told, _DIRECTIONS, "direction")])
    aged = [roles.taken["age"]] if "age" in roles.taken else []
    layout = on_the_calendar(layout, aged[0].header if aged else "")
    readings = tuple(_readings(layout, roles.texts("excluded")))
    first, alone = layout.strips[0].column, len(layout.strips) == 1
    study = Wear.checked(
        id="wear",
        parameter=first.name if alone else "",
        unit=first.unit if alone or "down" in layout.how else "",
        age_unit=layout.age_unit,
        readings=readings,
        **stated,
    )
    machines = len({reading.machine for reading in readings} - {""})
    of = f" of {counted(machines, 'machine')}" if machines else ""
    notices = (
        roles.notices() if alone else [n for n in roles.notices() if not n.startswith("Columns")]
    )
    notices.append(f"Read {counted(len(readings), 'reading')}{of}, with {layout.how}.")
    if empty := sum(len(strip.ages) for strip in layout.strips) - len(readings):
        notices.append(f"Skipped {counted(empty, 'cell')} with no reading.")
    if layout.dated:
        notices.append(
            f"Ages are {layout.age_unit} since each machine's first reading, which counts as new."
        )
    notices += thousands_notices(aged)
    notices += [f"The sheet gives {name.replace('_', ' ')} = {v:g}." for name, v in stated.items()]
    # What is changed in the table must count, so it outweighs the file's settings.
    saved = saved.without(role for role, field in _STATED.items() if field in stated)
    study = configured(saved.applied(study, SETTINGS), hints.settings)
    return Imported([study], [*notices, *saved.notices])


def _readings(layout: Layout, left_out: list[str]) -> Iterator[Reading]:
    cells = [
        (strip, place, age, value)
        for strip in layout.strips
        for place, (age, value) in enumerate(zip(strip.ages, strip.column.numbers(), strict=True))
        if value is not None
    ]
    starts: dict[str, float] = {}
    for strip, place, age, _ in cells:
        if age is None:
            where = strip.column.place(place)
            raise InputError(
                "this reading has no age.", where=where, advice="Give it one, or clear it."
            )
        starts[strip.machines[place]] = min(age, starts.get(strip.machines[place], age))
    for number, (strip, place, age, value) in enumerate(cells, 1):
        machine = strip.machines[place]
        try:
            yield Reading.checked(
                id=f"r{number}",
                age=round((age or 0) - starts[machine], 8) if layout.dated else age,
                value=value,
                machine=machine,
                excluded=bool(left_out[place] and yes_or_no(left_out[place])),
            )
        except InputError as error:
            raise error.within(strip.column.place(place)) from None


def _stated_in_columns(roles: Roles) -> dict[str, float]:
    """A limit or a new value that every row repeats."""

    def constant(column: Column) -> bool:
        return numeric(column) and len(set(column.numbers()) - {None}) == 1

    found = {}
    for role, field in _STATED.items():
        if column := roles.take(role, numeric if role == "limit" else constant):
            if not constant(column):
                raise InputError(
                    f"the {role} must be one number for all the readings.",
                    where=column.place(),
                    advice="Give parts that differ in it a sheet each.",
                )
            found[field] = next(number for number in column.numbers() if number is not None)
    return found


def _without_stated(workbook: Workbook) -> tuple[Workbook, dict[str, dict[str, float]]]:
    """Takes out lines such as "Limit, 1200" around the table, and gives their figures by sheet."""
    sheets, stated = [], {}
    for sheet in workbook.sheets:
        count = len(sheet.rows)
        edges = {*range(count)[:_NEAR_THE_EDGE], *range(count)[-_NEAR_THE_EDGE:]}
        lines = {row: found for row in edges if (found := _stated_in_row(sheet, row))}
        stated[sheet.name] = dict(lines.values())
        rows = (
            [() if r in lines else cells for r, cells in enumerate(sheet.rows)] if lines else None
        )
        sheets.append(sheet if rows is None else replace(sheet, rows=rows))
    return replace(workbook, sheets=sheets), stated


def _stated_in_row(sheet: Sheet, row: int) -> tuple[str, float] | None:
    filled = [(index, value) for index, value in enumerate(sheet.rows[row]) if value is not None]
    if [is_number(value) for _, value in filled] not in ([False, True], [False, True, False]):
        return None
    label = word_key(name_and_unit(cell_text(filled[0][1]).rstrip(":= "))[0])
    for words, field in _STATED.items():
        if label in keys_of("wear", "headers", words):
            return field, Column(sheet, filled[1][0], "", "", "", [row]).numbers()[0] or 0.0
    return None


@recognizer("wear")
def recognizes(workbook: Workbook) -> bool:
    workbook = with_group_rows_as_titles(_without_stated(workbook)[0], "wear")
    roles = Roles(first_table(workbook), "wear", {}, ROLES)
    aged = roles.headed("time", numeric) or roles.headed("age", numeric)
    worn = roles.headed("wear", numeric) or (roles.headed("value") and roles.headed("limit"))
    if aged and worn:
        return len(roles.left) <= _MOST_COLUMNS
    aged = aged or roles.headed("age", numeric, loosely=True) or roles.headed("date")
    aged = aged or [*filter(holds_dates, roles.left), *roles.headed("time", numeric, loosely=True)]
    aged = aged or roles.headed("year", numeric)
    rest = [c for c in roles.left if numeric(c) and c not in aged[:1]]
    if not aged or not rest or len(roles.left) > len(rest) + 2:
        return False
    if len(rest) == 1:
        return rest[0] in roles.headed("wear", loosely=True)
    machines = [c for words in ("unit", "machine") for c in roles.headed(words, loosely=True)]
    rest = [column for column in rest if not is_total_label(column.name, summaries=True)]
    return all(column in machines and _drifts(column) for column in rest)


def _drifts(column: Column) -> bool:
    values = [value for value in column.numbers() if value is not None]
    return len(set(values)) > 2 and values in (sorted(values), sorted(values, reverse=True))


def write(study: Wear) -> list[OutSheet]:
    age, reading = with_unit("Age", study.age_unit), with_unit("Reading", study.unit)
    head = ("Machine", age, reading, "Left out", "Limit", "New value")
    rows = [
        (
            r.machine or None,
            r.age,
            r.value,
            "yes" if r.excluded else None,
            study.limit,
            study.new_value,
        )
        for r in study.readings
        if r.age is not None and r.value is not None
    ]
    return [OutSheet("Readings", head, rows), settings_sheet(study, SETTINGS)]
