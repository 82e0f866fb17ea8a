"""Starting the UI, and saying afterwards whatever went wrong in it."""

import contextlib
import os
import signal
import sys
from typing import TYPE_CHECKING

from diagnost.cli.inputs import Input
from diagnost.cli.output import notice
from diagnost.errors import OUR_FAULT, InputError

if TYPE_CHECKING:
    from diagnost.tui.app import DiagnostApp


def launch(given: Input) -> None:
    app = _app_for(given)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError(
            "the screens need a terminal, and this is a pipe or a file.",
            advice="See diagnost --help for the commands that print their result.",
        )
    _save_on_hangup(app)
    try:
        app.run()
    finally:
        app.close_session()
    for line in dict.fromkeys(app.farewell):
        notice(line)
    if app.return_code:
        sys.exit(OUR_FAULT)


def _app_for(given: Input) -> "DiagnostApp":
    """Bad input is refused in the shell, unless a question in the UI can settle it."""
    from diagnost.tui.app import DiagnostApp

    if given.path is None:
        return DiagnostApp()
    from diagnost.store.sources import load_source

    try:
        source = load_source(given.path, (), given.hints)
    except InputError as error:
        if not error.names_a_flag or not sys.stdout.isatty():
            raise
        return DiagnostApp(given.path, hints=given.hints, study=given.study_id)
    study = given.pick(source.base).id if given.study_id else None
    return DiagnostApp(given.path, hints=given.hints, study=study, source=source)


def _save_on_hangup(app: "DiagnostApp") -> None:
    def save_and_die(number: int, _: object) -> None:
        with contextlib.suppress(Exception):
            app.finish_typing()
        app.close_session()
        if number == signal.SIGTERM:
            app.exit()
        else:
            # The terminal is gone, so there is nothing to restore and nobody to tell.
            os._exit(128 + number)

    def on_signal(number: int, frame: object) -> None:
        # By the event loop, so that the signal never lands in the middle of an edit.
        if not app.call_later(save_and_die, number, frame):
            app.close_session()
            os._exit(128 + number)

    for name in ("SIGHUP", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), on_signal)
