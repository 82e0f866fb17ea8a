"""Blocks that feed one another. Each has one output, which may be tested."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from diagnost.methods.stored import Entities, Entity, Id, Study

Amount = Annotated[float, Field(ge=0, le=1e12)]


class Block(Entity):
    name: str = Field("", description="What the block is called.")
    inputs: tuple[Id, ...] = Field((), description="The ids of the blocks that feed it.")
    cost: Amount | None = Field(
        1.0, description="The minutes it takes to test its output; null if that cannot be done."
    )
    share: Amount = Field(1.0, description="How often it is the faulty one, against the others.")
    check: str = Field("", description="How to test its output.")
    remedy: str = Field("", description="What to do when it is faulty.")


class LogicModel(Study):
    kind: Literal["logic"] = "logic"
    blocks: Entities[Block] = Field((), description="The blocks, in any order.")

    @model_validator(mode="after")
    def _inputs_are_defined(self) -> Self:
        ids = {block.id for block in self.blocks}
        faults = [
            f'"{block.caption()}" is fed by "{each}", which is not defined'
            for block in self.blocks
            for each in block.inputs
            if each not in ids
        ]
        if faults:
            raise ValueError("; ".join(faults[:20]))
        return self


STUDY = LogicModel
