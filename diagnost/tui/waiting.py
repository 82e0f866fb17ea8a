"""Waiting, for the computer or for the user to pick a file, from within a worker."""

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any, TypeVar

from textual.app import App

from diagnost.document.phrases import sentence
from diagnost.errors import InputError
from diagnost.tui.background import in_thread

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.2


class GaveUp(Exception):
    """The user would not wait."""


def start(app: App[Any], flow: Callable[[], Awaitable[object]]) -> None:
    """Run a flow of dialogs. Bad input ends it with a message, and nothing worse."""

    async def guarded() -> None:
        try:
            await flow()
        except InputError as error:
            # A place may be a file's name, whose case must stay.
            told = str(error) if error.where else sentence(str(error))
            app.notify(told, severity="error", timeout=15)
        except GaveUp:
            pass

    # A key that comes before the first dialog is up must not start a second flow under it.
    origin = str(id(app.screen))
    if not any(worker.name == origin and not worker.is_finished for worker in app.workers):
        app.run_worker(guarded, origin, group="flows")  # type: ignore[arg-type]


async def wait_for(app: App[Any], title: str, work: Callable[[], T]) -> T:
    """Do the work in a thread, and show progress if it takes long enough to notice."""
    result = in_thread(work)
    await asyncio.wait([result], timeout=_UNNOTICED_SECONDS)
    if not result.done():
        from diagnost.tui.dialogs import Waiting

        closed: asyncio.Future[Any] = asyncio.get_running_loop().create_future()
        dialog = Waiting(title)
        await app.push_screen(dialog, closed.set_result)
        await asyncio.wait([result, closed], return_when=asyncio.FIRST_COMPLETED)
        if closed.done():
            result.cancel()
            raise GaveUp
        while app.screen is not dialog and not closed.done():
            await asyncio.sleep(_UNNOTICED_SECONDS)
        if not closed.done():
            await dialog.dismiss()
    return result.result()


async def pick_file(app: App[Any], folder: Path) -> Path | None:
    from diagnost.tui.file_dialog import FileDialog

    return await app.push_screen_wait(FileDialog(folder))
