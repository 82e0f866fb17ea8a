"""What an Ishikawa diagram stores: one effect, its main branches, and causes to three levels."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from diagnost.methods.stored import Entities, Entity, Study

Status = Literal["open", "confirmed", "ruled out"]
STATUSES: tuple[Status, ...] = ("open", "confirmed", "ruled out")
DEEPEST = 3
_USUAL_BRANCHES = ("People", "Machine", "Material", "Method", "Measurement", "Environment")


class Cause(Entity):
    name: str = Field("", description="What could lead to the effect; or the name of a branch.")
    dominant: bool = Field(False, description="Whether the team thinks it one of the main causes.")
    status: Status = Field("open", description="What checking it has shown.")
    evidence: str = Field("", description="How it was confirmed or ruled out, or how it will be.")
    causes: "Entities[Cause]" = Field((), description="What could lead to this in turn.")

    def caption(self) -> str:
        return self.name or "blank cause"


Path = tuple[Cause, ...]
"""From a branch down to one cause."""


def usual_branches() -> tuple[Cause, ...]:
    return tuple(Cause(id=name.lower(), name=name) for name in _USUAL_BRANCHES)


class Ishikawa(Study):
    kind: Literal["ishikawa"] = "ishikawa"
    effect: str = Field("", description="The problem whose causes are sought.")
    branches: Entities[Cause] = Field(
        default_factory=usual_branches, description="The main branches, each with its causes."
    )

    def paths(self) -> Iterator[Path]:
        """The way to every branch and cause, in the order of the outline."""
        waiting: list[Path] = [(branch,) for branch in reversed(self.branches)]
        while waiting:
            path = waiting.pop()
            yield path
            waiting += [(*path, cause) for cause in reversed(path[-1].causes)]

    @model_validator(mode="after")
    def _three_levels_with_distinct_ids(self) -> Self:
        seen = set()
        for *above, cause in self.paths():
            if len(above) > DEEPEST:
                raise ValueError(
                    f'"{cause.caption()}" would be {len(above)} levels below its branch, '
                    f"but causes go {DEEPEST} levels deep"
                )
            if cause.id in seen:
                raise ValueError(f'the id "{cause.id}" is used twice; give one another id')
            seen.add(cause.id)
        return self


STUDY = Ishikawa
