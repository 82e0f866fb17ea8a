"""The dialogs that every screen shares: a menu, some questions, something to read, and a wait."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, TypeVar

from rich.cells import cell_len
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, OptionList, ProgressBar, Select, Static
from textual.widgets.option_list import Option

from diagnost.errors import InputError
from diagnost.text import folded, one_line, printable
from diagnost.tui.blocks_view import BlocksView

if TYPE_CHECKING:
    from diagnost.document.blocks import Block
    from diagnost.methods.editor import Question

T = TypeVar("T")

_MENU_WIDTH = 68


def plain(text: str, *, classes: str = "", id: str | None = None) -> Static:
    """A label whose text is never taken for markup."""
    return Static(printable(text), markup=False, classes=classes, id=id)


class Dialog(ModalScreen[T | None]):
    """Escape dismisses it with None. Put the content in a container of class `box`."""

    DEFAULT_CSS = """
    Dialog { align: center middle; }
    Dialog .box {
        width: 76; max-width: 100%; height: auto; max-height: 100%;
        padding: 0 1; border: round $primary; background: $surface;
    }
    Dialog .title { text-style: bold; }
    Dialog .hint { color: $text-muted; }
    Dialog .keys { color: $text-muted; dock: bottom; }
    Dialog .error { color: $text-error; }
    Dialog OptionList, Dialog OptionList:focus {
        height: auto; max-height: 65vh; border: none; padding: 0; margin: 1 0;
        scrollbar-size-vertical: 1;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "cancel", "cancel")]

    def action_cancel(self) -> None:
        self.dismiss(None)


class Menu(Dialog[int]):
    """Pick one of (label, hint) pairs. Typing narrows the list."""

    def __init__(self, title: str, items: Sequence[tuple[str, str]], text: str = "") -> None:
        super().__init__()
        self._title, self._items, self._text = title, items, text
        self._typed = ""

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(self._title, classes="title")
            if self._text:
                yield plain(self._text)
            yield OptionList(*self._options())
            yield plain(self._keys(), classes="keys")

    def on_key(self, event: events.Key) -> None:
        if event.key == "backspace":
            self._typed = self._typed[:-1]
        elif event.is_printable and event.character:
            self._typed += event.character
        else:
            return
        event.stop()
        options = self.query_one(OptionList).set_options(self._options())
        options.highlighted = 0 if options.option_count else None
        self.query_one(".keys", Static).update(self._keys())

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self.dismiss(int(event.option.id or 0))

    def _keys(self) -> str:
        narrowing = f'narrowed to "{printable(self._typed)}"' if self._typed else "type to narrow"
        return f"↑↓ choose · enter take · esc cancel · {narrowing}"

    def _options(self) -> list[Option]:
        typed = folded(self._typed)
        found = [
            (not folded(label).startswith(typed), typed not in folded(label), place)
            for place, (label, hint) in enumerate(self._items)
            if typed in folded(f"{label} {hint}")
        ]
        labels = max((cell_len(label) for label, _ in self._items), default=0)
        hints = max((cell_len(hint) for _, hint in self._items), default=0)
        width = min(labels, max(_MENU_WIDTH // 2, _MENU_WIDTH - hints))
        return [Option(_row(*self._items[at], width), id=str(at)) for *_, at in sorted(found)]


def _row(label: str, hint: str, width: int) -> Content | Table:
    """Two columns, each of which wraps within itself."""
    if not hint:
        return Content(one_line(label))
    row = Table.grid(Column(width=width + 2, overflow="fold"), Column(style="dim", overflow="fold"))
    row.add_row(Padding(Text(one_line(label)), (0, 2, 0, 0)), Text(one_line(hint)))
    return row


class Ask(Dialog[dict[str, str]]):
    """A few questions. `check` may refuse the answers with an InputError, which is shown."""

    DEFAULT_CSS = """
    Ask VerticalScroll { height: auto; max-height: 75vh; margin: 1 0; scrollbar-size-vertical: 1; }
    Ask Input, Ask SelectCurrent { background: $foreground 10%; }
    Ask .lead { margin-bottom: 1; }
    Ask Horizontal { height: 1; }
    Ask Horizontal Static { width: 1fr; }
    Ask Button { min-width: 8; }
    """
    AUTO_FOCUS = "Input, Select"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def __init__(
        self,
        title: str,
        questions: Sequence["Question"],
        text: str = "",
        *,
        answers: Mapping[str, str] | None = None,
        error: str = "",
        check: Callable[[dict[str, str]], object] | None = None,
    ) -> None:
        super().__init__()
        self._title, self._text, self._error, self._check = title, text, error, check
        self._questions = questions
        self._fields = [_field(q, (answers or {}).get(q.name, q.default)) for q in questions]

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(self._title, classes="title")
            with VerticalScroll(can_focus=False):
                if self._text:
                    yield plain(self._text, classes="hint lead")
                for question, field in zip(self._questions, self._fields, strict=True):
                    hint = f"  {printable(question.hint)}" if question.hint else ""
                    yield Static(Content.assemble(printable(question.label), (hint, "dim")))
                    yield field
            error = plain(self._error, classes="error")
            error.display = bool(self._error)
            yield error
            with Horizontal():
                lists = " · space choices" * any(q.choices for q in self._questions)
                yield plain(f"enter next{lists} · ↑ back · esc cancel", classes="hint")
                yield Button("OK", compact=True)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.action_go_on()

    def action_go_on(self) -> None:
        if self.focused is self._fields[-1]:
            self.on_button_pressed()
        else:
            self.focus_next()

    def on_button_pressed(self) -> None:
        pairs = zip(self._questions, self._fields, strict=True)
        answers = {question.name: str(field.value) for question, field in pairs}
        answers |= {q.name: answers[q.name].strip() for q in self._questions if not q.choices}
        try:
            if self._check:
                self._check(answers)
        except InputError as error:
            label = self.query_one(".error", Static)
            label.update(printable(str(error)))
            label.display = True
        else:
            self.dismiss(answers)


class Choice(Select[str], inherit_bindings=False):
    """Enter goes on, as in a text field. Space opens the list, as in a form."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,right", "show_overlay"),
        Binding("enter", "screen.go_on"),
    ]


def _field(question: "Question", value: str) -> Input | Choice:
    if not question.choices:
        return Input(value, compact=True)
    options = [(Content(one_line(choice)), choice) for choice in question.choices]
    value = value if value in question.choices else question.choices[0]
    return Choice(options, value=value, allow_blank=False, compact=True)


class Reading(Dialog[bool]):
    KEYS = "↑↓ scroll · esc close"
    DEFAULT_CSS = """
    Reading .box { width: 110; height: 100%; }
    Reading BlocksView { height: 1fr; padding: 0; margin-top: 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,question_mark,f1,q", "cancel")]

    def __init__(self, title: str, blocks: Sequence["Block"]) -> None:
        super().__init__()
        self._title, self._blocks = title, blocks

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(self._title, classes="title")
            yield BlocksView(self._blocks, full=True)
            yield plain(self.KEYS, classes="keys")


class Waiting(Dialog[None]):
    asks = False
    """Keys typed meanwhile are held for what comes next."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield plain(f"{self._title} …", classes="title")
            yield ProgressBar(show_eta=False, show_percentage=False)
            yield plain("esc give up", classes="keys")
