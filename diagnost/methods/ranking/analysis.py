"""A priori ranking (Davchev 1992 §3.5.2): the consensus, its groups, and who dissents."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from diagnost.document.phrases import counted, listed
from diagnost.errors import Incomplete
from diagnost.methods.ranking.agreement import (
    ALPHA,
    Concordance,
    Ranks,
    Significance,
    concordance,
    mid_ranks,
    significance,
    spearman,
)
from diagnost.methods.ranking.competence import Competence, competence
from diagnost.methods.ranking.model import Expert, RankedFactor, Ranking

_DISSENT = 0.3
_REVERSED = -0.5


@dataclass(frozen=True)
class Placed:
    factor: RankedFactor
    place: float
    group: int
    """From 1. The answers cannot tell a group's factors from its first."""
    leading: bool
    mean_rank: float
    """Weighted, if there are weights; and so are the place and the group."""
    rank_sum: float
    unweighted_place: float
    weighted_rank_sum: float | None


@dataclass(frozen=True)
class Stance:
    expert: Expert
    rho: float | None
    """Against the consensus. None for an expert who ties everything."""
    weight: float | None
    dissents: bool
    reversed: bool


@dataclass(frozen=True)
class Consensus:
    ranks: Ranks
    plain: Concordance
    test: Significance
    raw_rho: float | None
    """Between the sums of the answers as given, and the sums of mid-ranks."""
    competence: Competence
    weighted: Concordance | None
    least_difference: float
    factors: Sequence[Placed]
    """Most important first."""
    experts: Sequence[Stance]
    left_out: Sequence[Expert]

    @property
    def leading(self) -> list[RankedFactor]:
        return [placed.factor for placed in self.factors if placed.leading]


def analyse(study: Ranking) -> Consensus:
    panel = _panel(study)
    raw = _answers(study, panel)
    ranks = mid_ranks(raw)
    if not np.ptp(ranks):
        raise Incomplete(
            "every expert ties all the factors, so their agreement is undefined.",
            advice="Ask them to put at least some factors before others.",
        )
    plain = concordance(ranks)
    test = significance(ranks, plain)
    able = competence(study, panel)
    weights = np.ones(len(panel)) if able.weights is None else able.weights
    weighted = None if able.weights is None else concordance(ranks, weights)
    difference = _least_difference(ranks, plain)
    # Rounded, so that sums which differ only by the order of adding stay tied.
    means = np.round(weights @ ranks / weights.sum(), 10)
    heard = {expert.id for expert in panel}
    return Consensus(
        ranks=ranks,
        plain=plain,
        test=test,
        raw_rho=spearman(raw.sum(axis=0), plain.rank_sums),
        competence=able,
        weighted=weighted,
        least_difference=difference,
        factors=_placed(study, means, plain, weighted, difference, test.agreed),
        experts=[_stance(panel, ranks, plain, able, row) for row in range(len(panel))],
        left_out=[expert for expert in study.experts if expert.id not in heard],
    )


def _panel(study: Ranking) -> list[Expert]:
    """The experts whose answers count."""
    if len(study.factors) < 2:
        raise Incomplete(
            f"a ranking needs at least two factors, and this has {len(study.factors)}.",
            advice="List everything that might matter.",
        )
    panel = []
    for expert in study.experts:
        blanks = [factor.caption() for factor in study.factors if factor.id not in expert.answers]
        if len(blanks) == len(study.factors) or (blanks and study.blanks == "drop"):
            continue
        if blanks and study.blanks == "refuse":
            raise Incomplete(
                f"{expert.caption()} has no answer for {listed(blanks, most=3)}.",
                advice='Fill it in, or set Blanks to "drop" (leave that expert out) '
                'or "last" (tie the blanks for last place).',
            )
        panel.append(expert)
    if len(panel) < 2:
        raise Incomplete(
            f"agreement takes at least two experts, and {counted(len(panel), 'has', 'have')} "
            "answered.",
            advice="Have each expert put the factors in order.",
        )
    return panel


def _answers(study: Ranking, panel: Sequence[Expert]) -> Ranks:
    """As given, but turned so that low is important, and with any blanks last."""
    given = np.array([[each.answers.get(f.id, np.nan) for f in study.factors] for each in panel])
    turned = -given if study.scale == "scores" else given
    return np.where(np.isnan(turned), np.nanmax(turned, axis=1, keepdims=True) + 1, turned)


def _least_difference(ranks: Ranks, plain: Concordance) -> float:
    """Between two mean ranks, after Friedman's test (Conover 1999)."""
    experts, factors = ranks.shape
    df = (experts - 1) * (factors - 1)
    scatter = max(0.0, float(np.sum((ranks - ranks.mean()) ** 2)) - plain.s / experts)
    return float(stdtrit(df, 1 - ALPHA / 2) * np.sqrt(2 * scatter / df / experts))


def _placed(
    study: Ranking,
    means: Ranks,
    plain: Concordance,
    weighted: Concordance | None,
    difference: float,
    agreed: bool,
) -> list[Placed]:
    groups: list[list[int]] = []
    for column in np.argsort(means, kind="stable").tolist():
        if groups and (not agreed or means[column] - means[groups[-1][0]] <= difference):
            groups[-1].append(column)
        else:
            groups.append([column])
    places, plain_places = mid_ranks(means), mid_ranks(plain.rank_sums)
    return [
        Placed(
            factor=study.factors[column],
            place=float(places[column]),
            group=number,
            leading=agreed and (number == 1 or bool(means[group].mean() < means.mean() - 1e-9)),
            mean_rank=float(means[column]),
            rank_sum=float(plain.rank_sums[column]),
            unweighted_place=float(plain_places[column]),
            weighted_rank_sum=float(weighted.rank_sums[column]) if weighted else None,
        )
        for number, group in enumerate(groups, 1)
        for column in group
    ]


def _stance(
    panel: Sequence[Expert], ranks: Ranks, plain: Concordance, able: Competence, row: int
) -> Stance:
    rho = spearman(ranks[row], plain.rank_sums)
    weight = None if able.weights is None else float(able.weights[row])
    if rho is None:
        return Stance(panel[row], None, weight, dissents=False, reversed=False)
    return Stance(panel[row], rho, weight, rho < _DISSENT, rho <= _REVERSED)
