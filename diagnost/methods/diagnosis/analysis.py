"""From answers to advice: what is wrong, why, what to check next, and what to do.

engine = Engine(study)          # once for each state of the study
result = diagnose(engine, {sign.id: parse_answer(sign, "yes")}, skipped={other.id})
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from diagnost.methods.diagnosis.answers import UNCHECKED, Answers, levels_of
from diagnost.methods.diagnosis.engine import LEAST_COST, Engine
from diagnost.methods.diagnosis.figures import Flags, Floats, Ints
from diagnost.methods.diagnosis.model import Diagnosis, Limits, Sign
from diagnost.methods.diagnosis.oddness import conflicting, fit

Outcome = Literal["decided", "likely", "undecided", "conflict"]
Stop = Literal["decided", "conflict", "exhausted"]
"""`exhausted`: no check that is left would tell anything worth its while."""

ROUNDING = 1e-12
"""A posterior of exactly nine in ten is decided, however the last bit falls."""


class Candidate(NamedTuple):
    diagnosis: Diagnosis
    probability: float


class Check(NamedTuple):
    sign: Sign
    bits: float
    cost: float


class Reason(NamedTuple):
    """How much more likely an answer is with the leader than with the runner-up."""

    sign: Sign
    seen: str
    """The level; for a joined sign, the levels of its checked parts."""
    times: float
    """Below 1, it speaks for the runner-up. Infinite, it rules the runner-up out."""


@dataclass(frozen=True)
class Action:
    """Apply this diagnosis's remedy."""

    diagnosis: Diagnosis
    loss: float
    """Its repair cost, plus the expected cost of what it leaves unrepaired."""


@dataclass(frozen=True)
class Result:
    """`wording` says all this in a technician's words."""

    verdict: Outcome
    ranking: Sequence[Candidate]
    """Every diagnosis, most probable first. All zeros in a conflict."""
    next: Sequence[Check]
    """Every check that is left, best first. Those at the end may tell nothing."""
    stop: Stop | None
    """Why to stop, or None while `next[0]` is worth making."""
    reasons: Sequence[Reason]
    """Strongest first."""
    actions: Sequence[Action]
    """Least expected loss first; none unless costs of a miss are given."""
    conflict: Sequence[Sign]
    """The signs whose answers cannot hold together."""
    poor_fit: bool
    """Whether the answers fit no known fault well."""
    answers: Answers
    minutes: float
    """The cost of the checks that were made."""

    @property
    def leader(self) -> Diagnosis | None:
        """The diagnosis that the verdict names, if it names one."""
        return self.ranking[0].diagnosis if self.verdict in ("decided", "likely") else None

    @property
    def action(self) -> Action | None:
        return self.actions[0] if self.actions else None


def diagnose(engine: Engine, answers: Answers, skipped: Collection[str] = ()) -> Result:
    """`skipped` holds the ids of the signs that cannot be checked."""
    study = engine.study
    answers = {key: answer for key, answer in answers.items() if key in engine.places}
    levels = np.array([levels_of(study.signs, answers)], dtype=np.intp)
    posterior = engine.posterior(levels)
    chances = posterior[0]
    order = np.argsort(-chances, kind="stable").tolist()
    verdict = verdict_of(float(chances.max()), study.limits)
    checks, worthwhile = _checks(engine, levels, posterior, _available(engine, answers, skipped))
    in_conflict = conflicting(engine, answers) if verdict == "conflict" else []
    least = study.limits.poor_fit
    return Result(
        verdict,
        [Candidate(study.diagnoses[place], float(chances[place])) for place in order],
        checks,
        verdict if verdict in ("decided", "conflict") else None if worthwhile else "exhausted",
        _reasons(engine, levels, order[0], order[1]) if chances.any() else [],
        actions_for(study.diagnoses, chances),
        [study.signs[engine.places[key]] for key in in_conflict],
        bool(chances.any()) and fit(engine, levels[0], chances, least) < least,
        answers,
        math.fsum(engine.costs[engine.places[key]] for key in answers),
    )


def verdict_of(highest: float, limits: Limits) -> Outcome:
    if highest == 0:
        return "conflict"
    if highest >= limits.decided - ROUNDING:
        return "decided"
    return "likely" if highest >= limits.likely - ROUNDING else "undecided"


def _available(engine: Engine, answers: Answers, skipped: Collection[str]) -> Flags:
    signs = engine.study.signs
    available = np.ones((1, len(signs)), dtype=bool)
    gone = [engine.places[key] for key in (*answers, *skipped) if key in engine.places]
    available[0, gone] = False
    for ratio, *parts in engine.ratios:
        # A part that was skipped, or answered with a level, gives no reading to divide.
        closed = (answers.get(signs[part].id, "") for part in parts if not available[0, part])
        if any(isinstance(answer, str) for answer in closed):
            available[0, ratio] = False
    return available


def _checks(
    engine: Engine, levels: Ints, posterior: Floats, available: Flags
) -> tuple[list[Check], bool]:
    """The checks that are left, and whether the first is worth making."""
    bits = engine.bits(levels, posterior, available)[0]
    merit = engine.merit(bits)
    order = np.lexsort((-bits / np.maximum(engine.costs, LEAST_COST), -merit))
    left = order[(available[0] & engine.askable)[order]].tolist()
    signs, told = engine.study.signs, bits.tolist()
    return [Check(signs[at], told[at], signs[at].cost) for at in left], bool(merit.any())


def _reasons(engine: Engine, levels: Ints, leader: int, rival: int) -> list[Reason]:
    signs, known = engine.study.signs, levels[0].tolist()
    rows = engine.rows(levels)[0]
    apart = engine.logs[rows, leader] - engine.logs[rows, rival]
    with np.errstate(over="ignore"):
        times = np.exp(apart).tolist()
    reasons = [
        Reason(signs[place], signs[place].levels[known[place]], ratio)
        for place, ratio in zip(engine.columns.tolist(), times, strict=True)
        if known[place] != UNCHECKED
    ]
    for factor in engine.joined:
        if parts := [part for part in factor.parts if known[part] != UNCHECKED]:
            ours, theirs = (factor.chances(levels)[0, [leader, rival]] ** factor.weight).tolist()
            seen = " + ".join(signs[part].levels[known[part]] for part in parts)
            name = " + ".join(signs[part].caption() for part in parts)
            sign = signs[factor.sign].model_copy(update={"name": name})
            reasons.append(Reason(sign, seen, ours / theirs if theirs else math.inf))
    return sorted(reasons, key=lambda reason: -abs(math.log(reason.times or 1e-300)))


def actions_for(diagnoses: Sequence[Diagnosis], posterior: Floats) -> list[Action]:
    """No remedy is offered for a fault that is ruled out; leaving the machine alone always is."""
    if not posterior.any() or not any(diagnosis.miss_cost for diagnosis in diagnoses):
        return []
    chances = posterior.tolist()
    risks = [p * (d.miss_cost or 0) for d, p in zip(diagnoses, chances, strict=True)]
    at_stake = math.fsum(risks)
    ranked = sorted(
        ((diagnosis.repair_cost or 0) + max(0.0, at_stake - risks[place]), -chances[place], place)
        for place, diagnosis in enumerate(diagnoses)
        if chances[place] > 0 or diagnosis.no_fault
    )
    return [Action(diagnoses[place], loss) for loss, _, place in ranked]
