"""The line at the top of every screen, and the keys at the bottom."""

from rich.cells import cell_len
from textual.content import Content
from textual.style import Style
from textual.widget import Widget
from textual.widgets import Static

from diagnost.text import one_line

_MOST_LINES = 3
# These follow a screen's own keys.
_EVERYWHERE = ("link", "undo", "report")
# Whatever else has to go for want of room, these lead to all the rest.
_ALWAYS = ("menu", "help", "back")


class TitleBar(Widget):
    DEFAULT_CSS = "TitleBar { dock: top; height: 1; padding: 0 1; background: $primary 40%; }"

    _title = _status = ""

    def show(self, title: str, status: str) -> None:
        if (title, status) != (self._title, self._status):
            self._title, self._status = title, status
            self.refresh()

    def render(self) -> Content:
        status = one_line(self._status)
        room = max(12, self.size.width - cell_len(status) - 2)
        title = one_line(self._title)
        if cell_len(title) > room:
            title = title.rpartition(" › ")[2]
        return Content.assemble(
            Content(title).truncate(room, ellipsis=True, pad=True).stylize("bold"), "  ", status
        )


class KeyBar(Static):
    """The keys that work now, on up to three lines. Textual's footer would clip them."""

    DEFAULT_CSS = """
    KeyBar {
        dock: bottom; height: 1; padding: 0 1; background: $panel;
        link-style: none; link-color: $foreground; text-wrap: nowrap;
    }
    """
    ALLOW_SELECT = False

    _shown: object = None

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self._draw())

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        keys: dict[str, tuple[str, str, str]] = {}
        for _, binding, enabled, _ in self.screen.active_bindings.values():
            if binding.show and enabled and binding.description:
                entry = (binding.key, self.app.get_key_display(binding), binding.description)
                keys.setdefault(binding.action, entry)
        if (keys, self.size.width) == self._shown or not self.size.width:
            return
        self._shown = (dict(keys), self.size.width)
        last = [keys.pop(action) for action in _ALWAYS if action in keys]
        shared = [keys.pop(action) for action in _EVERYWHERE if action in keys]
        entries = [*keys.values(), *shared]
        while len(lines := self._lines([*entries, *last])) > _MOST_LINES and entries:
            entries.pop()
        self.styles.height = len(lines)
        self.update(Content("\n").join(lines))

    def _lines(self, entries: list[tuple[str, str, str]]) -> list[Content]:
        lines = [Content()]
        for key, display, description in entries:
            entry = Content.assemble((display, "bold $text-accent"), f" {one_line(description)}")
            entry = entry.stylize(Style.from_meta({"@click": f"app.simulate_key({key!r})"}))
            if lines[-1].cell_length + 2 + entry.cell_length > self.size.width:
                lines.append(Content())
            lines[-1] += Content("  ") + entry if lines[-1] else entry
        return lines
