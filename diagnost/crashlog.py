"""Where a bug of ours is written down, so that the user sees a sentence and not a traceback."""

import sys
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

from diagnost.places import state_folder
from diagnost.version import __version__


def record_crash(error: BaseException) -> str:
    """Log the error, and return what to tell the user."""
    head = f"\n{datetime.now():%Y-%m-%d %H:%M:%S} diagnost {__version__} on {sys.platform}\n"
    entry = head + "".join(traceback.format_exception(error))
    told = f"diagnost met an error of its own ({type(error).__name__}: {error})."
    for folder in (state_folder(), Path(tempfile.gettempdir())):
        log = folder / "diagnost-errors.log"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as file:
                file.write(entry)
        except OSError:
            continue
        return f"{told}\nThe details are in {log}"
    return told
