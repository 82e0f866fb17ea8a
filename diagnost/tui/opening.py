"""From a file to a session, asking the user whatever the file does not tell."""

import re
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual.app import App

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Question
from diagnost.methods.registry import KINDS
from diagnost.store.basefile import free_path
from diagnost.store.model import KnowledgeBase
from diagnost.store.session import Session
from diagnost.store.sources import Source, UnknownKind, load_source, open_workbook
from diagnost.tui.waiting import wait_for

if TYPE_CHECKING:
    from diagnost.tui.app import DiagnostApp

# The flags that a reader's advice may name, for which a dialog asks in their place.
_FLAG = re.compile(r"--(?:set |map )?([a-z][\w-]*)")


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


async def read_asking(
    app: App[Any], path: Path, kinds: tuple[str, ...] = (), hints: Hints | None = None
) -> Source | None:
    """None if the user backs out of a question."""
    given: Hints | None = hints or Hints()
    while given is not None:
        try:
            return await wait_for(app, "Reading", partial(load_source, path, kinds, given))
        except UnknownKind:
            kind = await choose_kind(app, f"What does {path.name} hold?")
            kinds, given = ((kind,), given) if kind else ((), None)
        except InputError as error:
            given = await _ask_hints(app, path, given, error)
    return None


def can_be_asked(error: InputError) -> bool:
    return isinstance(error, UnknownKind) or bool(_FLAG.search(error.advice))


async def _ask_hints(app: App[Any], path: Path, hints: Hints, error: InputError) -> Hints | None:
    from diagnost.methods.fmea.sheet import AmbiguousColumns
    from diagnost.tui.dialogs import Ask

    if isinstance(error, AmbiguousColumns):
        from diagnost.tui.fmea.mapping import MappingScreen

        return await app.push_screen_wait(MappingScreen(open_workbook(path, hints), hints))
    if not can_be_asked(error):
        raise error
    questions = {
        match[0]: Question(match[0], match[1], hint="leave blank to keep it as it is")
        for match in _FLAG.finditer(error.advice)
    }
    dialog = Ask("How is this file to be read?", list(questions.values()), str(error))
    answers = await app.push_screen_wait(dialog)
    return None if answers is None else _with_answers(hints, answers)


def _with_answers(hints: Hints, answers: dict[str, str]) -> Hints:
    sheet, columns, settings = hints.sheet, dict(hints.columns), dict(hints.settings)
    for flag, value in answers.items():
        name = flag.split()[-1].removeprefix("--")
        if not value:
            continue
        if name == "sheet":
            sheet = value
        elif name in ("map", "set"):
            key, _, value = value.partition("=")
            (columns if name == "map" else settings)[key.strip()] = value.strip()
        else:
            (columns if flag.startswith("--map") else settings)[name] = value
    return Hints(sheet, columns, settings)


async def choose_kind(app: App[Any], title: str) -> str | None:
    from diagnost.tui.dialogs import Menu

    kinds = list(KINDS.values())
    place = await app.push_screen_wait(Menu(title, [(k.title, k.question) for k in kinds]))
    return None if place is None else kinds[place].name


async def ask_new_base(shell: "DiagnostApp") -> None:
    from diagnost.tui.dialogs import Ask

    def create(answers: dict[str, str]) -> None:
        product = answers["product"]
        if not product:
            raise InputError("Give it a name.")
        stem = re.sub(r"\W+", "-", product.lower()).strip("-")[:60] or "knowledge"
        session = Session(KnowledgeBase(product=product), free_path(Path.cwd() / f"{stem}.json"))
        session.save()
        made.append(session)

    made: list[Session] = []
    question = Question("product", "Which product or process is it about?")
    text = f"It is saved under that name in {Path.cwd()}"
    if await shell.push_screen_wait(Ask("New knowledge base", [question], text, check=create)):
        shell.begin(made[0])
