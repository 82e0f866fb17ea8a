"""The keys that change what is in view: sort, filter, fold, find, and the list of findings."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from diagnost.methods.editor import Question
from diagnost.tui.base_screen import MenuItem
from diagnost.tui.fmea.views import FILTERS, Test, View, containing, next_match
from diagnost.tui.waiting import wait_for

if TYPE_CHECKING:
    from diagnost.tui.fmea.screen import WorksheetScreen


class Browsing:
    def __init__(self, screen: "WorksheetScreen") -> None:
        self._screen, self._grid, self._sheet = screen, screen.grid, screen.sheet
        self.view = View()
        self._sought = ""
        self._finding = 0

    @property
    def told(self) -> str:
        """How the view differs from the plain worksheet."""
        view = self.view
        title = self._sheet.columns[self._sheet.column_of(view.sort)].title
        order = f"sorted by {title}{', reversed' if view.reverse else ''}" if view.sort else ""
        shown = f"{view.filter}: {self._sheet.row_count - 1:,}" if view.test else ""
        return " · ".join(filter(None, (shown, order)))

    def take(self, view: View) -> None:
        place = self._grid.place
        self.view = view
        self._sheet.outline.choose(view.places(self._sheet))
        self._grid.row = 0
        if self._sheet.outline.is_grouped:
            self._grid.lay_out(place)
        self._screen.redraw()

    def sort_by(self, field: str) -> None:
        """Once more reverses, and a third time returns to the worksheet's order."""
        again = field == self.view.sort
        field = "" if again and self.view.reverse else field
        self.take(replace(self.view, sort=field, reverse=again and bool(field)))

    def offer_sorts(self) -> None:
        first = [self._sheet.column_of(field) for field in ("priority", "rpn")]
        order = dict.fromkeys([*filter(None, first), self._grid.column])
        order |= dict.fromkeys(range(len(self._sheet.columns)))
        columns = [self._sheet.columns[at] for at in order]
        items = [
            MenuItem(
                c.name, partial(self.sort_by, c.field), "reversed" * (c.field == self.view.sort)
            )
            for c in columns
        ]
        if self.view.sort:
            plain = replace(self.view, sort="", reverse=False)
            items.insert(0, MenuItem("Worksheet order", partial(self.take, plain)))
        self._screen.choose("Sort by", items, "Only the view is sorted; the file keeps its order.")

    def offer_filters(self) -> None:
        items = [MenuItem(name, partial(self._filter, name, t)) for name, t in FILTERS.items()]
        items.append(MenuItem("Rows with a text", partial(self._screen.start, self._filter_text)))
        if self.view.test:
            items.insert(0, MenuItem("All rows", partial(self._filter, "", None)))
        self._screen.choose("Show only", items)

    def _filter(self, name: str, test: Test | None) -> None:
        self.take(replace(self.view, filter=name, test=test))

    async def _ask_text(self, title: str) -> str:
        from diagnost.tui.dialogs import Ask

        dialog = Ask(title, [Question("text", "Text", self._sought)])
        answers = await self._screen.app.push_screen_wait(dialog)
        self._sought = answers["text"] if answers else self._sought
        return self._sought if answers else ""

    async def _filter_text(self) -> None:
        if text := await self._ask_text("Show only rows with"):
            self._filter(f'"{text}"', containing(text))

    async def find(self) -> None:
        if text := await self._ask_text("Find the next cell with"):
            match = next_match(self._sheet, text, self._grid.place, self._grid.column)
            if match:
                self._grid.go_to(match[0], self._sheet.columns[match[1]].field)
            else:
                self._screen.tell(f'No cell has "{text}".')

    def fold(self, *, every: bool) -> None:
        outline = self._sheet.outline
        if not outline.is_grouped:
            self._screen.tell("Items fold in the plain worksheet. Esc goes back to it.")
        elif every:
            outline.folded = set() if outline.folded else {row.item for row in outline.rows}
            self._grid.lay_out(self._grid.place)
        else:
            self._grid.fold(self._grid.place)

    def reveal(self, place: int, field: str = "") -> None:
        if not self._grid.go_to(place, field):
            self._filter("", None)
            self._grid.go_to(place, field)

    async def list_findings(self) -> None:
        from diagnost.links.linked import study_findings
        from diagnost.tui.fmea.findings import FindingsList

        app, study = self._screen.app, self._sheet.study
        review = partial(study_findings, self._screen.session.base, study, date.today())
        findings = await wait_for(app, "Reviewing", review)
        if not findings:
            self._screen.tell("The review finds nothing.")
            return
        chosen = await app.push_screen_wait(
            FindingsList(findings, min(self._finding, len(findings) - 1))
        )
        places = [place for place, row in enumerate(study.rows) if chosen and row.id == chosen.item]
        if chosen and places:
            self._finding = findings.index(chosen)
            remarks = self._sheet.remarks(study.rows[places[0]])
            fields = (remark.field for remark in remarks if remark.message == chosen.message)
            self.reveal(places[0], next(fields, "") or "review")
