"""Who changed what and when, and the revisions that were released."""

import getpass
import os
from collections.abc import Sequence
from datetime import date, datetime

from diagnost.errors import InputError
from diagnost.methods.stored import new_id, replaced
from diagnost.store.diff import changes_between
from diagnost.store.model import Change, Entry, KnowledgeBase, Revision
from diagnost.store.references import without_dangling
from diagnost.text import folded


def author() -> str:
    try:
        return os.environ.get("DIAGNOST_USER") or getpass.getuser()
    except (OSError, KeyError):
        return "unknown"


def with_entry(base: KnowledgeBase, changes: Sequence[Change], reason: str = "") -> KnowledgeBase:
    now = datetime.now().astimezone().replace(microsecond=0)
    entry = Entry(id=new_id("h"), when=now, who=author(), reason=reason, changes=tuple(changes))
    return base.model_copy(update={"history": (*base.history, entry)})


def logged(old: KnowledgeBase, new: KnowledgeBase, reason: str = "") -> KnowledgeBase:
    """`new`, with no link to what it deleted, and with the edit in its history."""
    changes = changes_between(old, new)
    if any(change.what == "removed" for change in changes):
        new = without_dangling(new)
        changes = changes_between(old, new)
    return with_entry(new, changes, reason) if changes else new


def with_reason(base: KnowledgeBase, entry_id: str, reason: str) -> KnowledgeBase:
    place = [entry.id for entry in base.history].index(entry_id)
    history = replaced(base.history, place, base.history[place].edited(reason=reason))
    return base.model_copy(update={"history": history})


def released(
    base: KnowledgeBase, name: str, approver: str, day: date, note: str = ""
) -> KnowledgeBase:
    name, approver = name.strip(), approver.strip()
    if not name or not approver:
        raise InputError("a revision needs a name and an approver.")
    if any(folded(revision.name) == folded(name) for revision in base.revisions):
        raise InputError(
            f'revision "{name}" has been released already.', advice="Give this one another name."
        )
    revision = Revision(
        id=new_id("rev"),
        name=name,
        approver=approver,
        released=day,
        note=note,
        studies=base.studies,
    )
    added = Change(what="added", path=("revisions", revision.id), subject=f"Revision {name}")
    base = base.model_copy(update={"revisions": (*base.revisions, revision)})
    return with_entry(base, [added], f"Approved by {approver}")
