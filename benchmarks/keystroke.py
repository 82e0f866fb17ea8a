"""A keystroke in a 10,000-row worksheet against one in 100 rows, autosave on.

The same keys are typed at a quick typist's pace, in the middle of each sheet: ratings, moves, new
causes with their text, and undo. Each is timed from its arrival until the screen has been drawn.
The typing is in bursts, so that saving and the background review run into the next one.
"""

import asyncio
import os
import random
import statistics
import tempfile
import time
from pathlib import Path

from textual import events

from diagnost.methods.fmea.model import Action, Fmea, Row
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import load_source
from diagnost.tui.app import DiagnostApp

TARGET = 2.0
BURSTS = 6
KEY_SECONDS = 0.12
PAUSE_SECONDS = 1.4
BURST = [
    *("ctrl+n", *"Worn", "tab", "tab", "tab", "8", "tab", "4", "5", "tab", "3", "enter"),
    *("right", "right", "right", "right", "2", "down", "6", "ctrl+z"),
]


def worksheet(count: int) -> Fmea:
    rating = random.Random(1).randint
    rows = (
        Row(
            id=f"r{n}",
            item=f"Item {n // 20}",
            function=f"Function {n // 20}",
            mode=f"Failure mode {n // 4}",
            effect=f"Effect {n // 4 % 50}",
            cause=f"Cause number {n} of this failure",
            control=f"Test {n % 97}",
            severity=1 + n // 4 % 10,
            occurrence=rating(1, 10),
            detection=rating(1, 10),
            actions=(Action(id="a", text=f"Action {n}", owner="Designer"),) if n % 5 == 0 else (),
        )
        for n in range(count)
    )
    return Fmea(id="fmea", rows=tuple(rows))


async def timed_key(app: DiagnostApp, key: str) -> tuple[float, float]:
    """Seconds by the clock, and seconds of work: a busy machine stretches only the first."""
    drawn = asyncio.Event()
    grid = app.screen.grid
    started, worked = time.perf_counter(), time.process_time()
    grid.post_message(events.Key(key, key if len(key) == 1 else None))
    grid.call_after_refresh(drawn.set)
    await drawn.wait()
    return time.perf_counter() - started, time.process_time() - worked


async def type_into(count: int, folder: Path) -> list[tuple[float, float]]:
    path = folder / f"{count}.json"
    path.write_bytes(dump_base(KnowledgeBase(product="Bench", studies=(worksheet(count),))))
    app, seconds = DiagnostApp(path), []
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.pause(3)
        app.screen.grid.go_to(count // 2, "cause")
        for _ in range(BURSTS):
            for key in BURST:
                seconds.append(await timed_key(app, key))
                await asyncio.sleep(max(0, KEY_SECONDS - seconds[-1][0]))
            await asyncio.sleep(PAUSE_SECONDS)
        saved = load_source(path).base.studies[0]
        assert len(saved.rows) == count + BURSTS, "autosave did not keep up"
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DIAGNOST_HOME"] = folder
        small, large = (asyncio.run(type_into(count, Path(folder))) for count in (100, 10_000))
    print(f"{len(small)} keys in each sheet, in ms   100 rows   10,000 rows   ratio")
    for name, part, measure in (
        ("median", 0, statistics.median),
        ("mean", 0, statistics.fmean),
        ("95th percentile", 0, lambda seconds: statistics.quantiles(seconds, n=20)[-1]),
        ("mean CPU, all threads", 1, statistics.fmean),
    ):
        a, b = (measure([key[part] for key in keys]) for keys in (small, large))
        print(f"{name:<30}{a * 1e3:11.1f}{b * 1e3:14.1f}{b / a:8.2f}")
    print(f"Target: a ratio of at most {TARGET:g}.")


if __name__ == "__main__":
    main()
