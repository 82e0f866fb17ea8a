"""Whether the first row of a tally or a log is its header. Its words tell more than its form."""

from collections.abc import Sequence
from dataclasses import replace

from diagnost.document.phrases import counted
from diagnost.methods.pareto.analysis import spelling_key
from diagnost.methods.sheets.words import keys_of
from diagnost.tables.table import Column, Table
from diagnost.tables.values import cell_text
from diagnost.tables.words import word_key


def with_true_header(table: Table) -> Table:
    if table.has_header:
        return _without_false_header(table)
    # "Defect, 2024, 2025" has the form of a record.
    first = [column.texts()[0] for column in table.columns] if table.rows else []
    if not any(map(_heads_categories, first)):
        return table
    return _rebuilt(table, first, table.rows[1:], f"header in row {table.rows[0] + 1}")


def _heads_categories(text: str) -> bool:
    lists = ("defect", "category", "name")
    return any(word_key(text) in keys_of("pareto", "headers", name) for name in lists)


def _without_false_header(table: Table) -> Table:
    """A log of words alone seems to have a header, even when it starts with its first record."""
    if any(_heads_categories(column.name) for column in table.columns):
        return table
    headers = [column.header for column in table.columns]
    # Rows equal to the supposed header were set aside as repeats of it.
    same = [
        row
        for row in range(len(table.sheet.rows))
        if all(_text(table, row, column) == column.header for column in table.columns)
    ]
    if len(same) < 2 and not any(map(_recurs, table.columns)):
        return table
    return _rebuilt(table, [""] * len(headers), sorted({*same, *table.rows}), "no header")


def _text(table: Table, row: int, column: Column) -> str:
    return " ".join(cell_text(table.sheet.cell(row, column.index)).split())


def _recurs(column: Column) -> bool:
    below = map(spelling_key, set(column.texts()))
    return bool(column.header) and spelling_key(column.header) in below


def _rebuilt(table: Table, headers: Sequence[str], rows: Sequence[int], how: str) -> Table:
    columns = [
        replace(column, header=header, name=header, unit="", rows=rows)
        for column, header in zip(table.columns, headers, strict=True)
    ]
    notices = [f"Read {table.sheet.place()}: {how}, {counted(len(rows), 'row')}."]
    notices += [notice for notice in table.notices[1:] if "header again" not in notice]
    return Table(table.sheet, columns, any(headers), rows, notices)
