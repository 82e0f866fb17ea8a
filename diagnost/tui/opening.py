"""From a file, an example or a new name to a session."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual.app import App

from diagnost.errors import InputError
from diagnost.methods.editor import Question
from diagnost.store.basefile import free_path
from diagnost.store.model import KnowledgeBase
from diagnost.store.session import Session
from diagnost.store.sources import Source
from diagnost.text import file_stem

if TYPE_CHECKING:
    from diagnost.tui.app import DiagnostApp


def session_for(source: Source, *, example: bool = False) -> Session:
    """A sheet or an example is only read. Edits go into a new file, which the first one makes."""
    if example:
        return Session(source.base, free_path(Path.cwd() / source.path.name))
    if source.imported:
        return Session(source.base, free_path(source.path.with_suffix(".json")))
    return Session(source.base, source.path, source.content)


async def earlier_work(app: App[Any], path: Path, *, example: bool) -> Path | None:
    """The file to open: `path`, or the knowledge base that was made from it before."""
    from diagnost.tui.dialogs import Menu

    earlier = Path.cwd() / path.name if example else path.with_suffix(".json")
    if not earlier.is_file() or earlier.resolve() == path.resolve():
        return path
    items = [(f"Open {earlier.name}", "Go on with it"), ("Start afresh", "In a new file")]
    choice = await app.push_screen_wait(Menu(f"There is a {earlier.name} already", items))
    return None if choice is None else (earlier, path)[choice]


async def ask_new_base(shell: "DiagnostApp") -> None:
    from diagnost.tui.dialogs import Ask

    def create(answers: dict[str, str]) -> None:
        product = answers["product"]
        if not product:
            raise InputError("Give it a name.")
        stem = file_stem(product) or "knowledge"
        session = Session(KnowledgeBase(product=product), free_path(Path.cwd() / f"{stem}.json"))
        session.save()
        made.append(session)

    made: list[Session] = []
    question = Question("product", "Which product or process is it about?")
    text = f"It is saved under that name in {Path.cwd()}"
    if await shell.push_screen_wait(Ask("New knowledge base", [question], text, check=create)):
        shell.begin(made[0])
