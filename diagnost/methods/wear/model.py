"""Readings of a parameter that drifts with age, and the limit that it must not pass."""

from typing import Annotated, Literal

from pydantic import Field

from diagnost.document.phrases import exact
from diagnost.methods.stored import Entities, Entity, Study

Trend = Literal["power", "line"]
# Far beyond any real figure, and small enough that sums and squares stay finite.
Measure = Annotated[float, Field(ge=-1e15, le=1e15)]
Age = Annotated[float, Field(ge=0, le=1e15)]

# From experience (Zhuk & Malyshev 2007). Plain bearings lie between 0.5 and 0.7.
USUAL_EXPONENTS = {
    "rolling bearing": 1.5,
    "gear": 1.5,
    "pin": 1.4,
    "spline": 1.1,
    "chain": 1.0,
    "brake lining": 1.0,
    "plain bearing": 0.6,
}


class Reading(Entity):
    age: Age | None = Field(None, description="The machine's age when it was read.")
    value: Measure | None = Field(None, description="What was read.")
    machine: str = Field("", description="Which machine or part, of several.")
    excluded: bool = Field(False, description="Whether the user has left it out of the analysis.")

    def caption(self) -> str:
        if self.age is None:
            return "blank reading"
        return f"{self.machine} reading at {exact(self.age)}".strip()


class Wear(Study):
    kind: Literal["wear"] = "wear"
    parameter: str = Field("", description="What is read: clearance, thickness, vibration.")
    unit: str = Field("", description="What the readings are measured in.")
    age_unit: str = Field("", description="What age is measured in: h, km, cycles.")
    limit: Measure | None = Field(None, description="The reading at which the part is worn out.")
    new_value: Measure | None = Field(
        None, description="The reading of a new part; null takes it from the readings."
    )
    running_in: Age | None = Field(None, description="Readings before this age are not fitted.")
    exponent: float | None = Field(
        None, ge=0.05, le=20, description="The exponent m, if it is known; null fits it."
    )
    trend: Trend = Field("power", description="The trend that the forecast follows.")
    confidence: float = Field(0.9, ge=0.5, le=0.999, description="Of the two-sided intervals.")
    risk: float = Field(
        0.05, ge=1e-6, lt=0.5, description="The chance of passing the limit before an inspection."
    )
    readings: Entities[Reading] = Field((), description="The readings, in any order.")


STUDY = Wear
