"""A censored Weibull fit, beside reliability, lifelines and SurPyval.

Every program starts from the same arrays, after a warm-up, with its plots and printing off.
The peers also work out standard errors as they fit, so ours is timed with its bounds as well.
Each result is scored by one log-likelihood, from scipy.stats. Times are CPU time, the best of
several runs.
"""

import time
import warnings
from collections.abc import Callable

import numpy as np
from scipy import stats

from diagnost.stats.lifetimes.bounds import rim
from diagnost.stats.lifetimes.fit import fit
from diagnost.stats.lifetimes.sample import Floats, Sample

SIZES = (100, 100_000)
SECONDS_EACH = 2
TARGET = 10
Fitter = Callable[[Floats, Floats], tuple[float, float]]


def ours(failed: Floats, running: Floats, *, bounds: bool = False) -> tuple[float, float]:
    sample = Sample.of(failed, running)
    best = fit(sample)
    assert best is not None
    if bounds:
        rim(sample, best, 0.9).parameters()
    found = best.curve.parameters()
    return float(found["shape"]), float(found["scale"])


def with_reliability(failed: Floats, running: Floats) -> tuple[float, float]:
    from reliability.Fitters import Fit_Weibull_2P

    found = Fit_Weibull_2P(failed, running, show_probability_plot=False, print_results=False)
    return found.beta, found.alpha


def with_lifelines(failed: Floats, running: Floats) -> tuple[float, float]:
    from lifelines import WeibullFitter

    ages = np.concatenate((failed, running))
    found = WeibullFitter().fit(ages, np.arange(len(ages)) < len(failed))
    return found.rho_, found.lambda_


def with_surpyval(failed: Floats, running: Floats) -> tuple[float, float]:
    from surpyval import Weibull

    ages = np.concatenate((failed, running))
    scale, shape = Weibull.fit(x=ages, c=(np.arange(len(ages)) >= len(failed)).astype(int)).params
    return shape, scale


PEERS: dict[str, Fitter] = {
    "reliability": with_reliability,
    "lifelines": with_lifelines,
    "SurPyval": with_surpyval,
}


def draw(units: int) -> tuple[Floats, Floats]:
    """About half are suspended, each at an age of its own."""
    chance = np.random.default_rng(units)
    lives, stops = 1000 * chance.weibull(1.8, units), chance.uniform(1, 1800, units)
    return lives[lives <= stops], stops[lives > stops]


def measure(fitter: Fitter, failed: Floats, running: Floats) -> tuple[float, float]:
    """Seconds, and the log-likelihood of the result."""
    fitter(*draw(50))
    seconds: list[float] = []
    while sum(seconds) < SECONDS_EACH and len(seconds) < 50:
        began = time.process_time()
        shape, scale = fitter(failed, running)
        seconds.append(time.process_time() - began)
    law = stats.weibull_min(shape, scale=scale)
    return min(seconds), float(law.logpdf(failed).sum() + law.logsf(running).sum())


def main() -> None:
    warnings.simplefilter("ignore")
    own: dict[str, Fitter] = {
        "diagnost": ours,
        "  with bounds": lambda failed, running: ours(failed, running, bounds=True),
    }
    for units in SIZES:
        failed, running = draw(units)
        results = {name: measure(each, failed, running) for name, each in (own | PEERS).items()}
        seconds, likelihood = results["diagnost"]
        print(f"\n{units:,} units, {len(failed):,} failed; ln L = {likelihood:.6f}")
        print(f"{'':16}{'ms':>10}{'× ours':>10}{'ln L − ours':>14}")
        for name, (taken, score) in results.items():
            print(f"{name:16}{taken * 1e3:10.3f}{taken / seconds:10.1f}{score - likelihood:14.1e}")
        lead = min(results[name][0] for name in PEERS) / seconds
        no_worse = all(results[name][1] <= likelihood + 1e-13 * abs(likelihood) for name in PEERS)
        verdict = "met" if lead >= TARGET and no_worse else "MISSED"
        print(f"{lead:.0f}× the fastest peer; likelihood no worse: {no_worse}. Target {verdict}.")


if __name__ == "__main__":
    main()
