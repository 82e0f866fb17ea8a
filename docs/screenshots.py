"""Makes the README's screenshots: python docs/screenshots.py (needs chromium on the path)."""

import asyncio
import os
import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from diagnost.resources import examples
from diagnost.tui.app import DiagnostApp

IMAGES = Path(__file__).parent / "images"
# Name: the study, the terminal's size, and the keys that lead to the picture.
SCENES = {
    "worksheet": ("fmea", (110, 26), ["down", "down", "tab", "tab", "tab", "tab"]),
    "diagnosis": ("diagnosis", (80, 24), ["down", "down", "down", "space", "enter"]),
}


async def screen_as_svg(file: Path, study: str, size: tuple[int, int], keys: list[str]) -> str:
    app = DiagnostApp(file, study=study)
    async with app.run_test(size=size) as pilot:
        await pilot.pause(2)
        await pilot.press(*keys)
        await pilot.pause(2)
        svg = app.export_screenshot()
    # Rich would fetch its font from the web.
    return re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL).replace(
        "Fira Code", "DejaVu Sans Mono"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DIAGNOST_HOME"] = folder
        file = Path(shutil.copy(examples()["centrifugal-pump"], folder))
        pictures = {
            name: asyncio.run(screen_as_svg(file, *scene)) for name, scene in SCENES.items()
        }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, svg in pictures.items():
            page = browser.new_page(viewport={"width": 12 * SCENES[name][1][0], "height": 900})
            page.set_content(svg)
            page.locator("svg").screenshot(path=IMAGES / f"{name}.png", omit_background=True)


if __name__ == "__main__":
    main()
