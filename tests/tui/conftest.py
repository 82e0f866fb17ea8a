from contextlib import asynccontextmanager

import pytest

from diagnost.methods.stored import Study
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.tui.app import DiagnostApp
from diagnost.tui.dialogs import Waiting


class User:
    """Someone at the keyboard, who knows only what the screen says."""

    def __init__(self, pilot):
        self.pilot = pilot
        self.app = pilot.app

    @property
    def base(self):
        return self.app.session.base

    @property
    def study(self):
        return self.app.screen.study

    @property
    def sees(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def told(self):
        return "\n".join(notification.message for notification in self.app._notifications)

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            await self.wait()

    async def type(self, text, *then):
        names = {"\t": "tab", "\n": "enter", " ": "space"}
        await self.pilot.press(*(names.get(character, character) for character in text))
        await self.wait()
        await self.press(*then)

    async def wait(self):
        """Until the computer is done, and it is the user's turn."""
        for _ in range(3000):
            await self.pilot.pause()
            if not self._busy():
                return
            await self.pilot.pause(0.02)
        raise AssertionError(f"still busy:\n{self.sees}")

    async def wait_to_see(self, text):
        """For what a screen shows only once the hands have paused."""
        for _ in range(1000):
            if text in self.sees:
                return
            await self.pilot.pause(0.05)
        raise AssertionError(f"no {text!r} in:\n{self.sees}")

    def _busy(self):
        screen = self.app.screen
        asking = getattr(screen, "asks", screen.is_modal)
        running = [worker for worker in self.app.workers if not worker.is_finished]
        return isinstance(screen, Waiting) or any(
            worker.group != "flows" or not asking for worker in running
        )


@pytest.fixture
def ui(tmp_path, monkeypatch):
    """`async with ui(study_or_base_or_path) as user:` at 80×24, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    @asynccontextmanager
    async def opened(what=None, size=(80, 24), **options):
        if isinstance(what, Study):
            what = KnowledgeBase(product="Pump", studies=(what,))
        if isinstance(what, KnowledgeBase):
            (tmp_path / "base.json").write_bytes(dump_base(what))
            what = tmp_path / "base.json"
        async with DiagnostApp(what, **options).run_test(size=size) as pilot:
            user = User(pilot)
            await user.wait()
            yield user

    return opened
