"""What the rest of the program knows of an FMEA."""

from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import Generic, TypeVar

from diagnost.methods.contract import Hints, Imported, Method
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.review import review
from diagnost.methods.fmea.summary import summarize
from diagnost.tables.cells import OutSheet, Workbook

V = TypeVar("V")

EXPLANATION = """\
An FMEA asks how a product or a process can fail, and which risks to work on first. One row is \
one cause. For each item the team answers five questions: what must it do; how can that fail; \
what would the user notice; what could cause it; what prevents or detects that today?

Each row gets three ratings, where higher is worse. S is the severity of the effect, O how often \
the cause occurs, and D how likely it is to escape detection. The scales say when each applies.

The risk priority number is RPN = S · O · D. It hides severe failures that are rare, so the \
Action Priority (AP) stands beside it: H needs an action or a recorded reason, M should have one, \
and L may. It weighs severity first, and is defined on scales of 1 to 10 only. A row that lacks a \
rating has neither: its risk is unknown, not zero.

An action has an owner, a due date and revised ratings. Until it is done, those are a target and \
not a result. Only a change of the design lowers severity; more inspection improves only \
detection."""


# The sheet reader is large, and opening a knowledge base has no use for it.
def _read(workbook: Workbook, hints: Hints) -> Imported[Fmea]:
    from diagnost.methods.fmea import sheet

    return sheet.read(workbook, hints)


def _write(study: Fmea) -> Sequence[OutSheet]:
    from diagnost.methods.fmea import sheet

    return sheet.write(study)


def _recognizes(workbook: Workbook) -> bool:
    from diagnost.methods.fmea import sheet

    return sheet.recognizes(workbook)


class _FromSheet(Mapping[str, V], Generic[V]):
    """A mapping of the sheet package, which is imported at the first look inside."""

    def __init__(self, name: str) -> None:
        self._name = name

    def _mapping(self) -> Mapping[str, V]:
        mapping: Mapping[str, V] = getattr(import_module(f"{__package__}.sheet"), self._name)
        return mapping

    def __getitem__(self, key: str) -> V:
        return self._mapping()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._mapping())

    def __len__(self) -> int:
        return len(self._mapping())


METHOD = Method(
    explanation=EXPLANATION,
    summarize=summarize,
    review=review,
    read=_read,
    write=_write,
    recognizes=_recognizes,
    formats=_FromSheet("FORMATS"),
    settings=_FromSheet("SETTINGS"),
)
