"""The ages at which units failed or were still running, or the up/down log of a machine."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from diagnost.document.phrases import exact
from diagnost.methods.stored import Entities, Entity, NonNegative, Positive, Study

Distribution = Literal["weibull", "exponential", "normal", "lognormal", "weibull3"]
Estimator = Literal["likelihood", "rank-regression"]
# Far beyond any real age or count, and small enough that sums and squares stay finite.
Age = Annotated[float, Field(ge=0, le=1e15)]
MOST_UNITS = 10**9


class Record(Entity):
    """One unit, or several that share a fate."""

    time: Age | None = Field(
        None, description="The age at failure, or so far; for an interval, its end."
    )
    failed: bool = Field(True, description="False if still running, or removed for another reason.")
    after: Age | None = Field(
        None, description="For a failure within an interval: the age when last seen working."
    )
    count: int = Field(1, ge=1, le=MOST_UNITS, description="How many units this stands for.")
    group: str = Field("", description="The design, supplier or condition, to compare by.")
    mode: str = Field("", description="How it failed.")
    name: str = Field("", description="The unit's name or serial number.")
    excluded: bool = Field(False, description="Whether the user has left it out of the analysis.")

    @model_validator(mode="after")
    def _a_possible_fate(self) -> Self:
        if self.after is not None and not self.failed:
            raise ValueError("only a failure can lie within an interval")
        if self.after is not None and self.time is not None and self.after >= self.time:
            raise ValueError("an interval must end after it starts")
        if self.failed and self.time == 0:
            raise ValueError('a failure at age 0 has no place on a life curve; write "<1" instead')
        return self

    def written_time(self) -> str:
        return exact(self.time) if self.after is None else f"{exact(self.after)}–{exact(self.time)}"

    def caption(self) -> str:
        if self.name or self.time is None:
            return self.name or "blank record"
        return f"{'failure' if self.failed else 'suspension'} at {self.written_time()}"


class Run(Entity):
    """One spell of work of a repairable machine, and the stop that ended it."""

    up: Age | None = Field(None, description="How long it ran.")
    down: NonNegative | None = Field(None, le=1e15, description="How long it then stood still.")
    failed: bool = Field(True, description="False if it still runs, or was stopped by plan.")
    machine: str = Field("", description="Which machine, of several.")
    note: str = Field("", description="When or why it stopped.")

    def caption(self) -> str:
        return "blank run" if self.up is None else f"{self.machine} run of {exact(self.up)}".strip()


class Life(Study):
    kind: Literal["life"] = "life"
    unit: str = Field("", description="What age is measured in: h, km, cycles.")
    repairable: bool = Field(False, description="Whether the log is analysed, or the records.")
    distribution: Distribution | None = Field(
        None, description="The curve to fit; null chooses by AICc, preferring Weibull."
    )
    estimator: Estimator = Field("likelihood", description="How the curve is fitted.")
    confidence: float = Field(0.9, ge=0.5, le=0.999, description="Of the two-sided bounds.")
    ages: tuple[Positive, ...] = Field((), description="Ages at which the reliability is wanted.")
    design_life: Positive | None = Field(
        None, description="In this study's unit, for the FMEA rows it backs; null takes the FMEA's."
    )
    planned_cost: Positive | None = Field(None, description="The cost of a planned replacement.")
    failure_cost: Positive | None = Field(None, description="The whole cost of a failure.")
    group: str = Field("", description="Analyse only this group.")
    mode: str = Field("", description="Analyse only this mode: other failures count as suspended.")
    records: Entities[Record] = Field((), description="Units that are replaced when they fail.")
    log: Entities[Run] = Field((), description="Runs of repairable machines, oldest first.")


STUDY = Life
