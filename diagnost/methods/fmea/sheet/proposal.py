"""How a sheet would be read, for the user to confirm or to correct."""

from collections.abc import Sequence
from dataclasses import dataclass

from diagnost.document.phrases import sentence
from diagnost.methods.contract import Hints
from diagnost.methods.fmea.sheet.choice import likeliest_sheet
from diagnost.methods.fmea.sheet.parts import first_part
from diagnost.tables.cells import Workbook, column_letters
from diagnost.tables.values import cell_text

_SAMPLES = 5


@dataclass(frozen=True)
class ProposedColumn:
    letter: str
    header: str
    samples: Sequence[str]
    """Its first few filled cells."""
    role: str | None
    """A key of ROLES; None for a column that is kept as it is."""


@dataclass(frozen=True)
class Proposal:
    sheet: str
    columns: Sequence[ProposedColumn]
    doubts: Sequence[str]
    """In sentences."""


def propose(workbook: Workbook, hints: Hints) -> Proposal:
    sheet = likeliest_sheet(workbook)
    layout = first_part(sheet, hints.columns).layout
    columns = [
        ProposedColumn(
            column_letters(column),
            label.name,
            [cell_text(value) for value in layout.cells[column] if value is not None][:_SAMPLES],
            layout.roles.get(column),
        )
        for column, label in layout.labels.items()
    ]
    doubts = [f"{sentence(doubt)}." for doubt in layout.doubts]
    return Proposal(sheet.name, columns, [*doubts, *layout.guesses])
