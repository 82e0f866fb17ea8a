"""A study → its limit by every rule, and how far that limit rests on guesses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from diagnost.document.phrases import exact, percent
from diagnost.errors import InputError
from diagnost.methods.threshold.densities import density_of
from diagnost.methods.threshold.fitting import Fit, fit_readings
from diagnost.methods.threshold.model import RULES, STATES, Distribution, Rule, State, Threshold
from diagnost.methods.threshold.rules import Decision, Problem, at_limit, decide

_HIGHEST_SHARE = 0.99


@dataclass(frozen=True)
class Result:
    problem: Problem
    rule: Rule
    best: Decision
    in_use: Decision | None
    distributions: Mapping[State, Distribution]
    readings: Mapping[State, tuple[float, ...]]
    fits: Mapping[State, Fit]
    """Only for the populations that were not typed."""
    share_counted: bool
    assumptions: tuple[str, ...]
    """What stands in for the figures that were left blank."""


@dataclass(frozen=True)
class Variation:
    """The best limit if a guess were different, and what keeping our limit would then cost."""

    change: str
    best: Decision
    risk_if_kept: float


def analyse(study: Threshold) -> Result:
    readings = {state: readings_of(study, state) for state in STATES}
    fits: dict[State, Fit] = {}
    distributions: dict[State, Distribution] = {}
    for state, typed in zip(STATES, (study.sound, study.faulty), strict=True):
        if typed is None:
            fits[state] = fit_readings(readings[state], study.fit, state)
        distributions[state] = typed or fits[state].distribution
    counted = study.fault_share is None and len(fits) == 2
    faulty, total = len(readings["faulty"]), sum(map(len, readings.values()))
    share = faulty / total if counted else study.fault_share
    problem = Problem(
        density_of(distributions["sound"]),
        density_of(distributions["faulty"]),
        share or 0.5,
        _net_cost(study.miss_cost, study.catch_cost, "miss cost", "stopping a faulty machine"),
        _net_cost(study.alarm_cost, study.pass_cost, "alarm cost", "passing a sound machine"),
        study.alpha,
    )
    rule = study.rule or _rule_for(study, share is not None)
    best = decide(problem, rule)
    in_use = None if study.limit_in_use is None else at_limit(problem, study.limit_in_use)
    assumptions = _assumptions(study, share, counted)
    return Result(problem, rule, best, in_use, distributions, readings, fits, counted, assumptions)


def readings_of(study: Threshold, state: State) -> tuple[float, ...]:
    return tuple(r.value for r in study.readings if r.state == state and r.value is not None)


def by_every_rule(result: Result) -> dict[Rule, Decision]:
    return {rule: decide(result.problem, rule) for rule in RULES}


def sensitivity(result: Result) -> list[Variation]:
    """The cost ratio and the fault share, each halved and doubled.

    Always against minimum risk: a rule that ignores a guess would make it look harmless.
    """
    problem, kept = result.problem, result.best
    share = problem.fault_share
    doubled = min(2 * share, max(_HIGHEST_SHARE, share))
    changed = {
        "Miss cost halved": replace(problem, miss_cost=problem.miss_cost / 2),
        "Miss cost doubled": replace(problem, miss_cost=problem.miss_cost * 2),
        f"{percent(share / 2)} faulty": replace(problem, fault_share=share / 2),
        f"{percent(doubled)} faulty": replace(problem, fault_share=doubled),
    }
    return [
        Variation(
            change,
            decide(other, "minimum_risk"),
            other.alarm_cost * (1 - other.fault_share) * kept.false_alarm_rate
            + other.miss_cost * other.fault_share * kept.miss_rate,
        )
        for change, other in changed.items()
    ]


def _net_cost(error: float | None, correct: float, name: str, correct_name: str) -> float:
    if error is None:
        return 1.0
    if error < correct:
        raise InputError(
            f"it is {exact(error)}, which is less than the {exact(correct)} for {correct_name}.",
            where=name,
            advice="A wrong decision cannot cost less than the right one. Correct one of the two.",
        )
    return error - correct


def _rule_for(study: Threshold, share_known: bool) -> Rule:
    if study.miss_cost is None and study.alarm_cost is None:
        return "minimum_errors" if share_known else "maximum_likelihood"
    return "minimum_risk" if share_known else "minimax"


def _assumptions(study: Threshold, share: float | None, counted: bool) -> tuple[str, ...]:
    said = []
    if study.miss_cost is None and study.alarm_cost is None:
        said.append("No costs are given, so a miss and a false alarm each count as 1.")
    elif study.miss_cost is None or study.alarm_cost is None:
        lacking = "a miss" if study.miss_cost is None else "a false alarm"
        said.append(f"No cost is given for {lacking}, so it counts as 1.")
    if counted:
        said.append(
            f"The fault share is that of the readings, {percent(share)}. "
            "If they are no fair sample of your machines, give the true share."
        )
    elif share is None:
        said.append("No fault share is given, so half of the machines are taken to be faulty.")
    return tuple(said)
