"""Runs a method's steps: a form and a grid to type into, and the result as it follows."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Vertical
from textual.content import Content
from textual.style import Style
from textual.widgets import Static

from diagnost.document.blocks import Block, Facts
from diagnost.document.phrases import sentence
from diagnost.errors import InputError
from diagnost.links.linked import no_result, summary
from diagnost.methods.editor import Call, Step
from diagnost.methods.stored import Study
from diagnost.text import one_line
from diagnost.tui.background import Latest
from diagnost.tui.base_screen import MenuItem
from diagnost.tui.blocks_view import BlocksView
from diagnost.tui.grid.grid import Grid
from diagnost.tui.steps.grid import FormGrid, StepGrid, TableGrid
from diagnost.tui.steps.sources import FormSource, TableSource
from diagnost.tui.study_screen import StudyScreen

_COMMAND_KEYS = ("f4", "f5", "f6")
_SIDE_BY_SIDE = 130
_LEAST_RESULT_LINES = 5
_GRID_KEYS = (
    ("type", "Replace the cell; Tab or Enter takes it and moves on, Esc drops it"),
    ("F2", "Edit the cell without replacing it"),
    ("Del", "Clear the cell"),
    ("paste", "A block copied from a spreadsheet fills the cells from the cursor on"),
)


class StepsScreen(StudyScreen):
    DEFAULT_CSS = """
    StepsScreen {
        #tabs { padding: 0 1; link-style: none; link-color: $foreground; }
        #guide { padding: 0 1; color: $text-accent; max-height: 3; }
        #panes { height: 1fr; }
        #editor { height: auto; }
        #hint { padding: 0 1; height: auto; min-height: 1; max-height: 3; color: $text-muted; }
        #hint.refused { color: $text-error; text-style: bold; }
        #result { height: 1fr; border-top: solid $panel-lighten-2; border-title-align: right; }
        &.wide #panes { layout: horizontal; margin-top: 1; }
        &.wide #editor { width: 1fr; }
        &.wide #result { width: 1fr; border-left: solid $panel-lighten-2; }
    }
    """
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+t,f8,ctrl+pagedown", "step(1)", "next step", tooltip="Next step"),
        Binding("ctrl+b,f7,ctrl+pageup", "step(-1)", "previous", tooltip="Previous step"),
        Binding("f3", "zoom", "whole result", tooltip="Show the whole result, or the editor again"),
    ]

    def __init__(self, study_id: str) -> None:
        super().__init__(study_id)
        self._place = 0
        self._zoomed = False
        self._built: tuple[Study | None, Sequence[Step[Study]]] = (None, ())
        self._form = FormGrid(FormSource(self), header=False, id="form")
        self._table = TableGrid(TableSource(self), id="table")
        self._result = BlocksView(id="result")
        self._hint = Static(id="hint", markup=False)
        self._live = Latest(self, self._show_result)

    @property
    def step(self) -> Step[Study]:
        return self.step_of(self.study)

    def step_of(self, study: Study) -> Step[Study]:
        steps = self._steps(study)
        return steps[min(self._place, len(steps) - 1)]

    def body(self) -> ComposeResult:
        yield Static(id="tabs")
        yield Static(id="guide", markup=False)
        with Container(id="panes"):
            with Vertical(id="editor"):
                yield from (self._form, self._table, self._hint)
            yield self._result

    def show(self) -> None:
        self._place = min(self._place, len(self._steps(self.study)) - 1)
        self.query_one("#tabs", Static).update(self._tabs())
        self.query_one("#guide", Static).update(one_line(self.step.guide))
        self._bind_commands()
        self._arrange()
        self._compute(self.study)

    def help_blocks(self) -> list[Block]:
        steps = [(step.title, step.guide) for step in self._steps(self.study)]
        return [*super().help_blocks(), Facts(steps, "Steps"), Facts(_GRID_KEYS, "In a cell")]

    def menu_items(self) -> list[MenuItem]:
        commands = list(enumerate(self.step.commands))[len(_COMMAND_KEYS) :]
        return [
            *(MenuItem(c.label, partial(self.action_command, at), c.hint) for at, c in commands),
            MenuItem("Import a sheet", partial(self.start, self._import), "In place of this data"),
            *super().menu_items(),
        ]

    def link_call(self) -> Call:
        return Call(row=self._table.row, column=self._table.column)

    def attempt(self, edit: Callable[[], Study]) -> bool:
        try:
            self.commit(edit())
        except InputError as error:
            self.notify(sentence(str(error)), severity="warning")
            return False
        return True

    def on_resize(self, event: events.Resize) -> None:
        self.set_class(event.size.width >= _SIDE_BY_SIDE, "wide")
        self._arrange()

    def on_grid_view_moved(self, event: Grid.Moved) -> None:
        grid = event.grid
        if isinstance(grid, StepGrid) and grid.has_focus and not grid.typing:
            self._tell(grid.cells.hint(grid.row, grid.column) if grid.source.row_count else "")

    def on_grid_refused(self, event: Grid.Refused) -> None:
        way_out = " Mend it, or press Esc." if event.grid.typing else ""
        self._tell(sentence(str(event.error)) + way_out, refused=True)

    def on_grid_left(self, event: Grid.Left) -> None:
        other = self._table if event.step > 0 else self._form
        if other is not event.grid and other.display:
            self.set_focus(other)

    def on_grid_typed(self, event: Grid.Typed) -> None:
        """The result follows each keystroke, before the cell is taken."""
        grid = event.grid
        if not isinstance(grid, StepGrid):
            return
        if event.text is None:
            grid.reload()
            self._compute(self.study)
        elif grid.typing and grid.typing.value == event.text:
            try:
                self._compute(grid.cells.edited(grid.row, grid.column, event.text.strip()))
            except InputError:
                return

    def action_step(self, step: int) -> None:
        self.action_go(max(0, self._place + step) % len(self._steps(self.study)))

    def action_go(self, place: int) -> None:
        if self.finish_typing():
            self._place, self._zoomed = place, False
            self._form.row = self._table.row = self._table.column = 0
            self._result.scroll_home(animate=False)
            self.set_focus(None)
            self.show()
            self._table.go_to_first_cell()

    def action_zoom(self) -> None:
        if self.finish_typing():
            self._zoomed = not self._zoomed
            self.set_focus(None)
            self._arrange()
            self._compute(self.study)

    def action_back(self) -> None:
        if self._zoomed:
            self.action_zoom()
        else:
            super().action_back()

    def action_command(self, place: int) -> None:
        if self.finish_typing() and place < len(self.step.commands):
            self.run_command(self.step.commands[place], self.link_call())

    def _steps(self, study: Study) -> Sequence[Step[Study]]:
        if self._built[0] is not study:
            assert self.method.steps is not None
            self._built = (study, self.method.steps(study))
        return self._built[1]

    def _tabs(self) -> Content:
        tabs = []
        for place, step in enumerate(self._steps(self.study)):
            tab = Content(f" {place + 1} {one_line(step.title)} ")
            tab = tab.stylize("bold reverse" if place == self._place else "dim")
            tabs.append(tab.stylize(Style.from_meta({"@click": f"screen.go({place})"})))
        return Content("›").join(tabs)

    def _bind_commands(self) -> None:
        keys = self._bindings.key_to_bindings
        for key in _COMMAND_KEYS:
            keys.pop(key, None)
        commands = {
            key: [Binding(key, f"command({at})", _lowered(command.label), tooltip=command.label)]
            for at, (key, command) in enumerate(
                zip(_COMMAND_KEYS, self.step.commands, strict=False)
            )
        }
        # First, so that they are the last to go when the key bar is short of room.
        self._bindings.key_to_bindings = commands | keys
        self.refresh_bindings()

    def _arrange(self) -> None:
        grids = [grid for grid in (self._form, self._table) if grid.source.row_count]
        self.query_one("#editor").display = bool(grids) and not self._zoomed
        self._result.full = self._zoomed
        # The title, tabs, guide, hint, rule and keys take the rest.
        room = self.size.height - 8 - (0 if self.has_class("wide") else _LEAST_RESULT_LINES)
        form = min(self._form.source.row_count, max(3, room // len(grids or "1")))
        self._form.styles.height = form
        self._table.styles.height = min(self._table.source.row_count + 1, max(3, room - form))
        for grid in (self._form, self._table):
            grid.display = grid in grids
            grid.reload()
        if self._zoomed or not grids:
            self.set_focus(self._result)
        elif self.focused not in grids:
            self.set_focus(grids[0])

    def _tell(self, text: str, *, refused: bool = False) -> None:
        self._hint.update(one_line(text))
        self._hint.set_class(refused, "refused")

    def _compute(self, study: Study) -> None:
        base, own = self.session.base.with_study(study), self.step_of(study).result

        def result() -> Sequence[Block]:
            try:
                return own() if own else summary(base, study, date.today())
            except InputError as error:
                return [no_result(error)]

        self._result.border_title = "working …"
        self._live.request(result)

    def _show_result(self, blocks: Sequence[Block]) -> None:
        self._result.border_title = ""
        self._result.show(blocks)

    async def _import(self) -> None:
        from diagnost.store.sources import pick_study
        from diagnost.tui.reading_sheets import confirmed, read_asking
        from diagnost.tui.waiting import pick_file

        kinds = (self.study.kind,)
        path = await pick_file(self.app, self.session.path.parent)
        if path and (source := await read_asking(self.app, path, kinds)):
            source = await confirmed(self.app, source, None, "^z takes the import back.")
            study = pick_study(source.base, kinds, None).edited(id=self.study_id)
            self.commit(study, f"Imported from {path.name}")


def _lowered(label: str) -> str:
    return label[0].lower() + label[1:] if label[1:2].islower() else label
