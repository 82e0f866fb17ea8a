"""A knowledge base's file, which is never written over if someone else has changed it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from diagnost.errors import InputError
from diagnost.store.disk import disk_error, read_file, remove_drafts, write_file
from diagnost.store.layout import Layout
from diagnost.store.model import KnowledgeBase

_LOCK_SECONDS = 5


class ChangedOnDisk(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            "someone else has changed the file meanwhile, so it was not overwritten.",
            where=str(path),
        )


class BaseFile:
    def __init__(self, path: Path, content: bytes | None = None) -> None:
        """`content` is what the file held when it was read; None if it did not exist."""
        self.path = path
        self.content = content
        self._layout = Layout()
        self._cleared_up = False

    def write(self, base: KnowledgeBase) -> None:
        content = self._layout.dump(base)
        real = Path(os.path.realpath(self.path))
        try:
            with _locked(real):
                if self.path.exists() and read_file(self.path) != self.content:
                    raise ChangedOnDisk(self.path)
                if not self._cleared_up:
                    remove_drafts(real)
                    self._cleared_up = True
                write_file(self.path, content)
        except TimeoutError:
            raise InputError("another program is saving it.", where=str(self.path)) from None
        except OSError as error:
            raise disk_error("write", self.path, error) from None
        self.content = content


@contextmanager
def _locked(file: Path) -> Iterator[None]:
    """Without the lock, two programs could both find the file unchanged."""
    from filelock import FileLock

    # filelock would make a missing folder, and so hide a mistyped name or a lost drive.
    file.parent.stat()
    lock = file.with_name(f".{file.name[:100]}.lock")
    # Open to all, so that one left by a killed program does not shut out a colleague.
    with FileLock(lock, timeout=_LOCK_SECONDS, mode=0o666):
        try:
            yield
        finally:
            # Safe while it is held: filelock tries again if it gets a file that is unlinked.
            with suppress(OSError):
                lock.unlink()


def free_path(wanted: Path) -> Path:
    """`wanted`, or else the first of `name-2`, `name-3` ... that does not exist."""
    path, number = wanted, 1
    while os.path.lexists(path):
        number += 1
        path = wanted.with_stem(f"{wanted.stem}-{number}")
    return path
