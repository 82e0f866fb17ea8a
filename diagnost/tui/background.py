"""Work that must not keep the hands waiting."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

from textual.dom import DOMNode

T = TypeVar("T")


def in_thread(work: Callable[[], T]) -> "asyncio.Future[T]":
    """In a daemon thread: with Textual's own workers, quitting would wait for the work to end."""
    future: Future[T] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return asyncio.wrap_future(future)


class Latest(Generic[T]):
    """Runs one piece of work at a time, and skips those that a newer request has overtaken."""

    def __init__(self, owner: DOMNode, deliver: Callable[[T], None]) -> None:
        self._owner = owner
        self._deliver = deliver
        self._waiting: Callable[[], T] | None = None
        self.busy = False

    def request(self, work: Callable[[], T]) -> None:
        self._waiting = work
        if not self.busy:
            self.busy = True
            self._owner.run_worker(self._drain)  # type: ignore[arg-type]

    async def _drain(self) -> None:
        try:
            while self._waiting:
                work, self._waiting = self._waiting, None
                result = await in_thread(work)
                if self._waiting is None:
                    self._deliver(result)
        finally:
            self.busy = False
