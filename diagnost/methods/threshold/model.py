"""One reading, how it is spread on sound and on faulty machines, and what the errors cost."""

from typing import Annotated, Literal

from pydantic import Field

from diagnost.methods.stored import Entities, Entity, NonNegative, Positive, Stored, Study

Rule = Literal["minimum_risk", "minimum_errors", "maximum_likelihood", "minimax", "neyman_pearson"]
RULES: dict[Rule, str] = {
    "minimum_risk": "minimum risk",
    "minimum_errors": "minimum errors",
    "maximum_likelihood": "maximum likelihood",
    "minimax": "minimax",
    "neyman_pearson": "Neyman–Pearson",
}
Family = Literal["normal", "lognormal", "weibull"]
FAMILIES: tuple[Family, ...] = ("normal", "lognormal", "weibull")
State = Literal["sound", "faulty"]
STATES: tuple[State, ...] = ("sound", "faulty")
Share = Annotated[float, Field(gt=0, lt=1)]


class Normal(Stored):
    family: Literal["normal"] = Field("normal", description="The family of the distribution.")
    mean: float = Field(description="The mean reading.")
    sd: Positive = Field(description="The standard deviation of the reading.")


class Lognormal(Stored):
    family: Literal["lognormal"] = Field("lognormal", description="The family of the distribution.")
    mu: float = Field(ge=-200, le=200, description="The mean of the reading's natural logarithm.")
    sigma: Positive = Field(le=10, description="The standard deviation of that logarithm.")


class Weibull(Stored):
    family: Literal["weibull"] = Field("weibull", description="The family of the distribution.")
    shape: float = Field(
        ge=0.05, le=1e6, description="The shape: the larger, the narrower the spread."
    )
    scale: Positive = Field(description="The reading that 63% of machines stay below.")


Distribution = Annotated[Normal | Lognormal | Weibull, Field(discriminator="family")]


class Reading(Entity):
    value: float | None = Field(None, description="What was measured.")
    state: State | None = Field(None, description="What the machine proved to be.")
    machine: str = Field("", description="Which machine or sample it was.")

    def caption(self) -> str:
        return "blank reading" if self.value is None else f"reading {self.value:.12g}"


class Threshold(Study):
    kind: Literal["threshold"] = "threshold"
    quantity: str = Field("", description="What is measured, such as iron in the oil.")
    unit: str = Field("", description="The unit of the reading.")
    sound: Distribution | None = Field(
        None, description="The reading on sound machines; null to fit it to the readings."
    )
    faulty: Distribution | None = Field(
        None, description="The reading on faulty machines; null to fit it to the readings."
    )
    fit: Family | None = Field(
        None, description="The family to fit; null for normal, unless the readings reject it."
    )
    fault_share: Share | None = Field(
        None, description="The share of the machines checked that are faulty, such as 0.1."
    )
    miss_cost: NonNegative | None = Field(
        None, description="What it costs to leave a faulty machine running."
    )
    alarm_cost: NonNegative | None = Field(
        None, description="What it costs to stop a sound machine, in the same unit."
    )
    catch_cost: NonNegative = Field(0.0, description="What it costs to stop a faulty machine.")
    pass_cost: NonNegative = Field(0.0, description="What it costs to leave a sound one running.")
    rule: Rule | None = Field(
        None, description="How the limit is chosen; null for the rule that suits what is known."
    )
    alpha: Share = Field(
        0.05, description="Neyman–Pearson: the share of sound machines that may raise an alarm."
    )
    limit_in_use: float | None = Field(None, description="The limit used today, for comparison.")
    readings: Entities[Reading] = Field((), description="Readings on machines of known state.")


STUDY = Threshold
