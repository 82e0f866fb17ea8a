"""Ages that carry their own mark: 120+ still runs, <50 failed before 50, 100–200 in between."""

import re
from dataclasses import dataclass, replace

from diagnost.methods.life.marks import mark_key, word_means
from diagnost.methods.sheets.ages import unit_named
from diagnost.tables.values import number_readings

_NUMBER = r"(\d[\d.,'\s]{0,30}?(?:[eE][+-]?\d{1,3})?)"
_RUNNING = re.compile(
    rf"(?:>=?|≥|over |more than )\s*{_NUMBER}|{_NUMBER}\s*(?:[+＋*]|[-–]\s*(?:∞|inf))", re.I
)
_BEFORE = re.compile(rf"(?:<=?|≤|under |up to )\s*{_NUMBER}", re.I)
_BETWEEN = re.compile(
    rf"[(\[]?{_NUMBER}\s*(?:[-–—…~÷;]|\.\.\.?|, |to|bis|à|до)\s*{_NUMBER}[)\]]?", re.I
)
_SUFFIXED = re.compile(r"(.*\d)\s*([^\W\d_]+)?\.?\s*(?:\(?([^\W\d_]+|\+)\)?)?")
_ENDLESS = ("inf", "infinity", "∞", "*")


@dataclass(frozen=True)
class Written:
    """The parts of one such cell, still as text."""

    time: str | None
    after: str | None = None
    running: bool = False
    unit: str = ""
    mark: str = ""
    """The letter or word after the age that tells its fate."""

    @property
    def marks_failure(self) -> bool:
        return bool(self.mark) and not self.running


def notation_of(text: str) -> Written | None:
    """None for a plain number, and for whatever is no age at all."""
    if text.replace(".", "").isdigit() and ".." not in text:
        return None
    if text.lower() in _ENDLESS:
        return Written(None)
    if match := _RUNNING.fullmatch(text):
        found = Written(match[1] or match[2], running=True)
    elif match := _BEFORE.fullmatch(text):
        found = Written(match[1], "0")
    elif (match := _BETWEEN.fullmatch(text)) and not number_readings(text):
        found = Written(match[2], match[1])
    else:
        return None
    return found if all(map(number_readings, filter(None, (found.time, found.after)))) else None


def suffixed(text: str) -> Written | None:
    """An age with its unit or its fate after it, or both: "100 h", "200F", "200 h (S)".

    A lone "s" is taken for a suspension here. Only its column can show that it is seconds.
    """
    if not (match := _SUFFIXED.fullmatch(text)) or not (
        words := [*filter(None, match.groups()[1:])]
    ):
        return None
    age = notation_of(match[1]) or (Written(match[1]) if number_readings(match[1]) else None)
    failed = _fate(words[-1])
    mark = "" if failed is None else words.pop()
    if age is None or words[1:] or not all(map(unit_named, words)) or (failed and age.running):
        return None
    unit = unit_named(words[0]) if words else ""
    return replace(age, running=age.running or failed is False, unit=unit, mark=mark)


def _fate(word: str) -> bool | None:
    """Of the single letters only F and S: 80 C is a temperature."""
    if word == "+":
        return False
    return word_means(mark_key(word)) if len(word) > 1 or word in "FfSs" else None
