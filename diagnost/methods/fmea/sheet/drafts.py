"""Lines → a draft for each cause: continuation lines joined on, blank-means-same filled in."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import prod

from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS, STORY
from diagnost.methods.fmea.sheet.stacked import unstacked
from diagnost.methods.fmea.sheet.vocabulary import meaning

SECTION = "Section"
_NUMBERED = re.compile(r"(?:\d\d?|[A-Z]|[IVX]+)[.)] ")
_FURTHEST_CENTRE = 8
_PROSE = (*STORY, "prevention", "control", "characteristic", "reason")


@dataclass
class Draft:
    line: Line
    more: list[Line] = field(default_factory=list)
    """The lines that continue it, for their actions."""


def drafts_of(lines: Sequence[Line]) -> list[Draft]:
    drafts: list[Draft] = []
    above: Line | None = None
    section = ""
    inheritable = {*STORY, *RATINGS} & lines[0].columns.keys() if lines else set()
    for place, line in enumerate(lines):
        below = lines[place + 1] if place + 1 < len(lines) else None
        if heading := _heading(line, below):
            section, above = heading, None
        elif drafts and above is drafts[-1].line and _rates_again(line, above):
            _join(drafts[-1], _as_revised(line))
        elif drafts and above is drafts[-1].line and _continues(line, above):
            _join(drafts[-1], line)
        else:
            is_parent = below is not None and _is_parent(line, below)
            for each in unstacked(line):
                if centre := _centre_below(each, above, lines, place):
                    _inherit(each, centre)
                elif (
                    above
                    and not each.warning
                    and (each.dittoed or not each.cells.keys() >= inheritable)
                ):
                    _inherit(each, above)
                _put_in_section(each, section)
                above = each
                drafts += [] if is_parent else [Draft(each)]
    return drafts


def _story(line: Line) -> list[str]:
    """The roles that tell the story, as this sheet orders them."""
    return [role for role in line.columns if role in STORY]


def _own(line: Line, roles: Iterable[str]) -> list[str]:
    return [role for role in roles if line.owns(role) or role in line.dittoed]


def _heading(line: Line, below: Line | None) -> str:
    """The text of a line that only names the rows under it."""
    if len(line.cells) + len(line.extra) > 1 or below is None or line.merged & line.cells.keys():
        return ""
    if line.extra:
        ((name, text),) = line.extra.items()
        is_first = "id" in meaning(name).concepts or name in ("#", "Column A")
        return text if line.is_banner or is_first else ""
    role = next(iter(line.cells), "")
    text = line.text(role)
    if role == "item" and not below.owns("item"):
        return ""
    marked = (
        line.is_banner or text.endswith(":") or (text.isupper() and not below.text(role).isupper())
    )
    numbered = _NUMBERED.match(text) and not _NUMBERED.match(below.text(role))
    return text if role in _story(line)[:1] and (marked or numbered) else ""


def _put_in_section(line: Line, section: str) -> None:
    if section and "item" not in line.columns:
        line.cells["item"] = section
    elif section:
        line.extra.setdefault(SECTION, section)


def _is_parent(line: Line, below: Line) -> bool:
    """A step of a staircase: it holds only what the line below leaves blank and takes over."""
    if line.warning or line.owns("cause") or line.owns("occurrence"):
        return False
    own, theirs = _own(line, _story(line)), _own(below, _story(below))
    if not own or not theirs:
        return False
    unshared = {role for role in line.cells if line.owns(role)} - {*own, "severity"}
    if any(figure_in(line.cells[role]) != 0 for role in unshared):
        return False
    kept_here = any("id" not in meaning(name).concepts and name != "#" for name in line.extra)
    return line.columns[own[-1]] < line.columns[theirs[0]] and not kept_here


def _continues(line: Line, above: Line) -> bool:
    rated = any(map(line.owns, RATINGS)) or (line.owns("rpn") and figure_in(line.cells["rpn"]))
    if rated or line.warning or line.dittoed:
        return False
    own = _own(line, STORY)
    if not own or (own == ["effect"] and "effect" in above.cells):
        return True
    numbered = any("id" in meaning(name).concepts for name in line.extra.keys() - line.merged)
    # A sentence that ran over into the next row of the sheet.
    return not numbered and all(
        line.text(role).split()[0].islower() and above.text(role)[:1].isupper() for role in own
    )


def _rates_again(line: Line, above: Line) -> bool:
    """A line marked "After" under one marked "Before": the same cause, once the action is taken."""
    if not line.extra or any(map(line.owns, STORY)):
        return False
    return any(
        _is_only(text, "revised") and _is_only(above.extra.get(name, ""), "current")
        for name, text in line.extra.items()
    )


def _is_only(text: str, concept: str) -> bool:
    return meaning(text).known == 1 and concept in meaning(text).concepts


def _as_revised(line: Line) -> Line:
    names = {role: f"revised_{role}" for role in (*RATINGS, "rpn")}
    return replace(
        line,
        cells={names.get(role, role): value for role, value in line.cells.items()},
        columns={names.get(role, role): column for role, column in line.columns.items()},
    )


def _join(draft: Draft, line: Line) -> None:
    first = draft.line
    for role in _own(line, _PROSE):
        text = line.text(role)
        joint = " " if text[0].islower() and first.text(role)[:1].isupper() else "\n"
        first.cells[role] = joint.join(filter(None, (first.text(role), text)))
    for name, text in line.extra.items():
        if name not in line.merged and text != first.extra.get(name):
            first.extra[name] = "\n".join(filter(None, (first.extra.get(name), text)))
    draft.more.append(line)


def _centre_below(line: Line, above: Line | None, lines: Sequence[Line], place: int) -> Line | None:
    """The line that holds this one's failure, where that is written level with its middle cause."""
    if "severity" in line.cells or "mode" in line.cells or "rpn" not in line.cells:
        return None

    def fits(source: Line | None) -> bool:
        cells = (source.cells if source else {}) | line.cells
        return prod(figure_in(cells.get(r)) or 0 for r in RATINGS) == figure_in(cells["rpn"]) != 0

    nearby = lines[place + 1 : place + _FURTHEST_CENTRE]
    centre = next((each for each in nearby if "severity" in each.cells), None)
    rated = {"occurrence", "detection"} <= line.cells.keys()
    return centre if rated and fits(centre) and not fits(above) else None


