"""What the engine is given: the things that fail by themselves, and the formula over them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from diagnost.errors import Incomplete
from diagnost.methods.system.failures import Pair
from diagnost.methods.system.model import Item
from diagnost.stats.boolean.formula import Formula


class Law(Protocol):
    @property
    def model(self) -> str: ...

    def chances(self, time: float) -> Pair: ...


@dataclass(frozen=True)
class Unit:
    """A basic event, a part, or a whole standby group."""

    item: Item
    law: Law | None

    @property
    def name(self) -> str:
        return self.item.caption()

    @property
    def ages(self) -> bool:
        """Whether its probability grows with time."""
        return self.law is not None and self.law.model not in ("fixed", "repairable")


@dataclass(frozen=True)
class Structure:
    units: Sequence[Unit]
    formula: Formula
    top: int
    """True when the system has failed."""


def checked_k(item: Item, inputs: int) -> int:
    if item.k is None:
        raise Incomplete(f'"{item.caption()}" is a vote with no k.', advice="Type it like 2 of 3.")
    if item.k > inputs:
        raise Incomplete(
            f'"{item.caption()}" takes at least {item.k} of its inputs, but has only {inputs}.',
            advice="Add inputs, or lower the number.",
        )
    return item.k
