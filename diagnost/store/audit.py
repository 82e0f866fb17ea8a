"""Revisions, changes and history, as an auditor reads them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from diagnost.document.blocks import Block, Paragraph, Table, Verdict
from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.store.alignment import aligned
from diagnost.store.diff import changes_between, in_words, summed_up
from diagnost.store.model import Change, Entry, KnowledgeBase
from diagnost.store.sources import Source, load_source
from diagnost.text import choose

MOST_ENTRIES_REPORTED = 200
_MOST_CHANGES_IN_AN_ENTRY = 6


def revision_label(base: KnowledgeBase) -> str:
    if not base.revisions:
        return "Not released"
    last = base.revisions[-1]
    return last.name if last.studies == base.studies else f"{last.name}, with unreleased changes"


def at_revision(base: KnowledgeBase, name: str) -> KnowledgeBase:
    if not base.revisions:
        raise InputError(
            f'there is no revision "{name}": none has been released.',
            advice="Release one with: diagnost release FILE NAME --approver WHO",
        )
    place = choose(name, [revision.name for revision in base.revisions], "revision")
    kept = {"studies": base.revisions[place].studies, "revisions": base.revisions[: place + 1]}
    return base.model_copy(update=kept)


def earlier_state(base: KnowledgeBase, name_or_path: str) -> tuple[str, KnowledgeBase]:
    """A revision of this knowledge base, or else another file; and what to call it."""
    path = Path(name_or_path)
    if all(revision.name != name_or_path for revision in base.revisions) and path.is_file():
        source = load_source(path)
        return path.name, aligned(source.base, base) if source.imported else source.base
    return f"revision {name_or_path}", at_revision(base, name_or_path)


def changes_between_files(old: str, new: str) -> list[Change]:
    """Each is a file, or a revision in one: "pump.json@B"."""
    before, after = _state(old), _state(new)
    if before.imported or after.imported:
        return changes_between(aligned(before.base, after.base), after.base)
    return changes_between(before.base, after.base)


def _state(spec: str) -> Source:
    file, at, revision = spec.rpartition("@")
    if not at or Path(spec).exists():
        return load_source(Path(spec))
    try:
        source = load_source(Path(file))
        return replace(source, base=at_revision(source.base, revision))
    except InputError as error:
        raise error.within(file) from None


def change_blocks(changes: Sequence[Change], since: str) -> list[Block]:
    if not changes:
        return [Verdict(f"Nothing has changed since {since}.", "good")]
    rows = [(change.study, in_words(change)) for change in changes]
    return [
        Verdict(f"{counted(len(changes), 'change')} since {since}."),
        Table("", ("Study", "Change"), rows),
    ]


def revision_blocks(base: KnowledgeBase) -> list[Block]:
    rows = [(r.name, r.released.isoformat(), r.approver, r.note) for r in base.revisions]
    return [Table("", ("Revision", "Released", "Approved by", "Note"), rows)] if rows else []


def history_blocks(base: KnowledgeBase, most: int | None = None) -> list[Block]:
    if not base.history:
        return [Paragraph("No edit has been recorded yet.")]
    # What one person types within a minute is one line.
    runs = [list(run) for _, run in groupby(base.history, _heading)][::-1]
    rows = [(*_heading(run[0])[:3], _what(run), run[0].reason) for run in runs[:most]]
    note = "Newest first."
    if earlier := sum(map(len, runs[len(rows) :])):
        note += f" The file holds {counted(earlier, 'earlier edit')} too."
    return [Table("", ("When", "Who", "Study", "What", "Why"), rows, note=note)]


def audit_sections(
    base: KnowledgeBase, since: tuple[str, KnowledgeBase] | None = None
) -> list[tuple[str, list[Block]]]:
    """Changes are counted from `since`; by default, from the last revision that differs."""
    if since is None:
        differing = [r.name for r in base.revisions if r.studies != base.studies]
        if differing:
            since = f"revision {differing[-1]}", at_revision(base, differing[-1])
    sections = []
    if base.revisions:
        sections.append(("Revisions", revision_blocks(base)))
    if since:
        sections.append(("Changes", change_blocks(changes_between(since[1], base), since[0])))
    if base.history:
        sections.append(("History", history_blocks(base, MOST_ENTRIES_REPORTED)))
    return sections


def _heading(entry: Entry) -> tuple[str, str, str, str]:
    studies = listed(dict.fromkeys(change.study for change in entry.changes if change.study))
    return f"{entry.when:%Y-%m-%d %H:%M %z}", entry.who, studies, entry.reason


def _what(entries: Sequence[Entry]) -> str:
    return "; ".join(
        summed_up(entry.changes)
        if len(entry.changes) > _MOST_CHANGES_IN_AN_ENTRY
        else "; ".join(map(in_words, entry.changes))
        for entry in entries
    )
