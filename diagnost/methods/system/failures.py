"""How a part fails. `chances(time)` gives the probability that it has, and that it works."""

import math
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from diagnost.methods.stored import Probability, Stored

# Far beyond any real figure, and such that products and quotients stay finite.
Amount = Annotated[float, Field(ge=0, le=1e30)]
Size = Annotated[float, Field(ge=1e-30, le=1e30)]
Pair = tuple[float, float]


def complement(probability: float) -> float:
    """1 - 0.9 is 0.1, as it was meant, and not 0.09999999999999998."""
    return float(1 - Decimal(repr(probability)))


def _after_hazard(hazard: float) -> Pair:
    return -math.expm1(-hazard), math.exp(-hazard)


def _after_deviations(z: float) -> Pair:
    return math.erfc(-z / math.sqrt(2)) / 2, math.erfc(z / math.sqrt(2)) / 2


class Fixed(Stored):
    model: Literal["fixed"] = Field("fixed", description="The same probability at any time.")
    probability: Probability = Field(description="The probability that it has failed.")

    def chances(self, time: float) -> Pair:
        return self.probability, 1 - self.probability


class Rate(Stored):
    model: Literal["rate"] = Field("rate", description="A constant failure rate, and no repair.")
    rate: Amount = Field(description="Failures per unit of time.")

    def chances(self, time: float) -> Pair:
        return _after_hazard(self.rate * time)


class Weibull(Stored):
    model: Literal["weibull"] = Field("weibull", description="A Weibull life, and no repair.")
    shape: Size = Field(description="Below 1 for early failures, and above 1 for wear.")
    scale: Size = Field(description="The age, past the threshold, by which 63.2% have failed.")
    threshold: Amount = Field(0.0, description="The age before which none fails.")

    def chances(self, time: float) -> Pair:
        age = (time - self.threshold) / self.scale
        return _after_hazard(math.exp(min(self.shape * math.log(age), 700)) if age > 0 else 0.0)


class Normal(Stored):
    model: Literal["normal"] = Field("normal", description="A normal life, and no repair.")
    mean: Size = Field(description="The mean life.")
    sd: Size = Field(description="Its standard deviation.")

    def chances(self, time: float) -> Pair:
        return _after_deviations((time - self.mean) / self.sd)


class Lognormal(Stored):
    model: Literal["lognormal"] = Field("lognormal", description="A lognormal life, no repair.")
    median: Size = Field(description="The median life.")
    sigma: Size = Field(description="The standard deviation of the life's natural logarithm.")

    def chances(self, time: float) -> Pair:
        ratio = time / self.median
        return _after_deviations(math.log(ratio) / self.sigma if ratio else -math.inf)


class Repairable(Stored):
    model: Literal["repairable"] = Field("repairable", description="Repaired after each failure.")
    mtbf: Size = Field(description="The mean running time between failures.")
    mttr: Amount = Field(description="The mean time to repair.")

    def chances(self, time: float) -> Pair:
        """In the long run."""
        cycle = self.mtbf + self.mttr
        return self.mttr / cycle, self.mtbf / cycle


Failure = Fixed | Rate | Weibull | Normal | Lognormal | Repairable
