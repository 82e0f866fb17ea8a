"""Saving behind the user's back, and to another place when the file cannot take it."""

import contextlib
import tempfile
import threading
from datetime import datetime
from pathlib import Path

from diagnost.crashlog import record_crash
from diagnost.errors import InputError
from diagnost.places import state_folder
from diagnost.store.basefile import BaseFile, ChangedOnDisk, free_path
from diagnost.store.disk import write_file
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase

DELAY_SECONDS = 0.25
RETRY_SECONDS = 5.0


class Autosave:
    def __init__(self, file: BaseFile, saved: KnowledgeBase) -> None:
        self.file = file
        self.saved = saved
        """What the file held when we last read or wrote it."""
        self.problem: InputError | None = None
        self.rescue: Path | None = None
        """Where the work is kept while there is a problem."""
        self._wanted = saved
        self._rescued: KnowledgeBase | None = None
        self._writing = threading.RLock()
        self._timing = threading.Lock()
        self._timer: threading.Timer | None = None

    @property
    def pending(self) -> bool:
        return self._wanted is not self.saved

    @property
    def safe(self) -> bool:
        """Whether the latest work is on some disk."""
        return not self.pending or self._rescued is self._wanted

    def want(self, base: KnowledgeBase) -> None:
        self._wanted = base
        self._schedule(DELAY_SECONDS)

    def flush(self) -> None:
        """Save now. A failure is left in `problem`, with a copy of the work in `rescue`."""
        with self._writing:
            base = self._wanted
            if base is self.saved:
                return
            try:
                self.file.write(base)
            except InputError as error:
                self._keep_elsewhere(base)
                self.problem = error
            except Exception as error:
                # In a timer's thread nobody would hear of it, and the title would say "saving".
                self.problem = InputError(record_crash(error))
            else:
                self._settle(self.file, base)

    def move_to(self, file: BaseFile, base: KnowledgeBase) -> None:
        """Save this in `file`, and go on saving there. Raises InputError if that fails."""
        with self._writing:
            file.write(base)
            self._wanted = base
            self._settle(file, base)

    def stop(self) -> None:
        self.flush()
        with self._timing:
            if self._timer:
                self._timer.cancel()
            self._timer = None

    def _settle(self, file: BaseFile, base: KnowledgeBase) -> None:
        if self.rescue:
            with contextlib.suppress(OSError):
                self.rescue.unlink()
        self.file, self.saved = file, base
        self.problem = self.rescue = self._rescued = None

    def _schedule(self, seconds: float) -> None:
        with self._timing:
            # Steady typing must not put the save off, so a sooner timer is left to run.
            if self._timer and self._timer.interval <= seconds:
                return
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(seconds, self._when_due)
            self._timer.daemon = True
            self._timer.start()

    def _when_due(self) -> None:
        with self._timing:
            self._timer = None
        self.flush()
        if self.problem and not isinstance(self.problem, ChangedOnDisk):
            self._schedule(RETRY_SECONDS)

    def _keep_elsewhere(self, base: KnowledgeBase) -> None:
        if self._rescued is base:
            return
        content = dump_base(base)
        name = f"{self.file.path.stem[:100]}.unsaved-{datetime.now():%Y%m%d-%H%M%S}.json"
        folders = (self.file.path.parent, state_folder(), Path(tempfile.gettempdir()))
        with contextlib.suppress(OSError):
            state_folder().mkdir(parents=True, exist_ok=True)
        places = [free_path(folder / name) for folder in folders]
        for path in [self.rescue, *places] if self.rescue else places:
            with contextlib.suppress(InputError):
                write_file(path, content)
                self.rescue, self._rescued = path, base
                return
