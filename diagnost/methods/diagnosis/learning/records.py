"""A sheet of past cases → labelled columns of numbers."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis.chances import YES_NO
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning.giveaways import giveaways
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.table import Column, Table, row_ranges
from diagnost.tables.values import cell_text, date_readings, is_missing, is_number, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import folded

MOST_DIAGNOSES = 200
MOST_CATEGORIES = 50
MOST_SIGNS = 2000
_FEW_VALUES = 12


@dataclass(frozen=True)
class Feature:
    """A column that may become a sign."""

    name: str
    unit: str = ""
    categories: tuple[str, ...] = ()
    """A measurement has none."""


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
    columns = [column for column in table.columns if column.index not in ignored]
    if len(columns) > MOST_SIGNS:
        raise InputError(f"there are more than {MOST_SIGNS:,} signs.", where=table.sheet.place())
    names = Counter(folded(column.name) for column in table.columns)
    read: list[tuple[Column, Feature, Floats]] = []
    left_out: dict[str, list[str]] = {}
    for column in columns:
        outcome = _feature(column, rows, column.index in kept, names[folded(column.name)] > 1)
        if isinstance(outcome, str):
            left_out.setdefault(outcome, []).append(_name(column))
        else:
            read.append((column, *outcome))
    notices += [f"Left out {listed(left, most=8)}: {why}." for why, left in left_out.items()]
    for giveaway in reversed(giveaways([(f.name, v) for _, f, v in read], found)):
        column = read[giveaway.place][0]
        drop = giveaway.certain and column.index not in kept
        option = f'Use it anyway with --keep "{_name(column)}".'
        if not drop:
            option = f'Leave it out with --ignore "{_name(column)}".'
        notices.append(
            f'Warning: column "{_name(column)}" gives the label away: {giveaway.why}. '
            f"It is {'left out' if drop else 'used'}. {option}"
        )
        if drop:
            del read[giveaway.place]
    if not read:
        raise InputError(
            "no column is left to learn from.", where=table.sheet.place(), advice="\n".join(notices)
        )
    features = _told_apart([(column, feature) for column, feature, _ in read])
    values = np.stack([values for _, _, values in read]).T
    return Records(diagnoses, found, features, values), notices


def _name(column: Column) -> str:
    return column.header or f"column {column.letter}"


def _told_apart(read: Sequence[tuple[Column, Feature]]) -> list[Feature]:
    names = Counter(folded(feature.name) for _, feature in read)
    for column, feature in reversed(read):
        if names[folded(feature.name)] > 1:
            raise InputError(
                f'two columns are headed "{feature.name}".',
                where=column.place(),
                advice=f"Rename one, or leave it out with --ignore {column.letter}.",
            )
    return [feature for _, feature in read]


def texts_of(column: Column) -> list[str]:
    """Quicker than `Column.texts` on 100,000 cases. The copy keeps the cells from being cached."""
    values = replace(column).values
    return [value if type(value) is str else cell_text(value) for value in values]


def is_unchecked(text: str) -> bool:
    key = folded(text)
    if key in words("cases", "categories"):
        return False
    return is_missing(text.strip()) or key in words("cases", "unchecked")


def _key(text: str) -> str:
    return folded(text).removesuffix(".") or text


def categories_of(texts: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct texts whatever their case, commonest first, and each one's place or -1."""
    counts = Counter(texts)
    spellings: dict[str, str] = {}
    totals: Counter[str] = Counter()
    signed = counts.keys() - {""} == {"+", "-"}
    for text, count in counts.most_common():
        if not is_unchecked(text) or (signed and text):
            totals[spellings.setdefault(_key(text), text.strip())] += count
    names = sorted(totals, key=lambda name: (-totals[name], folded(name)))
    places = {_key(name): place for place, name in enumerate(names)}
    codes = {text: places.get(_key(text), -1) for text in counts}
    return names, np.fromiter(map(codes.__getitem__, texts), np.intp, len(texts))


def labels_of(column: Column) -> tuple[list[str], Ints, Ints, list[str]]:
    """The diagnoses, each labelled case's diagnosis, those cases' rows, and notices."""
    names, codes = categories_of(texts_of(column))
    rows = np.flatnonzero(codes >= 0)
    if not len(rows):
        raise InputError("no case has a label.", where=column.place())
    blank = [column.rows[at] for at in np.flatnonzero(codes < 0).tolist()]
    notices = [f"Skipped {counted(len(blank), 'case')} without a label: {row_ranges(blank)}."]
    return names, codes[rows], rows, notices if blank else []


