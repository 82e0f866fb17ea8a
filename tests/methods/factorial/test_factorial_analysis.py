"""The worked example's figures are those of Davchev 1992 §3.5, recomputed."""

from datetime import date
from itertools import product

import numpy as np
import pytest
import statsmodels.api as sm

from diagnost.document.charts import Plot
from diagnost.errors import InputError
from diagnost.methods.experiment.model import Factor, Run
from diagnost.methods.factorial.analysis import analyse
from diagnost.methods.factorial.facts import facts
from diagnost.methods.factorial.method import METHOD
from diagnost.methods.factorial.model import Factorial
from diagnost.resources import examples
from diagnost.stats.two_level_plans import screening_plan
from diagnost.store.sources import load_source

TODAY = date(2026, 1, 1)
REAL = [(150, 190), (28.8, 2.8), (0.1, 0.5)]
# Montgomery, Design and Analysis of Experiments: the unreplicated 2⁴ filtration experiment.
FILTRATION = [45, 71, 48, 65, 68, 60, 80, 65, 43, 100, 45, 104, 75, 86, 70, 96]


def corners(factors):
    return np.array(list(product((-1, 1), repeat=factors)))[:, ::-1]


def factorial(plan, results, levels=(), **fields):
    names = "ABCDEFGHIJK"[: len(plan[0])]
    levels = levels or [(None, None)] * len(names)
    factors = [
        Factor(id=n, name=n, minus=a, plus=b) for n, (a, b) in zip(names, levels, strict=True)
    ]
    runs = [
        Run(id=f"r{i}", levels=dict(zip(names, map(int, row), strict=True)), result=result)
        for i, (row, result) in enumerate(zip(plan, results, strict=True))
    ]
    return Factorial(id="f", factors=factors, runs=runs, **fields)


def columns(plan, terms):
    return np.column_stack([plan[:, list(term)].prod(axis=1) for term in [(), *terms]])


def simulated(seed, lost=0):
    rng = np.random.default_rng(seed)
    plan = rng.permutation(np.tile(corners(3), (3, 1)))[lost:]
    results = 40 + plan @ [5, -3, 0] + 2 * plan[:, 0] * plan[:, 1] + rng.normal(size=len(plan))
    return plan, results


def rules(study):
    return {finding.rule: finding.message for finding in METHOD.review(study, TODAY)}


def test_worked_example_gives_the_recomputed_figures():
    study = load_source(examples()["shock-absorber"]).base.all_of(Factorial)[0]
    found, result = facts(study), analyse(study)
    expected = [29.65625, -1.21875, -12.96875, -3.53125, -0.46875, 0.21875, -4.90625, -1.53125]
    assert list(found["coefficients"].values()) == pytest.approx(expected)
    significant = [term.replace("Factor ", "x") for term in found["significant"]]
    assert significant == ["x1", "x2", "x3", "x2*x3", "x1*x2*x3"]
    assert found["standard_errors"]["Factor 1"] == pytest.approx(0.55580507)
    assert (result.cochran.g, result.cochran.critical) == pytest.approx((0.42149631, 0.43770258))
    assert result.noise.variance == pytest.approx(9.8854167)
    assert (result.lack_of_fit.f, result.lack_of_fit.p) == pytest.approx((0.43308746, 0.65347216))
    assert found["adequate"] is True


@pytest.mark.parametrize(("seed", "lost"), [(1, 0), (2, 1), (3, 2), (4, 4)])
def test_fit_agrees_with_statsmodels(seed, lost):
    plan, results = simulated(seed, lost)
    result = analyse(factorial(plan, results))
    full = sm.OLS(results, columns(plan, result.terms.estimable)).fit()
    kept = sm.OLS(results, columns(plan, result.model.terms)).fit()
    ours = [(c.value, c.standard_error, c.p) for c in result.coefficients]
    assert np.allclose(ours, np.column_stack([full.params, full.bse, full.pvalues])[1:])
    assert result.model.coefficients == pytest.approx(kept.params)
    assert (result.lack_of_fit.f, result.lack_of_fit.p) == pytest.approx(
        full.compare_f_test(kept)[:2]
    )


