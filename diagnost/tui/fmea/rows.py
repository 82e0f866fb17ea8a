"""Edits of whole rows, and where the cursor goes after each."""

from typing import TYPE_CHECKING

from diagnost.document.phrases import counted, quoted
from diagnost.methods.fmea.cells import with_row
from diagnost.methods.fmea.editing import CHAIN, group_of, with_new_row, with_one_severity
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.review import changed_span
from diagnost.methods.stored import inserted, moved, new_id, removed
from diagnost.tui.base_screen import MenuItem

if TYPE_CHECKING:
    from diagnost.tui.fmea.screen import WorksheetScreen


class RowEdits:
    def __init__(self, screen: "WorksheetScreen") -> None:
        self._screen, self._grid, self._sheet = screen, screen.grid, screen.sheet

    def menu_items(self) -> list[MenuItem]:
        row = self._grid.current
        if row is None:
            return []
        items = [MenuItem("Copy the row", self._copy, "As a new row below it")]
        if row.effect and row.severity:
            hint = f"Rate {quoted(row.effect, 30)} {row.severity} in every row"
            items.append(MenuItem("One severity for this effect", self._share_severity, hint))
        if row.written:
            hint = "Drop what the imported sheet had in place of valid values"
            items.append(MenuItem("Accept the row as it is shown", self._accept, hint))
        return items

    def add(self, start: str) -> None:
        """After the cursor's row; a new mode, function or item after the whole of the old one."""
        study, place = self._sheet.study, self._grid.place
        if place < len(study.rows):
            field = "item" if self._grid.band_at(self._grid.row) else start
            place = group_of(study, place, field).stop if field in CHAIN else place + 1
        self._screen.store(with_new_row(study, place, start))
        self._grid.go_to(place, start if study.rows else "item")

    def delete(self) -> None:
        study, row, line = self._sheet.study, self._grid.current, self._grid.row
        if row:
            is_last = self._grid.place == len(study.rows) - 1
            self._screen.store(
                study.model_copy(update={"rows": removed(study.rows, self._grid.place)})
            )
            if is_last or not self._sheet.outline.is_grouped:
                self._grid.move_to(min(line, self._sheet.row_count - 2), self._grid.column)
            self._screen.tell(f"Deleted {quoted(row.caption())}; ^z brings it back.")

    def move(self, step: int) -> None:
        study, place = self._sheet.study, self._grid.place
        if not self._sheet.outline.is_grouped:
            self._screen.tell("Rows move in the plain worksheet. Esc goes back to it.")
        elif self._grid.current and 0 <= place + step < len(study.rows):
            rows = moved(study.rows, place, place + step)
            self._screen.store(study.model_copy(update={"rows": rows}))
            self._grid.go_to(place + step)

    def go_to_change(self, before: Fmea) -> None:
        """An undo out of sight would go unnoticed."""
        rows = self._sheet.study.rows
        start, old_end, new_end = changed_span(before.rows, rows)
        if max(old_end, new_end) > start and self._screen.is_attached:
            self._grid.go_to(min(start, len(rows)))

    def _copy(self) -> None:
        study, place = self._sheet.study, self._grid.place
        copy = study.rows[place].edited(
            id=new_id("row"), actions=(), written={}, origin="", declined=()
        )
        self._screen.store(study.edited(rows=inserted(study.rows, place + 1, copy)))
        self._grid.go_to(place + 1)

    def _share_severity(self) -> None:
        study, count = with_one_severity(self._sheet.study, self._grid.place)
        self._screen.store(study, f"{counted(count, 'row')} changed.")

    def _accept(self) -> None:
        study, place = self._sheet.study, self._grid.place
        self._screen.store(with_row(study, place, study.rows[place].edited(written={})))
