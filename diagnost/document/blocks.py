"""The blocks of a document. Every string is plain text: whoever draws it escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.charts import Chart, Tone
from diagnost.document.diagrams import Diagram


@dataclass(frozen=True)
class Span:
    """Text with a tone, a link to an anchor on the page, or an anchor of its own."""

    text: str
    tone: Tone = "plain"
    link: str = ""
    anchor: str = ""


Text = str | Span | tuple[str | Span, ...]


def anchor_of(study: str, item: str = "") -> str:
    """The one name under which a study, or an item in it, can be linked to."""
    return f"{study}--{item}" if item else study


@dataclass(frozen=True)
class Heading:
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Verdict:
    """The answer in a sentence or two. A study's first block is its verdict."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Paragraph:
    text: Text
    tone: Tone = "plain"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    title: str = ""


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, Text]]
    title: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    head: Sequence[str]
    rows: Sequence[Sequence[Text]]
    numeric: Sequence[int] = ()
    """The columns that hold figures: set right, and never wrapped."""
    note: str = ""
    landscape: bool = False


@dataclass(frozen=True)
class Formula:
    """Lines of plain Unicode mathematics, and where they are from."""

    title: str
    lines: Sequence[str]
    source: str


@dataclass(frozen=True)
class Details:
    """What an auditor needs and a screen does not: in the report, and with `--full`."""

    blocks: Sequence["Block"]


Block = (
    Heading | Verdict | Paragraph | Bullets | Facts | Table | Formula | Details | Chart | Diagram
)
