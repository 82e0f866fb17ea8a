"""Headers and labels, looked up in a kind's vocabulary."""

from collections.abc import Iterable
from functools import cache

from diagnost.resources import shipped_toml
from diagnost.tables.words import word_key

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
