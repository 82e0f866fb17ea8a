"""How good a matrix is: what it cannot tell apart, and what following its advice yields."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.methods.diagnosis.analysis import ROUNDING
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.figures import Flags, Floats
from diagnost.methods.diagnosis.guided import follow, simulated
from diagnost.methods.diagnosis.model import Diagnosis, Sign
from diagnost.methods.diagnosis.tree import Branch, unrolled

ALIKE = 0.05
"""Two cells are alike if no level's chance differs by this much."""
SEED = 0
_MOST_ENDS = 128
_SIMULATED = range(100, 2001)
_SIMULATION_WORK = 3e7


@dataclass(frozen=True)
class Gaps:
    lookalikes: Sequence[tuple[Diagnosis, Diagnosis]]
    """Pairs that no sign tells apart."""
    useless: Sequence[Sign]
    signless: Sequence[Diagnosis]
    """Faults that change no sign from its background."""


@dataclass(frozen=True)
class Prospects:
    """What following the advice yields, if the matrix is right."""

    accuracy: float
    """The share of cases that end with the true diagnosis on top."""
    decided: float
    checks: float
    minutes: float
    simulated: int
    """How many cases were simulated; 0 if every path was followed and the figures are exact."""

    @property
    def margin(self) -> float:
        """Half the width of a simulated accuracy's 95% interval (Agresti and Coull's plus four)."""
        share = (self.accuracy * self.simulated + 2) / (self.simulated + 4)
        return 1.96 * math.sqrt(share * (1 - share) / (self.simulated + 4))


def gaps_of(engine: Engine) -> Gaps:
    study = engine.study
    counted = [factor.sign for factor in engine.factors if factor.weight]
    nothing = np.zeros((len(study.diagnoses), 1))
    table = np.hstack([nothing, *(engine.figures.signs[at].learned for at in counted)])
    usual = np.concatenate([[0.0], *(study.signs[at].usual() for at in counted)])
    telling = {at for at in counted if _differs(np.ptp(engine.figures.signs[at].learned, axis=0))}
    for factor in engine.joined:
        telling.update(factor.parts if factor.sign in telling else ())
    for ratio, *parts in engine.ratios:
        telling.update(parts if ratio in telling else ())
    return Gaps(
        [
            (diagnosis, study.diagnoses[other])
            for row, diagnosis in enumerate(study.diagnoses)
            for other in (row + 1 + np.flatnonzero(~_differs(table[row + 1 :] - table[row])))
        ],
        [sign for at, sign in enumerate(study.signs) if at not in telling],
        [
            diagnosis
            for diagnosis, shows in zip(study.diagnoses, _differs(table - usual), strict=True)
            if not shows and not diagnosis.no_fault
        ],
    )


def _differs(differences: Floats) -> Flags:
    return np.asarray(np.abs(differences).max(axis=-1) >= ALIKE - ROUNDING)


def prospects_of(engine: Engine) -> Prospects:
    if not engine.ratios:
        ends = list(unrolled(engine, _MOST_ENDS, len(engine.study.signs)).ends())
        if all(end.ask is None for end in ends):
            return _exact(engine, ends)
    count = int(_SIMULATION_WORK / max(1, engine.table.size))
    cases = simulated(engine, min(max(count, _SIMULATED[0]), _SIMULATED[-1]), SEED)
    guided = follow(engine, cases)
    highest = guided.posterior.max(axis=1)
    return Prospects(
        float((guided.posterior.argmax(axis=1) == cases.found).mean()),
        float((highest >= engine.study.limits.decided - ROUNDING).mean()),
        float(guided.checks.mean()),
        float(guided.minutes.mean()),
        len(cases.found),
    )


def _exact(engine: Engine, ends: Sequence[Branch]) -> Prospects:
    limit = engine.study.limits.decided - ROUNDING
    return Prospects(
        min(1.0, math.fsum(end.reach * end.posterior.max() for end in ends)),
        min(1.0, math.fsum(end.reach for end in ends if end.posterior.max() >= limit)),
        math.fsum(end.reach * len(end.made) for end in ends),
        math.fsum(end.reach * engine.costs[list(end.made)].sum() for end in ends),
        0,
    )


def quality_json(engine: Engine) -> dict[str, object]:
    gaps = gaps_of(engine)
    return vars(prospects_of(engine)) | {
        "lookalikes": [[first.caption(), second.caption()] for first, second in gaps.lookalikes],
        "useless": [sign.caption() for sign in gaps.useless],
        "signless": [diagnosis.caption() for diagnosis in gaps.signless],
    }
