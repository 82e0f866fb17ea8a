"""A sheet of past cases → labelled columns of numbers."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.cells import FEW_VALUES, labels_of, spelling_key
from diagnost.methods.diagnosis.learning.features import Feature, feature_of, title_of
from diagnost.methods.diagnosis.learning.giveaways import giveaways
from diagnost.tables.table import Column, Table
from diagnost.text import folded

MOST_DIAGNOSES = 200
MOST_SIGNS = 2000
_ALIKE_BY_CHANCE = 30
"""Among fewer cases, two honest signs may well agree throughout."""
_MISSPELT = 0.88


class _Read(NamedTuple):
    column: Column
    feature: Feature
    values: Floats


@dataclass(frozen=True)
class Records:
    diagnoses: Sequence[str]
    found: Ints
    features: Sequence[Feature]
    values: Floats
    """Cases × features: a reading, or the place of a category. NaN where not checked."""

    def taken(self, rows: Ints) -> "Records":
        return replace(self, found=self.found[rows], values=self.values[rows])


def read_records(
    table: Table, label: str, ignore: Collection[str] = (), keep: Collection[str] = ()
) -> tuple[Records, list[str]]:
    """The cases, and what was made of each column. `keep` overrules our leaving one out."""
    label_column = table.column(label)
    ignored = {table.column(name).index for name in ignore} | {label_column.index}
    kept = {table.column(name).index for name in keep}
    diagnoses, found, rows, notices = labels_of(label_column)
    _check_labels(label_column, diagnoses, found)
    notices += _misspelt(diagnoses, found)
    columns = [column for column in table.columns if column.index not in ignored]
    if len(columns) > MOST_SIGNS:
        raise InputError(f"there are more than {MOST_SIGNS:,} signs.", where=table.sheet.place())
    read = _without_copies(_features(columns, rows, kept, notices), kept, notices)
    read = _without_giveaways(read, found, kept, notices)
    if not read:
        raise InputError(
            "no column is left to learn from.", where=table.sheet.place(), advice="\n".join(notices)
        )
    _check_names(read)
    values = np.stack([each.values for each in read]).T
    return Records(diagnoses, found, [each.feature for each in read], values), notices


def _features(
    columns: Sequence[Column], rows: Ints, kept: Collection[int], notices: list[str]
) -> list[_Read]:
    headers = {folded(column.header): folded(column.name) for column in columns}
    names = Counter(headers.values())
    read = []
    left_out: dict[str, list[str]] = {}
    for column in columns:
        # Where only the units tell two columns apart, they stay in the names.
        name = column.name if column.name and names[folded(column.name)] == 1 else title_of(column)
        outcome = feature_of(column, name, rows, column.index in kept, notices)
        if isinstance(outcome, str):
            left_out.setdefault(outcome, []).append(title_of(column))
        else:
            read.append(_Read(column, *outcome))
    notices += [f"Left out {listed(left, most=8)}: {why}." for why, left in left_out.items()]
    return read


def _without_copies(read: list[_Read], kept: Collection[int], notices: list[str]) -> list[_Read]:
    firsts: dict[tuple[int, tuple[str, ...]], _Read] = {}
    originals = []
    for each in read:
        first = firsts.setdefault((hash(each.values.tobytes()), each.feature.categories), each)
        surely = not each.feature.categories or len(each.values) >= _ALIKE_BY_CHANCE
        surely |= each.feature == first.feature
        if first is each or each.column.index in kept or not surely:
            originals.append(each)
        else:
            notices.append(f"Left out {title_of(each.column)}: a copy of {title_of(first.column)}.")
    return originals


def _without_giveaways(
    read: list[_Read], found: Ints, kept: Collection[int], notices: list[str]
) -> list[_Read]:
    dropped = set()
    for giveaway in giveaways([(each.feature, each.values) for each in read], found):
        column = read[giveaway.place].column
        title = title_of(column)
        fate = f'It is used. Leave it out with --ignore "{title}".'
        if giveaway.certain and column.index not in kept:
            fate = f'It is left out. Use it anyway with --keep "{title}".'
            dropped.add(giveaway.place)
        notices.append(f'Warning: column "{title}" gives the label away: {giveaway.why}. {fate}')
    return [each for place, each in enumerate(read) if place not in dropped]


def _check_names(read: Sequence[_Read]) -> None:
    names = Counter(folded(each.feature.name) for each in read)
    for column, feature, _ in reversed(read):
        if names[folded(feature.name)] > 1:
            raise InputError(
                f'two columns are headed "{feature.name}".',
                where=column.place(),
                advice=f"Rename one, or leave it out with --ignore {column.letter}.",
            )


def _check_labels(column: Column, diagnoses: Sequence[str], found: Ints) -> None:
    advice = "Give --label the column that says what was found."
    if len(diagnoses) < 2:
        problem = f'every case is "{diagnoses[0]}", so there is nothing to tell apart.'
        raise InputError(problem, where=column.place(), advice=advice)
    if len(diagnoses) > min(MOST_DIAGNOSES, max(FEW_VALUES, len(found) // 2)):
        problem = f"{len(found):,} cases have {len(diagnoses):,} different labels: too many."
        raise InputError(problem, where=column.place(), advice=advice)


def _misspelt(diagnoses: Sequence[str], found: Ints) -> list[str]:
    """A rare label that is nearly a common one. Only a person can tell, so both are kept."""
    counts = dict(zip(diagnoses, np.bincount(found).tolist(), strict=True))
    notices = []
    for name, count in counts.items():
        common = {spelling_key(other): other for other, n in counts.items() if n >= 5 * count}
        near = get_close_matches(spelling_key(name), common, 1, _MISSPELT)
        if near and not any(map(str.isdigit, name)):
            notices.append(
                f'Is "{name}" ({counted(count, "case")}) meant to be "{common[near[0]]}"? '
                "It is taken as a diagnosis of its own."
            )
    return notices
