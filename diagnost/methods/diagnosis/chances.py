"""A cell of the matrix as people write it: 0.3, 30%, a word, or one of these for each level."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from diagnost.document.phrases import exact, listed
from diagnost.resources import shipped_toml
from diagnost.text import did_you_mean, folded

Cell = float | tuple[float, ...]
"""With two levels, the chance of "yes" (or of the second level); else one chance for each."""

YES_NO = ("no", "yes")
WORDS = ("never", "rarely", "sometimes", "usually", "always")
# Thirds written as 0.33 are meant to add up.
_SUM_TOLERANCE = 0.0101
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?) ?(%?)")


def chance_of(written: object) -> float:
    """One probability. Raises ValueError, in a user's words."""
    if isinstance(written, bool) or not isinstance(written, str | int | float):
        raise ValueError(f"{written!r} is not a probability; write 0.3, 30% or a word")
    value = _from_text(written) if isinstance(written, str) else written
    if not 0 <= value <= 1:
        bare = 1 < value <= 100 and "%" not in str(written)
        hint = f"; if you mean percent, write {exact(value)}%" if bare else ""
        shown = written if isinstance(written, str) else f"{written:.12g}"
        span = "0% to 100%" if "%" in shown else "0 to 1"
        raise ValueError(f"the probability is {shown}, but it must be from {span}{hint}")
    return float(value)


def _from_text(text: str) -> float:
    words: dict[str, float] = shipped_toml("vocabulary/diagnosis")["chances"]
    if (key := folded(text)) in words:
        return words[key]
    if number := _NUMBER.fullmatch(key):
        value = float(number[1].replace(",", "."))
        return round(value / 100, 14) if number[2] else value
    raise ValueError(
        f'"{text}" is not a probability. {did_you_mean(text, WORDS)}'
        f"Write 0.3, 30% or one of {listed(WORDS, 'or')}"
    )


def told_level(levels: Sequence[str]) -> int:
    """Of two levels, the one whose chance a single figure gives."""
    return 0 if folded(levels[0]) == "yes" else 1


def cell_of(written: object, levels: Sequence[str]) -> Cell:
    """A checked cell from a figure, a list, "0.1 / 0.2 / 0.7", or chances by level name."""
    if isinstance(written, str) and re.search("[/;]", written):
        written = re.split("[/;]", written)
    if isinstance(written, Mapping):
        written = _by_level(written, levels)
    if not isinstance(written, list | tuple):
        if len(levels) == 2:
            return chance_of(written)
        written = [written]
    if len(written) != len(levels):
        raise ValueError(
            f"{len(levels)} probabilities are needed, one for each level ({' / '.join(levels)}), "
            f"but there {'is' if len(written) == 1 else 'are'} {len(written)}"
        )
    chances = tuple(chance_of(part) for part in written)
    if abs((total := math.fsum(chances)) - 1) > _SUM_TOLERANCE:
        raise ValueError(
            f"the levels ({' / '.join(levels)}) add up to {total:.6g}, but they must add up to 1"
        )
    return chances[told_level(levels)] if len(levels) == 2 else chances


def _by_level(written: Mapping[object, object], levels: Sequence[str]) -> list[float]:
    """Levels that are not named share what is left."""
    for name in written:
        if name not in levels:
            hint = did_you_mean(str(name), levels)
            raise ValueError(f'there is no level "{name}". {hint}Allowed: {", ".join(levels)}')
    named = {name: chance_of(value) for name, value in written.items()}
    left = max(0.0, 1 - math.fsum(named.values())) / max(1, len(levels) - len(named))
    return [named.get(level, round(left, 12)) for level in levels]


def spread(cell: Cell, levels: Sequence[str]) -> tuple[float, ...]:
    """The chance of each level, adding up to 1."""
    if isinstance(cell, tuple):
        total = math.fsum(cell)
        return tuple(chance / total for chance in cell)
    return (1 - cell, cell) if told_level(levels) else (cell, 1 - cell)


def levels_between(cuts: Sequence[float]) -> tuple[str, ...]:
    """Names for the ranges that cut points make: "up to 10", "10 to 20", "over 20"."""
    marks = [exact(cut) for cut in cuts]
    middle = (f"{low} to {high}" for low, high in pairwise(marks))
    return (f"up to {marks[0]}", *middle, f"over {marks[-1]}")
