"""A diagnostic matrix: diagnoses, signs, the chance of each sign under each, and the cases.

Cells and cases may name an id that is gone, as after a merge: the review reports that.
The functions of `edits` change a study and keep it consistent.
"""

from bisect import bisect_left
from datetime import date
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from diagnost.document.phrases import figure
from diagnost.methods.diagnosis.chances import (
    YES_NO,
    Cell,
    cell_of,
    chance_of,
    levels_between,
    spread,
)
from diagnost.methods.stored import (
    Entities,
    Entity,
    Id,
    NonNegative,
    Positive,
    Probability,
    Ref,
    Stored,
    Study,
)
from diagnost.resources import shipped_toml
from diagnost.text import folded

DEFAULT_BACKGROUND = 0.05
"""How often a yes/no sign shows under a diagnosis that has nothing to do with it."""


def _checked_cell(written: object, info: ValidationInfo) -> object:
    levels = (info.data or {}).get("levels")
    # Faulty levels are reported where they stand, and not again at every cell.
    return cell_of(written, levels) if levels else 0.0


def _prior(written: object) -> object:
    return chance_of(written) if isinstance(written, str) and "%" in written else written


def _answer(written: object) -> object:
    if isinstance(written, bool):
        return YES_NO[written]
    if not isinstance(written, str | int | float):
        raise ValueError("an answer is the name of a level, or a reading")
    return written


_Written = float | str | list[float | str] | dict[str, float | str]
WrittenCell = Annotated[Cell, BeforeValidator(_checked_cell, json_schema_input_type=_Written)]
Answer = Annotated[str | float, BeforeValidator(_answer)]
"""The name of a level, or a reading."""


class Diagnosis(Entity):
    name: str = Field("", description="What is wrong, in the technician's words.")
    prior: Annotated[NonNegative, BeforeValidator(_prior, json_schema_input_type=float | str)] = (
        Field(1.0, description="How common it is: a share, count or rate. Scaled to add up to 1.")
    )
    remedy: str = Field("", description="What to do about it.")
    repair_cost: NonNegative | None = Field(None, description="What the remedy costs.")
    miss_cost: NonNegative | None = Field(None, description="What it costs if left unrepaired.")
    no_fault: bool = Field(False, description="Whether this is the sound machine.")
    causes: tuple[Ref, ...] = Field((), description="The FMEA rows that it stands for.")
    drafted: bool = Field(False, description="True until a person confirms its drafted figures.")


class Sign(Entity):
    """Yes/no, with named levels, or measured. A joined sign or a ratio is made of other signs."""

    name: str = Field("", description="A few words for what is seen.")
    question: str = Field("", description="What the technician is asked.")
    how: str = Field("", description="How to check it.")
    warning: str = Field("", description="A safety warning, shown before the check.")
    cost: NonNegative = Field(1.0, description="How many minutes the check takes.")
    evident: bool = Field(False, description="Whether it is seen without a check: a complaint.")
    unit: str = Field("", description="The unit of a measured sign.")
    cuts: tuple[float, ...] = Field((), description="Rising readings that part its levels.")
    threshold: Ref | None = Field(None, description="The threshold study that sets its cut point.")
    ratio: tuple[Id, Id] | None = Field(
        None, description="Two measured signs: this one is the first divided by the second."
    )
    joins: tuple[Id, ...] = Field(
        (),
        description="Signs that depend on each other, whose own cells give way to this one's. "
        "Its levels are their combinations, the last sign changing fastest.",
    )
    levels: tuple[str, ...] = Field(
        YES_NO, min_length=2, description="The possible answers; if measured, lowest first."
    )
    background: WrittenCell | None = Field(
        None,
        description="The cell of every diagnosis that has none of its own. "
        "If null, 5% for yes, or equal shares of other levels.",
    )
    cells: dict[Id, WrittenCell] = Field(
        {},
        description="By diagnosis id, the chance of yes (or of the second of two levels), "
        "or a list with the chance of each level.",
    )
    counts: dict[Id, Positive] = Field(
        {}, description="By diagnosis id, how many past cases a learned cell rests on."
    )
    weight: NonNegative = Field(
        1.0, description="The power of its evidence: below 1 where it repeats other signs."
    )
    sources: tuple[Ref, ...] = Field((), description="The FMEA rows that it was drafted from.")
    drafted: bool = Field(False, description="True until a person confirms its drafted figures.")

    @property
    def measured(self) -> bool:
        return bool(self.cuts or self.unit or self.threshold or self.ratio)

    @property
    def yes_no(self) -> bool:
        return len(self.levels) == 2 and {folded(level) for level in self.levels} == set(YES_NO)

    @property
    def parts(self) -> tuple[str, ...]:
        """The signs that it is made of. A sign that has parts is never asked itself."""
        return self.ratio or self.joins

    def usual(self) -> tuple[float, ...]:
        """The background chance of each level."""
        if self.background is not None:
            return spread(self.background, self.levels)
        if self.yes_no:
            return spread(DEFAULT_BACKGROUND, self.levels)
        return (1 / len(self.levels),) * len(self.levels)

    def chances(self, diagnosis: str) -> tuple[float, ...]:
        """The stored chance of each level under the diagnosis with this id."""
        cell = self.cells.get(diagnosis)
        return self.usual() if cell is None else spread(cell, self.levels)

    def level_of(self, answer: str | float) -> int | None:
        """The place of an answer among the levels; None if it names none, or there is no cut."""
        if isinstance(answer, str):
            return self.levels.index(answer) if answer in self.levels else None
        if not self.cuts:
            return None
        place = bisect_left(self.cuts, answer)
        on_cut = place < len(self.cuts) and self.cuts[place] == answer
        return place + 1 if on_cut and _strictly_below(self.levels[place]) else place

    @model_validator(mode="before")
    @classmethod
    def _levels_from_cuts(cls, fields: object) -> object:
        if isinstance(fields, dict) and "levels" not in fields:
            cuts = fields.get("cuts")
            numbers = isinstance(cuts, list | tuple) and all(type(c) in (int, float) for c in cuts)
            if numbers and cuts and len(cuts) > 1:
                return fields | {"levels": levels_between(cuts)}
        return fields

    @field_validator("cuts")
    @classmethod
    def _rising(cls, cuts: tuple[float, ...]) -> tuple[float, ...]:
        if any(low >= high for low, high in pairwise(cuts)):
            raise ValueError("each cut point must be above the one before it")
        return cuts

    @field_validator("levels")
    @classmethod
    def _distinct(cls, levels: tuple[str, ...]) -> tuple[str, ...]:
        if len(set(levels)) < len(levels) or not all(level.strip() for level in levels):
            raise ValueError("each level needs a name of its own")
        return levels

    @model_validator(mode="after")
    def _one_sort_of_sign(self) -> Self:
        if self.cuts and len(self.levels) != len(self.cuts) + 1:
            raise ValueError(
                f"the cut points make {len(self.cuts) + 1} levels, but {len(self.levels)} are named"
            )
        if self.joins and (self.ratio or self.cuts or len(self.joins) < 2):
            raise ValueError("a joined sign joins two or more signs, and has no cut points")
        if len({self.id, *self.parts}) <= len(self.parts):
            raise ValueError("its parts must be different signs, other than itself")
        return self


