"""Carrying out a command: its questions, the wait, and saving what it made."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from textual.app import App

from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, Download, Ordering, Question
from diagnost.store.disk import write_file
from diagnost.store.session import Session
from diagnost.store.sources import open_workbook
from diagnost.text import file_stem
from diagnost.tui.dialogs import Ask, Menu
from diagnost.tui.steps.ordering import OrderingDialog
from diagnost.tui.waiting import pick_file, wait_for

T = TypeVar("T")


async def carry_out(
    app: App[Any], command: Command[T], call: Call, folder: Path
) -> Done[T] | Download | None:
    """None if the user backed out. After a refusal the questions are asked again."""
    if command.opens_sheet:
        path = await pick_file(app, folder)
        if path is None:
            return None
        call = replace(call, workbook=await wait_for(app, "Reading", partial(open_workbook, path)))
    answers: Mapping[str, str] | None = {}
    refusal = ""
    while (answers := await _ask(app, command, answers, refusal)) is not None:
        try:
            work = partial(command.run, replace(call, answers=answers))
            return await wait_for(app, command.label, work)
        except InputError as error:
            if not command.ask or isinstance(command.ask, Ordering):
                raise
            refusal = str(error)
    return None


async def _ask(
    app: App[Any], command: Command[T], answers: Mapping[str, str] | None, refusal: str
) -> Mapping[str, str] | None:
    if isinstance(command.ask, Ordering):
        ranks = await app.push_screen_wait(OrderingDialog(command.ask))
        return None if ranks is None else {command.ask.name: ranks}
    if not command.ask:
        return {}
    if len(command.ask) == 1 and (only := command.ask[0]).choices:
        choices = sorted(only.choices, key=lambda choice: choice != only.default)
        text = refusal or only.hint or command.hint
        place = await app.push_screen_wait(Menu(only.label, [(c, "") for c in choices], text))
        return None if place is None else {only.name: choices[place]}
    dialog = Ask(command.label, command.ask, command.hint, answers=answers, error=refusal)
    return await app.push_screen_wait(dialog)


async def save_output(
    app: App[Any],
    session: Session,
    title: str,
    name: str,
    endings: Sequence[str],
    make: Callable[[str], bytes],
) -> Path | None:
    """Ask where, and write what `make` gives for the file's ending."""
    folder = session.path.parent
    question = Question("path", "File", name + endings[0], f"ending in {', '.join(endings)}")

    def target(answers: Mapping[str, str]) -> Path:
        path = folder / Path(answers["path"] or question.default).expanduser()
        if not path.suffix:
            return path.with_name(path.name + endings[0])
        if path.suffix.lower() not in endings:
            raise InputError(f"The name must end in one of: {', '.join(endings)}.")
        return path

    dialog = Ask(title, [question], f"In {folder.resolve()}", check=target)
    answers = await app.push_screen_wait(dialog)
    if answers is None:
        return None
    path = target(answers)
    if path.exists():
        choices = [("Replace it", ""), ("Cancel", "")]
        if await app.push_screen_wait(Menu(f"{path.name} exists already", choices)) != 0:
            return None
    await wait_for(app, title, lambda: write_file(path, make(path.suffix.lower())))
    app.notify(f"Written: {path.resolve()}")
    return path


async def save_download(app: App[Any], session: Session, download: Download) -> None:
    def make(ending: str) -> bytes:
        if ending != ".html":
            from diagnost.tables.writing import write_workbook

            return write_workbook(download.sheets, ending)
        from diagnost.report.page import render_page

        product = session.base.product
        return render_page(title, download.blocks, product=product, today=date.today()).encode()

    title = download.title or download.stem
    endings = [".xlsx", ".csv"] * bool(download.sheets) + [".html"] * bool(download.blocks)
    stem = download.stem
    for study in session.base.studies:
        if stem.startswith(study.id) and file_stem(study.title):
            stem = file_stem(study.title) + stem.removeprefix(study.id)
            break
    await save_output(app, session, title, stem, endings, make)
