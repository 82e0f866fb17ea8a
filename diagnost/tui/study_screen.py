"""What every screen of one study has: help on its method, links, import and export."""

from datetime import date
from functools import partial
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import listed
from diagnost.methods.contract import Method
from diagnost.methods.editor import Call
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study
from diagnost.text import file_stem
from diagnost.tui.base_screen import BaseScreen, MenuItem
from diagnost.tui.waiting import wait_for


class StudyScreen(BaseScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+l", "link", "link", tooltip="Link to, or carry on into, another study"),
        Binding("ctrl+e", "export", "export", show=False, tooltip="Export to a spreadsheet"),
    ]

    def __init__(self, study_id: str) -> None:
        super().__init__()
        self.study_id = study_id
        self._last: Study | None = None

    @property
    def study(self) -> Study:
        # Undo may take the study away, and messages still arrive before the screen closes.
        session = self.shell.session
        self._last = (session and session.base.find(self.study_id)) or self._last
        assert self._last is not None
        return self._last

    @property
    def method(self) -> Method[Any]:
        return KINDS[self.study.kind].method

    def heading(self) -> str:
        product, title = super().heading(), self.study.title
        return (
            f"{product} › {title if title not in ('', product) else KINDS[self.study.kind].title}"
        )

    def redraw(self) -> None:
        if self.session.base.find(self.study_id) is None:
            self.shell.show_overview()
        else:
            super().redraw()

    def help_blocks(self) -> list[Block]:
        paragraphs = self.method.explanation.strip().split("\n\n")
        return [Paragraph(" ".join(text.split())) for text in paragraphs]

    def menu_items(self) -> list[MenuItem]:
        return [
            MenuItem("Findings", partial(self.start, self._show_findings), "What a review finds"),
            *super().menu_items(),
        ]

    def link_call(self) -> Call:
        """What a link is told of the cursor."""
        return Call()

    def action_link(self) -> None:
        self.start(self._offer_links)

    def action_export(self) -> None:
        from diagnost.store.exports import export_endings, export_study
        from diagnost.tui.running import save_output

        async def export() -> None:
            study = self.study
            name = f"{self.session.path.stem}-{file_stem(study.title) or study.kind}"
            make = partial(export_study, study)
            await save_output(self.app, self.session, "Export", name, export_endings(study), make)

        self.start(export)

    async def _offer_links(self) -> None:
        from diagnost.links.linked import offers, partner_kinds
        from diagnost.tui.dialogs import Menu

        found = await wait_for(self.app, "Looking", partial(offers, self.session.base, self.study))
        if not found:
            kinds = listed((KINDS[kind].title for kind in partner_kinds(self.study)), "or")
            how = f" It links with {kinds}: Esc, then n adds one." if kinds else ""
            self.notify(f"There is nothing to link this study to yet.{how}")
            return
        place: int | None = 0
        if len(found) > 1:
            items = [(offer.label, offer.hint) for offer in found]
            place = await self.app.push_screen_wait(Menu("Link this study", items))
        if place is not None:
            await self.await_command(found[place], self.link_call())

    async def _show_findings(self) -> None:
        from diagnost.links.linked import study_findings
        from diagnost.methods.findings import findings_table
        from diagnost.tui.dialogs import Reading

        review = partial(study_findings, self.session.base, self.study, date.today())
        found = await wait_for(self.app, "Reviewing", review)
        block = findings_table(found, "") if found else Paragraph("The review finds nothing.")
        self.app.push_screen(Reading("Findings", [block]))
