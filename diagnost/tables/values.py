"""Numbers, dates and answers, as people spell them."""

import math
import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache

from diagnost.errors import InputError
from diagnost.resources import shipped_toml
from diagnost.tables.cells import Value
from diagnost.tables.words import stock, unaccented

_SIGNS = str.maketrans("−–\u00a0\u202f\u2009’．，％０１２３４５６７８９", "--   '.,%0123456789")
_EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
_SPELT_WITH = {
    ".": re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:,\d\d)*(?:,\d{{3}})+|(?:[ ']\d{{3}})+))"
        rf"(?:\.\d*)?|\.\d+){_EXPONENT}",
        re.A,
    ),
    ",": re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[. ']\d{{3}})+)(?:,\d+)?|,\d+){_EXPONENT}", re.A
    ),
}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_LONGEST_NUMBER = 60

_CLOCK = r"(?:[T ,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)日?{_CLOCK}", re.I)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}|\d\d)(?: ?[гр]\.?)?{_CLOCK}", re.I)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_PLAUSIBLE_SERIALS = range(25_569, 73_051)  # 1970 to 2099


def cell_text(value: Value) -> str:
    """The cell as a person would type it: 8, not 8.0."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, date):
        return value.isoformat()
    return repr(float(value)).removesuffix(".0")


def clock_text(seconds: float) -> str:
    """A time of day or a duration, like 30:15:00."""
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def is_missing(value: Value) -> bool:
    """Whether the cell is empty, or says that there is no value: '-', 'n/a'."""
    if isinstance(value, str):
        return not value or (len(value) < 6 and value.lower() in stock("missing"))
    return value is None


def yes_or_no(text: str) -> bool | None:
    word = unaccented(text.strip())
    return True if word in stock("yes") else False if word in stock("no") else None


@cache
def _currency() -> re.Pattern[str]:
    signs = "|".join(map(re.escape, shipped_toml("vocabulary/tables")["currencies"]))
    return re.compile(rf"^([+-]?)(?:{signs}) ?| ?(?:{signs})$")


def number_readings(text: str) -> dict[str, float]:
    """The number that the text spells under each decimal mark that it fits."""
    if len(text) > _LONGEST_NUMBER:
        return {}
    bare = text.translate(_SIGNS).strip()
    percent = bare.endswith("%")
    bare = bare[:-1].rstrip() if percent else _currency().sub(r"\1", bare)
    readings = {}
    for mark, pattern in _SPELT_WITH.items():
        if pattern.fullmatch(bare) and math.isfinite(
            number := float(bare.translate(_TO_PLAIN[mark]))
        ):
            readings[mark] = float(f"{number / 100:.15g}") if percent else number
    return readings


def is_number(value: Value) -> bool:
    if isinstance(value, str):
        return bool(number_readings(value))
    return isinstance(value, int | float) and not isinstance(value, bool)


def decimal_mark(values: Iterable[Value]) -> str:
    """The mark that the unambiguous numbers among these use; '' if none does, or both do."""
    marks: set[str] = set()
    for value in values:
        if isinstance(value, str) and ("," in value or "." in value):
            readings = number_readings(value)
            if len(readings) == 1:
                marks.update(readings)
    return marks.pop() if len(marks) == 1 else ""


def parse_number(text: str) -> float:
    """A typed number. A point is a decimal point, and so is a comma unless that is in doubt."""
    readings = number_readings(text.strip())
    if not readings:
        raise InputError(f'"{text}" is not a number.', advice="Write it like 12.5 or 1.2e-4.")
    if len(set(readings.values())) > 1 and "," in text:
        either = " or ".join(map(cell_text, readings.values()))
        raise InputError(f'"{text}" could be {either}.', advice="Write it in one of those ways.")
    return next(iter(readings.values()))


def date_readings(value: Value) -> dict[str, date]:
    """The date under each order, "dmy" and "mdy", that the cell fits."""
    day: date | None
    if isinstance(value, date):
        day = value.date() if isinstance(value, datetime) else value
    elif len(text := cell_text(value).strip()) > _LONGEST_NUMBER:
        day = None
    elif match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        day = _day(*map(int, match.groups()))
    elif match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), _year(match[4])
        days = {"dmy": _day(year, second, first), "mdy": _day(year, first, second)}
        # Nobody who puts the month first separates it with a point.
        if match[2] == "." and days["dmy"]:
            del days["mdy"]
        return {order: day for order, day in days.items() if day}
    elif re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in _PLAUSIBLE_SERIALS:
        day = _EXCEL_DAY_ZERO + timedelta(int(text[:5]))
    else:
        day = _with_named_month(text)
    return {"dmy": day, "mdy": day} if day else {}


def date_order(values: Iterable[Value]) -> str:
    """The order that the unambiguous dates among these use; '' if none does, or both do."""
    orders: set[str] = set()
    for value in values:
        if isinstance(value, str) and _YEAR_LAST.fullmatch(value):
            readings = date_readings(value)
            if len(readings) == 1:
                orders.update(readings)
    return orders.pop() if len(orders) == 1 else ""


@lru_cache(maxsize=4096)
def settled_date(value: Value, order: str = "") -> date | None:
    """The date in a cell, unless there is none or the order of day and month is in doubt."""
    readings = date_readings(value)
    days = set(readings.values())
    return days.pop() if len(days) == 1 else readings.get(order)


def parse_date(text: str) -> date:
    if day := settled_date(text):
        return day
    either = " or ".join(map(str, date_readings(text).values()))
    raise InputError(
        f'"{text}" could be {either}.' if either else f'"{text}" is not a date.',
        advice="Write it like 2026-03-31.",
    )


def _with_named_month(text: str) -> date | None:
    text = re.sub(rf"{_CLOCK}$", "", unaccented(text), flags=re.I)
    numbers, words = re.findall(r"[0-9]+", text), re.findall(r"[^\W\d]{3,}", text)
    # A weekday may stand before the month, but a sentence is no date.
    if len(numbers) != 2 or not 1 <= len(words) <= 2 or max(map(len, words)) > 10:
        return None
    if len(words) == 2 and not re.match(r"(mon|tue|wed|thu|fri|sat|sun)", words[0]):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    for month, starts in enumerate(shipped_toml("vocabulary/tables")["months"], 1):
        if len(year) in (2, 4) and words[-1].startswith(tuple(map(unaccented, starts))):
            return _day(_year(year), month, int(day))
    return None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except (ValueError, OverflowError):
        return None
