"""Numbers and lists, as they are written for people."""

import math
from collections.abc import Iterable

MISSING = "–"


def figure(value: float | None, digits: int = 3) -> str:
    """Three significant figures, but whole units up to a billion: 0.0123, 12.3, 12,346."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10**digits - 0.5 <= abs(value) < 1e9:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def exact(value: float | None) -> str:
    """An input as its owner typed it, so that it can be edited or checked; '' if missing."""
    return "" if value is None else f"{value + 0.0:.12g}"


def percent(share: float | None, digits: int = 3) -> str:
    """A share of 1, which never rounds to a certainty that it is not."""
    if share is None or math.isnan(share):
        return MISSING
    text = figure(100 * share, digits)
    return f">{100 - 10.0 ** (2 - digits):g}%" if text == "100" and share < 1 else f"{text}%"


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(names: Iterable[str], joiner: str = "and", most: int | None = None) -> str:
    """ "a, b and c"; past `most` names, "a, b and 3 more"."""
    words = list(names)
    if most is not None and len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}"


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def shortened(text: str, most: int = 60) -> str:
    """On one line, and with an ellipsis where it is cut."""
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def quoted(text: str, most: int = 60) -> str:
    return f'"{shortened(text, most)}"'


def sentence(text: str) -> str:
    """The text with a capital first letter, and the rest untouched."""
    return text[:1].upper() + text[1:]
