"""The worked example's figures are those of Davchev 1992 §3.5.3, recomputed."""

from datetime import date
from itertools import combinations

import numpy as np
import pytest

from diagnost.errors import Incomplete, InputError
from diagnost.methods.editor import Call
from diagnost.methods.experiment.model import Factor, Run
from diagnost.methods.screening import selection
from diagnost.methods.screening.analysis import analyse
from diagnost.methods.screening.facts import facts
from diagnost.methods.screening.method import METHOD
from diagnost.methods.screening.model import Screening
from diagnost.methods.screening.picking import typed_terms, with_round
from diagnost.methods.screening.rounds import play
from diagnost.methods.screening.search import best_subsets
from diagnost.resources import examples
from diagnost.stats.two_level_fit import observations
from diagnost.stats.two_level_plans import screening_plan
from diagnost.store.sources import load_source

TODAY = date(2026, 1, 1)
BOOK = {(1,): -94.25, (2,): -67.25, (1, 2): -60.5}
RIVAL = {(1,): -94.25, (3,): 70.625, (1, 3): 57.125}


def screening(plan, results):
    factors = [Factor(id=f"x{j}", name=f"x{j + 1}") for j in range(len(plan[0]))]
    runs = [
        Run(id=f"r{i}", levels={f"x{j}": int(s) for j, s in enumerate(row)}, result=result)
        for i, (row, result) in enumerate(zip(plan, results, strict=True))
    ]
    return Screening(id="s", factors=factors, runs=runs)


def effects(model):
    return {each.term: each.effect for each in model.effects}


@pytest.fixture(scope="module")
def shock():
    return load_source(examples()["shock-absorber"]).base.all_of(Screening)[0]


@pytest.fixture(scope="module")
def plan():
    return screening_plan(16, 24, np.random.default_rng(1))


def test_worked_example_gives_the_books_first_round(shock):
    result = analyse(shock)
    first = result.rounds[0]
    assert [(e.effect, e.t) for e in first.effects] == [
        pytest.approx((-94.25, -11.042953)),
        pytest.approx((-67.25, -7.8794543)),
    ]
    assert first.df == 4
    assert first.corrected == pytest.approx(
        [285.75, 243.75, 300.5, 236, 238.75, 317.75, 246.5, 303]
    )
    medians = {s.term[0]: s.contribution for s in analyse(shock.edited(rounds=())).scatter}
    assert [medians[j] for j in range(5)] == [13.875, -95.625, -72, 72, -11.375]
    assert (result.data.corners.within / 8, result.data.centres.within / 2) == (36.3125, 45.25)


def test_the_books_rounds_show_the_rival_that_it_overlooks(shock):
    result = analyse(shock)
    assert effects(result.model) == pytest.approx(BOOK)
    assert [effects(rival) for rival in result.rivals] == [pytest.approx(RIVAL)]
    assert (result.model.rss, result.rivals[0].rss) == pytest.approx((582.75, 446.0625))


@pytest.mark.parametrize("given", ["all", "replicates", "means"])
def test_automatic_analysis_shows_both_models(shock, given):
    study = shock.edited(rounds=(), runs=shock.runs[: 19 if given == "all" else 16])
    if given == "means":
        corners = analyse(study).data.corners
        study = screening(corners.levels, corners.means)
    result = analyse(study)
    assert [effects(m) for m in (result.model, *result.rivals)] == [
        pytest.approx(RIVAL),
        pytest.approx(BOOK),
    ]


@pytest.mark.parametrize("truth", [0, 1])
def test_the_added_runs_settle_which_model_is_right(shock, truth):
    before = analyse(shock)
    study = METHOD.steps(shock)[-1].commands[0].run(Call()).changed
    with pytest.raises(Incomplete, match="2 of 21 runs"):
        analyse(study)
    made = [
        run.edited(result=float(extra.predictions[truth]))
        for run, extra in zip(study.runs[19:], before.extra_runs, strict=True)
    ]
    after = analyse(study.edited(runs=(*shock.runs, *made)))
    assert set(after.model.terms) >= set((BOOK, RIVAL)[truth])
    assert set((RIVAL, BOOK)[truth]) not in [set(rival.terms) for rival in after.rivals]


def test_taking_every_proposal_ends_at_the_automatic_model(shock):
    study = shock.edited(rounds=())
    for _ in range(2):
        study = METHOD.steps(study)[3].commands[0].run(Call()).changed
    assert effects(analyse(study).model) == pytest.approx(RIVAL)
    assert "Stop" in METHOD.steps(study)[3].result()[0].text


def test_the_proposal_follows_the_users_own_first_round(shock):
    assert analyse(shock.edited(rounds=shock.rounds[:1])).proposal == [(1, 2)]


