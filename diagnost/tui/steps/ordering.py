"""One person puts a list in order, ties allowed, and sees nobody else's answer."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import OptionList

from diagnost.methods.editor import Ordering
from diagnost.text import one_line
from diagnost.tui.dialogs import Dialog, plain


class OrderingDialog(Dialog[str]):
    """Items are picked one by one, most important first: one key each, and no default order."""

    DEFAULT_CSS = "OrderingDialog { background: $background; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("equals_sign,t", "tie"),
        Binding("backspace,u,ctrl+z", "take_back"),
        Binding("space", "pick"),
    ]

    def __init__(self, ordering: Ordering) -> None:
        super().__init__()
        self._ordering = ordering
        self._ranks: dict[int, int] = {}
        self._list = OptionList()

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(self._ordering.label, classes="title")
            yield plain("Pick the most important first, then the next, and so on.", classes="hint")
            yield self._list
            keys = "enter pick · = tie with the last · backspace take back · esc cancel"
            yield plain(keys, classes="keys")

    def on_mount(self) -> None:
        self._draw(0)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self.action_pick()

    def action_pick(self) -> None:
        if self._waiting():
            self._place(tied=False)
        else:
            self.dismiss(",".join(str(rank) for _, rank in sorted(self._ranks.items())))

    def action_tie(self) -> None:
        self._place(tied=bool(self._ranks))

    def action_take_back(self) -> None:
        if self._ranks:
            item, _ = self._ranks.popitem()
            self._draw(self._waiting().index(item))

    def _waiting(self) -> list[int]:
        return [item for item in range(len(self._ordering.items)) if item not in self._ranks]

    def _place(self, *, tied: bool) -> None:
        at = (self._list.highlighted or 0) - len(self._ranks)
        if 0 <= at < len(self._waiting()):
            last = max(self._ranks.values(), default=0)
            self._ranks[self._waiting()[at]] = last if tied else last + 1
            self._draw(0)

    def _draw(self, at: int) -> None:
        names = [one_line(name) for name in self._ordering.items]
        ranked = [Content(f"{rank:>3}. {names[item]}") for item, rank in self._ranks.items()]
        waiting = [Content(f"   ? {names[item]}") for item in self._waiting()]
        self._list.set_options([*ranked, *(waiting or [Content("     Done: press Enter")])])
        for place in range(len(ranked)):
            self._list.disable_option_at_index(place)
        self._list.highlighted = len(ranked) + at
