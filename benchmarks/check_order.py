"""The minutes to a verdict by our order of checks, beside a fixed and a random order.

Cases are simulated from each troubleshooting base's own matrix. The other orders stop as ours does
when a diagnosis is decided, or else when the checks run out. "Ours, never giving up" does the same,
and so shows what the order alone is worth.
"""

import numpy as np

from diagnost.links.linked import followed
from diagnost.methods.diagnosis.engine import LEAST_COST, Engine
from diagnost.methods.diagnosis.guided import Merit, follow, simulated
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.resources import examples
from diagnost.store.sources import load_source

BASES = ("centrifugal-pump", "three-phase-motor", "hydraulic-power-unit")
CASES = 5000


def orders(engine: Engine) -> dict[str, Merit | None]:
    random = np.random.default_rng(1)
    listed = np.arange(len(engine.costs), 0, -1)
    costs = np.maximum(engine.costs, LEAST_COST)
    return {
        "ours": None,
        "ours, never giving up": lambda *state: engine.bits(*state) / costs,
        "fixed, as listed": lambda levels, _, left: listed * (left & engine.askable),
        "fixed, cheapest first": lambda levels, _, left: (left & engine.askable) / costs,
        "random": lambda levels, _, left: random.uniform(1, 2, left.shape) * left * engine.askable,
    }


def main() -> None:
    print(f"{'':24}{'minutes':>8}{'checks':>8}{'right':>8}{'ours / this':>13}   (target 0.5)")
    for name in BASES:
        base = load_source(examples()[name]).base
        engine = Engine(followed(base, base.all_of(DiagnosisStudy)[0]))
        cases = simulated(engine, CASES)
        runs = {order: follow(engine, cases, merit) for order, merit in orders(engine).items()}
        print(name)
        for order, run in runs.items():
            right = (run.posterior.argmax(axis=1) == cases.found).mean()
            share = runs["ours"].minutes.mean() / run.minutes.mean()
            print(
                f"  {order:22}{run.minutes.mean():8.1f}{run.checks.mean():8.1f}"
                f"{right:8.1%}{share:13.2f}"
            )


if __name__ == "__main__":
    main()
