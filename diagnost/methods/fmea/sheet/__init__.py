"""FMEA worksheets as teams keep them, in and out.

Reading goes: choice of sheet → header (labels) → parts (breaks, sides) → layout (told, assigning,
figure_roles) → lines (shifts, footers) → drafts (stacked) → rows (actions).
Our own exports take a literal path of their own, in the `own_` modules.
"""

from collections.abc import Callable, Mapping

from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.sheet.own_layout import write
from diagnost.methods.fmea.sheet.proposal import Proposal, ProposedColumn, propose
from diagnost.methods.fmea.sheet.reading import SETTINGS, read, recognizes
from diagnost.methods.fmea.sheet.roles import ROLES, AmbiguousColumns

__all__ = [
    "FORMATS",
    "ROLES",
    "SETTINGS",
    "AmbiguousColumns",
    "Proposal",
    "ProposedColumn",
    "propose",
    "read",
    "recognizes",
    "write",
]


def _xlsx(study: Fmea) -> bytes:
    from diagnost.methods.fmea.sheet.own_xlsx import write_xlsx

    return write_xlsx(study)


FORMATS: Mapping[str, Callable[[Fmea], bytes]] = {".xlsx": _xlsx}
