"""From readings to wear: the change from the new value, counted towards the limit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from diagnost.errors import Incomplete
from diagnost.methods.wear.model import Reading, Wear

Floats = NDArray[np.float64]
Origin = Literal["given", "read", "zero", "estimated"]


@dataclass(frozen=True)
class Changes:
    """The readings that are fitted. Where the new value is estimated, changes count from 0."""

    readings: Sequence[Reading]
    ages: Floats
    amounts: Floats
    machines: NDArray[np.intp]
    """Each reading's place in `names`."""
    names: Sequence[str]
    new_values: Floats
    """For each machine."""
    origin: Origin
    direction: int
    """1 if wear raises the parameter, and -1 if it lowers it."""
    limit: float

    @property
    def new_value(self) -> float:
        return float(self.new_values.mean())

    def allowed(self, machine: int | None = None) -> float:
        """The change that reaches the limit."""
        new = self.new_value if machine is None else float(self.new_values[machine])
        return self.direction * (self.limit - new)

    def reading_at(self, amounts: Floats) -> Floats:
        return self.new_value + self.direction * amounts

    def by_machine(self) -> list[NDArray[np.intp]]:
        """The places of each machine's readings, youngest first."""
        order = np.lexsort((self.amounts, self.ages, self.machines))
        return np.split(order, np.flatnonzero(np.diff(self.machines[order])) + 1)


def usable(study: Wear) -> list[Reading]:
    return [
        r for r in study.readings if r.age is not None and r.value is not None and not r.excluded
    ]


def changes_of(study: Wear, *, estimate_new: bool = False) -> Changes:
    every = usable(study)
    readings = [r for r in every if r.age and r.age >= (study.running_in or 0)]
    if not readings:
        raise Incomplete(
            "there is no reading yet after age 0 and any running-in.",
            advice="Enter the machine's age and what you read.",
        )
    if study.limit is None:
        raise Incomplete(
            "the limit is missing.",
            advice="Give the reading at which the part is worn out.",
        )
    ages, values = (np.array([getattr(r, name) for r in readings]) for name in ("age", "value"))
    places = {name: i for i, name in enumerate(dict.fromkeys(r.machine for r in readings))}
    machines = np.array([places[r.machine] for r in readings])
    first = float(values[ages == ages.min()].mean())
    origin, new = _new_values(study, every, list(places))
    if origin == "zero" and (
        estimate_new or not _grows_from_zero(ages, values, first, study.limit)
    ):
        origin = "estimated"
    start = first if origin == "estimated" else float(new.mean())
    if start == study.limit:
        raise Incomplete("the limit equals the value when new.", advice="Correct one of them.")
    direction = 1 if study.limit > start else -1
    amounts = direction * (values - new[machines])
    return Changes(
        readings, ages, amounts, machines, list(places), new, origin, direction, study.limit
    )


def _new_values(
    study: Wear, readings: Sequence[Reading], names: Sequence[str]
) -> tuple[Origin, Floats]:
    """A machine's own reading at age 0 counts, unless one value is given for all."""
    if study.new_value is not None:
        return "given", np.full(len(names), study.new_value)
    at_zero: dict[str, list[float]] = {}
    for reading in readings:
        if reading.age == 0 and reading.value is not None:
            at_zero.setdefault(reading.machine, []).append(reading.value)
    if not at_zero:
        return "zero", np.zeros(len(names))
    own = {name: sum(values) / len(values) for name, values in at_zero.items()}
    usual = sum(own.values()) / len(own)
    return "read", np.array([own.get(name, usual) for name in names])


def _grows_from_zero(ages: Floats, values: Floats, first: float, limit: float) -> bool:
    """Whether the readings can be the wear itself, rather than a size that shrinks."""
    growth = float((ages - ages.mean()) @ values) * np.sign(limit)
    return first * limit >= 0 and limit != 0 and (abs(limit) > abs(first) or growth > 0)
