"""Cells that list several effects, causes or controls, line by line, with a rating for each."""

from dataclasses import replace
from itertools import product
from math import prod

from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS

_RATED = {"severity": "effect", "occurrence": "cause", "detection": "control"}
_DIVISIBLE = (*RATINGS, "rpn", "cause", "prevention", "control", "action", "owner", "due")
_LONGEST_LIST = 20


def unstacked(line: Line) -> list[Line]:
    """A line for each RPN or each cause; or the one line, with the ratings that its RPN took."""
    texts = [role for role in RATINGS if type(line.cells.get(role)) is str]
    stacks = {role: stack for role in texts if len(stack := _figures(line, role)) > 1}
    if not stacks:
        return [line]
    count = len(stacks.get("occurrence") or next(iter(stacks.values())))
    per_cause = "occurrence" in stacks and len(_listed(line, "cause")) == count
    if not per_cause and len(_figures(line, "rpn")) != count:
        return [_as_its_rpn_shows(line, stacks)]
    roles = (*_DIVISIBLE, *(_RATED[role] for role in stacks))
    lists = {role: parts for role in roles if len(parts := _listed(line, role)) == count}
    return [
        replace(
            line,
            cells=line.cells | {role: parts[place] for role, parts in lists.items()},
            extra=dict(line.extra),
        )
        for place in range(count)
    ]


def _as_its_rpn_shows(line: Line, stacks: dict[str, list[str]]) -> Line:
    choices = [{figure_in(x) or 0 for x in stacks.get(r, [line.cells.get(r)])} for r in RATINGS]
    written = figure_in(line.cells.get("rpn"))
    fitting = [each for each in product(*choices) if written and prod(each) == written]
    if len(fitting) == 1:
        line.extra |= {f"Each {role}": line.text(role) for role in stacks}
        line.cells |= zip(RATINGS, fitting[0], strict=True)
    return line


def _figures(line: Line, role: str) -> list[str]:
    value = line.cells.get(role)
    parts = value.split() if isinstance(value, str) else []
    return parts if len(parts) <= _LONGEST_LIST and all(map(str.isdecimal, parts)) else []


def _listed(line: Line, role: str) -> list[str]:
    return [part.strip() for part in line.text(role).splitlines() if part.strip()]
