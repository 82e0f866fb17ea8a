"""A step's form and grid, as the grid widget wants them."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich.cells import cell_len
from rich.text import Text

from diagnost.errors import InputError
from diagnost.methods.editor import FormField, GridColumn, GridSpec
from diagnost.methods.stored import Study
from diagnost.text import choose, one_line

if TYPE_CHECKING:
    from diagnost.tui.steps.screen import StepsScreen

_INDENT = "  "


class FormSource:
    """A form is a grid of labels and values, so that both are typed into alike."""

    frozen = 1

    def __init__(self, screen: "StepsScreen") -> None:
        self._screen = screen

    @property
    def fields(self) -> Sequence[FormField[Study]]:
        return self._screen.step.form

    @property
    def columns(self) -> Sequence[GridColumn]:
        width = max((cell_len(field.label) for field in self.fields), default=0)
        return GridColumn("", width + 1, numeric=True), GridColumn("", 20)

    @property
    def row_count(self) -> int:
        return len(self.fields)

    def text(self, row: int, column: int) -> str:
        return self.fields[row].text

    def display(self, row: int, column: int) -> Text:
        field = self.fields[row]
        if column == 0:
            return Text(f"{one_line(field.label)}:", "dim")
        if field.choices:
            return Text.assemble(one_line(field.text), (" ▾", "dim"))
        return Text(one_line(field.text)) if field.text else Text("…", "dim")

    def editable(self, row: int, column: int) -> bool:
        return column == 1

    def completions(self, row: int, column: int) -> Iterable[str]:
        return self.fields[row].choices

    def hint(self, row: int, column: int) -> str:
        field = self.fields[row]
        return f"{field.hint} Space lists the choices." if field.choices else field.hint

    def edited(self, row: int, column: int, text: str) -> Study:
        field = self.fields[row]
        if field.choices:
            text = field.choices[choose(text, field.choices, "choice")]
        return field.apply(text)

    def edit(self, row: int, column: int, text: str) -> None:
        if text != self.text(row, column):
            self._screen.commit(self.edited(row, column, text))

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        self.edit(row, column, " ".join(cell for cells in block for cell in cells))


class TableSource:
    def __init__(self, screen: "StepsScreen") -> None:
        self._screen = screen

    @property
    def spec(self) -> GridSpec[Study] | None:
        return self._screen.step.grid

    @property
    def columns(self) -> Sequence[GridColumn]:
        return self.spec.columns if self.spec else ()

    @property
    def row_count(self) -> int:
        return self.spec.row_count + bool(self.spec.insert) if self.spec and self.columns else 0

    @property
    def frozen(self) -> int:
        return self.spec.frozen if self.spec else 0

    def text(self, row: int, column: int) -> str:
        return self.spec.text(row, column) if self.spec and row < self.spec.row_count else ""

    def display(self, row: int, column: int) -> Text:
        spec = self.spec
        if spec is None or row >= spec.row_count:
            first = next((at for at, each in enumerate(self.columns) if each.editable), 0)
            return Text("+ new" if column == first else "", "dim")
        indent = _INDENT * spec.depth(row) if spec.depth and column == 0 else ""
        style = "" if self.columns[column].editable else "italic"
        return Text(indent + one_line(spec.text(row, column)), style)

    def editable(self, row: int, column: int) -> bool:
        return self.columns[column].editable

    def completions(self, row: int, column: int) -> Iterable[str]:
        return self.columns[column].choices

    def hint(self, row: int, column: int) -> str:
        """The cell's whole text too, where the column may have cut it."""
        heading, text = self.columns[column], self.text(row, column)
        hint = heading.hint + (" Space lists the choices." if heading.choices else "")
        cut = max(cell_len(text), cell_len(heading.title)) > heading.width
        return f"{heading.title}: {text or 'empty'}  ·  {hint}".rstrip(" ·") if cut else hint

    def edited(self, row: int, column: int, text: str) -> Study:
        return self._with_cell(self._screen.study, row, column, text)

    def edit(self, row: int, column: int, text: str) -> None:
        if text != self.text(row, column):
            self._screen.commit(self.edited(row, column, text))

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        """All of the block or none of it, as one step of undo."""
        study = self._screen.study
        for down, cells in enumerate(block):
            for across, text in enumerate(cells):
                try:
                    study = self._with_cell(study, row + down, column + across, text)
                except InputError as error:
                    error.advice = f"Nothing was pasted. {error.advice}".strip()
                    raise error.within(f"pasted row {down + 1}, column {across + 1}") from None
        self._screen.commit(study)

    def _with_cell(self, study: Study, row: int, column: int, text: str) -> Study:
        spec = self._screen.step_of(study).grid
        while spec and spec.insert and text and row >= spec.row_count:
            count, study = spec.row_count, spec.insert(spec.row_count)
            spec = self._screen.step_of(study).grid
            if spec and spec.row_count <= count:
                break
        if spec is None or row >= spec.row_count or column >= len(spec.columns):
            if text:
                raise InputError("it falls outside the table.")
            return study
        return spec.edit(row, column, text) if spec.columns[column].editable else study
