"""The answers to a check, each with its key."""

from typing import NamedTuple

from diagnost.methods.diagnosis.answers import answer_text
from diagnost.methods.diagnosis.chances import levels_between, told_level
from diagnost.methods.diagnosis.model import Sign

_DIGITS = "123456789"
# Digits begin a reading, so a measured sign's levels take letters that no command has.
_LETTERS = "abcdefghi"


class Choice(NamedTuple):
    key: str
    """'' past the ninth level, which is picked from a list."""
    level: str
    label: str


def choices_of(sign: Sign) -> list[Choice]:
    """None for a bare measurement, which only feeds a ratio."""
    if sign.measured and not sign.cuts and not sign.cells:
        return []
    if sign.yes_no:
        yes = told_level(sign.levels)
        keyed = [("y", yes), ("n", 1 - yes)]
    else:
        keys = _LETTERS if sign.measured else _DIGITS
        keyed = [(keys[place : place + 1], place) for place in range(len(sign.levels))]
    return [Choice(key, sign.levels[place], _label(sign, place)) for key, place in keyed]


def _label(sign: Sign, place: int) -> str:
    """With its range, for a cut point that follows a threshold study may not be the question's."""
    level = sign.levels[place]
    if not sign.cuts:
        return level
    if not sign.threshold and any(character.isdigit() for character in level):
        return f"{level} {sign.unit}".strip() if level[-1].isdigit() else level
    span = levels_between(sign.cuts)[place]
    if len(sign.cuts) == 1 and sign.level_of(sign.cuts[0]) == 1:
        span = span.replace("up to", "under").replace("over", "from")
    return f"{level} ({f'{span} {sign.unit}'.strip()})"


def said(sign: Sign, answer: str | float | None) -> str:
    if answer is None:
        return "can't check"
    place = sign.level_of(answer)
    if isinstance(answer, str):
        return answer if place is None or sign.yes_no else _label(sign, place)
    reading = answer_text(sign, answer)
    return reading if place is None else f"{reading} ({sign.levels[place]})"
