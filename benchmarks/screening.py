"""Screening against stepwise regression and the lasso, on the same seeded data.

python -m benchmarks.screening [EXPERIMENTS]
"""

import statistics
import sys
import time

import numpy as np

from benchmarks.screening_peers import lasso, stepwise
from diagnost.methods.experiment.model import Factor
from diagnost.methods.experiment.planning import as_runs
from diagnost.methods.screening.analysis import analyse
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.selection import search
from diagnost.stats.two_level_fit import observations
from diagnost.stats.two_level_plans import balance, screening_plan, simple_es2_bound

SEED = 2024
EFFECTS = np.array([10, 8, 6])
"""From − to +, in standard deviations of the noise."""
PLANS = [(8, 12), (10, 14), (12, 16), (12, 22), (14, 20), (16, 24), (16, 30), (20, 30), (24, 40)]


def ours(plan, results):
    return set(search(observations(plan, results)).chosen.terms)


METHODS = {"diagnost": ours, "stepwise": stepwise, "lasso": lasso}


def experiment(plan, rng, effects):
    """Results, and the terms that made them: random factors, with random signs."""
    active = rng.choice(plan.shape[1], len(effects), replace=False)
    signal = plan[:, active] @ (effects / 2 * rng.choice([-1, 1], len(effects)))
    return signal + rng.normal(size=len(plan)), {(int(j),) for j in active}


def share_right(runs, factors, effects, count):
    rng = np.random.default_rng([SEED, runs, len(effects)])
    plans = [screening_plan(runs, factors, rng) for _ in range(4)]
    right = dict.fromkeys(METHODS, 0)
    for number in range(count):
        plan = plans[number % len(plans)]
        results, truth = experiment(plan, rng, effects)
        for name, method in METHODS.items():
            right[name] += method(plan, results) == truth
    return {name: hits / count for name, hits in right.items()}


def show(title, shares, met):
    figures = ", ".join(f"{name} {share:.1%}" for name, share in shares.items())
    print(f"{title}: {figures}  [{'met' if met else 'MISSED'}]", flush=True)


def simulations(count):
    print(f"{count} experiments each")
    for runs, factors in ((12, 16), (16, 24)):
        right = share_right(runs, factors, EFFECTS[:0], count)
        false = {name: 1 - share for name, share in right.items()}
        title = f"Noise, {runs} × {factors}, anything declared (at most 7%)"
        show(title, false, false["diagnost"] <= 0.07)
    right = share_right(16, 24, EFFECTS, count)
    met = right["diagnost"] >= 0.85 and right["diagnost"] > max(right["stepwise"], right["lasso"])
    show("3 of 24 active in 16 runs, exactly right (85%, and above both)", right, met)


def plans():
    print("E(s²), over the bound of Das et al. (at most 1.15), and over Nguyen's looser bound")
    for runs, factors in [*PLANS, (32, 60)]:
        found = balance(screening_plan(runs, factors, np.random.default_rng(SEED)))
        ratio, loose = found.es2 / found.bound, found.es2 / simple_es2_bound(runs, factors)
        print(
            f"  {runs} × {factors}: {found.es2:.3f}, {ratio:.3f}, {loose:.3f}; largest correlation "
            f"{found.largest_correlation:.2f}  [{'met' if ratio <= 1.15 else 'MISSED'}]"
        )


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def speed():
    rng = np.random.default_rng(SEED)
    plan = screening_plan(32, 60, rng)
    empty = Screening(id="s", factors=[Factor(id=f"x{j}", name=f"x{j}") for j in range(60)])
    own, peer = [], []
    for _ in range(9):
        results, _ = experiment(plan, rng, EFFECTS)
        runs = [run.edited(result=y) for run, y in zip(as_runs(empty, plan), results, strict=True)]
        own.append(seconds(analyse, empty.edited(runs=runs)))
        peer.append(seconds(lasso, plan, results))
    own, peer = statistics.median(own), statistics.median(peer)
    print(
        f"Whole analysis of 32 × 60: {own * 1000:.0f} ms, lasso {peer * 1000:.0f} ms, "
        f"ratio {own / peer:.2f} (at most 3)  [{'met' if own <= 3 * peer else 'MISSED'}]"
    )


if __name__ == "__main__":
    plans()
    speed()
    simulations(int(sys.argv[1]) if sys.argv[1:] else 300)
