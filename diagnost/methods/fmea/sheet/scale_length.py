"""Where a sheet's ratings end: at 10, at 5, or elsewhere."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from diagnost.errors import InputError
from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.ratings import rating_in
from diagnost.methods.fmea.sheet.roles import RATINGS, REVISED
from diagnost.methods.fmea.sheet.scales import FoundScale
from diagnost.methods.fmea.sheet.vocabulary import meaning

_ONE_TO = re.compile(r"(?<![\d./-])1 ?(?:[-–—…]|\.\.\.?|to|bis|à|a|до) ?(10|[3-9])(?![\d/-]|\.\d)")
_STEP = re.compile(r"\b(\d\d?) ?= ?[^\W\d]")


def told_top(typed: str | None) -> int | None:
    if typed is None:
        return None
    match = re.fullmatch(r"(?:1 ?(?:[-–]|\.\.|to) ?)?(10|[2-9])", typed.strip())
    if not match:
        raise InputError(
            f'"{typed}" is not a scale.',
            where="--scale",
            advice="Give its highest rating, from 2 to 10, like --scale 5.",
        )
    return int(match[1])


def find_top(
    lines: Sequence[Line], layout: Layout, titles: Sequence[str], scales: Sequence[FoundScale]
) -> tuple[int, str]:
    """The highest rating, and how that is known."""
    cells = Counter(chain.from_iterable(map(x.cells.get, (*RATINGS, *REVISED)) for x in lines))
    ratings = Counter[int]()
    for value, count in cells.items():
        ratings[rating_in(value) or 0] += count
    del ratings[0]
    legends = [t for t in titles if meaning(t).concepts & {"rating", *RATINGS} or _STEP.match(t)]
    claims = (
        (_headed(lines, layout), "as the header says"),
        (max((len(scale.steps) for scale in scales), default=0), "like the workbook's own scales"),
        (_stated(legends), "as the title block says"),
    )
    for top, why in claims:
        beyond = sum(count for rating, count in ratings.items() if rating > top)
        if top and beyond <= max(1, ratings.total() / 50):
            return top, why
    if ratings.total() > len(RATINGS) and max(ratings) <= 5:
        return 5, "since none is above 5; if the scale runs to 10, say so with --scale 10"
    return 10, ""


def _headed(lines: Sequence[Line], layout: Layout) -> int:
    """By the headers of the ratings. But "Severity (1-5)" does not forbid a detection of 8."""
    tops = {
        role: _stated([f"{layout.labels[column].group} {layout.labels[column].text}"])
        for column, role in layout.roles.items()
        if role in RATINGS
    }
    top = max(tops.values(), default=0)
    others = (line.cells.get(role) for role in tops if not tops[role] for line in lines)
    return top if top and all((rating_in(value) or 0) <= top for value in others) else 0


def _stated(texts: Sequence[str]) -> int:
    """By "1-5", or by a legend that explains "5 = hazardous"."""
    tops = [int(top) for text in texts for top in _ONE_TO.findall(text)]
    steps = [int(step) for text in texts for step in _STEP.findall(text)]
    return max(tops or [step for step in steps if step in (5, 10)], default=0)
