"""The words of a run sheet, and levels as people write them."""

import re
from functools import cache

from diagnost.methods.experiment.model import Level
from diagnost.resources import shipped_toml
from diagnost.tables.values import is_number, parse_number
from diagnost.tables.words import name_and_unit, unaccented, word_key


def _key(text: str) -> str:
    """Signs and digits count here: "level -1" is not "level +1"."""
    return re.sub(r"[\s_.:]+", "", unaccented(text))


@cache
def _stock(name: str) -> frozenset[str]:
    return frozenset(map(_key, shipped_toml("vocabulary/experiment")[name]))


def is_word(text: str, name: str) -> bool:
    return _key(text) in _stock(name)


def is_header(text: str, name: str) -> bool:
    """As `is_word`, whatever the unit, and with "Run #" as good as "Run"."""
    return is_word(text, name) or is_word(name_and_unit(text)[0].rstrip("# "), name)


def words_in(header: str) -> list[str]:
    return re.findall(r"[^\W\d]+", word_key(name_and_unit(header)[0]))


def mentions(header: str, name: str) -> bool:
    return not _stock(name).isdisjoint(words_in(header))


def typed_level(text: str) -> Level | None:
    text = text.strip()
    return parse_number(text) if is_number(text) else text or None


def named_sign(level: Level) -> int:
    """−1 for "low" or "−", +1 for "high" or "+", and 0 for a level that says neither."""
    if isinstance(level, str):
        return is_word(level, "plus") - is_word(level, "minus")
    return 0


def split_label(label: str) -> tuple[str, str]:
    """The name and the unit, such that `with_unit` gives the label back to the letter."""
    match = re.fullmatch(r"(.*\S) \(([^()]+)\)", label)
    return (match[1], match[2]) if match else (label, "")
