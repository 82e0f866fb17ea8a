"""Sorting, filtering and finding rows. None of these changes the study."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from diagnost.methods.fmea.analysis import revised_risk_of, risk_of
from diagnost.methods.fmea.cells import cell_of
from diagnost.methods.fmea.checks import is_overdue, is_unanswered, open_actions, response
from diagnost.methods.fmea.model import ASPECTS, Row
from diagnost.text import folded
from diagnost.tui.fmea.source import Worksheet

Test = Callable[[Worksheet, Row], object]

FILTERS: dict[str, Test] = {
    "High risks": lambda sheet, row: risk_of(row, sheet.study).high,
    "High risks with no action": lambda sheet, row: (
        risk_of(row, sheet.study).high and is_unanswered(row)
    ),
    "Open actions": lambda _, row: open_actions(row),
    "Overdue actions": lambda sheet, row: any(
        is_overdue(action, sheet.review.today) for action in row.actions
    ),
    "Rows with findings": lambda sheet, row: sheet.remarks(row),
    "Not fully rated": lambda sheet, row: risk_of(row, sheet.study).rpn is None,
}


@dataclass(frozen=True)
class View:
    sort: str = ""
    """A field. Figures sort from the highest down, and texts from A."""
    reverse: bool = False
    filter: str = ""
    test: Test | None = None

    def places(self, sheet: Worksheet) -> list[int] | None:
        """None when every row shows in the study's own order."""
        if not (self.sort or self.test):
            return None
        rows, test = sheet.study.rows, self.test
        places = [place for place, row in enumerate(rows) if not test or test(sheet, row)]
        if not self.sort:
            return places
        keys = {place: _sort_key(sheet, rows[place], self.sort) for place in places}
        # Blanks come last in either direction, as in a spreadsheet.
        filled = [place for place in places if any(keys[place])]
        filled.sort(key=keys.__getitem__, reverse=self.reverse)
        return filled + [place for place in places if not any(keys[place])]


def _sort_key(sheet: Worksheet, row: Row, field: str) -> tuple[int, ...] | tuple[str]:
    if field == "priority":
        return tuple(-part for part in risk_of(row, sheet.study).urgency)
    if field in ("rpn", *ASPECTS):
        return (-(getattr(risk_of(row, sheet.study), field) or 0),)
    if field == "revised":
        revised = revised_risk_of(row, sheet.study)
        return (-(revised.rpn or 0) if revised else 0,)
    if field == "cases":
        return (-sheet.cases.get(row.id, 0),)
    if field == "review":
        levels = [remark.level for remark in sheet.remarks(row)]
        return (-levels.count("error"), -levels.count("warning"), -len(levels))
    if field == "action":
        return ({"open": -3, "done": -2, "accepted": -1, "none": 0}[response(row)],)
    return (folded(cell_of(row, field)),)


def columns_with(sheet: Worksheet, row: Row, sought: str) -> Iterator[int]:
    """`sought` is folded already."""
    for at, column in enumerate(sheet.columns):
        if column.field == "action":
            text = " ".join(f"{a.text} {a.owner} {a.taken}" for a in row.actions)
        else:
            text = "" if column.pinned else cell_of(row, column.field)
        if text and sought in folded(text):
            yield at


def containing(text: str) -> Test:
    sought = folded(text)
    return lambda sheet, row: next(columns_with(sheet, row, sought), None) is not None


def next_match(sheet: Worksheet, text: str, place: int, column: int) -> tuple[int, int] | None:
    """The place and column of the next cell with this text, round the end; folded rows too."""
    outline, sought = sheet.outline, folded(text)
    order = list(range(len(outline.rows))) if outline.is_grouped else outline.places_from(0)
    start = order.index(place) if place in order else 0
    for ahead, other in enumerate(order[start:] + order[: start + 1]):
        for at in columns_with(sheet, outline.rows[other], sought):
            if ahead or other != place or at > column:
                return other, at
    return None
