"""The first screen: recent files, examples, open and new."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, cast

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.screen import Screen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from diagnost.resources import examples
from diagnost.store.recent import recent_files
from diagnost.text import one_line
from diagnost.tui.bars import KeyBar, TitleBar
from diagnost.tui.waiting import pick_file, start
from diagnost.version import __version__

if TYPE_CHECKING:
    from diagnost.tui.app import DiagnostApp

_LABEL_WIDTH = 30
_HELP = (
    "diagnost keeps the studies of one product or process in one file: a knowledge base. "
    "Every edit is saved at once, and can be undone.",
    "Have an FMEA in Excel? Press o and pick the file. It is only read: your edits go into a "
    "knowledge base beside it, and you can export a spreadsheet again at any time.",
    "At a broken machine? Open the file of that equipment, or try the pump, motor or hydraulic "
    "example, and choose its diagnosis.",
    "On every screen, ? explains the method, and ^k lists all that you can do. ^ means Ctrl.",
)


class HomeScreen(Screen[None]):
    DEFAULT_CSS = """
    HomeScreen > #guide { padding: 1 1 0 1; }
    HomeScreen > #about { height: 3; padding: 1 1 0 1; color: $text-muted; }
    HomeScreen > OptionList, HomeScreen > OptionList:focus {
        height: 1fr; max-height: 100%; border: none; padding: 1 1 0 1; scrollbar-size-vertical: 1;
        background: $background; background-tint: transparent;
        text-wrap: nowrap; text-overflow: ellipsis;
    }
    HomeScreen .option-list--option-disabled { color: $text-accent; text-style: bold; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("o,ctrl+o", "open", "open a file"),
        Binding("n,ctrl+n", "new", "new"),
        Binding("q", "app.quit", "quit"),
        Binding("question_mark,f1", "help", "help", key_display="?"),
    ]

    @property
    def shell(self) -> "DiagnostApp":
        return cast("DiagnostApp", self.app)

    def compose(self) -> ComposeResult:
        title = TitleBar()
        title.show("diagnost: how machines fail, and why this one did", __version__)
        yield title
        yield Static("Choose with ↑↓ and press Enter. New here? Try an example.", id="guide")
        yield OptionList(*_options())
        yield Static(id="about", markup=False)
        yield KeyBar()

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        line = str(event.option.prompt)
        cut = cell_len(line) > event.option_list.size.width - 1
        self.query_one("#about", Static).update(line.strip().partition("  ")[2].strip() * cut)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        action, _, target = (event.option.id or "").partition(":")
        if action == "open":
            self.action_open()
        elif action == "new":
            self.action_new()
        else:
            start(self.app, partial(self.shell.open, Path(target), example=action == "example"))

    def action_open(self) -> None:
        async def pick_and_open() -> None:
            if path := await pick_file(self.app, Path.cwd()):
                await self.shell.open(path)

        start(self.app, pick_and_open)

    def action_new(self) -> None:
        from diagnost.tui.opening import ask_new_base

        start(self.app, partial(ask_new_base, self.shell))

    def action_help(self) -> None:
        from diagnost.document.blocks import Paragraph
        from diagnost.tui.dialogs import Reading

        self.app.push_screen(Reading("Help", [Paragraph(text) for text in _HELP]))


def _options() -> list[Option]:
    options = [
        _option("Open a file", "A knowledge base, or your own spreadsheet", "open"),
        _option("New knowledge base", "Start an FMEA, a diagnosis or another study", "new"),
    ]
    if recent := recent_files():
        options.append(Option("\nRecent", disabled=True))
        options += [_option(path.name, str(path.parent), f"file:{path}") for path in recent]
    options.append(Option("\nExamples", disabled=True))
    for path in examples().values():
        example = json.loads(path.read_bytes())
        about = example["note"].partition(". ")[0].rstrip(".")
        options.append(_option(example["product"], about, f"example:{path}"))
    return options


def _option(label: str, hint: str, target: str) -> Option:
    name = Content(one_line(label))
    name = name.pad_right(max(2, _LABEL_WIDTH - name.cell_length))
    return Option(Content.assemble(" ", name, (one_line(hint), "dim")), id=target)
