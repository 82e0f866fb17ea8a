"""A grid over one list of a study, where each cell shows and edits one item."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec
from diagnost.methods.stored import Entity, Study, inserted, moved, removed, replaced
from diagnost.tables.values import parse_number, yes_or_no

S = TypeVar("S", bound=Study)
E = TypeVar("E", bound=Entity)


@dataclass(frozen=True)
class Cell(Generic[E]):
    column: GridColumn
    text: Callable[[E], str]
    changes: Callable[[E, str], Mapping[str, object]]
    """The item's fields that the typed text changes."""


def text_cell(column: GridColumn, field: str) -> Cell[E]:
    return Cell(column, lambda item: getattr(item, field), lambda _, text: {field: text.strip()})


def number_cell(column: GridColumn, field: str) -> Cell[E]:
    return Cell(
        column,
        lambda item: exact(getattr(item, field)),
        lambda _, text: {field: parse_number(text) if text.strip() else None},
    )


def left_out_cell() -> Cell[E]:
    def changes(_: E, text: str) -> Mapping[str, object]:
        if (answer := yes_or_no(text.strip() or "no")) is None:
            raise InputError(f'"{text}" is neither yes nor no.')
        return {"excluded": answer}

    column = GridColumn(
        "Left out", 8, hint="Yes keeps it here, but out of the fit.", choices=("yes", "no")
    )
    return Cell(column, lambda item: "yes" if item.__dict__["excluded"] else "", changes)


def entity_grid(
    study: S, field: str, cells: Sequence[Cell[E]], blank: Callable[[E | None], E]
) -> GridSpec[S]:
    """`blank` makes a new item, from the one above it if there is one."""
    items: tuple[E, ...] = getattr(study, field)

    def holding(changed: tuple[E, ...]) -> S:
        return study.model_copy(update={field: changed})

    def edit(row: int, column: int, text: str) -> S:
        item = items[row].edited(**cells[column].changes(items[row], text))
        return holding(replaced(items, row, item))

    def move(row: int, by: int) -> tuple[S, int]:
        to = min(max(row + by, 0), len(items) - 1)
        return holding(moved(items, row, to)), to

    return GridSpec(
        [cell.column for cell in cells],
        len(items),
        lambda row, column: cells[column].text(items[row]),
        edit,
        insert=lambda row: holding(inserted(items, row, blank(items[row - 1] if row else None))),
        remove=lambda row: holding(removed(items, row)),
        move=move,
    )
