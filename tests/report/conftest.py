import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def specimens():
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "specimens.py")))


# Playwright runs an event loop while it is open, which must not outlast the module.
@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if program is None:
        pytest.skip("chromium is not on the PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page from a file. The test fails if it asks for anything, or logs anything."""
    page, complaints = browser.new_page(), []
    address = (tmp_path / "page.html").as_uri()
    page.route(lambda url: not url.startswith("file:"), lambda route: route.abort())
    page.on("request", lambda request: request.url != address and complaints.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)

    def visit(html, width=1280):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(address)
        return page

    yield visit
    page.close()
    assert complaints == []
