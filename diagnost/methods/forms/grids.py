"""Grids, put together column by column: over a list of a study, or over an outline."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

from diagnost.document.phrases import exact
from diagnost.errors import InputError
from diagnost.methods.editor import GridColumn, GridSpec
from diagnost.methods.stored import Entity, Study, inserted, moved, removed, replaced
from diagnost.tables.values import parse_number, yes_or_no
from diagnost.text import folded

S = TypeVar("S", bound=Study)
S_co = TypeVar("S_co", bound=Study, covariant=True)
E = TypeVar("E", bound=Entity)


@dataclass(frozen=True)
class Field(Generic[S]):
    """A column whose edits may change anything in the study."""

    column: GridColumn
    text: Callable[[int], str]
    edit: Callable[[int, str], S]


@dataclass(frozen=True)
class Cell(Generic[E]):
    """A column whose edits change only the item of their row."""

    column: GridColumn
    text: Callable[[E], str]
    changes: Callable[[E, str], Mapping[str, object]]
    """The item's fields that the typed text changes."""


def text_cell(column: GridColumn, field: str) -> Cell[E]:
    return Cell(column, lambda item: getattr(item, field), lambda _, text: {field: text.strip()})


def name_cell(column: GridColumn, items: Sequence[E]) -> Cell[E]:
    """No two of the items may have the same name."""

    def changes(item: E, text: str) -> Mapping[str, object]:
        name = text.strip()
        if name and folded(name) in (folded(vars(i)["name"]) for i in items if i is not item):
            raise InputError(f'"{name}" is on the list already.', advice="Give another name.")
        return {"name": name}

    return Cell(column, lambda item: vars(item)["name"], changes)


def shown_cell(column: GridColumn, text: Callable[[E], str]) -> Cell[E]:
    return Cell(replace(column, editable=False), text, lambda item, typed: {})


def optional_number(text: str, blank: float | None = None) -> float | None:
    return parse_number(text) if text.strip() else blank


def number_cell(column: GridColumn, field: str, blank: float | None = None) -> Cell[E]:
    return Cell(
        column,
        lambda item: exact(getattr(item, field)),
        lambda _, text: {field: optional_number(text, blank)},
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


def grid_of(fields: Sequence[Field[S]], row_count: int) -> GridSpec[S]:
    return GridSpec(
        [field.column for field in fields],
        row_count,
        lambda row, column: fields[column].text(row),
        lambda row, column, text: fields[column].edit(row, text),
    )


def entity_grid(
    study: S,
    listing: str,
    cells: Sequence[Cell[E] | Field[S]],
    blank: Callable[[E | None], E],
    tidy: Callable[[S], S] = lambda study: study,
) -> GridSpec[S]:
    """`blank` makes a new item from the one above it, if any. `tidy` follows a deletion."""
    items: tuple[E, ...] = getattr(study, listing)

    def holding(changed: tuple[E, ...]) -> S:
        return study.edited(**{listing: changed})

    def field(cell: Cell[E]) -> Field[S]:
        def edit(row: int, text: str) -> S:
            item = items[row].edited(**cell.changes(items[row], text))
            return holding(replaced(items, row, item))

        return Field(cell.column, lambda row: cell.text(items[row]), edit)

    def move(row: int, by: int) -> tuple[S, int]:
        to = min(max(row + by, 0), len(items) - 1)
        return holding(moved(items, row, to)), to

    return replace(
        grid_of([field(c) if isinstance(c, Cell) else c for c in cells], len(items)),
        insert=lambda row: holding(inserted(items, row, blank(items[row - 1] if row else None))),
        # Unchecked, since other items may refer to the deleted one until `tidy` has run.
        remove=lambda row: tidy(study.model_copy(update={listing: removed(items, row)})),
        move=move,
    )


class Outliner(Protocol[S_co]):
    """Edits an outline, in which a line moves, and goes, with all that is under it."""

    @property
    def lines(self) -> Sequence[object]: ...
    def depth(self, row: int, /) -> int: ...
    def insert(self, row: int, /) -> S_co: ...
    def remove(self, row: int, /) -> S_co: ...
    def move(self, row: int, by: int, /) -> tuple[S_co, int]: ...
    def indent(self, row: int, by: int, /) -> S_co: ...


def outline_grid(outliner: Outliner[S], fields: Sequence[Field[S]]) -> GridSpec[S]:
    return replace(
        grid_of(fields, len(outliner.lines)),
        insert=outliner.insert,
        remove=outliner.remove,
        move=outliner.move,
        indent=outliner.indent,
        depth=outliner.depth,
    )
