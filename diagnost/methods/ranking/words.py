"""The words of a sheet of answers: what a header speaks of, and ranks that are spelt out."""

import re
from dataclasses import replace
from functools import cache

from diagnost.errors import InputError
from diagnost.resources import shipped_toml
from diagnost.tables.column import Column
from diagnost.tables.values import is_missing, is_number
from diagnost.tables.words import name_and_unit, word_key

# "2nd", "Rank 2", "#2", "=2", "2 (tie)", "1 - most important"
_NUMBERED = re.compile(
    r"(?:(?:rank|place|choice|priority|no\.?) ?|[#=])?(\d{1,3})"
    r"(?:st|nd|rd|th|er|e|º|°|-?[йея]|\.|=)?(?: (?:choice|place|priority|rank)|\s*[-–:(=]\s*\D+)?",
    re.I,
)
_IN_BRACKETS = re.compile(r"[^\[\]]*\S\s*\[(.+)\]", re.S)


@cache
def _stock(name: str) -> frozenset[str]:
    return frozenset(word_key(word) or word for word in shipped_toml("vocabulary/ranking")[name])


@cache
def _counted(name: str) -> dict[str, int]:
    groups = shipped_toml("vocabulary/ranking")[name]
    return {word_key(word): number for number, words in enumerate(groups, 1) for word in words}


def is_one_of(text: str, *names: str) -> bool:
    keys = {word_key(text) or text, word_key(name_and_unit(text)[0])}
    return any(keys & _stock(name) for name in names)


def mentions(text: str, name: str) -> bool:
    return not _stock(name).isdisjoint(re.findall(r"[^\W\d]+", word_key(text)))


def spelt_rank(text: str) -> int | None:
    if match := _NUMBERED.fullmatch(text):
        return int(match[1])
    words = [word for word in word_key(text).split() if word not in _stock("choices")]
    return _counted("ordinals").get(" ".join(words))


def grade(text: str) -> int | None:
    return _counted("grades").get(word_key(text))


def is_answer(text: str) -> bool:
    return bool(is_number(text) or spelt_rank(text) or grade(text))


def answer_share(column: Column) -> float:
    """The share of the filled cells that hold an answer; 1 for an empty column."""
    texts = [text for text in column.texts() if not is_missing(text)]
    return sum(map(is_answer, texts)) / len(texts) if texts else 1.0


def answers_in(column: Column) -> list[float | None]:
    texts = column.texts()
    if all(is_missing(text) or is_number(text) for text in texts):
        return column.numbers()
    return [_answer(column, row, text) for row, text in enumerate(texts)]


def _answer(column: Column, row: int, text: str) -> float | None:
    if is_missing(text):
        return None
    if is_number(text):
        return replace(column, rows=[column.rows[row]]).numbers()[0]
    if number := spelt_rank(text) or grade(text):
        return float(number)
    raise InputError(
        f'"{text[:60]}" is neither a rank nor a score.',
        where=column.place(row),
        advice="Write a number there.",
    )


def without_question(headers: list[str]) -> tuple[str, list[str]]:
    """A survey repeats its question in each header: "Rank these [Oil]", "Q1 - Oil"."""
    if len(headers) > 1 and all(map(_IN_BRACKETS.fullmatch, headers)):
        stems = {header.partition("[")[0].strip() for header in headers}
        if len(stems) == 1:
            return stems.pop(), [header.partition("[")[2][:-1].strip() for header in headers]
    for mark in (" - ", " – ", ": ", "? "):
        parts = [header.rpartition(mark) for header in headers]
        if len(headers) > 1 and len({stem for stem, _, _ in parts}) == 1 and parts[0][0]:
            return parts[0][0] + mark.strip(" -–:"), [name for _, _, name in parts]
    return "", headers