def test_curvature_agrees_with_statsmodels():
    plan = np.vstack([corners(2), corners(2), np.zeros((3, 2))])
    results = np.array([10, 14, 12, 17, 10.4, 14.2, 12.5, 16.6, 16, 16.5, 15.8])
    study = factorial(plan, results)
    centre = ~plan.any(axis=1)
    peer = sm.OLS(results, np.column_stack([columns(plan, [(0,), (1,), (0, 1)]), centre])).fit()
    bend = analyse(study).curvature
    assert (bend.gap, bend.p) == pytest.approx((peer.params[-1], peer.pvalues[-1]))
    assert analyse(study).adequate is False
    assert "curvature" in rules(study)


def test_real_equation_and_prediction_agree_with_a_fit_in_real_units():
    plan, results = simulated(1)
    found = facts(factorial(plan, results, REAL, predict_at={"A": 160.0, "B": 10.0}, aim="min"))
    real = np.where(plan > 0, [high for _, high in REAL], [low for low, _ in REAL])
    peer = sm.OLS(results, columns(real, [(0,), (1,), (0, 1)])).fit()
    assert list(found["real_equation"].values()) == pytest.approx(peer.params)
    assert found["prediction"]["value"] == pytest.approx(peer.params @ [1, 160, 10, 1600])
    assert found["best"]["levels"] == {"A": 150, "B": 2.8}


def test_prediction_outside_the_levels_is_warned_of():
    study = factorial(*simulated(1), REAL, predict_at={"A": 200.0})
    assert "extrapolation" in rules(study)
    assert "Outside" in METHOD.steps(study)[-1].result()[1].text


def test_without_replicates_lenth_finds_the_published_effects():
    study = factorial(corners(4), FILTRATION)
    result = analyse(study)
    assert 2 * result.coefficients[0].standard_error == pytest.approx(2.625)
    assert facts(study)["significant"] == ["A", "C", "D", "A*C", "A*D"]
    assert result.adequate is None
    plots = [block.title for block in METHOD.summarize(study, TODAY) if isinstance(block, Plot)]
    assert plots[:2] == ["Half-normal plot", "Main effects"]


def test_a_lost_corner_gives_up_the_highest_interaction():
    study = factorial(corners(4)[1:], FILTRATION[1:])
    assert analyse(study).terms.dropped == [(0, 1, 2, 3)]
    assert "missing-corner" in rules(study)


def test_fraction_names_its_aliases():
    half = corners(4).prod(axis=1) < 0
    aliases = facts(factorial(corners(4)[half], np.array(FILTRATION)[half]))["aliases"]
    assert (aliases["mean"], aliases["A"], aliases["A*B"]) == (["-A*B*C*D"], ["-B*C*D"], ["-C*D"])


def test_plackett_burman_plan_gives_main_effects_against_its_residual():
    rng = np.random.default_rng(1)
    plan = screening_plan(12, 6, rng)
    results = 4 * plan[:, 0] + rng.normal(size=12)
    peer = sm.OLS(results, sm.add_constant(plan)).fit()
    assert [c.p for c in analyse(factorial(plan, results)).coefficients] == pytest.approx(
        peer.pvalues[1:]
    )


def test_the_run_that_scatters_is_named():
    plan, results = np.tile(corners(2), (3, 1)), np.arange(12) % 4 + np.arange(12) / 100
    results[6] += 9
    assert "runs 3, 7 and 11" in rules(factorial(plan, results))["unequal-variances"]


def test_more_factors_than_runs_is_sent_to_screening():
    with pytest.raises(InputError, match="screening"):
        analyse(factorial(screening_plan(8, 10, np.random.default_rng(1)), range(8)))
