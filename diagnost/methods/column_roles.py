"""Which column of a table holds what: as the user said, or else as its header suggests."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

from diagnost.errors import InputError
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column, Table
from diagnost.tables.values import date_readings
from diagnost.tables.words import word_key
from diagnost.text import choose

Accept = Callable[[Column], object]
_SHORTEST_PART = 3


@cache
def keys_of(vocabulary: str, section: str, name: str) -> tuple[str, ...]:
    """One list of a vocabulary, or else of the shared one, as `word_key` spells it."""
    shared = shipped_toml("vocabulary/ages").get(section, {}).get(name, ())
    words = shipped_toml(f"vocabulary/{vocabulary}")[section].get(name, shared)
    return tuple(word_key(word) or word for word in words)


def mentions(header: str, keys: Iterable[str]) -> bool:
    """Whether one of the words stands in the header. Chinese is written without spaces."""
    text = f" {word_key(header)} "
    return any(
        len(key) > 1 and key in text if key >= "\u2e80" else f" {key} " in text
        for key in keys
        if len(key) >= _SHORTEST_PART or not key.isascii() or key == "km"
    )


def numeric(column: Column) -> bool:
    return column.numeric_share >= 0.5


def label_of(column: Column) -> str:
    return (
        f'column {column.letter} ("{column.header}")'
        if column.header
        else f"column {column.letter}"
    )


def numbers_rows(column: Column) -> bool:
    """Whether it only counts the rows off: 1, 2, 3 ..."""
    texts = column.texts()
    start = 0 if texts[:1] == ["0"] else 1
    return len(texts) > 1 and all(text == str(n) for n, text in enumerate(texts, start))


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


def hours_in(unit: str) -> float | None:
    """None for what is not plainly a unit of time: km, cycles, '1000 h'."""
    hours: float | None = shipped_toml("vocabulary/ages")["hours"].get(unit_named(unit))
    return hours


def ages_in(column: Column) -> list[float | None]:
    """The column's numbers, none of which may be negative."""
    numbers = column.numbers()
    for place, number in enumerate(numbers):
        if number is not None and not 0 <= number <= 1e15:
            fault = "cannot be negative" if number < 0 else "is too large to be one"
            raise InputError(
                f"the time is {number:g}, but a time {fault}.",
                where=column.place(place),
                advice="Correct the cell.",
            )
    return numbers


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


def holds_dates(column: Column) -> bool:
    texts = [text for text in column.texts()[:50] if text]
    return not numeric(column) and sum(bool(date_readings(t)) for t in texts) * 2 > len(texts)


class Roles:
    """Hands each column out once. Headers are looked up under [headers] in the vocabulary."""

    def __init__(
        self, table: Table, vocabulary: str, told: Mapping[str, str], roles: Sequence[str]
    ) -> None:
        self.table = table
        self._vocabulary = vocabulary
        self.told = {
            roles[choose(role, roles, "role", where="--map")]: table.column(name)
            for role, name in told.items()
        }
        self.taken = dict(self.told)
        self._filled = [c for c in table.columns if not table.rows or any(c.texts())]

    @property
    def left(self) -> list[Column]:
        used = {column.index for column in self.taken.values()}
        return [column for column in self._filled if column.index not in used]

    def headed(self, words: str, accept: Accept = bool, *, loosely: bool = False) -> list[Column]:
        """The free columns whose header is one of the words, or else `loosely` holds one."""
        keys = keys_of(self._vocabulary, "headers", words)
        ranks = {key.replace(" ", ""): rank for rank, key in reversed(list(enumerate(keys)))}
        found = sorted(
            (rank, column.index, column)
            for column in self.left
            if (rank := ranks.get(_key(column.name), ranks.get(_key(column.header)))) is not None
        )
        whole = [column for *_, column in found if accept(column)]
        if whole or not loosely:
            return whole
        return [column for column in self.left if mentions(column.header, keys) and accept(column)]

    def take(
        self, role: str, accept: Accept = bool, *, words: str = "", loosely: bool = False
    ) -> Column | None:
        return self.taken.get(role) or self.give(
            role, self.headed(words or role, accept, loosely=loosely)
        )

    def give(self, role: str, candidates: Sequence[Column]) -> Column | None:
        """The role goes to the first candidate, unless it has a column already."""
        if candidates:
            self.taken.setdefault(role, candidates[0])
        return self.taken.get(role)

    def texts(self, role: str) -> list[str]:
        return self.taken[role].texts() if role in self.taken else [""] * self.table.row_count

    def notices(self) -> list[str]:
        order = sorted(self.taken.items(), key=lambda pair: pair[1].index)
        said = [f"{role} = {label_of(column).removeprefix('column ')}" for role, column in order]
        unused = [label_of(column).removeprefix("column ") for column in self.left]
        lines = [f"Columns: {_some(said)}. Change them with --map ROLE=COLUMN."] if said else []
        return [*self.table.notices, *lines, *([f"Not used: {_some(unused)}."] if unused else [])]


def _some(parts: Sequence[str], most: int = 12) -> str:
    return ", ".join(parts[:most]) + (f" and {len(parts) - most} more" if parts[most:] else "")


def _key(header: str) -> str:
    return word_key(header).replace(" ", "") or header
