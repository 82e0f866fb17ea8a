"""The key under which a header or a label is compared with the vocabulary."""

import re
import unicodedata
from functools import cache

from diagnost.resources import shipped_toml

_CAMEL_HUMP = re.compile(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_NOT_WORD = re.compile(r"[\W_]+")
_BRACKETED_END = re.compile(r"(.*\S)\s*[(\[（]\s*([^()\[\]（）]{1,20}?)\s*[)\]）]", re.S)
_AFTER_MARK = re.compile(r"(.*\S)(?:, *| / | in )(\S{1,8})", re.S)


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in parts if not unicodedata.combining(char))


def word_key(text: str) -> str:
    """'FailureMode', 'failure_mode' and 'FAILURE MODE:' all give 'failure mode'."""
    return _NOT_WORD.sub(" ", unaccented(_CAMEL_HUMP.sub(" ", text))).strip()


@cache
def stock(name: str) -> frozenset[str]:
    """One list of the tables vocabulary, unaccented."""
    return frozenset(map(unaccented, shipped_toml("vocabulary/tables")[name]))


def name_and_unit(header: str) -> tuple[str, str]:
    """'Time (h)', 'Time [h]' and 'Time, h' all give ('Time', 'h')."""
    if len(header) > 200:
        return header, ""
    if match := _BRACKETED_END.fullmatch(header):
        return match[1].rstrip(","), match[2]
    match = _AFTER_MARK.fullmatch(header)
    if match and unaccented(match[2]) in stock("units"):
        return match[1], match[2]
    return header, ""
