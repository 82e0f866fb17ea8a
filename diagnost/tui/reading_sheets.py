"""Reading a file in the UI: asking whatever it does not tell, and showing how it was read."""

from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual.app import App
from textual.binding import Binding, BindingType

from diagnost.document.blocks import Bullets, Paragraph
from diagnost.document.phrases import sentence
from diagnost.errors import FLAG, InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Question
from diagnost.methods.registry import KINDS
from diagnost.store.sources import Source, UnknownKind, load_source, open_workbook
from diagnost.text import split_pairs
from diagnost.tui.dialogs import Ask, Menu, Reading
from diagnost.tui.waiting import wait_for

_MOST_COLUMNS_NAMED = 12
_LABELS = {"map": "Columns", "set": "Setting"}
_PAIR_HINTS = {"map": "such as time=B, status=C", "set": "NAME=VALUE"}


class HowRead(Reading):
    KEYS = "enter go on · c read it another way · ↑↓ scroll"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("c", "dismiss(True)")]


async def choose_kind(app: App[Any], title: str, text: str = "") -> str | None:
    kinds = list(KINDS.values())
    place = await app.push_screen_wait(Menu(title, [(k.title, k.question) for k in kinds], text))
    return None if place is None else kinds[place].name


async def read_asking(
    app: App[Any], path: Path, kinds: tuple[str, ...] = (), hints: Hints | None = None
) -> Source | None:
    """None if the user backs out, or has been told why the file cannot be read."""
    first = given = hints or Hints()
    chosen = kinds
    while True:
        try:
            return await wait_for(app, "Reading", partial(load_source, path, chosen, given))
        except UnknownKind:
            kind = await choose_kind(app, f"What does {path.name} hold?", _columns(path, given))
            if kind is None:
                return None
            chosen = (kind,)
        except InputError as error:
            if (mended := await _ask_about(app, path, given, error)) is not None:
                given = mended
            elif chosen == kinds:
                return None
            else:
                # The kind was a wrong guess of the user's, so that question comes again.
                chosen, given = kinds, first


async def confirmed(app: App[Any], source: Source, hints: Hints | None, note: str) -> Source:
    """Show how a sheet was read, until the user is content with it."""
    given = hints or Hints()
    while source.imported:
        blocks = (Bullets(source.notices), Paragraph(note))
        if not await app.push_screen_wait(HowRead(f"How {source.path.name} was read", blocks)):
            break
        kind = source.base.studies[0].kind
        if kind == "fmea":
            changed = await _map_columns(app, source.path, given)
        else:
            flags = " ".join(["--map ROLE=COLUMN", *source.notices])
            changed = await _ask_flags(app, source.path, given, flags, "\n".join(source.notices))
        if changed is not None and (again := await read_asking(app, source.path, (kind,), changed)):
            source, given = again, changed
    return source


async def _ask_about(app: App[Any], path: Path, hints: Hints, error: InputError) -> Hints | None:
    from diagnost.methods.fmea.sheet import AmbiguousColumns

    if isinstance(error, AmbiguousColumns):
        return await _map_columns(app, path, hints)
    if error.names_a_flag:
        return await _ask_flags(app, path, hints, error.advice, str(error))
    lines = [Paragraph(line) for line in str(error).splitlines()]
    await app.push_screen_wait(Reading(f"{path.name} cannot be read", lines))
    return None


async def _map_columns(app: App[Any], path: Path, hints: Hints) -> Hints | None:
    from diagnost.tui.fmea.mapping import MappingScreen

    return await app.push_screen_wait(MappingScreen(open_workbook(path, hints), hints))


async def _ask_flags(
    app: App[Any], path: Path, hints: Hints, advice: str, text: str
) -> Hints | None:
    """A field for each flag that the reader's advice names."""
    questions = {}
    for match in FLAG.finditer(advice):
        flag, name = match[0], match[1]
        hint = _PAIR_HINTS.get(name) or ("a column" if flag.startswith("--map") else "")
        questions[flag] = Question(flag, _LABELS.get(name, sentence(name)), hint=hint)
    text = "\n".join(filter(None, (text, _columns(path, hints))))
    dialog = Ask("Fill in what applies, and leave the rest blank", list(questions.values()), text)
    answers = await app.push_screen_wait(dialog)
    return _with_answers(hints, answers) if answers and any(answers.values()) else None


def _with_answers(hints: Hints, answers: dict[str, str]) -> Hints:
    sheet, columns, settings = hints.sheet, dict(hints.columns), dict(hints.settings)
    for flag, value in answers.items():
        name = flag.split()[-1].removeprefix("--")
        target = columns if flag.startswith("--map") else settings
        if value and name == "sheet":
            sheet = value
        elif value and name in _PAIR_HINTS:
            pairs = (pair.partition("=") for pair in split_pairs(value))
            target |= {key.strip().lower(): text.strip() for key, _, text in pairs}
        elif value:
            target[name] = value
    return Hints(sheet, columns, settings)


def _columns(path: Path, hints: Hints) -> str:
    from diagnost.tables.table import first_table

    try:
        table = first_table(open_workbook(path, hints))
    except InputError:
        return ""
    names = [f"{column.letter} {column.name[:20]}" for column in table.columns]
    more = " …" if len(names) > _MOST_COLUMNS_NAMED else ""
    return f"Its columns: {', '.join(names[:_MOST_COLUMNS_NAMED])}{more}"
