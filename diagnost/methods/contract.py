"""What a kind of study gives the rest of the program."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from importlib import import_module
from typing import Any, Generic, TypeVar

from diagnost.document.blocks import Block
from diagnost.methods.editor import Step
from diagnost.methods.findings import Finding
from diagnost.methods.stored import Study
from diagnost.tables.cells import OutSheet, Workbook

S = TypeVar("S", bound=Study)
S_co = TypeVar("S_co", bound=Study, covariant=True)


@dataclass(frozen=True)
class Hints:
    """What the user has said about how to read a sheet."""

    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """`--map ROLE=COLUMN`: a column's letter or header, for each role that is named."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """`--set NAME=VALUE`, and the flags that are short for it, such as `--scale`."""


@dataclass(frozen=True)
class Imported(Generic[S_co]):
    """The studies in a file, the default one first. The same file always gives the same ids."""

    studies: Sequence[S_co]
    notices: Sequence[str]
    """How it was read, and what was skipped."""


@dataclass(frozen=True)
class Method(Generic[S]):
    explanation: str
    """What `?` shows: plain paragraphs on what this is for and how to read the result."""
    summarize: Callable[[S, date], Sequence[Block]]
    """The result on a given day, verdict first. Raises Incomplete if there is none yet."""
    review: Callable[[S, date], Sequence[Finding]]
    read: Callable[[Workbook, Hints], Imported[S]]
    write: Callable[[S], Sequence[OutSheet]]
    """Sheets that `read` turns back into the same study. A csv file holds the first."""
    recognizes: Callable[[Workbook], bool]
    """Whether a workbook is plainly of this kind, so that `--kind` can be left out."""
    steps: Callable[[S], Sequence[Step[S]]] | None = None
    """How the shared screen edits the study; None for a kind with a screen of its own."""
    parse: Callable[[bytes, str], Imported[S]] | None = None
    """Reads the kind's own file format, from the content and the file's name."""
    formats: Mapping[str, Callable[[S], bytes]] = field(default_factory=dict)
    """Writers by file ending (".bif"). They take precedence over `write`."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """The names that `read` takes in `Hints.settings`, each with a line of help."""


def deferred(module: str, name: str) -> Callable[..., Any]:
    """A function of `diagnost.methods.<module>`, which is imported only when it is called.

    Recognising a sheet imports every kind's method, so a method must not bring in scipy.
    """
    return lambda *given: getattr(import_module(f"diagnost.methods.{module}"), name)(*given)
