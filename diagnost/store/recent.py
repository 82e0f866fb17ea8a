"""The files that were opened last. Losing this list costs nothing, so its errors are ignored."""

import contextlib
from pathlib import Path

from diagnost.places import state_folder

MOST_RECENT = 8


def _list_file() -> Path:
    return state_folder() / "recent.txt"


def recent_files() -> list[Path]:
    try:
        lines = _list_file().read_text(encoding="utf-8").splitlines()
        return [path for path in map(Path, lines) if path.is_file()]
    except (OSError, ValueError):
        return []


def remember(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_files()]))[:MOST_RECENT]
    with contextlib.suppress(OSError, ValueError):
        state_folder().mkdir(parents=True, exist_ok=True)
        _list_file().write_text("".join(f"{path}\n" for path in paths), encoding="utf-8")
