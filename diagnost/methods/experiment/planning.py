"""Drawing a plan: which settings, how often, and in which order."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from diagnost.document.blocks import Paragraph, Verdict
from diagnost.document.phrases import counted, figure
from diagnost.errors import InputError
from diagnost.methods.experiment.measured import MOST_SETTINGS, check_factors, planned_levels
from diagnost.methods.experiment.model import Experiment, Run
from diagnost.methods.experiment.reading import MOST_RUNS
from diagnost.methods.experiment.recognition import is_regular
from diagnost.methods.stored import new_id
from diagnost.stats.two_level_plans import (
    Plan,
    balance,
    factorial_plan,
    most_factors,
    resolution,
    screening_plan,
)

E = TypeVar("E", bound=Experiment)
_MOST_SCREENING_RUNS = 128
_MANY_RUNS = 128
_BLURS = {
    3: "an interaction of two may pass for a factor",
    4: "factors are clear of interactions of two, but those may pass for each other",
    5: "factors and interactions of two are all found apart from each other",
}


@dataclass(frozen=True)
class Wishes:
    runs: int
    """Different settings, before replicates and centre runs."""
    replicates: int = 1
    centre_runs: int = 0
    seed: int = 1


def planned(study: E, wishes: Wishes) -> E:
    """The study with a new plan in place of its runs."""
    check_factors(study)
    if wishes.replicates < 1 or wishes.centre_runs < 0 or wishes.seed < 0:
        raise InputError("replicates count from 1; centre runs and the seed from 0.")
    if wishes.runs * wishes.replicates + wishes.centre_runs > MOST_RUNS:
        raise InputError(f"that is over {MOST_RUNS:,} runs.", advice="Ask for fewer.")
    rng = np.random.default_rng(wishes.seed)
    draw = _factorial if study.kind == "factorial" else _screening
    corners = draw(len(study.factors), wishes.runs, rng)
    rows = np.vstack([*[corners] * wishes.replicates, _centres(study, wishes.centre_runs)])
    return study.edited(runs=as_runs(study, rng.permutation(rows)), seed=wishes.seed)


def as_runs(study: Experiment, rows: Plan) -> list[Run]:
    ids = [factor.id for factor in study.factors]
    return [
        Run.checked(id=new_id("r"), levels=dict(zip(ids, row, strict=True)))
        for row in rows.astype(int).tolist()
    ]


def _screening(factors: int, runs: int, rng: np.random.Generator) -> Plan:
    if runs % 2 or not 4 <= runs <= _MOST_SCREENING_RUNS:
        raise InputError(
            f"a balanced plan takes an even number of runs from 4 to {_MOST_SCREENING_RUNS}, "
            f"not {runs}.",
            advice="A multiple of 4 is best: 8, 12, 16, 20.",
        )
    if factors > most_factors(runs):
        enough = next(n for n in range(runs, 20, 2) if most_factors(n) >= factors)
        raise InputError(
            f"{runs} runs can keep only {most_factors(runs)} factors apart, not {factors}.",
            advice=f"Allow at least {enough} runs.",
        )
    return screening_plan(runs, factors, rng)


def _factorial(factors: int, runs: int, rng: np.random.Generator) -> Plan:
    sizes = [2**power for power in range(2, factors + 1) if factors < 2**power <= MOST_SETTINGS]
    full = 2**factors
    if full in sizes and runs > full and not runs % full:
        return np.tile(factorial_plan(factors, full, rng), (runs // full, 1))
    if runs not in sizes:
        repeats = f", or a multiple of {full}, which repeats each" if full in sizes else ""
        raise InputError(
            f"a factorial plan for {factors} factors cannot have {runs:,} runs.",
            advice=f"Allowed: {', '.join(map(str, sizes))}{repeats}.",
        )
    return factorial_plan(factors, runs, rng)


def _centres(study: Experiment, count: int) -> Plan:
    """A factor whose levels are words has no middle: it stays at −, so that the runs are alike."""
    centre = [0.0 if factor.scale or factor.minus is None else -1.0 for factor in study.factors]
    if count and all(centre):
        raise InputError(
            "centre runs need a factor whose levels are numbers.", advice="Use replicates instead."
        )
    return np.tile(centre, (count, 1))


def describe_plan(study: Experiment) -> list[Verdict | Paragraph]:
    levels = planned_levels(study)
    corners = levels[np.all(levels != 0, axis=1)]
    distinct = np.unique(corners, axis=0)
    factors, centres = len(study.factors), len(levels) - len(corners)
    text = f"{counted(len(levels), 'run')} for {factors} factors"
    if len(distinct) < len(levels):
        text += f": {counted(len(distinct), 'setting')}"
        text += f" in {len(corners)} runs" if len(corners) > len(distinct) else ""
        text += f", and {counted(centres, 'centre run')}" if centres else ""
    if len(distinct) < 2:
        return [Verdict(f"{text}.")]
    repeats = np.gcd.reduce(np.unique(corners, axis=0, return_counts=True)[1])
    in_order = corners[np.lexsort(corners.T)][::repeats]
    if study.kind != "factorial":
        return [Verdict(f"{text}."), Paragraph(_quality(in_order, len(distinct) == 2**factors))]
    quality = _fraction(distinct) or _quality(in_order, len(distinct) == 2**factors)
    if len(distinct) > _MANY_RUNS and not study.has_results:
        quality += " That is a great many runs: ask for fewer, or screen the factors first."
    return [Verdict(f"{text}."), Paragraph(quality)]


def _fraction(corners: Plan) -> str:
    """'' unless these are a regular fraction."""
    runs, factors = corners.shape
    if runs == 2**factors or not is_regular(corners.tolist(), share=1):
        return ""
    order = resolution(corners)
    blur = _BLURS.get(min(order, 5), "some factors cannot be told apart")
    return (
        f"A 1/{2**factors // runs:,} fraction of the full factorial, of resolution {order}: {blur}."
    )


def _quality(plan: Plan, full: bool) -> str:
    found = balance(plan)
    if full:
        return "A full factorial: every factor and interaction is found apart from the others."
    if not found.es2:
        return (
            "The plan is orthogonal: no factor blurs another, though an interaction may pass "
            "for a factor or for another interaction."
        )
    bound = f"; no plan of this size has less than {figure(found.bound)}" if found.balanced else ""
    return (
        f"The largest correlation between two factors is {found.largest_correlation:.2f}. "
        f"E(s²), their mean squared overlap, is {figure(found.es2)}{bound}. "
        "Such a plan finds a few large effects, not many small ones."
    )
