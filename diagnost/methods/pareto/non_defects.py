"""Rows of a tally or a log that are no defect: totals, and units that passed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isclose

from diagnost.methods.pareto.columns import repeats
from diagnost.methods.sheets.columns import numeric
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.extent import is_total_label
from diagnost.tables.table import Table, row_ranges
from diagnost.tables.words import word_key


def without_non_defects(roles: Roles) -> Table | None:
    """None if every row is a defect."""
    table, names = roles.table, roles.texts("category")
    reasons = {"totals": set(_totals(roles, names)), "no defect": set(_passed(roles, names))}
    gone = set.union(*reasons.values())
    if not gone:
        return None
    rows = [row for place, row in enumerate(table.rows) if place not in gone]
    said = [
        f"Skipped {row_ranges(table.rows[place] for place in places)} ({why})."
        for why, places in reasons.items()
        if places
    ]
    columns = [replace(column, rows=rows) for column in table.columns]
    return replace(table, columns=columns, rows=rows, notices=[*table.notices, *said])


def doubtful_total(roles: Roles) -> Iterator[str]:
    *above, last = _figures(roles) or [0]
    if len(above) > 1 and last and isclose(sum(above), last):
        name = roles.texts("category")[-1]
        yield f'"{name}" is as much as all the rest together. If it is their total, call it Total.'


def _figures(roles: Roles) -> list[float]:
    column = roles.taken.get("count") or roles.taken.get("cost")
    return [number or 0.0 for number in column.numbers()] if column else []


def _totals(roles: Roles, names: Sequence[str]) -> Iterator[int]:
    """A plain "Total"; and "Line A total" or a tally's nameless last row, if they do add up."""
    words = keys_of("pareto", "words", "total")
    plain = {name for name in set(names) if is_total_label(name) or word_key(name) in words}
    partly = {name for name in set(names) if mentions(name, words)}
    part = whole = 0.0
    for place, figure in enumerate(_figures(roles)):
        name = names[place]
        closing = not name and 1 < place == len(names) - 1 and not repeats(roles.taken["category"])
        adds_up = figure > 0 and (isclose(figure, part) or isclose(figure, whole))
        if name in plain or (adds_up and (closing or name in partly)):
            part = 0.0
            yield place
        else:
            part, whole = part + figure, whole + figure


def _passed(roles: Roles, names: Sequence[str]) -> Iterator[int]:
    """The category says so; or it is empty, and another cell of the row does."""
    words = keys_of("pareto", "words", "sound")
    sound = {name for name in set(names) if word_key(name) in words}
    others = [] if all(names) else [c.texts() for c in roles.left if not numeric(c)]
    for place, name in enumerate(names):
        if name in sound or (not name and any(word_key(t[place]) in words for t in others)):
            yield place
