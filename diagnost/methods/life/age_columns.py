"""Where a sheet keeps its ages: in one column, from and to, two dates, or columns side by side."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.life import marks
from diagnost.methods.life.spans import from_two_columns
from diagnost.methods.life.written_ages import Ages, Found, Notations
from diagnost.methods.sheets.ages import clock_hours, unit_named, unit_of
from diagnost.methods.sheets.columns import holds_dates, label_of, numbers_rows, numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.table import Column
from diagnost.tables.values import cell_text
from diagnost.tables.words import word_key

_DURATION = re.compile(r"\d+:[0-5]\d(:[0-5]\d)?")


def find_ages(
    roles: Roles, notations: Notations, settings: Mapping[str, str], notices: list[str]
) -> list[Found]:
    """Several, if columns of ages stand side by side."""
    layout = settings.get("layout")
    free = layout != "columns" and "time" not in roles.told
    if free and (found := from_two_columns(roles, notations, settings, notices)):
        return [found]
    candidates = _candidates(roles, notations, every=layout == "columns")
    if len(candidates) > 1:
        return _side_by_side(roles, notations, candidates, layout == "columns", notices)
    column = roles.give("time", candidates)
    if column is None:
        raise InputError(
            "there is no column of ages.",
            where=roles.table.sheet.place(),
            advice="Name it with --map time=COLUMN.",
        )
    _refuse_text_taken_for_header(column)
    if on_clock := _from_clock(roles, column, notices):
        return [on_clock]
    ages = notations.ages(column)
    if roles.headed("inspected") or "inspected" in roles.told:
        notices.append("Each row is one inspection of other units: they failed before that age.")
        ages = replace(ages, afters=[0.0] * len(ages.times))
    elif layout == "inspections" or word_key(column.name) in _words("inspection"):
        notices.append("Each age is an inspection: its failures came since the one before.")
        seen = sorted({0.0, *filter(None, ages.times)})
        before = dict(zip(seen[1:], seen, strict=False))
        ages = replace(ages, afters=[before.get(time or 0) for time in ages.times])
    return [Found(column, ages, _unit_in_cells(roles) or unit_of(column))]


def _words(name: str) -> tuple[str, ...]:
    return keys_of("life", "headers", name)


def _candidates(roles: Roles, notations: Notations, *, every: bool) -> list[Column]:
    if "time" in roles.told:
        return [roles.told["time"]]

    def may_be(column: Column) -> bool:
        return numeric(column) and not (len(column.rows) > 2 and marks.is_two_valued(column))

    if not every:
        for words in ("life", "time", "interval", "inspection"):
            if whole := roles.headed(words, lambda column: not holds_dates(column)):
                lists = roles.headed("suspensions", may_be, loosely=True)
                return whole + [c for c in lists if mentions(c.header, _words("time"))]
        for words in ("life", "time"):
            if loose := roles.headed(words, may_be, loosely=True):
                return loose
    other = [column for words in ("count", "group") for column in roles.headed(words)]
    numbers = [column for column in roles.left if may_be(column) and column not in other]
    ranges = [c for c in numbers if any(a is not None for a in notations.ages(c).afters)]
    if len(ranges) == 1 and not every:
        return ranges
    return [column for column in numbers if not numbers_rows(column)] or numbers


def _side_by_side(
    roles: Roles, notations: Notations, columns: Sequence[Column], told: bool, notices: list[str]
) -> list[Found]:
    running = [mentions(column.header, _words("suspensions")) for column in columns]
    by_fate = any(running) and not all(running)
    rest = [c for c in roles.left if c not in columns and not numbers_rows(c)]
    in_a_row = roles.table.row_count == 1 and not roles.table.has_header
    if not told and (rest or not (by_fate or in_a_row or _are_groups(columns))):
        raise InputError(
            f"the ages could be in {listed(map(label_of, columns), 'or', most=5)}.",
            where=roles.table.sheet.place(),
            advice="Name the column with --map time=COLUMN, and any other with --map count=COLUMN "
            "or group=COLUMN. If each column lists ages, say --set layout=columns. If a failure "
            "lies between two of them, say --map from=COLUMN --map to=COLUMN.",
        )
    found = []
    for column, suspended in zip(columns, running, strict=True):
        role = "still running" if suspended else "failed" if by_fate else "ages"
        roles.taken[f"{role} {column.letter}" if len(columns) > 2 or not by_fate else role] = column
        group = "" if by_fate else column.name
        found.append(Found(column, notations.ages(column), unit_of(column), group, not suspended))
    if len({unit_named(each.unit) or each.unit for each in found} - {""}) > 1:
        units = listed(dict.fromkeys(each.unit for each in found if each.unit))
        raise InputError(
            f"the columns of ages are in different units: {units}.",
            where=roles.table.sheet.place(),
            advice="Name the one to use with --map time=COLUMN.",
        )
    notices.append("Each of these columns is read as a list of ages; one such as 120+ still runs.")
    return found


def _are_groups(columns: Sequence[Column]) -> bool:
    """Whether the headers are alike: "Supplier A" and "Supplier B", or "old" and "new"."""
    words = [set(word_key(column.name).split()) for column in columns]
    if not all(words) or len(set(map(frozenset, words))) < len(words):
        return False
    letters = all(len(column.name) == 1 for column in columns)
    sides = all(not own.isdisjoint(_words("sides")) for own in words)
    alike = bool(set.intersection(*words)) or len({column.unit for column in columns} - {""}) == 1
    in_order = [column.name.upper() for column in columns] == list("ABCDEFGH"[: len(columns)])
    return (letters and in_order) or sides or alike


def _from_clock(roles: Roles, column: Column, notices: list[str]) -> Found | None:
    """Durations such as 67:30. Beside a date they would be times of day."""
    texts = column.texts()
    if not any(texts) or not all(_DURATION.fullmatch(text) for text in texts if text):
        return None
    if "time" not in roles.told and any(map(holds_dates, roles.left)):
        return None
    minutes = unit_named(unit_of(column)) == "min" and all(t.count(":") < 2 for t in texts)
    read_as = "minutes and seconds" if minutes else "hours and minutes"
    notices.append(f"An age such as {next(filter(None, texts))} is read as {read_as}.")
    ages = Ages([clock_hours(text) for text in texts], [None] * len(texts), [False] * len(texts))
    return Found(column, ages, "min" if minutes else "h")


def _unit_in_cells(roles: Roles) -> str:
    column = roles.taken.get("unit")
    units = list(dict.fromkeys(filter(None, map(unit_named, set(roles.texts("unit"))))))
    if column and len(units) > 1:
        raise InputError(
            f"the ages are in different units: {listed(sorted(units))}.",
            where=column.place(),
            advice="Convert them to one unit.",
        )
    return units[0] if units else ""


def _refuse_text_taken_for_header(column: Column) -> None:
    """Text atop a lone column looks like its header, and the header like a title."""
    known = (*_words("life"), *_words("time"))
    if not column.rows or (row := column.rows[0] - 1) < 1 or mentions(column.header, known):
        return
    above = cell_text(column.sheet.cell(row - 1, column.index))
    if word_key(above) in known and word_key(column.name) not in known and not unit_of(column):
        raise InputError(
            f'"{column.header}" in column "{above}" is not a number.',
            where=column.sheet.place(row, column.index),
            advice="Correct the cell, or leave it empty.",
        )
