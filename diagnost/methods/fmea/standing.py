"""Where every row of a worksheet stands, before its actions and after them."""

from dataclasses import dataclass

from diagnost.methods.fmea.analysis import Risk, revised_risk_of, risk_of
from diagnost.methods.fmea.model import Fmea, Row


@dataclass(frozen=True, slots=True)
class Standing:
    number: int
    """The row's place in the worksheet, from 1."""
    row: Row
    before: Risk
    revised: Risk | None
    is_target: bool
    """Whether the revised risk counts on an action that is not done yet."""

    @property
    def after(self) -> Risk:
        return self.revised or self.before


def standing_of(row: Row, study: Fmea, number: int = 0) -> Standing:
    before, revised = risk_of(row, study), revised_risk_of(row, study)
    is_target = bool(revised) and revised != (revised_risk_of(row, study, done_only=True) or before)
    return Standing(number, row, before, revised, is_target)


def standings(study: Fmea) -> list[Standing]:
    return [standing_of(row, study, number) for number, row in enumerate(study.rows, 1)]
