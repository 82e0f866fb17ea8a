"""An open knowledge base. Every edit goes through here, so undo, history and saving exist once."""

from collections import deque
from pathlib import Path
from typing import TYPE_CHECKING, Self

from diagnost.errors import InputError
from diagnost.methods.stored import Study
from diagnost.store.autosave import Autosave
from diagnost.store.basefile import BaseFile, ChangedOnDisk
from diagnost.store.diff import changes_between, summed_up
from diagnost.store.disk import read_file
from diagnost.store.history import logged, with_entry
from diagnost.store.model import KnowledgeBase
from diagnost.store.parsing import parse_base

if TYPE_CHECKING:
    from diagnost.store.merge import Merged, Side

MOST_UNDONE = 1000


class Session:
    def __init__(self, base: KnowledgeBase, path: Path, content: bytes | None = None) -> None:
        """Without `content` the file does not exist yet, and the first edit makes it."""
        self.base = base
        self.autosave = Autosave(BaseFile(path, content), base)
        self._done: deque[KnowledgeBase] = deque(maxlen=MOST_UNDONE)
        self._undone: deque[KnowledgeBase] = deque()

    @classmethod
    def open(cls, path: Path) -> Self:
        content = read_file(path)
        return cls(parse_base(content, str(path)), path, content)

    @property
    def path(self) -> Path:
        return self.autosave.file.path

    @property
    def on_disk(self) -> bool:
        return self.autosave.file.content is not None

    @property
    def changed_on_disk(self) -> bool:
        return isinstance(self.autosave.problem, ChangedOnDisk)

    @property
    def trouble(self) -> str:
        """Why the file does not hold the work, and where the work is; '' when all is well."""
        problem, rescue = self.autosave.problem, self.autosave.rescue
        if problem is None:
            return ""
        if rescue and self.autosave.safe:
            return f"{problem}\nYour work is safe in {rescue}"
        return f"{problem}\nNo copy could be written either."

    def apply(self, edited: KnowledgeBase | Study, reason: str = "") -> None:
        """Make an edit: one step of undo, and one entry of the history."""
        new = self.base.with_study(edited) if isinstance(edited, Study) else edited
        new = logged(self.base, new, reason)
        if new.history is self.base.history:
            return
        self._done.append(_without_record(self.base))
        self._undone.clear()
        self._become(new)

    def record(self, base: KnowledgeBase) -> None:
        """Take a release, or a reason for an edit. These are part of the record, never undone."""
        self._become(base)

    def undo(self) -> str | None:
        """What was undone, in words; None if there was nothing."""
        return self._step(self._done, self._undone, "Undo")

    def redo(self) -> str | None:
        return self._step(self._undone, self._done, "Redo")

    def save(self) -> None:
        """Save now, or raise InputError."""
        if not self.on_disk and not self.autosave.pending:
            self.autosave.move_to(self.autosave.file, self.base)
        self.autosave.stop()
        if self.trouble:
            raise InputError(self.trouble)

    def save_as(self, path: Path) -> None:
        if path.exists():
            raise InputError("it exists already.", where=str(path), advice="Choose another name.")
        self.autosave.move_to(BaseFile(path), self.base)

    def close(self) -> str:
        """Save what is pending. Returns the `trouble`, if there is any."""
        self.autosave.stop()
        return self.trouble

    def merge_with_disk(self, prefer: "Side | None" = None) -> "Merged":
        """Join our work with someone else's. With conflicts, nothing is done until `prefer`."""
        from diagnost.store.merge import merge_bases

        content = read_file(self.path)
        theirs = parse_base(content, str(self.path))
        ancestor = self.autosave.saved if self.on_disk else KnowledgeBase()
        merged = merge_bases(ancestor, self.base, theirs, prefer or "ours")
        if prefer or not merged.conflicts:
            self.autosave.move_to(BaseFile(self.path, content), merged.base)
            self.base = merged.base
            # Undoing an earlier edit would take the other person's work away with it.
            self._done.clear()
            self._undone.clear()
        return merged

    def _step(
        self, source: deque[KnowledgeBase], target: deque[KnowledgeBase], reason: str
    ) -> str | None:
        if not source:
            return None
        record = {"history": self.base.history, "revisions": self.base.revisions}
        restored = source.pop().model_copy(update=record)
        target.append(_without_record(self.base))
        changes = changes_between(self.base, restored)
        # Either way, what is told is the edit as it was first made.
        edit = changes_between(restored, self.base) if source is self._done else changes
        self._become(with_entry(restored, changes, reason))
        return summed_up(edit)

    def _become(self, base: KnowledgeBase) -> None:
        self.base = base
        self.autosave.want(base)


def _without_record(base: KnowledgeBase) -> KnowledgeBase:
    return base.model_copy(update={"history": (), "revisions": ()})
