"""How a study is edited, told without any widget: steps, each with a form, a grid and a result.

Steps are built anew from the study after every edit. Every callback takes what was typed and
returns the changed study, or raises InputError. Undo, autosave and history come with the screen.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from diagnost.document.blocks import Block
from diagnost.tables.cells import OutSheet, Workbook

S = TypeVar("S")


@dataclass(frozen=True)
class FormField(Generic[S]):
    label: str
    text: str
    apply: Callable[[str], S]
    hint: str = ""
    choices: Sequence[str] = ()
    """If given, `apply` only ever receives one of these."""


@dataclass(frozen=True)
class GridColumn:
    title: str
    width: int = 12
    """Text columns grow from this width when there is room."""
    numeric: bool = False
    hint: str = ""
    choices: Sequence[str] = ()
    """Offered while typing. Other text still reaches `edit`."""
    editable: bool = True


@dataclass(frozen=True)
class GridSpec(Generic[S]):
    columns: Sequence[GridColumn]
    row_count: int
    text: Callable[[int, int], str]
    """(row, column) → the cell, in a form that `edit` takes back."""
    edit: Callable[[int, int, str], S]
    insert: Callable[[int], S] | None = None
    """Adds a blank row at this place. With it, the grid ends in an empty row to type into."""
    remove: Callable[[int], S] | None = None
    move: Callable[[int, int], tuple[S, int]] | None = None
    """(row, -1 or +1) → the study, and where the row is now."""
    indent: Callable[[int, int], S] | None = None
    """(row, -1 or +1): makes the grid an outline."""
    depth: Callable[[int], int] | None = None
    """How far the row's first cell is indented."""
    frozen: int = 1
    """Columns that stay in view when the rest scroll sideways."""


@dataclass(frozen=True)
class Question:
    """Asked in a dialog before a command runs."""

    name: str
    label: str
    default: str = ""
    hint: str = ""
    choices: Sequence[str] = ()


@dataclass(frozen=True)
class Ordering:
    """A list to put in order by keyboard, ties allowed. The answer is ranks: "2,1,2"."""

    name: str
    label: str
    items: Sequence[str]


@dataclass(frozen=True)
class Call:
    """What a command is told."""

    answers: Mapping[str, str] = field(default_factory=dict)
    row: int = 0
    """The grid's cursor, which may be on the empty last row."""
    column: int = 0
    workbook: Workbook | None = None


@dataclass(frozen=True)
class Download:
    """Something to save: sheets become a spreadsheet, and blocks a page to print."""

    stem: str
    title: str = ""
    sheets: Sequence[OutSheet] = ()
    blocks: Sequence[Block] = ()


@dataclass(frozen=True)
class Done(Generic[S]):
    changed: S
    message: str = ""
    then: "Command[S] | None" = None
    """Started at once: the next expert's turn."""
    show: str = ""
    """The id of a study to open."""


@dataclass(frozen=True)
class Command(Generic[S]):
    """Runs in a worker, so it may take its time."""

    label: str
    """Two or three words: it stands in the key bar."""
    run: Callable[[Call], Done[S] | Download]
    ask: Sequence[Question] | Ordering = ()
    hint: str = ""
    opens_sheet: bool = False
    """Has the user pick a spreadsheet first, for `Call.workbook`."""


@dataclass(frozen=True)
class Step(Generic[S]):
    title: str
    """One or two words."""
    guide: str
    """What to do here, in a line."""
    form: Sequence[FormField[S]] = ()
    grid: GridSpec[S] | None = None
    commands: Sequence[Command[S]] = ()
    """The first three get the keys F4, F5 and F6; all are in the menu."""
    result: Callable[[], Sequence[Block]] | None = None
    """What to show beside this step, in place of the study's summary. Runs in a worker."""
