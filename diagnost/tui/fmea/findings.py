"""Every finding in a list, from which Enter jumps to the row."""

from collections.abc import Iterable, Sequence

from rich.text import Text
from textual import events, on
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message

from diagnost.methods.editor import GridColumn
from diagnost.methods.findings import LEVELS, Finding
from diagnost.terminal.lines import MUTED, STYLES, line, wrapped
from diagnost.tui.dialogs import Dialog, plain
from diagnost.tui.fmea.pane import Pane
from diagnost.tui.grid.grid import Grid


class _Findings:
    frozen = 2
    columns = (GridColumn("Level", 7, True), GridColumn("Where", 20), GridColumn("What", 38))

    def __init__(self, findings: Sequence[Finding]) -> None:
        self._findings = findings
        self.row_count = len(findings)

    def text(self, row: int, column: int) -> str:
        finding = self._findings[row]
        return (finding.level, finding.where.rpartition(" › ")[2], finding.message)[column]

    def display(self, row: int, column: int) -> Text:
        style = "" if column else STYLES[LEVELS[self._findings[row].level]]
        return line(self.text(row, column), style)

    def editable(self, row: int, column: int) -> bool:
        return False

    def completions(self, row: int, column: int) -> Iterable[str]:
        return ()

    def edit(self, row: int, column: int, text: str) -> None:
        """The list is only read."""

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        """The list is only read."""


class _List(Grid):
    class Taken(Message):
        pass

    def press(self, key: str, character: str | None) -> bool:
        if key == "enter":
            self.post_message(self.Taken())
            return True
        return super().press(key, character)

    def on_click(self, event: events.Click) -> None:
        if event.chain > 1 and event.y:
            self.post_message(self.Taken())


class FindingsList(Dialog[Finding]):
    """A grid and not a menu, since a long imported sheet may have thousands."""

    DEFAULT_CSS = """
    FindingsList .box { width: 140; height: 100%; }
    FindingsList GridView { height: 1fr; }
    FindingsList Pane { height: 6; border-top: solid $panel-lighten-2; }
    """

    def __init__(self, findings: Sequence[Finding], at: int = 0) -> None:
        super().__init__()
        self._findings = findings
        self._list = _List(_Findings(findings))
        self._list.row, self._list.column = at, 2
        self._whole = Pane(self._lines, "whole")

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(f"Findings: {len(self._findings):,}, worst first", classes="title")
            yield from (self._list, self._whole)
            yield plain("↑↓ choose · enter go to the row · esc close", classes="keys")

    def on_grid_view_moved(self) -> None:
        self._whole.renew()

    @on(_List.Taken)
    def _take(self) -> None:
        if self.is_current:
            self.dismiss(self._findings[self._list.row])

    def _lines(self, width: int, height: int) -> list[Text]:
        finding = self._findings[self._list.row]
        where = wrapped(line(finding.where, MUTED), width)[:2]
        return [*where, *wrapped(line(finding.message), width)][:height]
