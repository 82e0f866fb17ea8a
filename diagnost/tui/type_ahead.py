"""Keys reach whatever the keys before them opened or closed, however fast they come.

Textual hands each key to the widget that has the focus when the key arrives. The text that
follows ^a or / would then be typed into the worksheet, under the page that is still opening.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

_POLL_SECONDS = 0.01
# A widget that closes meanwhile never answers.
_MOST_SECONDS = 1.0


class TypeAhead:
    def __init__(self, app: App[Any], deliver: Callable[[events.Event], Awaitable[None]]) -> None:
        self._app, self._deliver = app, deliver
        self._held: deque[events.Event] = deque()

    def take(self, event: events.Key | events.Paste) -> None:
        self._held.append(event)
        if len(self._held) == 1:
            self._app.run_worker(self._hand_over, group="keys")  # type: ignore[arg-type]

    async def _hand_over(self) -> None:
        while self._held:
            while self._is_opening() and not self._wants_out():
                await asyncio.sleep(_POLL_SECONDS)
                await self._settle()
            await self._deliver(self._held[0])
            if not self._goes_on_typing():
                await self._settle()
            self._held.popleft()

    def _goes_on_typing(self) -> bool:
        """Letters open nothing, so a run of them is not held up by a paint for each."""
        return getattr(self._app.focused, "takes_every_letter", False) and all(
            isinstance(event, events.Key) and (event.character or "").isalnum()
            for event in (self._held[0], self._held[min(1, len(self._held) - 1)])
        )

    def _is_opening(self) -> bool:
        """Whether a command is at work, and has not come to its first question yet."""
        if not any(w.group == "flows" and not w.is_finished for w in self._app.workers):
            return False
        screen = self._app.screen
        return not getattr(screen, "asks", screen.is_modal)

    def _wants_out(self) -> bool:
        last = self._held[-1]
        is_waiting = self._app.screen.is_modal
        return isinstance(last, events.Key) and (
            last.key == "ctrl+q" or (last.key == "escape" and is_waiting and len(self._held) == 1)
        )

    async def _settle(self) -> None:
        """Follow the key as it bubbles, and then what it set off, until the focus stays put."""
        path: list[MessagePump] = []
        while self._app.screen_stack:
            last, path = path, list((self._app.focused or self._app.screen).ancestors_with_self)
            for node in path:
                await _caught_up(node)
            if path == last and (self._app.focused or self._app.screen) is path[0]:
                return


async def _caught_up(node: MessagePump) -> None:
    reached = asyncio.Event()
    if node.call_later(reached.set):
        with suppress(TimeoutError):
            async with asyncio.timeout(_MOST_SECONDS):
                await reached.wait()