def _inherit(line: Line, above: Line) -> None:
    for role in line.dittoed & above.cells.keys():
        line.cells[role] = above.cells[role]
    carried = {role for role in (*line.dittoed, *line.merged) if role in line.cells}
    changed: set[str] = set()
    for role in _story(line):
        if role in line.cells:
            changed |= {role} if line.cells[role] != above.cells.get(role) else set()
        elif role in above.cells and _carries_down(role, line, changed):
            line.cells[role] = above.cells[role]
            carried.add(role)
    if "mode" in line.cells and not changed - {"cause"}:
        carried |= {"mode", "effect"}
    _inherit_ratings(line, above, carried)


def _carries_down(role: str, line: Line, changed: set[str]) -> bool:
    """`changed` holds the roles to its left in which the line differs from the one above."""
    if role in ("item", "function"):
        return not changed & {"item", "function"}
    if role == "mode":
        return not changed & {"item", "function"} and bool(
            _own(line, ("effect", "cause", *RATINGS))
        )
    if role == "effect":
        return not changed - {"cause"}
    # A cause goes on only into a line that rates it again: for another effect, or another control.
    rated = any(each in line.cells for each in ("occurrence", "detection"))
    return not changed - {"effect"} and (rated or bool(figure_in(line.cells.get("rpn"))))


def _inherit_ratings(line: Line, above: Line, carried: set[str]) -> None:
    """A blank rating is the one above if the RPN proves it, or if what it rates is the same.

    A line with no rating of its own stays unrated.
    """
    blank = [role for role in RATINGS if role not in line.cells and role in above.cells]
    if not blank:
        return
    figures = [figure_in(line.cells.get(role, above.cells.get(role))) or 0 for role in RATINGS]
    written = figure_in(line.cells.get("rpn"))
    if not written or written != prod(figures):
        owners = {"severity": "effect" if "effect" in line.cells else "mode", "occurrence": "cause"}
        rated = any(role in line.cells for role in RATINGS)
        blank = [role for role in blank if rated and owners.get(role) in carried]
    for role in blank:
        line.cells[role] = above.cells[role]
