"""A run sheet's columns of results: which are replicates of one response, and what they hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from diagnost.errors import InputError
from diagnost.methods.experiment.words import is_word, words_in
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_missing, is_number, number_readings
from diagnost.text import folded

_ROMAN = ("I", "II", "III", "IV", "V", "VI")
_COUNTER = re.compile(r"(?<![\d.,])\d{1,2}(?![\d.,]\d|\d)|[₁-₉]|\b(?:I{1,3}|IV|VI?)\b")


@dataclass(frozen=True)
class Response:
    name: str
    columns: Sequence[Column]
    """One for each replicate."""


@dataclass(frozen=True)
class Trial:
    row: int
    place: str
    result: float | None
    lost: bool


def grouped(columns: Sequence[Column]) -> list[Response]:
    """Headers that differ only by a count ("y1", "y2"), or not at all, are replicates."""
    groups: list[list[Column]] = []
    for column in columns:
        for group in groups:
            if _follows(column, group):
                group.append(column)
                break
        else:
            groups.append([column])
    apart = [part for g in groups for part in ([g] if _overlap(g) else [[c] for c in g])]
    return [Response(_name(group), group) for group in apart]


def _follows(column: Column, group: Sequence[Column]) -> bool:
    if not column.header:
        return column.index == group[-1].index + 1
    first = group[0].header
    if folded(column.header) == folded(first):
        return True
    stem = _without_count(column.header, len(group) + 1)
    first_stem = _without_count(first, 1)
    return stem is not None and folded(stem) == folded(first if first_stem is None else first_stem)


def _without_count(header: str, count: int) -> str | None:
    spellings = (str(count), f"{count:02}", chr(0x2080 + count), *_ROMAN[count - 1 : count])
    for match in _COUNTER.finditer(header):
        if match[0] in spellings:
            return header[: match.start()].rstrip(" _#.-") + header[match.end() :]
    return None


def _overlap(group: Sequence[Column]) -> bool:
    """Replicates cover the same range; "y1" in newtons and "y2" in microns do not."""
    ranges = []
    for column in group:
        numbers = [n for text in column.texts() for n in [*number_readings(text).values()][:1]]
        if len(numbers) > 3:
            ranges.append((min(numbers), max(numbers)))
    return all(a[0] <= b[1] and b[0] <= a[1] for a, b in combinations(ranges, 2))


def _name(group: Sequence[Column]) -> str:
    header = group[0].header
    stem = _without_count(header, 1) if len(group) > 1 and group[1].header else None
    if stem is None:
        return header
    words = words_in(stem)
    if words and is_word(words[-1], "replicates"):
        stem = re.sub(rf"[ _,(-]*{words[-1]}\)?(?=$|[ ,])", "", stem, flags=re.I)
    return stem.replace("()", "").strip(" ,_-") if words_in(stem) and stem[0] not in " ([" else ""


def told_response(table: Table, found: Sequence[Response], wanted: str) -> Response:
    """By the name of a group of replicates, by one column, or by several: "y1,y2"."""
    for response in found:
        if folded(wanted) in (folded(response.name), folded(response.name.split(" (")[0])):
            return response
    try:
        columns = [table.column(wanted)]
    except InputError:
        if "," not in wanted:
            raise
        columns = [table.column(name.strip()) for name in wanted.split(",")]
    return Response(_name(columns), columns)


def trials(response: Response) -> list[Trial]:
    """Row by row. Beside a result, a blank replicate is one that was never made."""
    columns = [_trials_in(column) for column in response.columns]
    found = []
    for row in zip(*columns, strict=True):
        found += [trial for trial in row if trial.result is not None or trial.lost] or row
    return found


def blank_replicates(response: Response) -> list[str]:
    rows = zip(*(column.texts() for column in response.columns), strict=True)
    return [
        f"{column.letter}{column.rows[row] + 1}"
        for row, texts in enumerate(rows)
        for column, text in zip(response.columns, texts, strict=True)
        if is_missing(text) and any(map(is_number, texts))
    ]


def _trials_in(column: Column) -> list[Trial]:
    lost = [is_word(text, "lost") for text in column.texts()]
    made = replace(
        column, rows=[row for row, gone in zip(column.rows, lost, strict=True) if not gone]
    )
    try:
        numbers = iter(made.numbers())
    except InputError as error:
        if "not a number" in error.problem:
            error.advice = 'Correct the cell, or write "lost" to leave that run out.'
        raise
    return [
        Trial(row, column.place(row), None if gone else next(numbers), gone)
        for row, gone in enumerate(lost)
    ]
