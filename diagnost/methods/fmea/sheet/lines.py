"""The rows of a part as cells by role."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.parts import Part
from diagnost.methods.fmea.sheet.ratings import before_and_after, three_ratings
from diagnost.methods.fmea.sheet.roles import RATINGS, REPEATABLE
from diagnost.methods.fmea.sheet.shifts import Shifts
from diagnost.methods.fmea.sheet.vocabulary import phrases
from diagnost.tables.cells import Sheet, Value, address, column_letters
from diagnost.tables.table import with_merges_filled
from diagnost.tables.values import cell_text

UNPLACED = "Unplaced cells"
_DITTO_MARKS = frozenset(
    ['"', "''", "〃", "”", "“", "„", "»", '-"-', "-//-", "-«-", "-»-", "↑", "^"]
)


@dataclass(slots=True)
class Line:
    """One row of the sheet. A second column of a repeatable role is "action 2"."""

    row: int
    cells: dict[str, Value]
    """Those that are filled, by role; merged ranges count."""
    extra: dict[str, str]
    columns: dict[str, int]
    """Where each role's cell stands."""
    merged: frozenset[str] = frozenset()
    """The roles and extra columns that a merged range brings down from above."""
    dittoed: frozenset[str] = frozenset()
    warning: str = ""
    is_banner: bool = False
    """Whether it is one text, merged across the table."""

    def text(self, role: str) -> str:
        value = self.cells.get(role, "")
        return value if isinstance(value, str) else cell_text(value)

    def owns(self, role: str) -> bool:
        return role in self.cells and role not in self.merged

    def address(self, role: str) -> str:
        return address(self.row, self.columns[role]) if role in self.columns else ""


def extra_names(layout: Layout) -> dict[int, str]:
    """A name of its own for each column that has no role."""
    labels = {column: layout.labels[column] for column in layout.free()}
    counts = Counter(label.name for label in labels.values())
    names: dict[int, str] = {}
    for column, label in labels.items():
        name = label.name or f"Column {column_letters(column)}"
        if counts[label.name] > 1 and label.text and label.group:
            name = f"{label.group} {label.text}"
        names[column] = f"{name} ({column_letters(column)})" if name in names.values() else name
    return names


def role_columns(layout: Layout) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, role in sorted(layout.roles.items()):
        count = sum(name.split()[0] == role for name in columns) if role in REPEATABLE else 0
        columns[f"{role} {count + 1}" if count else role] = column
    return columns


def lines_of(sheet: Sheet, part: Part) -> Iterator[Line]:
    columns, names = role_columns(part.layout), extra_names(part.layout)
    whole = with_merges_filled(sheet, from_row=part.band.rows.stop)
    banners = {
        top for top, left, bottom, right in sheet.merged if top == bottom and right > left + 1
    }
    counted = sheet.spelling.separator and not part.aside
    lengths = [len(sheet.rows[row]) for row in part.rows[:500] if counted]
    shifts = Shifts(
        part.layout, lengths, max((len(sheet.rows[r]) for r in part.band.rows), default=0)
    )
    known = {*part.layout.labels, *part.aside}
    for row in part.rows:
        own, shown = sheet.rows[row], whole.rows[row]
        mended = shifts.mended(shown)
        placed = mended.cells.items() if mended else enumerate(shown)
        filled = {column: value for column, value in placed if value is not None}
        # A column with no header may first be used far below the rows that were sampled.
        for column in filled.keys() - known:
            names[column] = f"Column {column_letters(column)}"
        line = Line(
            row,
            {role: filled[column] for role, column in columns.items() if column in filled},
            {name: cell_text(filled[c]) for c, name in names.items() if c in filled},
            columns,
            is_banner=row in banners and len(filled) == 1,
        )
        if mended:
            line.columns = {role: mended.sources.get(c, c) for role, c in columns.items()}
            line.warning = mended.warning
            line.extra |= {UNPLACED: mended.unplaced} if mended.unplaced else {}
        elif own is not shown:
            named = (*columns.items(), *((name, column) for column, name in names.items()))
            line.merged = frozenset(name for name, c in named if sheet.cell(row, c) is None)
        _tidy(line)
        yield line


def _tidy(line: Line) -> None:
    cells = line.cells
    for role in ("rpn", "revised_rpn"):
        # An error, or a formula with no result, in a figure that we work out anyway.
        if isinstance(value := cells.get(role), str) and value[0] in "#=":
            del cells[role]
    if not _dittos().isdisjoint(cells.values()):
        line.dittoed = frozenset(role for role, value in cells.items() if value in _dittos())
        line.cells = cells = {role: v for role, v in cells.items() if role not in line.dittoed}
    for role in (*RATINGS, "rpn"):
        if type(cells.get(role)) is str and (pair := before_and_after(cells[role])):
            cells[role] = pair[0]
            cells.setdefault(f"revised_{role}", pair[1])
            line.columns = {f"revised_{role}": line.columns[role]} | line.columns
    if "ratings" in cells:
        value = cells.pop("ratings")
        cells |= zip(RATINGS, three_ratings(value) or [cell_text(value)], strict=False)
        line.columns = line.columns | dict.fromkeys(RATINGS, line.columns["ratings"])


@cache
def _dittos() -> frozenset[Value]:
    cases = (str.lower, str.upper, str.capitalize, str.title)
    words = phrases("phrases", "ditto")
    return _DITTO_MARKS | {
        case(word) + end for word in words for case in cases for end in ("", ".")
    }
