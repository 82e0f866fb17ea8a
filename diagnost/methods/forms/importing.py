"""Adding what a spreadsheet holds to the study that is open."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from diagnost.errors import InputError
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.stored import Entity, Study, new_id
from diagnost.tables.cells import Workbook

S = TypeVar("S", bound=Study)
E = TypeVar("E", bound=Entity)


def import_command(
    add: Callable[[Workbook, Mapping[str, str]], Done[S]], hint: str, ask: Sequence[Question] = ()
) -> Command[S]:
    """`add` gets the workbook, and those answers that were not left empty."""

    def run(call: Call) -> Done[S]:
        if call.workbook is None:
            raise InputError("no sheet was chosen.")
        return add(call.workbook, {n: a.strip() for n, a in call.answers.items() if a.strip()})

    return Command("Import sheet", run, ask, hint, opens_sheet=True)


def with_added(own: Iterable[E], found: Iterable[E], prefix: str) -> tuple[E, ...]:
    """Every sheet numbers its items from 1, so those found get new ids."""
    return (*own, *(item.edited(id=new_id(prefix)) for item in found))


def require_same_unit(own: str, found: str) -> None:
    if own and found and own != found:
        raise InputError(f"the sheet is in {found}, but this study is in {own}.")
