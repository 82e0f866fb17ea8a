"""The worksheet: a grid of causes, and below it help on the cell that the cursor is in."""

from datetime import date
from functools import partial
from typing import ClassVar, cast

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.geometry import Size

from diagnost.document.blocks import Block, Bullets, Facts, Span
from diagnost.document.phrases import counted
from diagnost.methods.editor import Call
from diagnost.methods.findings import LEVELS
from diagnost.methods.fmea.model import Fmea
from diagnost.terminal.lines import ACCENT, line
from diagnost.tui.base_screen import MenuItem
from diagnost.tui.fmea.browsing import Browsing
from diagnost.tui.fmea.grid import WorksheetGrid
from diagnost.tui.fmea.guide import Guide
from diagnost.tui.fmea.idle import IdleReview, Linked
from diagnost.tui.fmea.keys import CELL_KEYS, WORKSHEET_KEYS
from diagnost.tui.fmea.pane import CellHelp, Pane, record_lines, refusal, row_facts
from diagnost.tui.fmea.rows import RowEdits
from diagnost.tui.fmea.source import Worksheet
from diagnost.tui.fmea.views import View
from diagnost.tui.grid.grid import Grid
from diagnost.tui.study_screen import StudyScreen

_WIDE = 150
_PANE_LINES = (4, 15)


