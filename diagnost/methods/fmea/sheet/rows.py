"""Drafts → the rows of the worksheet."""

from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.fmea.model import Row, Written
from diagnost.methods.fmea.sheet.actions import DATE_IN_TEXT, ActionReader
from diagnost.methods.fmea.sheet.drafts import Draft
from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.ratings import figure_in
from diagnost.methods.fmea.sheet.roles import RATINGS, STORY
from diagnost.tables.cells import Sheet
from diagnost.tables.values import cell_text, date_order, is_missing

TEXTS = (*STORY, "prevention", "control", "characteristic", "reason")
_ROUNDING = 1e-6


def rows_of(drafts: Sequence[Draft], sheet: Sheet, top: int) -> list[Row]:
    lines = [draft.line for draft in drafts] + [line for draft in drafts for line in draft.more]
    dated = {line.cells.get(role) for line in lines for role in ("owner", "due", "taken", "closed")}
    days = (day for text in dated if isinstance(text, str) for day in DATE_IN_TEXT.findall(text))
    order = date_order(days) or sheet.spelling.dates
    return [
        _row(draft, f"r{number}", ActionReader(top, order), origin_of(draft.line))
        for number, draft in enumerate(drafts, 1)
    ]


def origin_of(line: Line) -> str:
    return f"row {line.row + 1}"


def _row(draft: Draft, row_id: str, reader: ActionReader, origin: str) -> Row:
    line = draft.line
    fields = row_fields(line, reader)
    actions = reader.actions([line, *draft.more], row_id)
    if line.warning:
        reader.keep("row", line.warning, origin)
    return Row.model_validate(
        {"id": row_id, "reason": reader.reason, **fields, "actions": actions, "origin": origin}
        | {"extra": line.extra | reader.extra, "written": reader.written}
    )


def row_fields(line: Line, reader: ActionReader) -> dict[str, object]:
    """The texts and ratings of a line. What is no rating goes to the reader's `written`."""
    cells = line.cells
    fields: dict[str, object] = {role: cell_text(cells[role]) for role in cells.keys() & TEXTS}
    product = 1.0
    for role in RATINGS:
        figure = figure_in(cells.get(role)) or 0
        product *= figure
        if 1 <= figure <= reader.top and figure % 1 == 0:
            fields[role] = int(figure)
        elif line.text(role).strip("-–—/ "):
            reader.written[role] = Written(text=line.text(role), cell=line.address(role))
    # A template's formula shows 0 in a row that is not rated yet.
    written = figure_in(cells.get("rpn"))
    unreadable = written is None and not is_missing(cells.get("rpn"))
    if unreadable or (written and abs(written - product) > _ROUNDING):
        reader.written["rpn"] = Written(text=line.text("rpn"), cell=line.address("rpn"))
    return fields


def check_scale(lines: Sequence[Line], sheet: Sheet, top: int) -> None:
    """A slip leaves one row unrated. But if most rows are off it, this is the wrong scale."""
    rated = 0
    off: list[tuple[Line, str]] = []
    for line in lines:
        figures = [figure_in(line.cells.get(role)) or 0 for role in RATINGS]
        rated += any(figures)
        if max(figures) > top:
            off.append((line, RATINGS[figures.index(max(figures))]))
    if len(off) * 2 > rated:
        line, role = off[0]
        also = f" So it is in {len(off):,} of the {rated:,} rated rows." if len(off) > 1 else ""
        raise InputError(
            f"{role} is {line.text(role)}, but the scale runs from 1 to {top}.{also}",
            where=sheet.place(line.row, line.columns[role]),
            advice="Correct the cell, or give the scale with --scale."
            if top < 10
            else "Correct the cell, or name the right column with --map. No scale goes beyond 10.",
        )
