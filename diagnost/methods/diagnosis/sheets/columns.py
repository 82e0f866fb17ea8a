"""Which columns make one sign, and on what scale the cells are written."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

from diagnost.errors import InputError
from diagnost.methods.diagnosis.sheets.layout import Layout
from diagnost.text import choose, folded

Scale = Literal["shares", "percent", "counts"]
SCALES: tuple[Scale, ...] = ("shares", "percent", "counts")

_PLAINLY_LEVEL = re.compile(r"(.+?)\s*(?::|(?<![<>])=)\s*(.+)", re.S)
_PERHAPS_LEVEL = re.compile(r"(.+)(?:\s*[(\[]|\s[-–/]\s|,\s|[_ ])\s*([^()\[\]]+)[)\]]?", re.S)
_PERCENT = re.compile(r"[\s,]*[(\[]?%[)\]]?$(?<!\d%)(?<!\d %)")
_NUMBER = re.compile(r"(?<![\d.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class Group:
    """A yes/no sign in one column, or a sign with a column for each level."""

    name: str
    columns: Sequence[int]
    levels: Sequence[str] = ()
    percent: bool = False


def without_percent(head: str) -> str:
    return _PERCENT.sub("", head) or head


def sign_groups(layout: Layout) -> list[Group]:
    groups = []
    for (key, name, sure), run in groupby(layout.signs, lambda at: _owner(layout, at)[:3]):
        columns = list(run)
        heads = [layout.heads[at][0] for at in columns]
        if len(columns) > 1 and name and (sure or _add_up(layout, columns)):
            levels = [_owner(layout, at)[3] for at in columns]
            percent = not key and all(without_percent(head) != head for head in heads)
            groups.append(Group(name, columns, levels, percent))
        else:
            groups += [_single(layout, at) for at in columns]
    return groups


def _single(layout: Layout, at: int) -> Group:
    head, spanning = layout.heads[at]
    if layout.about("id", at):
        return Group(layout.about("name", at) or head, [at])
    repeated = sum(folded(other) == folded(head) for other, _ in layout.heads.values()) > 1
    name = f"{spanning}: {head}" if spanning and repeated else head
    return Group(without_percent(name), [at], percent=without_percent(head) != head)


def _owner(layout: Layout, at: int) -> tuple[str, str, bool, str]:
    """The id and name of the sign that a column may be a level of; whether surely; the level."""
    head, spanning = layout.heads[at]
    if key := layout.about("id", at):
        name = layout.about("name", at) or head.partition(": ")[0]
        return key, name, True, head.removeprefix(f"{name}: ")
    head = without_percent(head)
    if match := _PLAINLY_LEVEL.fullmatch(head):
        return "", match[1], True, match[2]
    if spanning:
        return "", spanning, False, head
    match = _PERHAPS_LEVEL.fullmatch(head)
    return ("", match[1].strip(" ,-–/"), False, match[2].strip()) if match else ("", "", False, "")


def _totals(layout: Layout, columns: Sequence[int]) -> list[float]:
    return [sum(layout.grid.figure(row, at) or 0 for at in columns) for row in layout.diagnoses]


def _priors(layout: Layout) -> list[float]:
    return _totals(layout, [layout.columns["prior"]] if "prior" in layout.columns else [])


def _add_up(layout: Layout, columns: Sequence[int]) -> bool:
    """Whether most rows share a whole out among these columns, as levels do."""
    sums = [pair for pair in zip(_totals(layout, columns), _priors(layout), strict=True) if pair[0]]
    whole = [abs(t - 1) < 0.011 or abs(t - 100) < 1.1 or t == prior > 1 for t, prior in sums]
    ranges = cuts_in([_owner(layout, at)[3] for at in columns])
    return bool(ranges) or (sum(whole) > 1 and sum(whole) > 0.6 * len(whole))


def cuts_in(levels: Sequence[str]) -> tuple[float, ...]:
    """10 and 20, from "under 10", "10 to 20" and "over 20"; none from any other names."""
    ends = [[float(n) for n in _NUMBER.findall(level.replace(",", "."))] for level in levels]
    if [len(end) for end in ends] != [1, *[2] * (len(levels) - 2), 1]:
        return ()
    cuts = tuple(end[-1] for end in ends[:-1])
    meeting = all(low[-1] == high[0] for low, high in pairwise(ends))
    falling = re.match(r"over|above|more|>|≥", folded(levels[0]))
    return cuts if meeting and not falling and all(a < b for a, b in pairwise(cuts)) else ()


def scale_of(layout: Layout, groups: Sequence[Group], told: str | None) -> Scale:
    """One figure above 1 is a slip, to be refused. Only a whole matrix of them has a scale."""
    if told is not None:
        return SCALES[choose(told, SCALES, "scale of cells", where="--set cells")]
    grid, priors = layout.grid, dict(zip(layout.diagnoses, _priors(layout), strict=True))
    plain = [at for group in groups if not group.percent for at in group.columns]
    figures = [
        (figure, priors[row])
        for row in layout.diagnoses
        for at in plain
        if (figure := grid.figure(row, at)) and "%" not in grid.text(row, at)
    ]
    above = sum(figure > 1 for figure, _ in figures)
    if above < max(2, len(figures) / 2) or any(0 < figure < 0.5 for figure, _ in figures):
        return "shares"
    totals = [total for g in groups if g.levels for total in _totals(layout, g.columns) if total]
    if totals and sum(abs(total - 100) < 1.1 for total in totals) > len(totals) / 2:
        return "percent"
    whole = all(figure.is_integer() for figure, _ in figures)
    if whole and all(group.levels for group in groups):
        return "counts"
    if not whole or any(figure > prior for figure, prior in figures):
        return "percent"
    if any(figure > 100 for figure, _ in figures):
        return "counts"
    raise InputError(
        "the cells are above 1, and could be percents or counts of cases.",
        where=grid.sheet.place(),
        advice="Say which with --set cells=percent or --set cells=counts.",
    )
