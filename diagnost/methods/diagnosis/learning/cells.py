"""What the cells of a case sheet mean, as plants and laboratories write them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import beyond, split_limit
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.naming import words
from diagnost.tables.cells import Value
from diagnost.tables.table import Column, row_ranges
from diagnost.tables.values import cell_text, is_missing, is_number, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import folded

FEW_VALUES = 12
_SAMPLE = 200
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d][^\d\s]{0,7}[23]?|°\w?|%)")
_BETWEEN_LETTERS = re.compile(r"(?<=[^\W\d_])[ _-]+(?=[^\W_])|(?<=\d)[ _]+(?=[^\W\d_])")
_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:[.,]00?)?")


def texts_of(column: Column) -> list[str]:
    """Quicker than `Column.texts` on 100,000 cases. The copy keeps the cells from being cached."""
    values = replace(column).values
    return [value if type(value) is str else cell_text(value) for value in values]


def is_unchecked(text: str) -> bool:
    key = word_key(text)
    if key in words("cases", "categories"):
        return False
    return is_missing(text.strip()) or key in words("cases", "unchecked")


def filled_sample(texts: Sequence[str]) -> list[str]:
    filled = list(filter(None, texts))
    return [text for text in filled[:: len(filled) // _SAMPLE + 1] if not is_unchecked(text)]


def spelling_key(text: str) -> str:
    """The same for "Seal leak" and "SEAL_LEAK", and for 2 and 2.0; not for A+ and A-."""
    key = folded(text).removesuffix(".") or text
    return number[1] if (number := _WHOLE_NUMBER.fullmatch(key)) else _BETWEEN_LETTERS.sub("", key)


def categories_of(texts: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct texts however spelt, commonest first, and each one's place or -1."""
    counts = Counter(texts)
    spellings: dict[str, str] = {}
    totals: Counter[str] = Counter()
    marks = counts.keys() - {"", "-"}
    # Beside nothing but ticks, a dash says no.
    ticked = bool(marks) and all(len(m) == 1 and m not in "1yYjJtT" and yes_or_no(m) for m in marks)
    # Of several spellings, one in mixed case reads best.
    for text, count in sorted(counts.most_common(), key=lambda c: c[0].isupper() or c[0].islower()):
        if not is_unchecked(text) or (ticked and text):
            totals[spellings.setdefault(spelling_key(text), " ".join(text.split()))] += count
    names = sorted(totals, key=lambda name: (-totals[name], folded(name)))
    places = {spelling_key(name): place for place, name in enumerate(names)}
    codes = {text: places.get(spelling_key(text), -1) for text in counts}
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


def unit_of(column: Column, sample: Sequence[str]) -> str:
    """The header's, or else the one that most cells end in."""
    worded = (text for text in sample if not is_number(text))
    endings = Counter(m[2] for t in worded if (m := _WITH_UNIT.fullmatch(t)) and _is_reading(m[1]))
    usual = next((unit for unit, count in endings.items() if count > len(sample) / 2), "")
    return column.unit or usual


def holds_readings(sample: Sequence[str], unit: str) -> bool:
    """Numbers, limits and "ND". A few words among many different readings are remarks."""
    distinct = {_bare(text, unit) for text in sample}
    numbers = set(filter(_is_reading, distinct))
    others = {text for text in distinct - numbers if not (_is_undetected(text) or is_missing(text))}
    if len(distinct) <= FEW_VALUES:
        return bool(numbers) and len(numbers) >= 4 * len(others)
    return len(numbers) > len(others)


def _is_reading(text: str) -> bool:
    return is_number(split_limit(text)[1])


def _is_undetected(text: str) -> bool:
    key = word_key(text)
    return any(key in words("cases", name) for name in ("undetected", "maybe_undetected"))


def _bare(text: str, unit: str) -> str:
    if unit and text.casefold().endswith(unit.casefold()):
        return text[: -len(unit)].strip() or text
    return text


def readings_of(column: Column, unit: str, notices: list[str]) -> Floats:
    """NaN where not checked. A mistyped number is refused by its cell."""
    if unit != "%":
        try:
            return np.array(column.numbers(), dtype=float)
        except InputError:
            pass
    cells = replace(column).values
    sides: dict[Value, str] = {}
    plain: dict[Value, Value] = {}
    worded: list[str] = []
    for cell in dict.fromkeys(cells):
        if type(cell) is not str:
            continue
        side, number = split_limit(_bare(cell, unit))
        if is_number(number):
            plain[cell], sides[cell] = number, side
        elif is_unchecked(cell) or not any(map(str.isdigit, cell)):
            plain[cell] = None
            worded += [] if is_unchecked(cell) or is_missing(cell) else [cell]
    readings = _numbers(column, [plain.get(cell, cell) for cell in cells])
    if limited := [at for at, cell in enumerate(cells) if sides.get(cell)]:
        readings[limited] = [beyond(sides[cells[at]], readings[at]) for at in limited]
        notices.append(_taken(column, cells, limited, 'half of a "<" limit, or just over a ">"'))
    zeros = {text for text in worded if _is_zero(text, readings)}
    for texts, value, meaning in ((zeros, 0, "0"), ({*worded} - zeros, np.nan, "not checked")):
        if places := [at for at, cell in enumerate(cells) if cell in texts]:
            readings[places] = value
            notices.append(_taken(column, cells, places, meaning))
    return readings


def _numbers(column: Column, cells: Sequence[Value]) -> Floats:
    """As if the column held these, so that its decimal mark and its places still hold."""
    padded = {cell: (*[None] * column.index, cell) for cell in set(cells)}
    rows: list[Sequence[Value]] = [()] * (max(column.rows) + 1)
    for row, cell in zip(column.rows, cells, strict=True):
        rows[row] = padded[cell]
    try:
        numbers = replace(column, sheet=replace(column.sheet, rows=rows)).numbers()
    except InputError as error:
        if "is not a number" in error.problem:
            error.advice += " If only some cells name the unit, put it in the header: Load (kN)."
        raise
    return np.array(numbers, dtype=float)


def _is_zero(text: str, readings: Floats) -> bool:
    """ "ND" is "not detected" among amounts that reach down to 0, and elsewhere "no data"."""
    if word_key(text) not in words("cases", "maybe_undetected"):
        return _is_undetected(text)
    seen = readings[~np.isnan(readings)]
    return bool(len(seen)) and bool(0 <= seen.min() <= seen.max() / 5)


def _taken(column: Column, cells: Sequence[Value], places: Sequence[int], meaning: str) -> str:
    texts = dict.fromkeys(f'"{cell_text(cells[at])[:30]}"' for at in places)
    first = f"{column.letter}{column.rows[places[0]] + 1}"
    where = f"cell {first}" if len(places) == 1 else f"{len(places):,} cells from {first}"
    return f"{column.name or column.letter}: took {listed(texts, most=3)} ({where}) as {meaning}."
