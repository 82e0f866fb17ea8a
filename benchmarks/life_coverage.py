"""How often the 90% bounds of a Weibull fit hold the truth, at ten failures.

The target is 87–93%. With 4,000 seeded samples each, a share is good to about ±1 point.
"""

import math
import sys
from collections.abc import Callable

import numpy as np

from diagnost.stats.lifetimes.bounds import rim
from diagnost.stats.lifetimes.curve import Curve
from diagnost.stats.lifetimes.fit import fit
from diagnost.stats.lifetimes.sample import Floats, Sample

SAMPLES = 4000
FAILURES = 10
Draw = Callable[[np.random.Generator, Curve[float]], Sample]


def stopped_at_tenth_failure(units: int) -> Draw:
    def draw(chance: np.random.Generator, truth: Curve[float]) -> Sample:
        lives = np.sort(truth.life(chance.random(units)))
        return Sample.of(lives[:FAILURES], np.full(units - FAILURES, lives[FAILURES - 1]))

    return draw


def of_mixed_ages(chance: np.random.Generator, truth: Curve[float]) -> Sample:
    """A field fleet: units of every age are taken in until ten of them have failed."""
    lives, ages = truth.life(chance.random(400)), chance.uniform(0, 1000, 400)
    units = np.flatnonzero(lives <= ages)[FAILURES - 1] + 1
    lives, ages = lives[:units], ages[:units]
    return Sample.of(lives[lives <= ages], ages[lives > ages])


DESIGNS: dict[str, tuple[Draw, float]] = {
    "10 of 10, shape 2": (stopped_at_tenth_failure(10), 2),
    "10 of 20, shape 0.7": (stopped_at_tenth_failure(20), 0.7),
    "10 of 200, shape 1.5": (stopped_at_tenth_failure(200), 1.5),
    "mixed ages, shape 3": (of_mixed_ages, 3),
}
FIGURES = ("shape", "scale", "B10", "mean", "R(500)")


def figures(curve: Curve[float] | Curve[Floats]) -> list[Floats]:
    named = curve.parameters()
    return [named["shape"], named["scale"], curve.life(0.1), curve.mean(), curve.reliability(500)]


def coverage(draw: Draw, shape: float, samples: int) -> Floats:
    truth = Curve("weibull", math.log(1000), 1 / shape, 0.0)
    chance, wanted, hits = np.random.default_rng(10), figures(truth), np.zeros(len(FIGURES))
    for _ in range(samples):
        sample = draw(chance, truth)
        best = fit(sample)
        assert best is not None
        pairs = zip(figures(rim(sample, best, 0.9)), wanted, strict=True)
        hits += [edge.min() <= true <= edge.max() for edge, true in pairs]
    return hits / samples


def main() -> None:
    samples = int(sys.argv[1]) if sys.argv[1:] else SAMPLES
    print(f"{'':22}" + "".join(f"{name:>8}" for name in FIGURES))
    every = []
    for name, (draw, shape) in DESIGNS.items():
        shares = coverage(draw, shape, samples)
        every += shares.tolist()
        print(f"{name:22}" + "".join(f"{share:8.1%}" for share in shares), flush=True)
    verdict = "met" if min(every) >= 0.87 and max(every) <= 0.93 else "MISSED"
    print(
        f"From {min(every):.1%} to {max(every):.1%}, in {samples:,} samples each. Target {verdict}."
    )


if __name__ == "__main__":
    main()
