"""A fault tree: an outline of gates and basic events. Each line at the margin is a top event."""

from typing import Literal

from pydantic import Field

from diagnost.methods.stored import Entities, Id, Ref
from diagnost.methods.system.model import Item, System

EventType = Literal["event", "or", "and", "atleast", "not", "xor", "true", "false"]


class Event(Item):
    type: EventType = Field(
        "event", description="A basic event, a gate, or a house event that is true or false."
    )
    source: Ref | None = Field(None, description="The FMEA row that it was drafted from.")


class FaultTree(System):
    kind: Literal["fault_tree"] = "fault_tree"
    items: Entities[Event] = Field((), description="The gates and events, in reading order.")
    top: Id | None = Field(None, description="The id of the gate to analyse; null for the first.")


STUDY = FaultTree
