"""What a factorial stores beyond its runs: the aim, and the settings to predict at."""

from typing import Literal

from pydantic import Field

from diagnost.methods.experiment.model import Experiment, Level
from diagnost.methods.stored import Id


class Factorial(Experiment):
    kind: Literal["factorial"] = "factorial"
    aim: Literal["max", "min"] | float | None = Field(
        None, description='What the response should be: "max", "min", or a target value.'
    )
    predict_at: dict[Id, Level] = Field(
        default_factory=dict,
        description="Settings in real units, by factor id. A factor left out is at its centre.",
    )


STUDY = Factorial
