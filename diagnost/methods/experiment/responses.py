"""A run sheet's columns of results: which are replicates of one response, and what they hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from diagnost.errors import InputError
from diagnost.methods.experiment.words import is_word, words_in
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_missing, is_number, number_readings
from diagnost.tables.words import name_and_unit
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
        if not column.header and groups and groups[-1][-1].index == column.index - 1:
            groups[-1].append(column)
        elif same := [g for g in groups if column.header and _stem(g[0]) == _stem(column)]:
            same[0].append(column)
        else:
            groups.append([column])
    apart = [part for g in groups for part in ([g] if _alike(g) else [[c] for c in g])]
    return [Response(_name(group), group) for group in apart]


def _split_count(header: str) -> tuple[str, int]:
    """'Force 2 (N)' gives ('Force (N)', 2); a header without a count gives 0."""
    matches = list(_COUNTER.finditer(header))
    if not matches:
        return header, 0
    bare = len(name_and_unit(header)[0])
    match = ([each for each in matches if each.start() < bare] or matches)[-1]
    count = _ROMAN.index(match[0]) + 1 if match[0] in _ROMAN else int(folded(match[0]))
    return header[: match.start()].rstrip(" _#.-") + header[match.end() :], count


def _stem(column: Column) -> str:
    return folded(_split_count(column.header)[0])


def _alike(group: Sequence[Column]) -> bool:
    """ "Force at 20" and "Force at 80" are two responses: replicates are counted off."""
    counts = {_split_count(column.header)[1] for column in group}
    return (len(counts) == 1 or max(counts) <= len(group)) and _overlap(group)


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
    stem = _split_count(header)[0]
    if len({column.header for column in group} - {""}) < 2 or _stem(group[0]) != _stem(group[1]):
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
    found: list[Trial] = []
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