def _check_labels(column: Column, diagnoses: Sequence[str], found: Ints) -> None:
    advice = "Give --label the column that says what was found."
    if len(diagnoses) < 2:
        problem = f'every case is "{diagnoses[0]}", so there is nothing to tell apart.'
        raise InputError(problem, where=column.place(), advice=advice)
    if len(diagnoses) > min(MOST_DIAGNOSES, max(_FEW_VALUES, len(found) // 2)):
        problem = f"{len(found):,} cases have {len(diagnoses):,} different labels: too many."
        raise InputError(problem, where=column.place(), advice=advice)


def _feature(
    column: Column, rows: Ints, kept: bool, name_shared: bool
) -> tuple[Feature, Floats] | str:
    """The column as a feature, or else why it is left out."""
    if not kept and (why := _by_header(column)):
        return why
    name, unit = (
        (_name(column), "") if name_shared or not column.name else (column.name, column.unit)
    )
    texts = texts_of(column)
    distinct = set(texts)
    filled = list(filter(None, texts))
    filled = [text for text in filled[:: len(filled) // 100 + 1] if not is_unchecked(text)]
    if filled and sum(map(_is_date, filled)) > 0.8 * len(filled):
        return "dates"
    if len(distinct) <= _FEW_VALUES:
        numeric = all(is_number(text) or is_unchecked(text) for text in distinct)
        numeric &= not distinct <= {"0", "1", ""}
    else:
        numeric = sum(map(is_number, filled)) > len(filled) / 2
    if numeric and not distinct <= {"+", "-", ""}:
        return _measured(Feature(name, unit), readings_of(column)[rows], kept)
    return _categorical(name if not unit else _name(column), texts, rows, kept)


def readings_of(column: Column) -> Floats:
    try:
        return np.array(column.numbers(), dtype=float)
    except InputError as error:
        if "is not a number" in error.problem:
            error.advice += " A blank means that the sign was not checked."
        raise


def _by_header(column: Column) -> str:
    key = word_key(column.name)
    first, _, last = key.rpartition(" ")
    numbered = first in words("cases", "numbered") and last in words("cases", "numbers")
    if (
        key in words("cases", "identifiers")
        or last == "id"
        or numbered
        or column.name in ("#", "№")
    ):
        return "ids"
    return "dates" if words("cases", "dates") & {key, last, key.partition(" ")[0]} else ""


def _is_date(value: str) -> bool:
    return not is_number(value) and bool(date_readings(value))


def _measured(feature: Feature, readings: Floats, kept: bool) -> tuple[Feature, Floats] | str:
    seen = readings[~np.isnan(readings)]
    distinct = np.unique(seen)
    if len(distinct) < 2:
        return "the same in every case" if len(distinct) else "empty"
    if distinct.tolist() == [0, 1]:
        return Feature(feature.name, categories=YES_NO), readings
    if not kept and len(distinct) == len(readings) > _FEW_VALUES and not (seen % 1).any():
        in_order = (np.diff(seen) > 0).all() and not feature.unit
        if in_order or distinct[-1] - distinct[0] < 1.3 * len(distinct):
            return "ids"
    return feature, readings


def _categorical(
    name: str, texts: Sequence[str], rows: Ints, kept: bool
) -> tuple[Feature, Floats] | str:
    names, codes = categories_of(texts if len(rows) == len(texts) else [texts[row] for row in rows])
    truths = [False if text == "-" else yes_or_no(text) for text in names]
    if None not in truths and len(set(truths)) == 2:
        names, codes = list(YES_NO), np.where(codes < 0, -1, np.array(truths, dtype=int)[codes])
    if len(names) < 2:
        if names and (codes < 0).any():
            return 'only one value, and a blank means not checked (write "no" where it was absent)'
        return "the same in every case" if names else "empty"
    mostly_distinct = len(names) > max(4, 0.6 * (codes >= 0).sum())
    if len(names) > MOST_CATEGORIES * (4 if kept else 1) or (mostly_distinct and not kept):
        return "ids or free text"
    return Feature(name, categories=tuple(names)), np.where(codes < 0, np.nan, codes)
