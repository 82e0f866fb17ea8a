"""The application: which file is open, which screen shows it, and that no work is lost."""

import os
import re
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.notifications import SeverityLevel
from textual.screen import Screen

from diagnost.errors import InputError
from diagnost.store.recent import remember
from diagnost.text import printable
from diagnost.tui.type_ahead import TypeAhead
from diagnost.tui.waiting import start

if TYPE_CHECKING:
    from diagnost.methods.contract import Hints
    from diagnost.store.session import Session
    from diagnost.store.sources import Source

# Screens are imported when they are shown, so that the first paint waits for only one.
_OWN_SCREENS = {
    "fmea": "fmea.screen.WorksheetScreen",
    "diagnosis": "diagnosis.screen.DiagnoseScreen",
}
_SHARED_SCREEN = "steps.screen.StepsScreen"
_WATCH_SECONDS = 0.3
# How soon a thread that saves or computes gives way to a keystroke. Python's default is 5 ms.
_SWITCH_SECONDS = 2e-4


class DiagnostApp(App[None]):
    TITLE = "diagnost"
    ENABLE_COMMAND_PALETTE = False
    CSS = """
    ToastRack { margin-bottom: 2; }
    Toast { width: 70; max-width: 90%; padding: 0 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+q", "quit", "quit", show=False, priority=True, tooltip="Quit")
    ]

    def __init__(
        self,
        path: Path | None = None,
        *,
        hints: "Hints | None" = None,
        study: str | None = None,
        source: "Source | None" = None,
    ) -> None:
        """`source` is the file at `path`, if the caller has read it already."""
        super().__init__()
        self.session: Session | None = None
        self.source = source
        self.farewell: list[str] = []
        """What to print once the terminal is the shell's again."""
        self._type_ahead = TypeAhead(self, super().on_event)
        self._first = (path, hints, study)
        self._told_trouble = self._warned_of_loss = False
        self._remembered: Path | None = None
        if _is_light_terminal():
            self.theme = "textual-light"

    @property
    def save_state(self) -> str:
        if self.session is None:
            return ""
        if self.session.autosave.problem:
            return "NOT SAVED (^s)"
        if self.session.autosave.pending:
            return "saving"
        return "saved" if self.session.on_disk else "unchanged"

    def on_mount(self) -> None:
        sys.setswitchinterval(_SWITCH_SECONDS)
        self.set_interval(_WATCH_SECONDS, self._watch_saving)
        path, hints, study = self._first
        if path and self.source is None and path.suffix == ".json":
            from diagnost.store.sources import load_source

            self.source = load_source(path)
        if self.source and not self.source.imported:
            self._begin_source(self.source, study)
            return
        self.show_home()
        if path:
            start(self, partial(self.open, path, hints=hints, study=study))

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            self._type_ahead.take(event)
        else:
            await super().on_event(event)

    def on_unmount(self) -> None:
        self.close_session()

    async def open(
        self,
        path: Path,
        *,
        example: bool = False,
        hints: "Hints | None" = None,
        study: str | None = None,
    ) -> None:
        from diagnost.tui.opening import earlier_work, session_for
        from diagnost.tui.reading_sheets import confirmed, read_asking

        read, self.source = self.source, None
        chosen = await earlier_work(self, path, example=example)
        if chosen is None:
            return
        source = (
            read if read and read.path == chosen else await read_asking(self, chosen, (), hints)
        )
        if source:
            kept = session_for(source).path
            note = f"Your edits are saved in {kept}; {source.path.name} stays as it is."
            source = await confirmed(self, source, hints, note)
            self._begin_source(source, study, example=example and chosen == path)

    def begin(self, session: "Session", study: str | None = None) -> None:
        self.close_session()
        self.session = session
        studies = session.base.studies
        if study or len(studies) == 1:
            self.show_study(study or studies[0].id)
        else:
            self.show_overview()

    def close_session(self) -> None:
        if self.session is None:
            return
        if trouble := self.session.close():
            self.farewell.append(trouble)
        if kept := self.session.autosave.rescue or (self.session.on_disk and self.session.path):
            remember(kept)

    def show_home(self) -> None:
        self._show("home.HomeScreen")

    def show_overview(self, at: str = "") -> None:
        self._show("overview.OverviewScreen", at)

    def show_study(self, study_id: str) -> None:
        study = self.session.base.find(study_id) if self.session else None
        if study:
            self._show(_OWN_SCREENS.get(study.kind, _SHARED_SCREEN), study_id)
        else:
            self.show_overview()

    def go_back(self) -> None:
        if len(self.screen_stack) > 2:
            self.pop_screen()
        elif study_id := getattr(self.screen, "study_id", ""):
            self.show_overview(study_id)
        elif self._can_leave():
            self.source = None
            self.show_home()

    async def save_now(self) -> None:
        from diagnost.tui.record import mend_trouble

        assert self.session is not None
        self._told_trouble = True
        try:
            self.session.save()
        except InputError:
            if not self.session.trouble:
                raise
            await mend_trouble(self, self.session)
        else:
            self.notify(f"Saved in {self.session.path}. Every edit is saved by itself.")

    async def action_quit(self) -> None:
        self.finish_typing()
        if self._can_leave():
            self.exit()

    def get_key_display(self, binding: Binding) -> str:
        """Function keys as they are printed on the keyboard."""
        return re.sub(r"\bf(?=\d)", "F", super().get_key_display(binding))

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Messages quote users' text, so they are never markup. One replaces the last."""
        self.clear_notifications()
        super().notify(
            printable(message), title=title, severity=severity, timeout=timeout, markup=False
        )

    def _handle_exception(self, error: Exception) -> None:
        # Textual offers no public hook for this, and would print a traceback.
        from diagnost.crashlog import record_crash

        cause = getattr(error, "error", error)
        self.farewell.append(str(cause) if isinstance(cause, InputError) else record_crash(cause))
        if self.session and not self.session.close() and self.session.on_disk:
            self.farewell.append(f"Your work is saved in {self.session.path}")
        super()._handle_exception(error)
        self._exit_renderables.clear()

    def _begin_source(self, source: "Source", study: str | None, *, example: bool = False) -> None:
        from diagnost.tui.opening import session_for

        self.source = source
        self.begin(session_for(source, example=example), study)
        if source.imported:
            remember(source.path)

    def _show(self, name: str, *arguments: str) -> None:
        self.clear_notifications()
        module, _, screen_class = name.rpartition(".")
        screen: Screen[Any] = getattr(import_module(f"diagnost.tui.{module}"), screen_class)(
            *arguments
        )
        while len(self.screen_stack) > 2:
            self.pop_screen()
        if len(self.screen_stack) == 2:
            self.switch_screen(screen)
        else:
            self.push_screen(screen)

    def finish_typing(self) -> None:
        if finish := getattr(self.screen, "finish_typing", None):
            finish()

    def _can_leave(self) -> bool:
        """Work that is on no disk at all holds the user back once, to choose a place for it."""
        if self.session is None:
            return True
        self.session.autosave.flush()
        if self.session.autosave.safe or self._warned_of_loss:
            return True
        self._warned_of_loss = True
        start(self, self.save_now)
        return False

    def _watch_saving(self) -> None:
        session = self.session
        if session is None or not self.screen_stack:
            return
        show_title = getattr(self.screen, "show_title", None)
        if show_title:
            show_title()
        if session.on_disk and self._remembered != session.path:
            self._remembered = session.path
            remember(session.path)
            if self.source and self.source.path != session.path:
                self.notify(f"Your edits are saved in {session.path}")
        if not session.autosave.problem:
            self._told_trouble = False
        elif not self._told_trouble:
            # A dialog here would swallow the keys of someone who is typing.
            self._told_trouble = True
            self.notify(
                f"{session.trouble}\nPress ^s to settle it.",
                title="Not saved",
                severity="error",
                timeout=20,
            )


def _is_light_terminal() -> bool:
    """By the convention of COLORFGBG, unless the user has chosen one of Textual's themes."""
    background = os.environ.get("COLORFGBG", "").rpartition(";")[2]
    return "TEXTUAL_THEME" not in os.environ and background in ("7", "15")
