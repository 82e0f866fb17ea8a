"""The worksheet as the grid wants it: what each cell shows, and where an edit goes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date

from rich.text import Text

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.findings import LEVELS, Finding, Level
from diagnost.methods.fmea.analysis import Risk, risk_of
from diagnost.methods.fmea.cells import cell_of, with_row, without_written
from diagnost.methods.fmea.checks import Remark, is_overdue, real_actions, response
from diagnost.methods.fmea.editing import (
    CHAIN,
    entered,
    new_row,
    renamed,
    shared_depth,
    with_new_row,
    with_word_rated,
)
from diagnost.methods.fmea.model import ASPECTS, Aspect, Fmea, Row
from diagnost.methods.fmea.review import Review
from diagnost.methods.fmea.standing import Standing, standing_of
from diagnost.methods.fmea.suggestions import completions
from diagnost.terminal.lines import ACCENT, MUTED, STYLES, line
from diagnost.tui.fmea.columns import Column, columns_of
from diagnost.tui.fmea.outline import Band, Outline

DITTO = "〃"
MARKS: dict[Level, str] = {"error": "▲", "warning": "!", "note": "·"}
_BAD = f"bold {STYLES['bad']}"
_LONGEST_CELL = 200
_ONLY_SHOWN = ("cases", "revised", "review")


class Worksheet:
    """`commit` takes the edited study, and a few words on what else the edit did."""

    frozen = 0

    def __init__(self, study: Fmea, commit: Callable[[Fmea, str], None]) -> None:
        self.study = study
        self.review = Review(study, date.today())
        self.outline = Outline(study.rows)
        self.cases: Mapping[str, int] = {}
        self.linked: Mapping[str, Sequence[Finding]] = {}
        """By row, what the links to other studies find."""
        self.columns: Sequence[Column] = columns_of(study)
        self.is_top: Callable[[int], bool] = lambda _: False
        """Whether no row is in view above this line, for a ditto mark to refer to."""
        self._commit = commit

    def follow(self, study: Fmea) -> None:
        self.study = study
        self.review.follow(study)
        has_room = not self.outline.banded
        self.columns = columns_of(
            study, cases=any(self.cases.values()), revised=has_room and self.review.revised > 0
        )
        self.outline.follow(study.rows)

    @property
    def row_count(self) -> int:
        return len(self.outline.lines)

    def column_of(self, field: str) -> int:
        return next((at for at, column in enumerate(self.columns) if column.field == field), 0)

    def row_at(self, at: int) -> Row | None:
        """None for a band, and for the blank last line."""
        place = self.outline.lines[at] if at < self.row_count - 1 else None
        return self.study.rows[place] if isinstance(place, int) else None

    def row_to_be(self, field: str) -> Row:
        """What typing this field on the blank last line would start from."""
        return new_row(self.study.rows[-1] if self.study.rows else None, field)

    def remarks(self, row: Row) -> list[Remark]:
        linked = [Remark(f.level, f.rule, f.message, "") for f in self.linked.get(row.id, ())]
        ranks = list(LEVELS)
        return sorted([*self.review.remarks(row), *linked], key=lambda r: ranks.index(r.level))

    def text(self, row: int, column: int) -> str:
        found, heading = self.row_at(row), self.columns[column]
        if found is None:
            return ""
        return (
            cell_of(found, heading.field) if heading.editable else self.display(row, column).plain
        )

    def editable(self, row: int, column: int) -> bool:
        return self.columns[column].editable and isinstance(self.outline.lines[row], int)

    def completions(self, row: int, column: int) -> Iterable[str]:
        field = self.columns[column].field
        return (
            () if field in ASPECTS else completions(self.study, self.outline.place_at(row), field)
        )

    def edit(self, row: int, column: int, text: str) -> None:
        if text == self.text(row, column) and not self._is_written(row, column):
            return
        study, place, field = self.study, self.outline.place_at(row), self.columns[column].field
        if place == len(study.rows):
            study = with_new_row(study, place, field)
        elif field in (*CHAIN, "severity") and self.outline.is_grouped:
            whole, count = renamed(study, place, field, text)
            if count > 1:
                self._commit(whole, f"Changed in {count:,} rows of the group.")
                return
        self._commit(entered(study, place, field, text, self.review.usual_severity), "")

    def rate_word(self, aspect: Aspect, word: str, rating: int) -> None:
        study, count = with_word_rated(self.study, aspect, word, rating)
        self._commit(study, f"Rated {rating} in {counted(count, 'row')}.")

    def accept_rpn(self, place: int) -> None:
        row = without_written(self.study.rows[place], "rpn", "revised_rpn")
        self._commit(with_row(self.study, place, row), "The computed RPN stands.")

    def _is_written(self, row: int, column: int) -> bool:
        found = self.row_at(row)
        return found is not None and self.columns[column].field in found.written

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        from diagnost.methods.fmea.pasting import pasted, read_headed, with_rows_of

        lines = self.outline.lines
        if len(block) == len(block[0]) == 1 and self.editable(row, column):
            self.edit(row, column, block[0][0])
        elif other := read_headed(self.study, block):
            place = min(self.outline.place_at(row) + 1, len(self.study.rows))
            added = f"Added {counted(len(other.rows), 'row')}, read by the pasted headers."
            self._commit(with_rows_of(self.study, other, place), added)
        elif self.columns[column].field in _ONLY_SHOWN or isinstance(lines[row], Band):
            raise InputError("nothing can be pasted here. Go to the block's first cell.")
        else:
            stored = [c for c in self.columns[column:] if c.field not in _ONLY_SHOWN]
            fields = [c.field if c.editable else "" for c in stored]
            study = pasted(self.study, self.outline.places_from(row), fields, block)
            self._commit(study, f"Pasted {counted(len(block), 'row')}; ^z takes it all back.")

    def banner(self, band: Band) -> Text:
        rows = self.study.rows[band.places.start : band.places.stop]
        text = line(f"{'▸' if band.folded else '▾'} {band.item or 'No item'}", f"bold {ACCENT}")
        if band.folded:
            high = sum(risk_of(row, self.study).high for row in rows)
            return text + Text(f"  {counted(len(rows), 'row')}, {high:,} high", MUTED)
        if rows[0].function and rows[0].function == rows[-1].function:
            return text + line(f": {rows[0].function}", ACCENT)
        return text

    def display(self, row: int, column: int) -> Text:
        found, field = self.row_at(row), self.columns[column].field
        if found is None:
            return Text("+ new" if field in ("item", "mode", "cause") else "", MUTED)
        if field in CHAIN:
            return self._chain_cell(row, found, field)
        if field in ASPECTS:
            rating = getattr(found, field)
            if written := found.written.get(field):
                is_letter = len(written.text) == 1 and written.text.isalpha()
                return line(f"{written.text if is_letter else ''}?", _BAD)
            flagged = rating and rating > self.study.limits.single
            return Text(str(rating), _BAD if flagged else "") if rating else Text("·", MUTED)
        if field in ("rpn", "priority"):
            return _risk_cell(risk_of(found, self.study), field)
        if field == "revised":
            return _revised_cell(standing_of(found, self.study))
        if field == "cases":
            return Text(str(self.cases.get(found.id) or ""))
        if field == "action":
            return self._action_cell(found)
        if field == "review":
            worst = [remark.level for remark in self.remarks(found)[:1]]
            return Text(MARKS[worst[0]], STYLES[LEVELS[worst[0]]]) if worst else Text()
        return line(cell_of(found, field)[:_LONGEST_CELL])

    def _chain_cell(self, at: int, row: Row, field: str) -> Text:
        text, grouped = getattr(row, field)[:_LONGEST_CELL], self.outline.is_grouped
        above = self.row_at(at - 1) if at and grouped else None
        if text and above and shared_depth(row, above) > CHAIN.index(field):
            return line(text, MUTED) if self.is_top(at) else Text(DITTO, MUTED)
        if text and field == "item" and grouped and not self.outline.banded:
            return line(f"▾ {text}", f"bold {ACCENT}")
        return line(text)

    def _action_cell(self, row: Row) -> Text:
        word, actions = response(row), real_actions(row)
        if word == "none":
            return Text("none", _BAD) if risk_of(row, self.study).high else Text()
        if word == "accepted":
            return Text("reason", MUTED)
        if any(is_overdue(action, self.review.today) for action in actions):
            return Text("overdue", _BAD)
        return Text(word, STYLES["good"] if word == "done" else "")


def _revised_cell(standing: Standing) -> Text:
    risk = standing.revised
    if risk is None or risk.rpn is None:
        return Text()
    return Text(f"({risk.rpn})", MUTED) if standing.is_target else _risk_cell(risk, "rpn")


def _risk_cell(risk: Risk, field: str) -> Text:
    if risk.rpn is None:
        return Text()
    if field == "rpn":
        if risk.band == "risk":
            return Text(f"▲{risk.rpn}", _BAD)
        return Text(str(risk.rpn), MUTED if risk.band == "none" else "")
    if risk.priority == "H":
        return Text("▲H", _BAD)
    return Text(risk.priority or "", STYLES["warn"] if risk.priority == "M" else MUTED)
