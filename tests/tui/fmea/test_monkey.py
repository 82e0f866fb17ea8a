"""Seeded random keys never crash the worksheet, and undo takes back exactly what they did."""

import asyncio
import os
import random

import pytest
from textual import events

from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.review import Review
from diagnost.resources import examples
from diagnost.store.session import Session
from diagnost.store.sources import load_source
from diagnost.tui.fmea.screen import WorksheetScreen

SEEDS = range(int(os.environ.get("DIAGNOST_MONKEYS", "3")))
MOVES = "up down left right tab tab shift+tab enter enter home end pageup pagedown ctrl+end"
EDITS = "delete backspace f2 ctrl+n ctrl+o ctrl+t ctrl+d shift+up shift+down ctrl+z ctrl+y"
VIEWS = "f3 f4 f6 f7 f8 shift+f8 f9 ctrl+a ctrl+g ctrl+f"
KEYS = [*MOVES.split() * 2, *EDITS.split(), *VIEWS.split(), *"1100379aW泵["]
BLOCKS = ("one", "3\t4\n5\t6\n", "a\tb\tc\td\te\n\t\t\t\tf\n", "\n", '"x\ny"\t\x1b[2J')


async def act(user, dice):
    app, roll = user.app, dice.random()
    screen = app.screen
    is_plain = isinstance(screen, WorksheetScreen) and screen.sheet.outline.is_grouped
    if roll < 0.04:
        app.post_message(events.Paste(dice.choice(BLOCKS)))
    elif roll < 0.07:
        app.post_message(events.Key("space", " "))
    elif roll < 0.11 and isinstance(screen, WorksheetScreen):
        await user.pilot.click(offset=(dice.randrange(79), dice.randrange(1, 20)))
    elif roll < 0.35 and not is_plain:
        app.post_message(events.Key("escape", None))
    else:
        key = dice.choice(KEYS)
        app.post_message(events.Key(key, key if len(key) == 1 else None))
    # Pilot's own pause waits for an idle processor, which would take most of the time.
    await asyncio.sleep(0.002)
    while any(worker.group == "keys" and not worker.is_finished for worker in app.workers):
        await asyncio.sleep(0.002)


@pytest.mark.parametrize("seed", SEEDS)
async def test_undo_restores_exactly_what_random_keys_did(ui, tmp_path, seed):
    dice = random.Random(seed)
    valve = load_source(examples()["oil-pump-valve"]).base.studies[0]
    first = valve if seed % 3 else Fmea(id="fmea")
    async with ui(first, (160, 45) if seed % 4 == 1 else (80, 24)) as user:
        screen, session = user.app.screen, user.app.session
        for _ in range(int(os.environ.get("DIAGNOST_MONKEY_KEYS", "60"))):
            await act(user, dice)
        await user.wait()
        if user.app.screen is screen:
            screen.finish_typing()
            review, fresh = screen.sheet.review, Review(screen.study, screen.sheet.review.today)
            assert (review.findings(), review.high) == (fresh.findings(), fresh.high)
        last = session.base.studies
        session.save()
        saved = Session.open(tmp_path / "base.json").base
        assert (saved.studies, saved.history) == (last, session.base.history)
        undone = 0
        while session.undo() is not None:
            undone += 1
        assert session.base.studies == (first,)
        for _ in range(undone):
            session.redo()
        assert session.base.studies == last
