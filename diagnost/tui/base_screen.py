"""What every screen of an open knowledge base has: a title, the keys, undo, the report, a menu."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from diagnost.document.blocks import Block, Facts
from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Download
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase
from diagnost.store.session import Session
from diagnost.tui.bars import KeyBar, TitleBar
from diagnost.tui.waiting import GaveUp, start

if TYPE_CHECKING:
    from diagnost.tui.app import DiagnostApp


@dataclass(frozen=True)
class MenuItem:
    label: str
    run: Callable[[], object]
    hint: str = ""


class BaseScreen(Screen[None]):
    """Subclasses give `body` and `show`. A binding with a description is in the menu too."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+z", "undo", "undo", tooltip="Undo the last edit"),
        Binding("ctrl+y", "redo", "redo", show=False, tooltip="Redo what was undone"),
        Binding("ctrl+r", "report", "report", tooltip="Write the report"),
        Binding("ctrl+s", "save", "save", show=False, tooltip="Save now"),
        Binding("ctrl+k", "menu", "menu"),
        Binding("question_mark,f1", "help", "help", key_display="?", tooltip="Help"),
        Binding("escape", "back", "back", tooltip="Go back"),
    ]

    _shown: KnowledgeBase | None = None

    @property
    def shell(self) -> "DiagnostApp":
        return cast("DiagnostApp", self.app)

    @property
    def session(self) -> Session:
        assert self.shell.session is not None
        return self.shell.session

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def show(self) -> None:
        """Draw the session's state. Called at the start, and after every edit, undo and redo."""
        raise NotImplementedError

    def heading(self) -> str:
        return self.session.base.product or self.session.path.stem

    def status(self) -> str:
        """A few words for the right of the title bar."""
        return ""

    def help_blocks(self) -> list[Block]:
        return []

    def menu_items(self) -> list[MenuItem]:
        """What the menu offers besides the keys."""
        from diagnost.tui import record

        flows = (
            ("History", record.show_history, "Who changed what, and when"),
            ("Give a reason", record.give_reason, "Say why the last edit was made"),
            ("Release a revision", record.release, "Name and approve the present state"),
            ("Changes since a revision", record.show_changes, ""),
            ("Save as", record.save_as, "Go on working in another file"),
        )
        items = [
            MenuItem(label, partial(self.start, partial(flow, self)), hint)
            for label, flow, hint in flows
        ]
        return [*items, MenuItem("Light or dark", self.app.action_toggle_dark)]

    def finish_typing(self) -> bool:
        """Store whatever a grid is in the middle of. False if that was refused."""
        finish = getattr(self.focused, "finish_typing", None)
        return bool(finish()) if finish else True

    def commit(self, edited: Study | KnowledgeBase, reason: str = "") -> None:
        self.session.apply(edited, reason)
        self.redraw()

    def redraw(self) -> None:
        self._shown = self.session.base
        self.show()
        self.show_title()

    def show_title(self) -> None:
        status = " · ".join(filter(None, (self.status(), self.shell.save_state)))
        for bar in self.query_children(TitleBar):
            bar.show(self.heading(), status)

    def start(self, flow: Callable[[], Awaitable[object]]) -> None:
        """Run a coroutine that may await dialogs, and may raise InputError."""
        if self.finish_typing():
            start(self.app, flow)

    def run_command(self, command: Command[Any], call: Call | None = None) -> None:
        self.start(partial(self.await_command, command, call or Call()))

    async def await_command(self, command: Command[Any], call: Call) -> None:
        from diagnost.tui.running import carry_out, save_download

        waiting: Command[Any] | None = command
        while waiting:
            before = self.session.base
            outcome = await carry_out(self.app, waiting, call, self.session.path.parent)
            if outcome is None:
                return
            if isinstance(outcome, Download):
                await save_download(self.app, self.session, outcome)
                return
            if self.session.base is not before:
                raise InputError("The study was edited meanwhile. Give the command again.")
            if twin := await self._made_already(outcome.changed, outcome.show):
                self.shell.show_study(twin)
                return
            self.commit(outcome.changed, waiting.label)
            if outcome.show:
                self.shell.show_study(outcome.show)
            if outcome.message:
                self.notify(outcome.message)
            waiting = outcome.then

    async def _made_already(self, changed: Study | KnowledgeBase, new_id: str) -> str:
        """The id of the study to open in place of a second one of the same title, if any."""
        from diagnost.tui.dialogs import Menu

        base = self.session.base
        new = changed.find(new_id) if isinstance(changed, KnowledgeBase) else None
        if new is None or base.find(new_id):
            return ""
        twins = [old.id for old in base.studies if (old.kind, old.title) == (new.kind, new.title)]
        if not twins:
            return ""
        items = [("Open it", ""), ("Make another", "From the figures as they are now")]
        choice = await self.app.push_screen_wait(Menu(f'"{new.title}" exists already', items))
        if choice is None:
            raise GaveUp
        return "" if choice else twins[-1]

    def compose(self) -> ComposeResult:
        yield TitleBar()
        yield from self.body()
        yield KeyBar()

    def on_mount(self) -> None:
        self.redraw()

    def on_screen_resume(self) -> None:
        if self.is_mounted and self.shell.session and self._shown is not self.session.base:
            self.redraw()

    def action_undo(self) -> None:
        self._report_step(self.session.undo(), "Undone", "Nothing to undo.")

    def action_redo(self) -> None:
        self._report_step(self.session.redo(), "Redone", "Nothing to redo.")

    def action_save(self) -> None:
        self.start(self.shell.save_now)

    def action_back(self) -> None:
        self.shell.go_back()

    def action_report(self) -> None:
        self.start(self._write_report)

    def action_help(self) -> None:
        from diagnost.tui.dialogs import Reading

        keys = [(key, label) for key, label, _ in self._keys()]
        self.app.push_screen(Reading("Help", [*self.help_blocks(), Facts(keys, "Keys")]))

    def action_menu(self) -> None:
        keyed = [MenuItem(label, run, key) for key, label, run in self._keys()]
        self.choose("Everything you can do here", [*keyed, *self.menu_items()])

    def choose(self, title: str, items: Sequence[MenuItem], text: str = "") -> None:
        from diagnost.tui.dialogs import Menu

        async def chosen(place: int | None) -> None:
            if place is not None and isinstance(result := items[place].run(), Awaitable):
                await result

        if self.finish_typing():
            self.app.push_screen(Menu(title, [(i.label, i.hint) for i in items], text), chosen)

    def _keys(self) -> list[tuple[str, str, Callable[[], object]]]:
        keys: dict[str, tuple[str, str, Callable[[], object]]] = {}
        for node, binding, enabled, _ in self.active_bindings.values():
            ours = binding.show or binding.tooltip
            if ours and enabled and binding.description and binding.action != "menu":
                label = binding.tooltip or binding.description
                run = partial(self.app.run_action, binding.action, node)
                entry = (self.app.get_key_display(binding), label[0].upper() + label[1:], run)
                keys.setdefault(binding.action, entry)
        return list(keys.values())

    def _report_step(self, what: str | None, done: str, nothing: str) -> None:
        self.notify(f"{done}: {what}" if what else nothing, timeout=3)
        self.redraw()

    async def _write_report(self) -> None:
        from diagnost.tui.running import save_output

        session, source = self.session, self.shell.source

        def make(_: str) -> bytes:
            import hashlib

            from diagnost.report.page import render_report
            from diagnost.store.audit import audit_sections

            # The checksum must be that of a file which the auditor can be given.
            untouched = source is not None and session.base is source.base
            if not untouched:
                session.save()
            content = source.content if source and untouched else session.autosave.file.content
            return render_report(
                session.base,
                source_name=(source.path if source and untouched else session.path).name,
                sha256=hashlib.sha256(content or b"").hexdigest(),
                today=date.today(),
                notices=source.notices if source and untouched else (),
                appendix=audit_sections(session.base),
            ).encode()

        await save_output(self.app, session, "Write the report", session.path.stem, [".html"], make)
