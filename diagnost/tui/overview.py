"""The studies of a knowledge base, with the result of the one under the cursor."""

from datetime import date
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from diagnost.document.blocks import Block, Paragraph
from diagnost.document.phrases import counted
from diagnost.links.linked import summary
from diagnost.methods.editor import Question
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study, moved, new_id
from diagnost.text import one_line
from diagnost.tui.background import Latest
from diagnost.tui.base_screen import BaseScreen, MenuItem
from diagnost.tui.blocks_view import BlocksView
from diagnost.tui.reading_sheets import choose_kind, confirmed, read_asking
from diagnost.tui.waiting import pick_file

_KIND_WIDTH = 16
_ADD = "+"


class OverviewScreen(BaseScreen):
    DEFAULT_CSS = """
    OverviewScreen > #guide { padding: 0 1; color: $text-muted; }
    OverviewScreen > OptionList, OverviewScreen > OptionList:focus {
        height: auto; max-height: 45%; border: none; padding: 0 1; margin: 1 0 0 0;
        background: $background; background-tint: transparent; scrollbar-size-vertical: 1;
        text-wrap: nowrap; text-overflow: ellipsis;
    }
    OverviewScreen > BlocksView { height: 1fr; border-top: solid $panel-lighten-2; }
    """
    AUTO_FOCUS = "OptionList"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,ctrl+n", "add", "new study", tooltip="Add a study"),
        Binding("i", "import", "import a sheet", tooltip="Import a sheet as a study"),
        Binding("f2", "rename", "rename", tooltip="Rename the study"),
        Binding("ctrl+d,delete", "delete", "delete", tooltip="Delete the study"),
        Binding("alt+up", "move(-1)", "up", show=False, tooltip="Move the study up"),
        Binding("alt+down", "move(1)", "down", show=False, tooltip="Move the study down"),
    ]

    def __init__(self, at: str = "") -> None:
        super().__init__()
        self._at = at
        self._list = OptionList()
        self._result = BlocksView()
        self._preview = Latest(self, self._result.show)

    def body(self) -> ComposeResult:
        yield Static(id="guide")
        yield self._list
        yield self._result

    def status(self) -> str:
        return counted(len(self.session.base.studies), "study", "studies")

    def show(self) -> None:
        studies = self.session.base.studies
        self.query_one("#guide", Static).update(
            "Choose a study with ↑↓ and press Enter."
            if studies
            else "There is no study yet. Press n to start one, or i to import a spreadsheet."
        )
        self._list.set_options([*map(_option, studies), Option("+ New study", id=_ADD)])
        ids = [study.id for study in studies]
        self._list.highlighted = ids.index(self._at) if self._at in ids else 0
        self._show_result()

    def help_blocks(self) -> list[Block]:
        return [
            Paragraph(
                "A knowledge base holds all the studies of one product, in the order of its "
                "report. Studies feed each other: in a study, ^l shows where it can lead."
            ),
            *(Paragraph(f"{kind.title}: {kind.question}") for kind in KINDS.values()),
        ]

    def menu_items(self) -> list[MenuItem]:
        rename = MenuItem("Rename the product", partial(self.start, self._rename_product))
        return [rename, *super().menu_items()]

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option.id != self._at and event.option_index == self._list.highlighted:
            self._at = event.option.id or ""
            self._show_result()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option.id == _ADD:
            self.action_add()
        else:
            self.shell.show_study(event.option.id or "")

    def action_add(self) -> None:
        async def add() -> None:
            if name := await choose_kind(self.app, "What do you want to find out?"):
                kind = KINDS[name]
                # A random id, so that studies begun on two laptops stay two after a merge.
                study = kind.model.checked(id=new_id(name), title=kind.title)
                self.session.apply(study)
                self.shell.show_study(study.id)

        self.start(add)

    def action_import(self) -> None:
        async def add() -> None:
            path = await pick_file(self.app, self.session.path.parent)
            if path and (source := await read_asking(self.app, path)):
                source = await confirmed(self.app, source, None, "^z takes the import back.")
                base = self.session.base.with_added(source.base.studies)
                self._at = base.studies[-1].id if base.studies else ""
                self.commit(base, f"Imported from {path.name}")

        self.start(add)

    def action_rename(self) -> None:
        from diagnost.tui.dialogs import Ask

        async def rename() -> None:
            if study := self._study():
                questions = [
                    Question("title", "Title", study.title),
                    Question("note", "Note", study.note, "where the figures are from"),
                ]
                if answers := await self.app.push_screen_wait(Ask("Rename", questions)):
                    self.commit(study.edited(**answers))

        self.start(rename)

    def action_delete(self) -> None:
        if study := self._study():
            self.commit(self.session.base.without_study(study.id))
            self.notify(f'"{study.caption()}" is deleted. ^z brings it back.')

    def action_move(self, step: int) -> None:
        base, place = self.session.base, self._list.highlighted or 0
        if self._study() and 0 <= place + step < len(base.studies):
            self.commit(base.edited(studies=moved(base.studies, place, place + step)))

    async def _rename_product(self) -> None:
        from diagnost.tui.dialogs import Ask

        base = self.session.base
        questions = [
            Question("product", "Product", base.product),
            Question("note", "Note", base.note),
        ]
        if answers := await self.app.push_screen_wait(Ask("Rename the product", questions)):
            self.commit(base.edited(**answers))

    def _study(self) -> Study | None:
        studies, place = self.session.base.studies, self._list.highlighted or 0
        return studies[place] if place < len(studies) else None

    def _show_result(self) -> None:
        base, study = self.session.base, self._study()
        self._result.show([Paragraph("Working it out …" if study else base.note, "muted")])
        self._result.scroll_home(animate=False)
        if study:
            self._preview.request(partial(summary, base, study, date.today()))
        else:
            self._preview.request(lambda: [Paragraph(base.note, "muted")])


def _option(study: Study) -> Option:
    kind = KINDS[study.kind].title.ljust(_KIND_WIDTH)
    return Option(Content.assemble((kind, "bold"), one_line(study.caption())), id=study.id)
