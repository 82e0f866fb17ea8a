"""The technician's dialogs: an earlier answer, another check, and what was really found."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

from textual.app import App

from diagnost.errors import InputError
from diagnost.methods.diagnosis.analysis import Result
from diagnost.methods.diagnosis.model import Case, Diagnosis, Sign
from diagnost.methods.editor import Question
from diagnost.methods.stored import new_id
from diagnost.store.history import author
from diagnost.tui.diagnosis.cards import minutes
from diagnost.tui.diagnosis.choices import choices_of, said
from diagnost.tui.diagnosis.standing import chance
from diagnost.tui.diagnosis.visit import Advice
from diagnost.tui.dialogs import Ask, Menu

T = TypeVar("T")
_BEFORE_SOMETHING_ELSE = 3


async def _pick(app: App[Any], title: str, items: Sequence[tuple[str, str, T]]) -> T | None:
    place = await app.push_screen_wait(Menu(title, [(label, hint) for label, hint, _ in items]))
    return None if place is None else items[place][2]


async def earlier_answer(app: App[Any], advice: Advice) -> Sign | None:
    items = [(sign.caption(), said(sign, answer), sign) for sign, answer in advice.given]
    return await _pick(app, "Your answers. Pick one to change it.", items)


async def other_check(app: App[Any], advice: Advice) -> Sign | None:
    items = [(c.sign.caption(), minutes(c.cost), c.sign) for c in advice.result.next]
    return await _pick(app, "The checks that are left, most useful first", items)


async def any_level(app: App[Any], sign: Sign) -> str | None:
    return await _pick(app, sign.caption(), [(c.label, "", c.level) for c in choices_of(sign)])


async def finding(app: App[Any], result: Result, earlier: Case | None) -> Case | None:
    """The case to record. `earlier` is one that was taken back, whose words are offered again."""
    items: list[tuple[str, str, Diagnosis | str]] = [
        (diagnosis.caption(), chance(probability) if result.answers else "", diagnosis)
        for diagnosis, probability in result.ranking
    ]
    items.insert(_BEFORE_SOMETHING_ELSE, ("Something else", "none of these", "other"))
    found = await _pick(app, "What did you really find?", items)
    if found is None:
        return None
    known = found if isinstance(found, Diagnosis) else None
    before = earlier or Case(id="new", who=author())
    questions = [
        *([] if known else [Question("other", "What was it?", before.other)]),
        Question("machine", "Machine", before.machine, "its id or tag"),
        Question("note", "Note", before.note, "what the next person should know"),
        Question("who", "Your name", before.who),
    ]
    title = f"Found: {known.caption() if known else 'something else'}"
    text = "Record only what you have seen for yourself: later advice learns from it."
    told = await app.push_screen_wait(Ask(title, questions, text, check=_says_what))
    if told is None:
        return None
    return Case.checked(
        id=new_id("c"),
        when=date.today(),
        answers=dict(result.answers),
        diagnosis=known.id if known else None,
        **told,
    )


def _says_what(told: Mapping[str, str]) -> None:
    if told.get("other") == "":
        raise InputError("Say in a few words what it was.")
