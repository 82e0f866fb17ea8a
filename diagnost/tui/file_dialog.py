"""textual-fspicker's dialog, made to look and type like our others."""

from pathlib import Path

from textual import events
from textual.widgets import Input
from textual_fspicker import FileOpen
from textual_fspicker.parts import DirectoryNavigation
from textual_fspicker.path_filters import Filter

from diagnost.text import folded

_READABLE = (".json", ".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".md", ".xml")


class FileDialog(FileOpen):
    DEFAULT_CSS = """
    FileDialog Dialog {
        width: 100; max-width: 100%; height: 90%; padding: 0 1;
        border: round $primary; background: $surface;
        border-title-background: $surface; border-title-style: bold;
    }
    FileDialog Dialog OptionList, FileDialog Dialog OptionList:focus {
        background: $surface; background-tint: transparent; border: none; padding: 0;
    }
    FileDialog InputBar { padding: 1 0 0 0; }
    FileDialog InputBar Input { height: 1; border: none; padding: 0; background: $foreground 10%; }
    FileDialog InputBar Input:focus { border: none; }
    FileDialog InputBar Button { display: none; }
    """

    def __init__(self, folder: Path) -> None:
        title = "Choose a file: type its name, or ↑↓ and enter · esc cancel"
        super().__init__(folder, title, double_click_directories=False)

    def on_mount(self) -> None:
        name = self.query_one(Input)
        name.placeholder, name.select_on_focus = "Name or path", False
        self._narrow("")

    def on_key(self, event: events.Key) -> None:
        name, files = self.query_one(Input), self.query_one(DirectoryNavigation)
        if event.is_printable and event.character:
            self.set_focus(name)
            name.value += event.character
            name.cursor_position = len(name.value)
        elif event.key in ("up", "down") and self.focused is name:
            self.set_focus(files)
            files.highlighted = next(
                (at for at, entry in enumerate(files.options) if _is_file(entry)), 0
            )
        else:
            return
        event.stop()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._narrow(event.value)

    def on_directory_navigation_selected(self, event: DirectoryNavigation.Selected) -> None:
        event.prevent_default()
        self.dismiss(event.path)

    def _narrow(self, typed: str) -> None:
        def shown(path: Path) -> bool:
            return path.suffix.lower() in _READABLE and folded(typed) in folded(path.name)

        self.query_one(DirectoryNavigation).file_filter = Filter("", shown)


def _is_file(entry: object) -> bool:
    location = getattr(entry, "location", None)
    return isinstance(location, Path) and location.is_file()
