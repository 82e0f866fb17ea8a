"""From answers to advice: what is wrong, why, what to check next, and what to do.

engine = Engine(study)          # once for each state of the study
result = diagnose(engine, {sign.id: parse_answer(sign, "yes")}, skipped={other.id})
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from diagnost.methods.diagnosis.answers import UNCHECKED, Answers
from diagnost.methods.diagnosis.engine import LEAST_COST, Engine
from diagnost.methods.diagnosis.figures import Flags, Floats, Ints
from diagnost.methods.diagnosis.model import Diagnosis, Limits, Sign
from diagnost.methods.diagnosis.oddness import conflicting, fit
from diagnost.methods.diagnosis.ranked import Ranked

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
    levels = engine.levels(answers)
    posterior = engine.posterior(levels)
    chances = posterior[0]
    order = np.argsort(-chances, kind="stable").tolist()
    verdict = verdict_of(float(chances.max()), study.limits)
    checks, worthwhile = _checks(engine, levels, posterior, _available(engine, answers, skipped))
    in_conflict = conflicting(engine, answers) if verdict == "conflict" else []
    least = study.limits.poor_fit
    return Result(
        verdict,
        Ranked(order, lambda at: Candidate(study.diagnoses[at], float(chances[at]))),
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
) -> tuple[Sequence[Check], bool]:
    """The checks that are left, and whether the first is worth making."""
    bits = engine.bits(levels, posterior, available)[0]
    merit = engine.merit(bits)
    order = np.lexsort((-bits / np.maximum(engine.costs, LEAST_COST), merit == 0))
    left = order[(available[0] & engine.askable)[order]]
    signs = engine.study.signs
    checks = Ranked(left.tolist(), lambda at: Check(signs[at], float(bits[at]), signs[at].cost))
    return checks, bool(merit.any())


def _reasons(engine: Engine, levels: Ints, leader: int, rival: int) -> list[Reason]:
    signs, known = engine.study.signs, levels[0].tolist()
    power, reasons = float(engine.power(levels)[0, 0]), []
    for factor in engine.answered(levels[0]):
        chances = factor.table[tuple(known[part] for part in factor.parts)]
        ours, theirs = (float(chances[at]) ** (factor.weight * power) for at in (leader, rival))
        parts = [part for part in factor.parts if known[part] != UNCHECKED]
        seen = " + ".join(signs[part].levels[known[part]] for part in parts)
        sign = signs[parts[0] if len(parts) == 1 else factor.sign]
        if 1 < len(parts) < len(factor.parts):
            sign = sign.model_copy(update={"name": " + ".join(signs[p].caption() for p in parts)})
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
