"""When a drifting parameter reaches its limit (Davchev 1992; Zhuk & Malyshev 2007)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from diagnost.document.phrases import exact
from diagnost.errors import Incomplete
from diagnost.methods.wear import checks, fleet, lines
from diagnost.methods.wear.changes import Changes, changes_of
from diagnost.methods.wear.fleet import Fleet, Machine
from diagnost.methods.wear.model import USUAL_EXPONENTS, Reading, Wear
from diagnost.methods.wear.trends import Fitted, Span, power_law, straight_line

Never = Literal["", "away", "flat", "unclear"]
_NEVER = Span(math.inf, math.inf, math.inf)
# In multiples of the oldest age that was read.
_UNCLEAR_BEYOND = 20
_FLAT_BEYOND = 1e6
_LOWEST_USUAL_EXPONENT = 0.5


@dataclass(frozen=True)
class Forecast:
    changes: Changes
    fitted: Fitted
    """The trend that the forecast follows, through all the readings."""
    other: Fitted | None
    life: Span
    never: Never
    """Why the limit is not reached, if it is not."""
    machines: Sequence[Machine]
    """Empty for readings of several machines that name none."""
    fleet: Fleet | None
    outliers: Sequence[Reading]
    bend: int
    setbacks: Sequence[Reading]

    @property
    def reach(self) -> float:
        """The life, in multiples of the oldest age that was read."""
        return self.life.value / float(self.changes.ages.max())

    @property
    def alone(self) -> Machine | None:
        return self.machines[0] if len(self.machines) == 1 else None


def forecast(study: Wear) -> Forecast:
    changes = changes_of(study)
    if study.exponent is None and _starts_above_zero(changes):
        changes = changes_of(study, estimate_new=True)
    fitted, other = _trends(study, changes)
    life = fitted.life(changes.allowed(), study.confidence)
    if never := _never(study, changes, life):
        life = replace(_NEVER, low=life.low if never == "unclear" else math.inf)
    bend = 0 if never else checks.bend(changes, fitted)
    machines, spread = _machines(study, changes, fitted, never, bend)
    strays = checks.outliers(changes)
    return Forecast(
        changes,
        fitted,
        other,
        life,
        never,
        machines,
        spread,
        strays,
        bend,
        checks.setbacks(changes),
    )


def one_reading(study: Wear, age: float, value: float) -> Wear:
    """The study of one machine that was read once, with the exponent of the study's readings."""
    known = {}
    if study.readings:
        found = forecast(study)
        exponent = found.fleet.exponent if found.fleet else found.fitted.exponent
        if found.never and study.exponent is None:
            raise Incomplete(
                "the readings have no trend to take m from.", advice="Give the exponent m."
            )
        known = {"exponent": study.exponent or exponent, "new_value": new_value(found)}
    return study.edited(readings=(Reading.checked(id="r1", age=age, value=value),), **known)


def new_value(found: Forecast) -> float:
    return found.changes.new_value + found.changes.direction * found.fitted.start


def _starts_above_zero(changes: Changes) -> bool:
    """Whether readings that were taken for the wear itself are plainly a size plus its wear."""
    ages, amounts = changes.ages, changes.amounts
    if changes.origin != "zero" or len(np.unique(ages)) < 3:
        return False
    power = power_law(changes, None)
    if power is None or not 0 < power.exponent < _LOWEST_USUAL_EXPONENT:
        return False
    line = lines.least_squares(ages, amounts)
    if changes.allowed() <= amounts[ages == ages.min()].mean():
        return False
    misses = [np.sum((amounts - fit) ** 2) for fit in (line.at(ages), power.amounts(ages))]
    return bool(misses[0] < misses[1])


def _trends(study: Wear, changes: Changes) -> tuple[Fitted, Fitted | None]:
    power, line = power_law(changes, study.exponent), straight_line(changes)
    if line is None or (study.exponent and changes.origin == "estimated"):
        raise Incomplete("the value when new is missing.", advice="Give the reading of a new part.")
    one_age = np.ptp(changes.ages) == 0 and changes.amounts.mean() > 0
    if one_age and study.exponent is None and study.trend == "power":
        usual = ", ".join(f"{part} {exact(m)}" for part, m in USUAL_EXPONENTS.items())
        raise Incomplete(
            "readings at one age do not show how wear grows.",
            advice=f"Add a later one, or give the exponent m: {usual}.",
        )
    if power is None or (power.exponent <= 0 < _drift(changes).slope):
        return line, None
    return (power, line) if study.trend == "power" else (line, power)


def _drift(changes: Changes) -> lines.Line:
    """The plain slope of the readings, without regard to the new value."""
    through_origin = bool(np.ptp(changes.ages) == 0)
    return lines.least_squares(changes.ages, changes.amounts, through_origin=through_origin)


def _never(study: Wear, changes: Changes, life: Span) -> Never:
    drift, oldest = _drift(changes), float(changes.ages.max())
    if study.exponent and math.isfinite(life.value):
        return ""
    if abs(drift.slope) * oldest <= 1e-9 * float(np.abs(changes.amounts).max()):
        return "flat"
    clear = abs(drift.slope) > drift.quantile(1 - checks.LEVEL) * math.sqrt(drift.slope_variance)
    if drift.slope < 0:
        return "away" if clear else "unclear"
    if not clear and life.value > _UNCLEAR_BEYOND * oldest:
        return "unclear"
    return "flat" if life.value > _FLAT_BEYOND * oldest else ""


def _machines(
    study: Wear, changes: Changes, fitted: Fitted, never: Never, bend: int
) -> tuple[Sequence[Machine], Fleet | None]:
    if len(changes.names) > 1 and not never:
        machines, shared = fleet.machines_of(study, changes, fitted, from_last=bend != 0)
        lives = np.array([machine.life.value for machine in machines])
        return machines, fleet.fleet_of(study, lives, replace(fitted, line=shared))
    repeated = len(changes.ages) >= 1.5 * len(np.unique(changes.ages))
    if changes.names == [""] and repeated and not never:
        return [], fleet.fleet_of(study, fleet.lives_of_readings(changes, fitted), fitted)
    own = None if never else fitted
    return [fleet.machine_from(study, changes, each, own) for each in changes.by_machine()], None
