"""What a screening stores beyond its runs: the terms that the user took in each round."""

from typing import Annotated, Literal

from pydantic import Field

from diagnost.methods.experiment.model import Experiment
from diagnost.methods.stored import Entities, Entity, Id


class Round(Entity):
    terms: tuple[Annotated[tuple[Id, ...], Field(min_length=1, max_length=2)], ...] = Field(
        min_length=1,
        max_length=3,
        description="The terms taken: one factor's id, or two for an interaction.",
    )

    def caption(self) -> str:
        return "round"


class Screening(Experiment):
    kind: Literal["screening"] = "screening"
    rounds: Entities[Round] = Field(
        (), description="The rounds that the user chose. With none, the analysis is automatic."
    )


STUDY = Screening
