"""The expected figures are those of Davchev 1992 §3.5.2, recomputed."""

from datetime import date
from itertools import permutations, product

import numpy as np
import pytest
from scipy import stats

from diagnost.errors import Incomplete
from diagnost.methods.ranking.analysis import analyse
from diagnost.methods.ranking.method import METHOD
from diagnost.methods.ranking.model import Assessor, Expert, RankedFactor, Ranking
from diagnost.resources import examples
from diagnost.store.sources import load_source

TODAY = date(2026, 1, 1)


def panel(rows, **fields):
    factors = [RankedFactor(id=f"f{j}", name=f"F{j}") for j in range(len(rows[0]))]
    experts = [
        Expert(id=f"e{i}", answers={f"f{j}": a for j, a in enumerate(row) if a is not None})
        for i, row in enumerate(rows)
    ]
    return Ranking(id="r", factors=factors, experts=experts, **fields)


@pytest.fixture(scope="module")
def vehicle():
    return load_source(examples()["shock-absorber"]).base.all_of(Ranking)[0]


def test_worked_example_gives_the_recomputed_agreement(vehicle):
    result = analyse(vehicle)
    assert result.plain.rank_sums.tolist() == [20.5, 41, 44.5, 47, 28.5, 60.5, 44, 82.5, 81.5]
    assert result.plain.tie_terms.tolist() == [30, 0, 12, 0, 12, 36, 12, 18, 0, 6]
    found = result.plain.s, result.plain.w, result.test.chi2, result.test.p, result.raw_rho
    assert found == pytest.approx((3647.5, 0.6187447, 49.499576, 5.0989949e-08, 0.97908807))
    rhos = [0.749106, 0.883333, 0.890788, 0.883333, 0.949613, 0.555738, 0.563045, 0.194108]
    assert [each.rho for each in result.experts[:8]] == pytest.approx(rhos, abs=1e-6)
    assert [each.expert.name for each in result.experts if each.dissents] == ["Expert 8"]


def test_worked_example_gives_the_recomputed_weights(vehicle):
    result = analyse(vehicle)
    weights = [1.2424242, 1.0606061, 1.7878788, 2, 1.2727273, 1.9090909, 1.5454545, 1]
    assert result.competence.weights[:8] == pytest.approx(weights)
    assert result.competence.assessors_w == pytest.approx(0.88939394)
    assert result.weighted.w == pytest.approx(0.62815427)
    assert result.weighted.rank_sums[:3] == pytest.approx([28.560606, 61.257576, 68.530303])
    places = {each.factor.id: each.place for each in result.factors}
    assert [places[factor.id] for factor in vehicle.factors] == [1, 3, 5, 6, 2, 7, 4, 9, 8]


@pytest.mark.parametrize("seed", range(8))
def test_w_agrees_with_friedmans_test(seed):
    rows = np.random.default_rng(seed).integers(1, 6, (8 + seed, 8))
    result, friedman = analyse(panel(rows.tolist())), stats.friedmanchisquare(*rows.T)
    assert (result.test.chi2, result.test.p) == pytest.approx(tuple(friedman))
    assert result.plain.w == pytest.approx(friedman.statistic / (len(rows) * 7))


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2, 3], [1, 2, 3], [1, 3, 2]],
        [[1, 2, 3, 4], [2, 1, 3, 4], [1, 1, 2, 3]],
        [[1, 2, 2], [1, 2, 3], [3, 1, 2], [1, 1, 1], [1, 3, 2]],
        [[1, 2], [1, 2], [1, 2], [1, 2], [1, 2], [2, 1]],
    ],
)
def test_small_panel_is_judged_by_full_enumeration(rows):
    ranks = stats.rankdata(rows, axis=1)
    spreads = [np.var(np.sum(each, axis=0)) for each in product(*map(permutations, ranks))]
    test = analyse(panel(rows)).test
    assert test.test == "exact"
    assert test.p == pytest.approx(np.mean(np.array(spreads) >= np.var(ranks.sum(axis=0)) - 1e-9))


def test_shuffles_stand_in_where_enumeration_is_too_long():
    first, second = np.arange(1, 13), np.array([3, 1, 7, 2, 10, 4, 12, 5, 6, 11, 9, 8])
    test = analyse(panel([first.tolist(), second.tolist()])).test
    assert test.test == "permutation"
    assert test.p == pytest.approx(stats.spearmanr(first, second).pvalue / 2, abs=0.005)


def test_scores_turn_the_order_round():
    result = analyse(panel([[90, 10, 50], [80, 20, 30], [70, 5, 60]], scale="scores"))
    assert [each.factor.name for each in result.factors] == ["F0", "F2", "F1"]


def test_without_agreement_nothing_leads_and_another_round_is_advised():
    study = panel([[1, 2, 3], [2, 3, 1], [3, 1, 2]])
    assert analyse(study).leading == []
    assert "another round" in METHOD.summarize(study, TODAY)[0].text


def test_an_expert_who_ranks_backwards_is_named():
    findings = METHOD.review(panel([[1, 2, 3, 4, 5]] * 6 + [[5, 4, 3, 2, 1]]), TODAY)
    assert [(each.rule, each.where) for each in findings] == [("reversed-ranks", "e6")]


def test_assessors_who_disagree_give_no_weights():
    orders = [(1, 2, 3), (2, 3, 1), (3, 1, 2)]
    assessors = [
        Assessor(id=f"a{n}", answers={f"e{i}": rank for i, rank in enumerate(order)})
        for n, order in enumerate(orders)
    ]
    result = analyse(panel([[1, 2, 3]] * 3, assessors=assessors))
    assert result.weighted is None
    assert "do not agree" in result.competence.obstacle


def test_blanks_are_dropped_or_tied_last_only_when_told():
    rows = [[1, 2, 3], [1, None, None], [2, 1, 3]]
    with pytest.raises(Incomplete, match="e1 has no answer for F1 and F2"):
        analyse(panel(rows))
    assert analyse(panel(rows, blanks="drop")).plain.rank_sums.tolist() == [3, 3, 6]
    assert analyse(panel(rows, blanks="last")).plain.rank_sums.tolist() == [4, 5.5, 8.5]


@pytest.mark.parametrize(
    ("rows", "need"),
    [([[1], [1]], "two factors"), ([[1, 2]], "two experts"), ([[1, 1], [2, 2]], "undefined")],
)
def test_half_finished_ranking_says_what_it_needs(rows, need):
    with pytest.raises(Incomplete, match=need):
        analyse(panel(rows))
