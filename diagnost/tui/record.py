"""The dialogs of the record: history, reasons, releases, and what to do when a save fails."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual.app import App

from diagnost.document.phrases import counted, sentence
from diagnost.errors import InputError
from diagnost.methods.editor import Question
from diagnost.store import audit, history
from diagnost.store.basefile import free_path
from diagnost.store.diff import changes_between, summed_up
from diagnost.store.session import Session
from diagnost.tui.dialogs import Ask, Menu, Reading

if TYPE_CHECKING:
    from diagnost.tui.base_screen import BaseScreen

_MOST_CONFLICTS_SHOWN = 4


async def show_history(screen: "BaseScreen") -> None:
    base = screen.session.base
    blocks = audit.revision_blocks(base) + audit.history_blocks(base, audit.MOST_ENTRIES_REPORTED)
    await screen.app.push_screen_wait(Reading("History", blocks))


async def give_reason(screen: "BaseScreen") -> None:
    session = screen.session
    if not session.base.history:
        raise InputError("Nothing has been edited yet.")
    last = session.base.history[-1]
    dialog = Ask("Give a reason", [Question("why", "Why?", last.reason)], summed_up(last.changes))
    if answers := await screen.app.push_screen_wait(dialog):
        session.record(history.with_reason(session.base, last.id, answers["why"]))


async def release(screen: "BaseScreen") -> None:
    session = screen.session

    def released(answers: dict[str, str]) -> None:
        name, approver, note = answers["name"], answers["approver"], answers["note"]
        session.record(history.released(session.base, name, approver, date.today(), note))

    questions = [
        Question("name", "Name of the revision", hint="such as B, or 2.0"),
        Question("approver", "Approved by"),
        Question("note", "Note", hint="optional"),
    ]
    text = "A release keeps the studies as they are now, for good. You can go on editing."
    dialog = Ask("Release a revision", questions, text, check=released)
    if answers := await screen.app.push_screen_wait(dialog):
        screen.notify(f"Revision {answers['name']} is released.")
        screen.redraw()


async def show_changes(screen: "BaseScreen") -> None:
    base = screen.session.base
    if not base.revisions:
        raise InputError("No revision has been released yet. Release one from the menu.")
    revisions = base.revisions[::-1]
    items = [(revision.name, f"{revision.released}, {revision.approver}") for revision in revisions]
    place = await screen.app.push_screen_wait(Menu("Changes since which revision?", items))
    if place is not None:
        name = revisions[place].name
        changes = changes_between(audit.at_revision(base, name), base)
        screen.app.push_screen(Reading("Changes", audit.change_blocks(changes, f"revision {name}")))


async def save_as(screen: "BaseScreen") -> None:
    await _save_elsewhere(screen.app, screen.session)


async def mend_trouble(app: App[Any], session: Session) -> None:
    """Say why the file was not saved, and offer the ways on."""
    first = (
        ("Merge both", "Join their edits and mine in the file")
        if session.changed_on_disk
        else ("Try again", "")
    )
    items = [first, ("Save as", "Go on in another file"), ("Later", "^s brings this back")]
    choice = await app.push_screen_wait(Menu("Not saved", items, sentence(session.trouble)))
    if choice == 0 and session.changed_on_disk:
        await _merge(app, session)
    elif choice == 0:
        session.save()
        app.notify("Saved.")
    elif choice == 1:
        await _save_elsewhere(app, session)


async def _merge(app: App[Any], session: Session) -> None:
    conflicts = session.merge_with_disk().conflicts
    if conflicts:
        text = "\n".join(map(str, conflicts[:_MOST_CONFLICTS_SHOWN]))
        text = text.replace(" The result has ours.", "")
        items = [("Keep ours", "What I typed"), ("Keep theirs", "What the file has")]
        title = f"{counted(len(conflicts), 'conflict')}. The history keeps the values not chosen."
        side = await app.push_screen_wait(Menu(title, items, text))
        if side is None:
            return
        session.merge_with_disk("theirs" if side else "ours")
    app.notify("Merged and saved.")


async def _save_elsewhere(app: App[Any], session: Session) -> None:
    def save(answers: dict[str, str]) -> None:
        path = session.path.parent / Path(answers["path"]).expanduser()
        session.save_as(path if path.suffix == ".json" else path.with_name(f"{path.name}.json"))

    question = Question("path", "File", str(free_path(session.path).resolve()))
    if await app.push_screen_wait(Ask("Save as", [question], check=save)):
        app.notify(f"Saved as {session.path}")
