"""Users' text: made safe to show, and matched against what it might have meant."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from diagnost.errors import InputError

# Controls that a terminal would obey, overrides of writing direction, and lone surrogates.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_MOST_LISTED = 20


def printable(text: str) -> str:
    """The text with each control character replaced by a visible stand-in."""
    return _UNSAFE.sub(_stand_in, text.replace("\r\n", "\n").replace("\t", " "))


def _stand_in(match: re.Match[str]) -> str:
    code = ord(match.group())
    return chr(0x2400 + code) if code < 0x20 else "\ufffd"


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def folded(text: str) -> str:
    """A key under which spellings that differ only in case, width or spacing are equal."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def file_stem(text: str) -> str:
    """A name for a file that any system takes."""
    return re.sub(r"\W+", "-", text.lower()).strip("-")[:60]


def split_pairs(text: str) -> list[str]:
    """The NAME=VALUE pairs of "severity=G, cause=D". A value may hold commas of its own."""
    return re.split(r",\s*(?=[\w -]+=)", text)


def did_you_mean(typed: str, allowed: Iterable[str]) -> str:
    """'Did you mean "x"? ' for the nearest allowed word, or '' when none is near."""
    from rapidfuzz import fuzz, process

    nearest = process.extractOne(
        typed, list(allowed), scorer=fuzz.WRatio, processor=folded, score_cutoff=65
    )
    return f'Did you mean "{nearest[0]}"? ' if nearest else ""


def choose(typed: str, allowed: Sequence[str], what: str, *, where: str = "") -> int:
    """The place of `typed` among `allowed`, whatever its case; else an error that lists them."""
    if typed in allowed:
        return allowed.index(typed)
    keys = [folded(name) for name in allowed]
    if folded(typed) in keys:
        return keys.index(folded(typed))
    listed = ", ".join(allowed[:_MOST_LISTED]) or "none yet"
    if len(allowed) > _MOST_LISTED:
        listed += f" and {len(allowed) - _MOST_LISTED} more"
    raise InputError(
        f'there is no {what} "{typed}".',
        where=where,
        advice=f"{did_you_mean(typed, allowed)}Allowed: {listed}.",
    )
