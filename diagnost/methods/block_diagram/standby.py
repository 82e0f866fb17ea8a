"""Cold standby: one part runs, and spares that do not age are switched in one after another."""

import math
from dataclasses import dataclass

from diagnost.errors import InputError
from diagnost.methods.block_diagram.model import Block
from diagnost.methods.system.failures import Pair, Rate
from diagnost.methods.system.outline import Outline


@dataclass(frozen=True)
class Standby:
    rates: tuple[float, ...]
    switch: float

    @property
    def model(self) -> str:
        return "standby" if len(set(self.rates)) == 1 else "mixed standby"

    def chances(self, time: float) -> Pair:
        if self.model == "standby":
            return self._equal(self.rates[0] * time)
        return self._mixed(time)

    def _equal(self, mean: float) -> Pair:
        """Failures come as a Poisson process, and each needs a spare and a good change-over."""
        if not mean:
            return 0.0, 1.0
        parts = len(self.rates)

        def poisson(i: int) -> float:
            return math.exp(i * math.log(mean) - mean - math.lgamma(i + 1))

        works = sum(poisson(i) * self.switch**i for i in range(parts))
        if works < 0.99:
            return 1 - works, works
        # Summed by itself, because 1 - works has no digits left when failure is rare.
        stuck = sum(poisson(i) * (1 - self.switch**i) for i in range(parts))
        return stuck + sum(map(poisson, range(parts, 2 * parts + 40))), works

    def _mixed(self, time: float) -> Pair:
        """A Markov chain with a state for each part's turn, and a last one for failure."""
        import numpy as np
        from scipy.linalg import expm

        # Past this a part is gone in an instant, and more would only overflow.
        hazards = np.minimum(np.array(self.rates) * time, 1e12)
        parts = np.arange(len(hazards))
        chain = np.zeros((len(hazards) + 1,) * 2)
        chain[parts, parts] = -hazards
        chain[parts, parts + 1] = hazards * self.switch
        chain[parts, -1] += hazards * (1 - self.switch)
        states = np.clip(expm(chain)[0], 0, 1)
        return float(states[-1]), min(float(states[:-1].sum()), 1.0)


def standby_of(group: Block, outline: Outline[Block]) -> Standby | None:
    """None while a part has no figure."""
    rates = []
    for line in outline.inputs(group.id):
        part = outline.original(line)
        start = f'"{part.caption()}" is in the standby group "{group.caption()}"'
        if part.id in outline.repeated:
            raise InputError(f"{start}, and so can stand nowhere else.")
        if not part.can_fail or not isinstance(part.failure, Rate | None):
            raise InputError(
                f"{start}, where each line must be a part with a constant failure rate.",
                advice="Give it a figure like rate 2e-5, or make the group parallel.",
            )
        rates.append(part.failure.rate if part.failure else math.nan)
    if any(map(math.isnan, rates)):
        return None
    return Standby(tuple(rates), 1.0 if group.switch is None else group.switch)
