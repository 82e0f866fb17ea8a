"""What a two-level experiment stores: factors with their levels, and runs with their results."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from diagnost.document.phrases import exact, with_unit
from diagnost.methods.stored import Entities, Entity, Id, Study
from diagnost.text import choose

Coded = Literal[-1, 0, 1]
Level = float | str

CENTRE = "centre"
SIGNS: dict[int, str] = {-1: "−", 0: "0", 1: "+"}


def level_text(level: Level | None) -> str:
    return level if isinstance(level, str) else exact(level)


class Factor(Entity):
    name: str = Field("", description="What is varied.")
    unit: str = Field("", description="The unit of its levels.")
    minus: Level | None = Field(None, description="The − level: a number or a word.")
    plus: Level | None = Field(None, description="The + level. It may be the smaller number.")

    @property
    def label(self) -> str:
        """Its column's header on a run sheet, and its name in JSON."""
        return with_unit(self.caption(), self.unit)

    @property
    def scale(self) -> tuple[float, float] | None:
        """The centre and the signed half-range; None if the levels are not two numbers."""
        if isinstance(self.minus, float) and isinstance(self.plus, float):
            half_range = (self.plus - self.minus) / 2
            return (self.minus + half_range, half_range) if half_range else None
        return None

    def real(self, coded: int) -> Level:
        """What to set it to. A level that was never given stays coded."""
        if coded:
            level = self.plus if coded > 0 else self.minus
            return float(coded) if level is None else level
        if self.scale:
            return float(exact(self.scale[0]))
        return 0.0 if self.minus is None and self.plus is None else CENTRE

    def setting(self, coded: int) -> str:
        """The level with its unit: "28.8 mm²/s"."""
        level = self.real(coded)
        if isinstance(level, str):
            return level
        if self.minus is None:
            return ("−1", "0", "+1")[coded + 1]
        return f"{exact(level)} {self.unit}".strip()


class Run(Entity):
    """One trial. A replicate is another run with the same levels."""

    levels: dict[Id, Coded] = Field(
        default_factory=dict, description="Each factor's level, by its id: -1, 1, or 0 for centre."
    )
    result: float | None = Field(None, description="What was measured; null until the run is made.")
    lost: bool = Field(False, description="The run gave no result, and is left out.")

    def caption(self) -> str:
        return f"run {pattern([*self.levels.values()])}"


def pattern(levels: Sequence[int]) -> str:
    """Bracketed, or a spreadsheet would take it for a formula; ASCII, to survive any code page."""
    return "[" + "".join("-0+"[level + 1] for level in levels) + "]"


class Experiment(Study):
    response: str = Field("", description="What is measured in each run, with its unit.")
    factors: Entities[Factor] = Field((), description="What is varied.")
    runs: Entities[Run] = Field((), description="The runs, in the order in which they are made.")
    seed: int | None = Field(
        None, ge=0, description="The seed that drew the plan; null for a plan from elsewhere."
    )

    @property
    def response_name(self) -> str:
        return self.response or "Result"

    @property
    def has_results(self) -> bool:
        return any(run.result is not None for run in self.runs)

    @property
    def usual_runs(self) -> int:
        """How many different settings a plan has, unless the user says otherwise."""
        count = len(self.factors)
        if self.kind == "factorial":
            return int(2 ** max(2, min(count, 10)))
        orthogonal = max(8, count // 4 * 4 + 4)
        return orthogonal if count < 24 else max(24, count // 6 * 4)

    def factor_named(self, typed: str) -> Factor:
        """By its name, with or without the unit."""
        names = [name for factor in self.factors for name in (factor.name, factor.label)]
        allowed = list(dict.fromkeys(names))
        return self.factors[names.index(allowed[choose(typed, allowed, "factor")]) // 2]
