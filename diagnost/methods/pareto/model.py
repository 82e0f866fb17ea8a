"""What a Pareto study stores: a tally, before and perhaps after a change."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from diagnost.methods.stored import Entities, Entity, Ref, Study

Amount = Annotated[float, Field(ge=0, le=1e18)]
Measure = Literal["count", "cost"]


class Category(Entity):
    name: str = Field("", description="The defect, or the reason for the loss.")
    count: Amount | None = Field(None, description="How often it happened.")
    count_after: Amount | None = Field(None, description="How often, after the change.")
    unit_cost: Amount | None = Field(None, description="What one of them costs.")
    cost: Amount | None = Field(
        None, description="What all of them cost. If null, the count times the cost of one."
    )
    cost_after: Amount | None = Field(None, description="What all of them cost after the change.")


class Pareto(Study):
    kind: Literal["pareto"] = "pareto"
    by: Measure = Field("count", description="What the categories are ranked by.")
    unit: str = Field("", description="The unit of cost: a currency, or minutes of downtime.")
    vital_share: float = Field(
        0.8, gt=0, le=1, description="The share of the total that the vital few make."
    )
    cases: Ref | None = Field(
        None, description="The diagnosis study whose confirmed cases are added to the tally."
    )
    changed_on: date | None = Field(
        None, description="The day of the change. Cases from this day on count as after it."
    )
    categories: Entities[Category] = Field((), description="The tally, in any order.")


STUDY = Pareto
