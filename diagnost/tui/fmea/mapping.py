"""Asks which column of a sheet is which, and shows at once how the sheet then reads."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from diagnost.document.blocks import Block, Paragraph, Table
from diagnost.document.phrases import MISSING, counted, sentence, shortened
from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import GridColumn
from diagnost.methods.fmea.analysis import risk_of
from diagnost.methods.fmea.sheet import ROLES, ProposedColumn, propose, read
from diagnost.tables.cells import Workbook
from diagnost.terminal.lines import ACCENT, MUTED, line
from diagnost.text import choose
from diagnost.tui.background import Latest
from diagnost.tui.bars import KeyBar, TitleBar
from diagnost.tui.blocks_view import BlocksView
from diagnost.tui.dialogs import Menu, plain
from diagnost.tui.grid.grid import Grid

_KEPT = "Keep as it is"
_NAMES = [*ROLES.values(), _KEPT]
_ROLE_COLUMN = 2
_PREVIEW_ROWS = 20

Preview = tuple[Hints, bool, Sequence[Block]]
"""The hints that were tried, whether the sheet could be read with them, and what to show."""


class _Roles:
    """One line for each column of the sheet."""

    frozen = 0
    columns = (
        GridColumn("", 2, True),
        GridColumn("Header", 14),
        GridColumn("Read as", 20),
        GridColumn("First cells", 28),
    )

    def __init__(self, proposed: Sequence[ProposedColumn], changed: Callable[[], None]) -> None:
        self.proposed = proposed
        self.roles = [column.role for column in proposed]
        self.row_count = len(proposed)
        self._changed = changed

    def told(self) -> dict[str, str]:
        """A letter or "-" for each role. One that has two columns is left to the reader."""
        letters = {role: c.letter for role, c in zip(self.roles, self.proposed, strict=True)}
        return {role: letters.get(role, "-") for role in ROLES if self.roles.count(role) < 2}

    def text(self, row: int, column: int) -> str:
        proposed, role = self.proposed[row], ROLES.get(self.roles[row] or "", _KEPT)
        return (proposed.letter, proposed.header, role, " | ".join(proposed.samples))[column]

    def display(self, row: int, column: int) -> Text:
        if column == _ROLE_COLUMN:
            return line(f"{self.text(row, column)} ▾", ACCENT if self.roles[row] else MUTED)
        return line(self.text(row, column)[:300])

    def editable(self, row: int, column: int) -> bool:
        return column == _ROLE_COLUMN

    def completions(self, row: int, column: int) -> Iterable[str]:
        return _NAMES

    def edit(self, row: int, column: int, text: str) -> None:
        role = [*ROLES, None][choose(text or _KEPT, _NAMES, "role")]
        self.roles = [None if other == role else other for other in self.roles]
        self.roles[row] = role
        self._changed()

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        self.edit(row, column, block[0][0])


class _RolesGrid(Grid):
    def move_to(self, row: int, column: int) -> None:
        super().move_to(row, _ROLE_COLUMN)

    def press(self, key: str, character: str | None) -> bool:
        if key in ("space", "enter") and not self.typing:
            self.list_roles()
            return True
        return super().press(key, character)

    def on_click(self, event: events.Click) -> None:
        cell = self.cell_at(event.x, event.y)
        if cell and cell[0] >= 0 and cell[1] == _ROLE_COLUMN and self.finish_typing():
            event.prevent_default()
            self.move_to(*cell)
            self.list_roles()

    def list_roles(self) -> None:
        def take(place: int | None) -> None:
            if place is not None:
                self.enter(_NAMES[place])

        if self.source.row_count:
            letter, header, _, samples = (self.source.text(self.row, at) for at in range(4))
            title = f"What does column {letter} hold?  {shortened(header, 40)}"
            self.app.push_screen(Menu(title, [(n, "") for n in _NAMES], shortened(samples)), take)


class MappingScreen(Screen[Hints | None]):
    DEFAULT_CSS = """
    MappingScreen {
        #doubts { padding: 0 1; max-height: 4; color: $text-accent; }
        GridView { height: auto; max-height: 45%; }
        BlocksView { height: 1fr; border-top: solid $panel-lighten-2; }
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "choose", "choose a role"),
        Binding("f4,ctrl+s", "accept", "read it like this"),
        Binding("escape", "back", "cancel"),
    ]

    asks = True

    def __init__(self, workbook: Workbook, hints: Hints) -> None:
        super().__init__()
        self._workbook, self._hints = workbook, hints
        self._proposal = propose(workbook, hints)
        self._roles = _Roles(self._proposal.columns, self._try)
        self._grid = _RolesGrid(self._roles)
        unread = (at for at, role in enumerate(self._roles.roles) if role is None)
        self._grid.row = next(unread, 0)
        self._preview = BlocksView()
        self._live = Latest(self, self._show)
        self._accepting = False

    def compose(self) -> ComposeResult:
        yield TitleBar()
        asked = "Say what each column holds, then press F4."
        yield plain(" ".join([asked, *self._proposal.doubts]), id="doubts")
        yield from (self._grid, self._preview)
        yield KeyBar()

    def on_mount(self) -> None:
        where = " › ".join(filter(None, (self._workbook.file, self._proposal.sheet)))
        self.query_one(TitleBar).show(f"{where} › Which column is which?", "")
        self._try()

    def on_grid_refused(self, event: Grid.Refused) -> None:
        self.notify(sentence(str(event.error)), severity="warning")

    def action_choose(self) -> None:
        self._grid.list_roles()

    def action_accept(self) -> None:
        if self._grid.finish_typing():
            self._try(accepting=True)

    def action_back(self) -> None:
        self.dismiss(None)

    def _try(self, *, accepting: bool = False) -> None:
        self._accepting = accepting
        hints = replace(self._hints, columns=self._roles.told())
        self._live.request(partial(_preview, self._workbook, hints))

    def _show(self, preview: Preview) -> None:
        hints, is_readable, blocks = preview
        self._preview.show(blocks)
        if self._accepting and is_readable and self.is_current:
            self.dismiss(hints)
        elif self._accepting:
            self.notify("It cannot be read like this; the preview says why.", severity="warning")


def _preview(workbook: Workbook, hints: Hints) -> Preview:
    try:
        study = read(workbook, hints).studies[0]
    except InputError as error:
        problem = f"{error.where}: {error.problem}" if error.where else sentence(error.problem)
        # A scale that is too short is asked about next, and is no fault of the columns.
        return hints, "--scale" in error.advice, [Paragraph(problem, "bad")]
    risks = [risk_of(row, study) for row in study.rows]
    lines = [
        (
            *(shortened(text, 18) for text in (row.item, row.mode, row.effect, row.cause)),
            *(
                str(n or MISSING)
                for n in (risk.severity, risk.occurrence, risk.detection, risk.rpn)
            ),
        )
        for row, risk in zip(study.rows[:_PREVIEW_ROWS], risks, strict=False)
    ]
    rated = sum(risk.rpn is not None for risk in risks)
    title = f"Preview: {counted(len(risks), 'row')}, {rated:,} fully rated"
    head = ("Item", "Mode", "Effect", "Cause", "S", "O", "D", "RPN")
    return hints, True, [Table(title, head, lines, numeric=(4, 5, 6, 7))]
