"""A block diagram: an outline of groups and parts. The lines at the margin are in series."""

from typing import Literal

from pydantic import Field

from diagnost.methods.stored import Entities, Probability, Stored
from diagnost.methods.system.model import Item, System

BlockType = Literal["part", "series", "parallel", "k-of-n", "standby", "network", "wire"]
ENTRY, EXIT = "in", "out"


class Link(Stored):
    start: str = Field(min_length=1, description='A junction. The network begins at "in".')
    end: str = Field(min_length=1, description='Another junction. The network ends at "out".')
    one_way: bool = Field(False, description="Whether it only leads from start to end.")

    def written(self) -> str:
        return f"{self.start} {'>' if self.one_way else '-'} {self.end}"


class Block(Item):
    type: BlockType = Field("part", description="A part, a group, or a wire that never fails.")
    switch: Probability | None = Field(
        None, description="For cold standby: the chance that each change-over works; null for 1."
    )
    link: Link | None = Field(None, description="In a network: the junctions that it joins.")


class BlockDiagram(System):
    kind: Literal["block_diagram"] = "block_diagram"
    items: Entities[Block] = Field((), description="The groups and parts, in reading order.")


STUDY = BlockDiagram
