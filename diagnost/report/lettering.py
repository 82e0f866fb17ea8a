"""How wide text will be. The page runs no script, so it is laid out before any font is at hand."""

import re
import unicodedata
from functools import lru_cache

from diagnost.text import one_line

# In ems, rounded up from Arial, whose widths Helvetica and Liberation Sans share.
_CLASSES = {
    0.23: "ijl'",
    0.28: " !,./:;I[\\]ft|",
    0.36: '()-r`"{}·',
    0.5: "Jcksvxyz*^гзкстухч",
    0.56: "0123456789#$?L_abdeghnopqu–",
    0.62: "+<=>~FTZ×±≤≥",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUwмы",
    0.84: "GOQMmжшщюфФМ",
    1.02: "%@WЖШЩЮЫЉЊљњÆŒæœ",
}
_WIDTHS = {letter: width for width, letters in _CLASSES.items() for letter in letters}
_BOLD = 1.1
_SPARE = 1.02
_IDEOGRAPHS = "\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef"
_BREAK = rf"(?<=[ /])|(?<=\w-)(?=\D)|(?=[{_IDEOGRAPHS}])|$"
_PIECES = re.compile(f"[{_IDEOGRAPHS}][，。、）？！]? ?|[^ {_IDEOGRAPHS}]+? ?(?:{_BREAK})")


@lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    base = unicodedata.normalize("NFD", letter)[0]
    if base in _WIDTHS:
        return _WIDTHS[base]
    if unicodedata.combining(letter):
        return 0
    if letter.isalpha() and ord(letter) < 0x700:
        return 0.79 if letter.isupper() else 0.62
    return 1.3 if ord(letter) > 0xFFFF else 1.02


@lru_cache(maxsize=16384)
def ems(text: str) -> float:
    return sum(map(_letter_width, text)) * _SPARE


def width_of(text: str, size: float, bold: bool = False) -> float:
    return ems(text) * size * (_BOLD if bold else 1)


def pieces(text: str) -> list[str]:
    """The text, cut wherever a line may break."""
    return _PIECES.findall(one_line(text))


@lru_cache(maxsize=8192)
def wrap(
    text: str, width: float, size: float, bold: bool = False, most: int = 14
) -> tuple[str, ...]:
    """Lines no wider than `width`. A text of more than `most` lines ends in an ellipsis."""
    room = width / size / (_BOLD if bold else 1)
    lines = [""]
    for piece in pieces(text):
        for part in piece if ems(piece.rstrip()) > room else [piece]:
            if lines[-1] and ems((lines[-1] + part).rstrip()) > room:
                if len(lines) == most:
                    return (*(line.strip() for line in lines[:-1]), _cut(lines[-1], room))
                lines.append("")
            lines[-1] += part
    return tuple(line.strip() for line in lines if line.strip())


def _cut(line: str, room: float) -> str:
    while line and ems(f"{line}…") > room:
        line = line[:-1]
    return f"{line.strip()}…"
