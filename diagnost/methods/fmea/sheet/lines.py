"""The rows of a part as cells by role, without its totals, signatures and legends."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from diagnost.methods.fmea.sheet.layout import Layout
from diagnost.methods.fmea.sheet.parts import PAGE, Part, Skipped
from diagnost.methods.fmea.sheet.ratings import figure_in, three_ratings
from diagnost.methods.fmea.sheet.roles import RATINGS, REPEATABLE, REVISED, STORY
from diagnost.methods.fmea.sheet.shifts import Shifts
from diagnost.methods.fmea.sheet.vocabulary import meaning, phrases
from diagnost.tables.cells import Sheet, Value, address, column_letters
from diagnost.tables.extent import is_note, is_total_label
from diagnost.tables.table import with_merges_filled
from diagnost.tables.values import cell_text
from diagnost.tables.words import word_key

UNPLACED = "Unplaced cells"
_NO_FAILURE = "no failure in them"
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


def read_lines(sheet: Sheet, part: Part, skipped: Skipped) -> list[Line]:
    lines = list(_lines(sheet, part))
    last_rated = next((n for n in reversed(range(len(lines))) if _is_rated(lines[n])), -1)
    kept: list[Line] = []
    for place, line in enumerate(lines):
        if not line.cells and not line.extra:
            continue
        apart = place > 0 and line.row > lines[place - 1].row + 1
        why = _why_left_out(line, apart and place > last_rated >= 0)
        if not why:
            kept.append(line)
            continue
        skipped.setdefault(why, []).append(line.row)
        if why != _NO_FAILURE and place > last_rated >= 0:
            skipped.setdefault("under the table", []).extend(x.row for x in lines[place + 1 :])
            break
    return kept


def _lines(sheet: Sheet, part: Part) -> Iterator[Line]:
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


def _is_rated(line: Line) -> bool:
    rated = [figure_in(line.cells[r]) for r in RATINGS if r in line.cells]
    wanted = min(2, sum(role in line.columns for role in RATINGS))
    return sum(map(bool, rated)) >= max(wanted, 1) and not _is_total(line)


def _texts(line: Line) -> Sequence[str]:
    """Those that are not figures; the first is the one that stands furthest left."""
    values = [value for role, value in line.cells.items() if line.owns(role)]
    extras = [text for name, text in line.extra.items() if name not in line.merged]
    return [v for v in (*values, *extras) if isinstance(v, str) and any(map(str.isalpha, v))]


def _is_total(line: Line) -> bool:
    if sum(line.owns(role) for role in STORY) > 1:
        return False
    for text in _texts(line)[:3]:
        words = text.replace(":", " ").split()
        closing = [w for w in (text, *words[:1], *words[-1:]) if is_total_label(w, summaries=True)]
        rest = " ".join(word for word in words if word not in closing)
        if closing and (closing[0] == text or meaning(rest).concepts & {"rpn", "risk"}):
            return True
    return False


def _why_left_out(line: Line, below_a_gap: bool) -> str:
    told = len(line.cells.keys() & STORY) + len(line.dittoed)
    rated = any(map(figure_in, map(line.cells.get, RATINGS)))
    if rated and told > 1:
        return ""
    if _is_total(line):
        return "totals"
    if rated:
        return ""
    texts = _texts(line)
    if any(map(_is_signature, texts if told < 3 else texts[:1])) or _heads_signatures(texts):
        return "signatures and notes"
    if below_a_gap and texts and _heads_a_footer(line, texts):
        return "under the table"
    return _NO_FAILURE if _is_hollow(line, texts, told) else ""


def _is_hollow(line: Line, texts: Sequence[str], told: int) -> bool:
    """A rule of dashes, or a template's spare row with its number and its formulas."""
    if line.warning or any(figure_in(line.cells.get(role)) for role in REVISED):
        return False
    if told:
        return not line.dittoed and not "".join(map(cell_text, line.cells.values())).strip("-–—=_ ")
    if line.cells.keys() & {"due", "closed"}:
        return False
    worded = any(isinstance(v, str) for role, v in line.cells.items() if "rpn" not in role)
    ids = ("id" in meaning(name).concepts and len(text) < 10 for name, text in line.extra.items())
    return not texts or (not worded and all(ids))


def _heads_signatures(texts: Sequence[str]) -> bool:
    known = sum(
        word_key(text) in phrases("phrases", "sign_off") for text in texts if len(text) < 20
    )
    return known > max(1, len(texts) / 2)


def _is_signature(text: str) -> bool:
    if PAGE.fullmatch(text) or text.startswith(("© ", "* ")) or "_____" in text:
        return True
    label, colon, _ = text[:60].replace("：", ":").partition(":")
    words = word_key(label).split()
    starts = {" ".join(words[:length]) for length in (1, 2) if length == len(words) or length == 2}
    return not starts.isdisjoint(phrases("phrases", "signatures")) or bool(
        colon and is_note(label) and len(words) < 3
    )


def _heads_a_footer(line: Line, texts: Sequence[str]) -> bool:
    """After the last rated row and a gap: anything but the beginning of an unrated failure."""
    first = meaning(texts[0])
    if (
        first.concepts & {"rating", "rpn", *RATINGS}
        or texts[0].endswith(":")
        or (len(texts) == 1 and is_note(texts[0]))
    ):
        return len(texts) < 3 or first.known == 1
    leftmost = min(line.columns.values()) == line.columns.get("mode")
    sentence = len(texts[0].split()) > 6 or ":" in texts[0] or line.is_banner
    return len(texts) == 1 and sentence and (leftmost or "mode" not in line.cells)
