"""The experts' weights: typed in, or from assessors who rank the experts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from diagnost.document.phrases import figure, listed, p_value
from diagnost.methods.ranking.agreement import Ranks, concordance, mid_ranks, significance
from diagnost.methods.ranking.model import Expert, Ranking


@dataclass(frozen=True)
class Competence:
    weights: Ranks | None = None
    assessors_w: float | None = None
    assessors_p: float | None = None
    obstacle: str = ""
    """Why there are no weights, although some were meant."""


def competence(study: Ranking, panel: Sequence[Expert]) -> Competence:
    unweighted = [expert.caption() for expert in panel if expert.weight is None]
    if not unweighted:
        return Competence(np.array([expert.weight for expert in panel]))
    if len(unweighted) < len(panel):
        return Competence(obstacle=f"there is no weight for {listed(unweighted, most=3)}")
    return _assessed(study, panel) if study.assessors else Competence()


def _assessed(study: Ranking, panel: Sequence[Expert]) -> Competence:
    for assessor in study.assessors:
        if missed := [each.caption() for each in panel if each.id not in assessor.answers]:
            return Competence(
                obstacle=f"{assessor.caption()} has not ranked {listed(missed, most=3)}"
            )
    if len(study.assessors) < 2:
        return Competence(obstacle="it takes at least two assessors")
    ranks = mid_ranks(np.array([[a.answers[each.id] for each in panel] for a in study.assessors]))
    if not np.ptp(ranks):
        return Competence(obstacle="the assessors tie all the experts")
    found = concordance(ranks)
    test = significance(ranks, found)
    if not test.agreed:
        obstacle = f"the assessors do not agree (W = {figure(found.w, 2)}, {p_value(test.p)})"
        return Competence(None, found.w, test.p, obstacle)
    sums = found.rank_sums
    return Competence(2 - (sums - sums.min()) / np.ptp(sums), found.w, test.p)
