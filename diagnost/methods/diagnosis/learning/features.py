"""One column of a case sheet → a feature, or the reason why it is none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.methods.diagnosis.chances import YES_NO
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.learning import cells
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.table import Column
from diagnost.tables.values import date_readings, is_number, yes_or_no
from diagnost.tables.words import word_key

MOST_CATEGORIES = 50
_MOSTLY = 0.8
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.I)


@dataclass(frozen=True)
class Feature:
    """A column that may become a sign."""

    name: str
    unit: str = ""
    categories: tuple[str, ...] = ()
    """A measurement has none."""


Outcome = tuple[Feature, Floats] | str
"""A feature with its value in each case, or else why the column is left out."""


def title_of(column: Column) -> str:
    return column.header or f"column {column.letter}"


def feature_of(column: Column, name: str, rows: Ints, kept: bool, notices: list[str]) -> Outcome:
    """A column that is `kept` is used, whatever it looks like."""
    texts = cells.texts_of(column)
    sample = cells.filled_sample(texts)
    if not kept and (why := _no_sign(column, sample)):
        return why
    unit = cells.unit_of(column, sample)
    if not cells.holds_readings(sample, unit) or set(texts) <= {"0", "1", ""}:
        picked = texts if len(rows) == len(texts) else [texts[row] for row in rows]
        return _categorical(title_of(column) if column.unit else name, picked, kept)
    readings = cells.readings_of(column, unit, notices)[rows]
    return _measured(
        Feature(name, "" if name == column.header and column.unit else unit), readings, kept
    )


def _no_sign(column: Column, sample: Sequence[str]) -> str:
    key = word_key(column.name)
    first, last = key.partition(" ")[0], key.rpartition(" ")[2]
    if _names_the_case(column, sample):
        return "ids"
    if words("cases", "dates") & {key, first, last}:
        return "dates"
    if last in words("cases", "remarks"):
        return "free text"
    return "dates" if sum(map(_is_moment, sample)) > _MOSTLY * len(sample) else ""


def _names_the_case(column: Column, sample: Sequence[str]) -> bool:
    key = word_key(column.name)
    if key in words("cases", "maybe_identifiers"):
        whole = not any(is_number(text) and not text.isdigit() for text in sample)
        return whole and not column.unit and len(set(sample)) > _MOSTLY * len(sample)
    rest, _, last = key.rpartition(" ")
    return (
        key in words("cases", "identifiers")
        or column.name in ("#", "№")
        or last == "id"
        or (rest in words("cases", "numbered") and last in words("cases", "numbers"))
    )


def _is_moment(text: str) -> bool:
    """Of bare numbers, only those like 20260131."""
    if is_number(text) and len(text) != 8:
        return False
    return bool(_CLOCK.fullmatch(text) or (date_readings(text) and not re.match(r"\d{5}\.", text)))


def _measured(feature: Feature, readings: Floats, kept: bool) -> Outcome:
    seen = readings[~np.isnan(readings)]
    distinct = np.unique(seen)
    if len(distinct) < 2:
        return "the same in every case" if len(distinct) else "empty"
    if distinct.tolist() == [0, 1]:
        return Feature(feature.name, categories=YES_NO), readings
    counting = len(distinct) == len(seen) > cells.FEW_VALUES and not (seen % 1).any()
    if counting and not kept and not feature.unit:
        steps = np.diff(seen)
        in_order = (steps > 0).all() or (steps < 0).all()
        if in_order or distinct[-1] - distinct[0] < 1.3 * len(distinct):
            return "ids"
    return feature, readings


def _categorical(name: str, texts: Sequence[str], kept: bool) -> Outcome:
    names, codes = _yes_no_merged(*cells.categories_of(texts))
    if len(np.unique(codes[codes >= 0])) < 2:
        if names and (codes < 0).any():
            return 'only one value, and a blank means not checked (write "no" where it was absent)'
        return "the same in every case" if names else "empty"
    mostly_distinct = len(names) > max(4, 0.6 * (codes >= 0).sum())
    if len(names) > MOST_CATEGORIES * (4 if kept else 1) or (mostly_distinct and not kept):
        return "ids or free text"
    return Feature(name, categories=tuple(names)), np.where(codes < 0, np.nan, codes)


def _yes_no_merged(names: list[str], codes: Ints) -> tuple[list[str], Ints]:
    """Every spelling of yes as one level, and of no as another. A rare "maybe" stays a third."""
    truths = [False if name == "-" else yes_or_no(name) for name in names]
    counts = np.bincount(codes[codes >= 0], minlength=len(names))
    told = sum(count for count, truth in zip(counts, truths, strict=True) if truth is not None)
    # X and Y are axes, though either may stand for yes.
    letters = len(set(truths) - {None}) < 2 and all(len(name) == 1 for name in names)
    if told <= _MOSTLY * counts.sum() or letters:
        return names, codes
    meant = [n if truth is None else YES_NO[truth] for n, truth in zip(names, truths, strict=True)]
    merged = list(dict.fromkeys([*(level for level in YES_NO if level in meant), *meant]))
    return merged, np.array([*map(merged.index, meant), -1])[codes]
