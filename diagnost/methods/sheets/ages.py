"""Ages and times in a sheet, and their units."""

import re
from collections.abc import Iterable
from dataclasses import replace

from diagnost.methods.sheets.columns import amounts_in, label_of
from diagnost.methods.sheets.words import keys_of
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column
from diagnost.tables.words import word_key

DAY_NUMBERS = (36_526, 51_136)
"""The years 2000 to 2040, as a spreadsheet counts days."""
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})*")


def unit_of(column: Column) -> str:
    """The unit of age in a header: 'Life (km)', 'life_km', or just 'Hours'."""
    if column.unit:
        return column.unit
    words = word_key(column.header).split()
    return next((unit for word in reversed(words) if (unit := unit_named(word))), "")


def unit_named(word: str) -> str:
    """The usual name of a unit of age; '' for any other word."""
    key = word_key(word)
    names = shipped_toml("vocabulary/ages")["spellings"]
    return next((name for name in names if key in keys_of("ages", "spellings", name)), "")


def time_unit(word: str) -> str:
    """The usual name of a unit of time, where a unit is expected: there, "a" is a year."""
    words = shipped_toml("vocabulary/ages")
    terse = (name for name in words["terse"] if word_key(word) in keys_of("ages", "terse", name))
    name = unit_named(word) or next(terse, "")
    return name if name in words["hours"] else ""


def hours_in(unit: str) -> float | None:
    """None for what is not plainly a unit of time: km, cycles, '1000 h'."""
    hours: float | None = shipped_toml("vocabulary/ages")["hours"].get(time_unit(unit))
    return hours


def conversion(given: str, wanted: str) -> float | None:
    """How many of the wanted unit make one of the given; None if they measure different things."""
    if word_key(unit_named(given) or given) == word_key(unit_named(wanted) or wanted):
        return 1.0
    hours, each = hours_in(given), hours_in(wanted)
    return hours / each if hours and each else None


def ages_in(column: Column) -> list[float | None]:
    if _has_thousands(column):
        spelling = replace(column.sheet.spelling, decimal=".")
        column = replace(column, sheet=replace(column.sheet, spelling=spelling))
    return amounts_in(column, "the time", "a time")


def thousands_notices(columns: Iterable[Column]) -> list[str]:
    return [
        f"In {label_of(column)}, the comma parts thousands. If not, say --decimal comma."
        for column in filter(_has_thousands, columns)
    ]


def _has_thousands(column: Column) -> bool:
    """Whoever writes a decimal comma does not part the fields with commas too."""
    spelling = column.sheet.spelling
    if spelling.separator != "," or spelling.decimal:
        return False
    texts = [text for text in column.texts() if text and text != "0"]
    return any("," in text for text in texts) and all(map(_GROUPED.fullmatch, texts))


def moments_in(column: Column) -> list[float | None]:
    """Dates, with the time of day if they have one, as hours."""
    moments: list[float | None] = []
    for day, text in zip(column.dates(), column.texts(), strict=True):
        moments.append(None if day is None else day.toordinal() * 24 + (clock_hours(text) or 0.0))
    return moments


def clock_hours(text: str) -> float | None:
    """The '8:30' or '8:30:15 pm' in a text, as hours."""
    match = re.search(r"(\d+):(\d\d)(?::(\d\d))?\s*([ap]m)?", text, re.I)
    if not match:
        return None
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + (12 if match[4].lower() == "pm" else 0)
    return hours + int(match[2]) / 60 + int(match[3] or 0) / 3600
