"""An FMEA worksheet: flat rows, one for each cause."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from diagnost.methods.stored import Entities, Entity, Positive, Probability, Ref, Stored, Study
from diagnost.resources import shipped_toml

Rating = Annotated[int, Field(ge=1, le=10, strict=True)]
Aspect = Literal["severity", "occurrence", "detection"]
ASPECTS: tuple[Aspect, ...] = ("severity", "occurrence", "detection")
Subject = Literal["design", "process"]
Status = Literal["open", "in progress", "done", "dropped"]


class ScaleStep(Stored):
    label: str = Field("", description="A word or two for this step.")
    criterion: str = Field("", description="When this rating applies.")
    rate: Probability | None = Field(
        None, description="Occurrence only: the share of units that fail within the design life."
    )


class Scales(Stored):
    """Three scales of equal length. The first step is rating 1."""

    origin: str = Field("", description="Whose criteria these are.")
    severity: tuple[ScaleStep, ...] = Field(
        min_length=2, max_length=10, description="How bad the effect is."
    )
    occurrence: tuple[ScaleStep, ...] = Field(description="How often the cause happens.")
    detection: tuple[ScaleStep, ...] = Field(description="How likely it is to slip through.")

    @property
    def top(self) -> int:
        return len(self.severity)

    def of(self, aspect: Aspect) -> tuple[ScaleStep, ...]:
        steps: tuple[ScaleStep, ...] = getattr(self, aspect)
        return steps

    @model_validator(mode="after")
    def _equal_lengths(self) -> Self:
        if not self.top == len(self.occurrence) == len(self.detection):
            raise ValueError("severity, occurrence and detection need the same number of steps")
        return self


def starter_scales(subject: Subject = "design", top: int = 10) -> Scales:
    """Our own criteria for 1–10 and 1–5; bare numbered steps for any other length."""
    if top in (5, 10):
        return Scales.model_validate(shipped_toml(f"scales/{subject}-{top}"))
    bare = (ScaleStep(),) * top
    return Scales.checked(severity=bare, occurrence=bare, detection=bare)


class Rated(Entity):
    severity: Rating | None = Field(None, description="How bad the effect is; null if unrated.")
    occurrence: Rating | None = Field(None, description="How often it happens; null if unrated.")
    detection: Rating | None = Field(None, description="How hard it is to find; null if unrated.")

    def rating(self, aspect: Aspect) -> int | None:
        rating: int | None = getattr(self, aspect)
        return rating


class Action(Rated):
    """Its ratings are the revised ones. Any that it leaves null stays as it was."""

    text: str = Field("", description="What is to be done.")
    owner: str = Field("", description="Who answers for it.")
    due: date | None = Field(None, description="When it is due.")
    status: Status = Field("open", description="How far it has come.")
    taken: str = Field("", description="What was done.")
    closed: date | None = Field(None, description="When it was completed.")
    design_change: bool = Field(False, description="Whether it changes the design or the process.")

    def caption(self) -> str:
        return self.text or self.taken or "action"


class Written(Stored):
    """A cell of an imported sheet that is kept as it stood, because it is not a valid value."""

    text: str = Field(description="What the cell says.")
    cell: str = Field("", description="Its address in the sheet.")


class Row(Rated):
    item: str = Field("", description="The part, or the process step.")
    function: str = Field("", description="What it must do.")
    mode: str = Field("", description="How that can fail.")
    effect: str = Field("", description="What the user would notice.")
    cause: str = Field("", description="One independent cause of the failure.")
    prevention: str = Field("", description="What prevents the cause today.")
    control: str = Field("", description="What detects the cause or the failure today.")
    characteristic: str = Field("", description="The special characteristic's class, if any.")
    reason: str = Field("", description="Why no action is needed.")
    actions: Entities[Action] = Field((), description="What is being done about it.")
    extra: dict[str, str] = Field({}, description="Cells of columns that we do not know.")
    written: dict[str, Written] = Field(
        {}, description="By field, imported cells that could not be taken as they stood."
    )
    origin: str = Field("", description="The row of the sheet that this one was imported from.")
    life: Ref | None = Field(None, description="The life study that backs the occurrence.")
    declined: tuple[str, ...] = Field((), description="Proposals that the team has turned down.")

    def caption(self) -> str:
        return self.cause or self.mode or self.item or "blank row"


class Header(Stored):
    system: str = Field("", description="The system under study.")
    subsystem: str = Field("", description="Its part that this worksheet covers.")
    number: str = Field("", description="The document number.")
    owner: str = Field("", description="Who answers for the worksheet.")
    team: str = Field("", description="Who took part.")
    date: str = Field("", description="The date of the review.")
    revision: str = Field("", description="The worksheet's revision.")


class Limits(Stored):
    risk: int = Field(125, ge=1, description="An RPN above this is a risk.")
    unclear: int = Field(40, ge=0, description="An RPN above this is unclear.")
    single: Rating = Field(8, description="A single rating above this is flagged.")


class Service(Stored):
    """The field experience that the confirmed cases come from."""

    units: Positive | None = Field(None, description="How many units are in service.")
    hours: Positive | None = Field(None, description="Their running hours, added up.")
    design_life: Positive | None = Field(None, description="The design life of one unit, in hours.")


class Fmea(Study):
    kind: Literal["fmea"] = "fmea"
    subject: Subject = Field("design", description="Whether a design or a process is studied.")
    header: Header = Field(default_factory=Header, description="The title block.")
    limits: Limits = Field(default_factory=Limits, description="Where risk begins.")
    service: Service = Field(default_factory=Service, description="Units and hours in the field.")
    extra_columns: tuple[str, ...] = Field((), description="Unknown columns, in sheet order.")
    rows: Entities[Row] = Field((), description="One row for each cause.")
    scales: Scales = Field(default_factory=starter_scales, description="The rating criteria.")

    @model_validator(mode="after")
    def _ratings_on_the_scale(self) -> Self:
        top = self.scales.top
        if top == 10:
            return self
        faults = [
            f'{aspect} of rows[{place}] ("{row.caption()}") is {rating}'
            for place, row in enumerate(self.rows)
            for rated in (row, *row.actions)
            for aspect in ASPECTS
            if (rating := rated.rating(aspect)) is not None and rating > top
        ]
        if faults:
            raise ValueError(f"{'; '.join(faults)}, but the scale runs from 1 to {top}")
        return self


STUDY = Fmea