def test_terms_are_typed_by_number_or_by_name(shock):
    assert typed_terms(shock, "2, oil viscosity*Rod-guide clearance (mm)") == [(1,), (1, 2)]
    with pytest.raises(InputError, match="Did you mean"):
        typed_terms(shock, "viscosity of oil")


def test_single_run_cells_pool_their_variance(shock):
    data = analyse(shock).data
    (result,) = play(data, [[(2,), (3,)]])
    assert (result.pooled, result.df) == (True, 4)


def test_beam_finds_what_trying_every_subset_finds(plan):
    levels = plan[:, :9]
    results = levels[:, :3] @ [3, -2, 2] + np.random.default_rng(2).normal(size=16)
    data = observations(levels, results)
    terms = [*combinations(range(9), 1), *combinations(range(9), 2)]
    usable = (s for s in combinations(terms, 2) if np.linalg.matrix_rank(design(data, s)) == 3)
    best = min(selection.model_of(data, subset).score for subset in usable)
    assert list(best_subsets(data))[1][0].score == pytest.approx(best)


def design(data, terms):
    return data.corners.columns([(), *terms])


def test_noise_seldom_gives_an_effect_and_large_effects_are_found(plan):
    rng = np.random.default_rng(3)
    false = sum(
        bool(selection.search(observations(plan, rng.normal(size=16))).chosen.terms)
        for _ in range(40)
    )
    right = 0
    for _ in range(20):
        active = np.sort(rng.choice(24, 3, replace=False))
        results = plan[:, active] @ rng.permutation([5, -4, 3]) + rng.normal(size=16)
        right += selection.search(observations(plan, results)).chosen.terms == tuple(zip(active))
    assert false <= 4
    assert right >= 17


def test_hand_picked_noise_is_only_possible(plan):
    study = screening(plan, np.random.default_rng(8).normal(size=16))
    best = max(range(24), key=lambda j: abs(plan[:, j] @ [run.result for run in study.runs]))
    result = analyse(with_round(study, [(best,)]))
    assert (result.model.terms, result.possible[0].term) == ([], (best,))


def test_results_without_noise_give_just_their_terms(plan):
    study = screening(plan, 20 + 5 * plan[:, 2] - 3 * plan[:, 7] + 2 * plan[:, 2] * plan[:, 7])
    found = {each["term"]: each["effect"] for each in facts(study)["effects"]}
    assert found == pytest.approx({"x3": 10, "x8": -6, "x3*x8": 4})


def test_review_asks_for_the_runs_that_part_the_rivals(shock):
    assert [finding.rule for finding in METHOD.review(shock, TODAY)] == ["rival-models"]
    assert "rival" in METHOD.summarize(shock, TODAY)[0].text


def test_effects_that_mask_each_other_and_just_miss_the_bar_are_possible():
    plan = screening_plan(8, 7, np.random.default_rng(1))
    noise = plan[:, 3:] @ [0.5, -0.4, 0.45, 0.5]
    result = analyse(screening(plan, plan[:, :3] @ [4, 4.2, 3.8] + noise))
    assert result.model.terms == []
    assert {each.term for each in result.possible} == {(0,), (1,), (2,)}


def test_rounds_stop_when_only_pure_error_is_left(plan):
    """A weak test stops the rounds too, but says so; the search then goes on."""
    rng = np.random.default_rng(5)
    results = plan[:, :3] @ [20, 10, 2.5] + rng.normal(size=16)
    study = screening([*plan, *np.zeros((3, 24))], [*results, -1.0, 0.0, 1.0])
    assert set(analyse(study).model.terms) == {(0,), (1,), (2,)}
    assert analyse(with_round(study, [(0,)])).proposal
    study = with_round(study, [(0,), (1,)])
    result = analyse(study)
    # With a pure error of 1 on 2 degrees of freedom, F's table gives 19.4.
    assert np.var(result.rounds[0].corrected) * 16 / 13 < 19.4
    assert result.stopped and not result.proposal
    assert "also finds x3" in METHOD.summarize(study, TODAY)[0].text


def test_the_search_stops_when_replicates_show_only_noise_left(plan):
    means = plan[:, :2] @ [20, 0.9]
    results = [*(means + 1), *(means - 1)]
    # The second factor has t = 3.6 against the pure error, yet F = 0.93 without it.
    result = analyse(screening([*plan, *plan], results))
    assert result.model.terms == [(0,)] and result.model.lack_of_fit.passed
    assert [each.term for each in result.possible][:1] == [(1,)]


def test_the_report_shows_how_each_bar_comes_about(shock):
    details = METHOD.summarize(shock, TODAY)[-1].blocks
    table = next(block for block in details if block.title == "The allowance for tries")
    # Of five factors, three are out of the model; the two in it make one pair.
    assert [row[4] for row in table.rows[:3]] == [
        "1.3 × 4 × 1.6 = 8.32",
        "1.3 × 4 × 1.6 = 8.32",
        "1.3 × 1 × 4 = 5.2",
    ]
