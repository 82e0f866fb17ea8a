"""A check sheet: a block of counts, with the defects along one edge and days along the other."""

import re
from collections.abc import Sequence

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.pareto.analysis import UNNAMED
from diagnost.methods.pareto.columns import FIGURES, adds_up, named_roles
from diagnost.methods.pareto.settings import ADD_UP
from diagnost.methods.pareto.tally import Record
from diagnost.methods.sheets.columns import amounts_in, holds_dates, label_of, numeric
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.resources import shipped_toml
from diagnost.tables.extent import is_total_label
from diagnost.tables.table import Column, Table
from diagnost.tables.values import date_readings
from diagnost.tables.words import word_key
from diagnost.text import choose

_WAYS = ("rows", "columns")
_FEWEST_SPANS = 3
"""Two may be before and after."""


def check_sheet(table: Table, hints: Hints) -> tuple[list[Record], list[str]] | None:
    """The records, and how they were read. None for any other layout."""
    told = hints.settings.get(ADD_UP)
    if not (way := _WAYS[choose(told, _WAYS, ADD_UP)] if told else way_of(table, hints)):
        return None
    edge = named_roles(table, hints).taken.get("category") if way == "rows" else _days(table)
    edge = edge or table.columns[0]
    block = _block(table, edge)
    if not block:
        raise InputError("there is no column of counts to add up.", where=table.sheet.place())
    records = [
        Record((name or UNNAMED) if way == "rows" else column.name or column.letter, count)
        for column in block
        for name, count in zip(
            edge.texts(), amounts_in(column, "the count", "a count"), strict=True
        )
        if not is_total_label(name)
    ]
    letters = listed((column.letter for column in block), most=12)
    how = "for the defect of each row" if way == "rows" else "each as one defect"
    unused = [label_of(c) for c in table.columns if c is not edge and c not in block]
    said = [f"Added up columns {letters}, {how}."]
    return records, [*table.notices, *said, *([f"Not used: {listed(unused)}."] if unused else [])]


def way_of(table: Table, hints: Hints) -> str:
    """Which way the counts are plainly to be added up; '' if they are not."""
    if hints.columns or not table.has_header or len(table.columns) < 3:
        return ""
    roles, first = named_roles(table, hints), table.columns[0]
    if roles.taken.keys() & set(FIGURES):
        return ""
    block = _block(table, roles.taken.get("category") or first)
    if len(block) >= _FEWEST_SPANS and all(_is_span(column.header) for column in block):
        return "rows"
    days = _days(table)
    block = _block(table, days or first)
    named = "category" in roles.taken or any(
        roles.headed(words, loosely=True) for words in ("category", "name", "code")
    )
    if days is None or named or len(block) < 2 or not _all_whole(block):
        return ""
    aside = keys_of("pareto", "headers", "naming") + keys_of("pareto", "headers", "note")
    for column in roles.left:
        if column is not days and not numeric(column) and not mentions(column.header, aside):
            raise InputError(
                f"the defects could be named in {label_of(column)}, or head the columns of counts.",
                where=table.sheet.place(),
                advice=f"Say --map category={column.letter}, or --set {ADD_UP}=columns.",
            )
    return "columns"


def _days(table: Table) -> Column | None:
    dates = keys_of("pareto", "headers", "date")
    headed = (c for c in table.columns[:1] if _is_span(c.name) or word_key(c.name) in dates)
    return next(filter(holds_dates, table.columns), None) or next(headed, None)


def _block(table: Table, edge: Column) -> list[Column]:
    output = keys_of("pareto", "headers", "output") + keys_of("pareto", "headers", "rejects")
    return [
        column
        for column in table.columns
        if column is not edge
        and (adds_up(column) or (column.numeric_share > 0 and _is_span(column.header)))
        and not is_total_label(column.name, summaries=True)
        and not mentions(column.header, output)
    ]


def _all_whole(columns: Sequence[Column]) -> bool:
    return all(n is None or n.is_integer() for column in columns for n in column.numbers())


def _is_span(header: str) -> bool:
    """ "Mon", "Week 3", "Jan 26", or a date."""
    word = re.sub(r"\d+", "", word_key(header)).strip()
    months = (stem for stems in shipped_toml("vocabulary/tables")["months"] for stem in stems)
    named = word in keys_of("pareto", "headers", "span") or word in months
    return named or (not header.isdigit() and bool(date_readings(header)))