def _strictly_below(level: str) -> bool:
    """ "Below 2 bar?" is answered with no at exactly 2 bar, and 10 is not "under 10"."""
    starts = tuple(shipped_toml("vocabulary/diagnosis")["levels"]["strictly_below"])
    return folded(level) == "yes" or folded(level).startswith(starts)


class Case(Entity):
    """What was seen at one machine, and what was really found."""

    when: date | None = Field(None, description="The day of the diagnosis.")
    who: str = Field("", description="Who made it.")
    machine: str = Field("", description="The machine's id.")
    answers: dict[Id, Answer] = Field(
        {}, description="By sign id, the level or the reading. Unchecked signs are left out."
    )
    diagnosis: Id | None = Field(None, description="The id of the diagnosis that was found.")
    other: str = Field("", description="What was found, if it was none of the diagnoses.")
    note: str = Field("", description="What else the next person should know.")
    withdrawn: str = Field("", description="Why this case no longer counts; empty while it does.")
    retired: dict[str, str] = Field(
        {}, description="By sign name, answers to signs or levels that have since been deleted."
    )

    def caption(self) -> str:
        return " ".join(filter(None, ("case", self.machine, str(self.when or self.id))))


class Limits(Stored):
    decided: Probability = Field(0.9, description="From this probability, a diagnosis is decided.")
    likely: Probability = Field(0.5, description="Below this probability, none is named.")
    worthwhile: NonNegative = Field(
        0.005, description="Checking stops when no check would tell this many bits."
    )
    poor_fit: Probability = Field(
        0.02, description="Answers fit a diagnosis poorly if fewer of its cases look so odd."
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.likely > self.decided:
            raise ValueError("the limit for likely must not be above the one for decided")
        return self


class DiagnosisStudy(Study):
    bookkeeping = ("drafted_from",)

    kind: Literal["diagnosis"] = "diagnosis"
    limits: Limits = Field(default_factory=Limits, description="Where the verdicts begin.")
    expert_weight: Positive = Field(
        30.0, description="How many imaginary cases each of the expert's figures is worth."
    )
    overlap: Probability = Field(
        0.0,
        description="How far the signs repeat each other: k answers count as k / (1 + overlap · "
        "(k − 1)) independent ones.",
    )
    learned_from: int = Field(0, ge=0, description="How many past cases the priors rest on.")
    fmea: Ref | None = Field(None, description="The worksheet that it was drafted from.")
    diagnoses: Entities[Diagnosis] = Field((), description="What can be wrong, one at a time.")
    signs: Entities[Sign] = Field((), description="What can be seen or measured.")
    cases: Entities[Case] = Field((), description="What technicians have found.")
    drafted_from: dict[str, str] = Field(
        {}, description="What was last drafted from the FMEA, so that an update keeps every edit."
    )

    def diagnosis(self, wanted: str | None) -> Diagnosis | None:
        return next((item for item in self.diagnoses if item.id == wanted), None)

    def sign(self, wanted: str) -> Sign | None:
        return next((item for item in self.signs if item.id == wanted), None)

    def confirmed(self) -> list[Case]:
        """The cases that count: all but the withdrawn."""
        return [case for case in self.cases if not case.withdrawn]

    def scaling_notice(self) -> list[str]:
        """A sentence, if the priors are not shares of 1."""
        total = sum(diagnosis.prior for diagnosis in self.diagnoses)
        if total == 0 or abs(total - 1) < 1e-6:
            return []
        return [
            f"The priors add up to {figure(total, 6)}. They are taken as counts or rates, "
            "and normalised to add up to 1."
        ]


STUDY = DiagnosisStudy
