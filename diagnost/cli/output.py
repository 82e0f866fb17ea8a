"""Results go to stdout; notices, errors and progress go to stderr."""

import dataclasses
import json
import math
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from typing import TYPE_CHECKING, Any

from diagnost.text import printable

if TYPE_CHECKING:
    from diagnost.document.blocks import Block
    from diagnost.methods.stored import Study
    from diagnost.store.model import KnowledgeBase


@dataclasses.dataclass
class Captured:
    result: dict[str, Any] = dataclasses.field(default_factory=dict)
    notices: list[str] = dataclasses.field(default_factory=list)


CAPTURE: ContextVar[Captured | None] = ContextVar("capture", default=None)
"""Set by the Python API, which takes a command's result in place of the streams."""


def notice(text: str) -> None:
    if captured := CAPTURE.get():
        captured.notices.append(text)
    else:
        print(printable(text), file=sys.stderr)


def print_blocks(blocks: Sequence["Block"], *, full: bool = False) -> None:
    from diagnost.terminal.printing import print_document

    print_document(blocks, full=full)


def print_result(base: "KnowledgeBase", study: "Study", *, full: bool) -> None:
    """The study's result today, with what its links add."""
    from diagnost.links.linked import result_blocks

    print_blocks(result_blocks(base, study, date.today()), full=full)


def print_json(result: Mapping[str, object]) -> None:
    """Takes dataclasses, dates and numpy values. What is not finite becomes null."""
    if captured := CAPTURE.get():
        captured.result = _plain(result)
        return
    # ASCII survives any console's code page, and carries no control character.
    print(json.dumps(_plain(result), allow_nan=False))


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, date):
        return value.isoformat()
    if dataclasses.is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return [_plain(item) for item in value]


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """A bar on stderr, if that is a terminal. Call the result with the share that is done."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(label, total=1)
        yield lambda share: bar.update(task, completed=share)
