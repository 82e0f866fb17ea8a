"""The two grids of a step, with the keys that add, delete and move rows."""

from functools import partial
from typing import TYPE_CHECKING, ClassVar, cast

from textual.binding import Binding, BindingType

from diagnost.errors import InputError
from diagnost.methods.editor import Question
from diagnost.text import folded
from diagnost.tui.grid.grid import Grid
from diagnost.tui.steps.sources import FormSource, TableSource

if TYPE_CHECKING:
    from diagnost.tui.steps.screen import StepsScreen


class StepGrid(Grid):
    @property
    def cells(self) -> FormSource | TableSource:
        return cast(FormSource | TableSource, self.source)

    @property
    def host(self) -> "StepsScreen":
        return cast("StepsScreen", self.screen)

    def press(self, key: str, character: str | None) -> bool:
        if key == "space" and not self.typing:
            self._list_choices()
            return True
        return super().press(key, character)

    def _list_choices(self) -> None:
        from diagnost.tui.dialogs import Menu

        def take(place: int | None) -> None:
            if place is not None:
                self.enter(choices[place])

        if choices := list(self.source.completions(self.row, self.column)):
            self.app.push_screen(Menu("Choose", [(choice, "") for choice in choices]), take)


class FormGrid(StepGrid):
    def move_to(self, row: int, column: int) -> None:
        super().move_to(row, 1)


class TableGrid(StepGrid):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+n", "insert", "new row", tooltip="Add a row below"),
        Binding("ctrl+d", "remove", "delete row", tooltip="Delete the row"),
        Binding("alt+right,shift+right", "indent(1)", "in", key_display="⇧→", tooltip="Indent"),
        Binding("alt+left,shift+left", "indent(-1)", "out", key_display="⇧←", tooltip="Outdent"),
        Binding("alt+up,shift+up", "move(-1)", "up", show=False, tooltip="Move the row up"),
        Binding("alt+down,shift+down", "move(1)", "down", show=False, tooltip="Move the row down"),
        Binding(
            "ctrl+f,slash", "find", "find", show=False, tooltip="Find the next cell with a text"
        ),
    ]

    _sought = ""

    def go_to_first_cell(self) -> None:
        editable = (at for at, column in enumerate(self.source.columns) if column.editable)
        self.move_to(0, next(editable, 0))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("insert", "remove", "move", "indent"):
            return getattr(self.host.step.grid, action, None) is not None
        return True

    def action_insert(self) -> None:
        if (spec := self.host.step.grid) and spec.insert:
            place = min(self.row + 1, spec.row_count)
            if self.host.attempt(partial(spec.insert, place)):
                self.go_to_first_cell()
                self.move_to(place, self.column)

    def action_remove(self) -> None:
        if (spec := self.host.step.grid) and spec.remove and self.row < spec.row_count:
            self.host.attempt(partial(spec.remove, self.row))

    def action_indent(self, step: int) -> None:
        if (spec := self.host.step.grid) and spec.indent and self.row < spec.row_count:
            self.host.attempt(partial(spec.indent, self.row, step))

    def action_move(self, step: int) -> None:
        spec = self.host.step.grid
        if spec and spec.move and {self.row, self.row + step} <= set(range(spec.row_count)):
            try:
                study, row = spec.move(self.row, step)
            except InputError as error:
                self.post_message(self.Refused(self, error))
            else:
                self.host.commit(study)
                self.move_to(row, self.column)

    def action_find(self) -> None:
        from diagnost.tui.dialogs import Ask

        self.app.push_screen(Ask("Find", [Question("text", "Text", self._sought)]), self._find)

    def _find(self, answers: dict[str, str] | None) -> None:
        if not answers or not answers["text"]:
            return
        self._sought = answers["text"]
        sought, width = folded(self._sought), len(self.source.columns)
        count, here = self.source.row_count * width, self.row * width + self.column
        for ahead in range(1, count + 1):
            cell = divmod((here + ahead) % count, width)
            if sought in folded(self.source.text(*cell)):
                self.move_to(*cell)
                return
        self.notify(f'No cell has "{self._sought}".')
