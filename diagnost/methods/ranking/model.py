"""What a ranking stores: the factors, and each expert's answer as it was given."""

from typing import Literal, Self

from pydantic import Field

from diagnost.methods.stored import Entities, Entity, Id, Positive, Study

Scale = Literal["ranks", "scores"]
Blanks = Literal["refuse", "drop", "last"]


class RankedFactor(Entity):
    name: str = Field("", description="What might matter.")


class Expert(Entity):
    name: str = Field("", description="The expert's name or role.")
    answers: dict[Id, float] = Field(
        default_factory=dict, description="The rank or score given to each factor, by its id."
    )
    weight: Positive | None = Field(
        None, description="The expert's competence. Typed weights take the place of assessors'."
    )


class Assessor(Entity):
    name: str = Field("", description="The assessor's name or role.")
    answers: dict[Id, float] = Field(
        default_factory=dict,
        description="The rank given to each expert, by the expert's id; 1 is the most competent.",
    )


class Ranking(Study):
    kind: Literal["ranking"] = "ranking"
    question: str = Field("", description="What the experts are asked.")
    scale: Scale = Field(
        "ranks", description="Ranks: 1 is the most important. Scores: high is important."
    )
    blanks: Blanks = Field(
        "refuse",
        description="A missing answer: refuse it, drop that expert, or tie the blanks for last.",
    )
    factors: Entities[RankedFactor] = Field((), description="What the experts put in order.")
    experts: Entities[Expert] = Field((), description="The panel, with its answers.")
    assessors: Entities[Assessor] = Field((), description="Those who rank the experts.")

    def without_orphans(self) -> Self:
        """Without the answers about factors and experts that are no longer listed."""
        factors = {factor.id for factor in self.factors}
        experts = {expert.id for expert in self.experts}
        return self.edited(
            experts=[each.edited(answers=_only(each.answers, factors)) for each in self.experts],
            assessors=[
                each.edited(answers=_only(each.answers, experts)) for each in self.assessors
            ],
        )


def _only(answers: dict[str, float], ids: set[str]) -> dict[str, float]:
    return {key: answer for key, answer in answers.items() if key in ids}


STUDY = Ranking
