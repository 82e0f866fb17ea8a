"""The number in a rating cell. A word or a letter is never turned into one."""

import re
from functools import lru_cache

from diagnost.methods.fmea.sheet.vocabulary import phrases
from diagnost.tables.cells import Value
from diagnost.tables.values import number_readings
from diagnost.tables.words import word_key

_ORNAMENT = re.compile(r"^[^\w(\[<>≤≥~≈?+\-−#=]+|[^\w)\]?%+]+$")
_THEN_WORDS = re.compile(r"(\d{1,4})\s*(?:[-–—:=.,;)(\[（/]\s*([^\W\d].*)|([^\W\d]\D*))", re.S)
_AFTER_WORDS = re.compile(r"[^\W\d]\D*?(?:\s[-–—]\s|[:=]\s*|\s*[(\[（])(\d{1,4})[)\]）]?")
_CODED = re.compile(
    r"[SOD][ -]?(\d\d?)|[(\[](\d\d?)[)\]](?:\s*[^\W\d].*)?|(\d\d?) ?/ ?10"
    r"|(\d\d?)\s*[(（](?![\d\s]*[)）]).+[)）]|(\d{1,4}) ?(?:[分点점]|pts?|points?|балл\w*|бал\w*)",
    re.S,
)
_ARROW = re.compile(r"(\d{1,4}) ?(?:→|⇒|➔|[-=]+>) ?(\d{1,4})")
_THREE = re.compile(r"\s*[/×x*·,;|]\s*|\s*-\s*|\s+")


@lru_cache(maxsize=4096, typed=True)
def figure_in(value: Value) -> float | None:
    """8 for 8, "8,0", "8 - High" and "High (8)"; None for "High", "7-8" and "1 in 100"."""
    if isinstance(value, bool) or not isinstance(value, str | float | int):
        return None
    if not isinstance(value, str):
        return float(value)
    if readings := number_readings(value):
        return max(readings.values())
    text = _ORNAMENT.sub("", value[:300])
    if (match := _THEN_WORDS.fullmatch(text)) and (match[2] or is_grade(match[3].split()[0])):
        return float(match[1])
    if match := _AFTER_WORDS.fullmatch(text) or _CODED.fullmatch(text):
        return float(next(filter(None, match.groups())))
    *words, last = text.split() or [""]
    if last.isdecimal() and len(last) < 3 and is_grade(" ".join(words)) and len(words[0]) > 2:
        return float(last) if all(map(str.isalpha, words)) else None
    return float(text) if text.isascii() and text.isdigit() and len(text) < 5 else None


def rating_in(value: Value, top: int = 10) -> int | None:
    figure = figure_in(value)
    return int(figure) if figure is not None and figure in range(1, top + 1) else None


def is_grade(value: Value) -> bool:
    """Whether it is a rating in words or letters, such as "Very high" or "II"."""
    words = word_key(value).split() if isinstance(value, str) and len(value) < 30 else []
    return 0 < len(words) <= 3 and words[0] in phrases("phrases", "grades")


def before_and_after(value: Value) -> tuple[str, str] | None:
    """The parts of "7 → 3"."""
    match = _ARROW.fullmatch(value) if isinstance(value, str) else None
    return (match[1], match[2]) if match else None


def three_ratings(value: Value) -> list[str] | None:
    """The parts of "8/3/4" or "8×3×4 = 96"."""
    parts = _THREE.split(value.partition("=")[0].strip()) if isinstance(value, str) else []
    return parts if len(parts) == 3 and all(p.isdecimal() and len(p) < 3 for p in parts) else None