class WorksheetScreen(StudyScreen):
    DEFAULT_CSS = """
    WorksheetScreen {
        WorksheetGrid { height: 1fr; }
        #panes { border-top: solid $panel-lighten-2; border-title-color: $text-accent; }
        Pane { width: 1fr; height: 100%; padding: 0 1; link-style: none; }
        #help { width: 4fr; }
        #record { width: 3fr; display: none; border-left: solid $panel-lighten-2; }
        &.wide #record { display: block; }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [*WORKSHEET_KEYS]

    def __init__(self, study_id: str) -> None:
        super().__init__(study_id)
        self.sheet = Worksheet(cast(Fmea, self.study), self.store)
        self.grid = WorksheetGrid(self.sheet, self._take_back)
        self.grid.column = self.sheet.column_of("cause" if self.sheet.study.rows else "item")
        self._guide, self._browsing, self._rows = Guide(self), Browsing(self), RowEdits(self)
        self._help = CellHelp(self.grid)
        self._panes = (
            Pane(self._help.lines, "help"),
            Pane(partial(record_lines, self.grid), "record"),
        )
        self._frame = Horizontal(*self._panes, id="panes")
        self._idle = IdleReview(self, self.sheet.review, self._take_review)
        self._finding_count = 0
        self._frame_title = ""

    def body(self) -> ComposeResult:
        # Before the first layout, which would otherwise be painted twice.
        self._fit(self.app.size)
        yield self.grid
        yield self._frame

    def show(self) -> None:
        grid, sheet = self.grid, self.sheet
        place, field, lines = grid.place, grid.field, sheet.outline.lines
        sheet.follow(cast(Fmea, self.study))
        if sheet.outline.lines is not lines:
            if grid.band_at(grid.row) is None:
                sheet.outline.unfold(place)
            at = sheet.outline.line_of(min(place, len(sheet.study.rows)))
            grid.row = grid.row if at is None else at
        grid.column = sheet.column_of(field)
        grid.reload()
        self._idle.request(self.session.base)

    def store(self, study: Fmea, told: str = "") -> None:
        self.commit(study)
        if told:
            self.tell(told)

    def _take_back(self) -> None:
        """Half of a typed number is no step of undo, and nothing that the history should tell."""
        session, history = self.session, self.session.base.history[:-1]
        session.undo()
        session.record(session.base.model_copy(update={"history": history}))
        self.redraw()

    def tell(self, text: str) -> None:
        """In the pane, until the next key: a toast would cover the criteria."""
        self.grid.notice = line(text, ACCENT)
        self._renew_panes()

    def status(self) -> str:
        review = self.sheet.review
        parts = [counted(len(self.sheet.study.rows), "row"), f"{review.high:,} high"]
        if self.has_class("wide"):
            parts.append(counted(review.open_actions, "open action"))
        if self._finding_count:
            parts.append(counted(self._finding_count, "finding"))
        return " · ".join(parts)

    def help_blocks(self) -> list[Block]:
        return [*super().help_blocks(), Facts(CELL_KEYS, "In the worksheet")]

    def menu_items(self) -> list[MenuItem]:
        shared = [item for item in super().menu_items() if item.label != "Findings"]
        setup = [
            MenuItem(label, partial(self.action_setup, at), hint)
            for at, label, hint in (
                (0, "Header", "System, number, owner, team, date and revision"),
                (1, "Limits and units in service", "RPN limits, scale length, field experience"),
                (5, "Columns of your own", "Add, rename or delete them"),
            )
        ]
        return [*setup, *self._rows.menu_items(), *shared]

    def link_call(self) -> Call:
        return Call(row=self.grid.place)

    def on_resize(self, event: events.Resize) -> None:
        self._fit(event.size)
        self.grid.lay_out(self.grid.place)

    def _fit(self, size: Size) -> None:
        wide, (least, most) = size.width >= _WIDE, _PANE_LINES
        self.set_class(wide, "wide")
        self._frame.styles.height = max(least, min(most, size.height // 3))
        self.sheet.outline.banded = not wide
        self._renew_columns()

    def on_grid_view_moved(self) -> None:
        self._idle.put_off()
        self._renew_panes()

    def on_grid_typed(self) -> None:
        self._idle.put_off()
        self._renew_panes()

    def on_grid_refused(self, event: Grid.Refused) -> None:
        self.grid.notice = refusal(str(event.error))
        self._renew_panes()

    def on_worksheet_grid_chosen(self, event: WorksheetGrid.Chosen) -> None:
        field = self.sheet.columns[event.column].field
        if event.is_head:
            self._browsing.sort_by(field)
        elif field == "action":
            self.action_actions()
        else:
            self.action_whole_row()

    def _renew_panes(self) -> None:
        self._help.step = self._guide.step
        title = "Enter goes on · ⇧Tab goes back · Esc ends the guide" if self._guide.is_on else ""
        if not title and (told := self._browsing.told):
            title = f"{told} · Esc shows all"
        if title != self._frame_title:
            self._frame_title = title
            self._frame.border_title = line(title)
        for pane in self._panes:
            pane.renew()

    def _take_review(self, finding_count: int, linked: Linked) -> None:
        self.sheet.cases, self.sheet.linked = linked.cases, linked.by_row
        self._finding_count = finding_count
        self._renew_columns()
        self._renew_panes()
        self.show_title()

    def _renew_columns(self) -> None:
        """Some come and go. The cursor stays in its own."""
        field = self.grid.field
        self.sheet.follow(self.sheet.study)
        self.grid.column = self.sheet.column_of(field)
        self.grid.fit_columns()

    def action_back(self) -> None:
        if self._guide.is_on:
            self.action_guide()
        elif not self.sheet.outline.is_grouped:
            self._browsing.take(View())
        else:
            super().action_back()

    def action_undo(self) -> None:
        before = self.sheet.study
        super().action_undo()
        self._rows.go_to_change(before)

    def action_redo(self) -> None:
        before = self.sheet.study
        super().action_redo()
        self._rows.go_to_change(before)

    def action_guide(self) -> None:
        if self._guide.is_on:
            self._guide.stop()
        else:
            self._guide.start()
        self._renew_panes()

    def action_rate(self, rating: int) -> None:
        if self.grid.aspect and self.finish_typing():
            self.grid.enter(str(rating))

    def action_new_row(self, start: str) -> None:
        self._rows.add(start)

    def action_delete_row(self) -> None:
        self._rows.delete()

    def action_move_row(self, step: int) -> None:
        self._rows.move(step)

    def action_sort(self) -> None:
        self._browsing.offer_sorts()

    def action_filter(self) -> None:
        self._browsing.offer_filters()

    def action_fold(self, every: bool) -> None:
        self._browsing.fold(every=every)

    def action_find(self) -> None:
        self.start(self._browsing.find)

    def action_findings(self) -> None:
        self.start(self._browsing.list_findings)

    def action_whole_row(self) -> None:
        from diagnost.tui.dialogs import Reading

        if row := self.grid.current:
            found = [Span(r.message, LEVELS[r.level]) for r in self.sheet.remarks(row)]
            blocks: list[Block] = [Facts(row_facts(self.sheet, row))]
            blocks += [Bullets(found, "Findings")] if found else []
            self.app.push_screen(Reading(f"Row {self.grid.place + 1:,}", blocks))

    def action_actions(self) -> None:
        from diagnost.methods.fmea.action_steps import action_steps
        from diagnost.tui.fmea.pages import Page

        # Enter after a new row lands on the empty line below it, and that row is the one meant.
        row = self.grid.current or next(reversed(self.sheet.study.rows), None)
        row_id = row.id if row else ""
        steps = partial(action_steps, row_id=row_id, today=date.today())
        self.app.push_screen(Page(self.study_id, "Actions", steps))

    def action_risks(self) -> None:
        from diagnost.methods.fmea.risk_steps import risk_steps
        from diagnost.tui.fmea.pages import Page

        self.app.push_screen(Page(self.study_id, "Risks", risk_steps))

    def action_setup(self, at: int | None = None) -> None:
        from diagnost.methods.fmea.setup_steps import page_of, setup_steps
        from diagnost.tui.fmea.pages import Page

        at = page_of(self.grid.aspect) if at is None else at
        self.app.push_screen(Page(self.study_id, "Set-up", setup_steps, at))
