import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from diagnost.document.blocks import Verdict
from diagnost.errors import Incomplete, InputError
from diagnost.methods.life.figures import figures
from diagnost.methods.life.fitting import fitted_curve
from diagnost.methods.life.method import METHOD
from diagnost.methods.life.model import Life, Record, Run
from diagnost.resources import examples

TODAY = date(2026, 1, 1)
# Davchev 1992 and Klimov 2023, recomputed: shape, scale, mean, B10, and the line of time on rank.
WORKED = {
    "five-failures": (2.2567818, 187.6807, 166.23838, 69.240396, 1.8530568, 190.48093),
    "with-suspensions": (1.3387757, 134691.53, 123697.01, 25080.053, 1.1080142, 150054.26),
    "seventy-units": (4.0905424, 4540.562, 4120.8356, 2619.312, 4.4335164, 4532.6625),
}


def study_of(failed, running=(), **fields):
    rows = [(time, True) for time in failed] + [(time, False) for time in running]
    records = tuple(Record(id=f"r{n}", time=t, failed=f) for n, (t, f) in enumerate(rows))
    return Life(id="x", records=records, **fields)


def sheet_of(*rows, head="time"):
    return " / ".join([head, *map(str, rows)])


def worked(cli, name, *flags):
    return cli("life", examples()["life-data"], "--study", name, "--json", *flags).json


@pytest.mark.parametrize("name", WORKED)
def test_worked_examples(cli, name):
    found = worked(cli, name)
    line = found["rank_regression"]
    assert found["distribution"] == "weibull"
    assert (
        *found["parameters"].values(),
        *(found["mean"], found["b10"], line["shape"], line["scale"]),
    ) == pytest.approx(WORKED[name], rel=1e-5)


def test_adjusted_ranks_of_the_worked_example(cli):
    found = worked(cli, "with-suspensions")
    ranks = [1.1052632, 2.2755418, 3.4458204, 4.9086687, 6.371517, 7.996904, 10.597523, 13.198142]
    assert (found["failures"], found["suspensions"]) == (8, 12)
    assert found["rank_regression"]["adjusted_ranks"] == pytest.approx(ranks)


def test_empirical_table_of_the_seventy_units(cli):
    found = worked(cli, "seventy-units", "--distribution", "Normal")
    assert [row["failures"] for row in found["table"]] == [4, 5, 17, 25, 12, 6, 0, 1]
    third = found["table"][2]
    assert third["reliability"] == pytest.approx(44 / 70)
    assert third["density"] == pytest.approx(17 / 70 / 787.5)
    assert third["hazard"] == pytest.approx(17 / ((61 + 44) / 2 * 787.5))
    assert found["parameters"] == pytest.approx(
        {"mean": 4138.1429, "sd": 1072.3769 * math.sqrt(69 / 70)}
    )
    assert found["weibull"]["shape"] == pytest.approx(4.0905424)
    assert found["outliers"] == [7800]


def test_rank_regression_can_be_the_reported_fit(cli):
    found = worked(cli, "five-failures", "--estimator", "rank-regression")
    assert found["parameters"] == pytest.approx({"shape": 1.8530568, "scale": 190.48093})


def test_reliability_at_any_age(cli):
    (found,) = worked(cli, "five-failures", "--age", "100")["reliability"]
    assert found["value"] == pytest.approx(math.exp(-((100 / 187.6807) ** 2.2567818)))
    assert found["low"] < found["value"] < found["high"]


def test_a_clearly_better_curve_replaces_weibull_and_says_so(life):
    sheet = sheet_of(*np.random.default_rng(1).lognormal(5, 1, 200))
    assert life(sheet).json["distribution"] == "lognormal"
    assert "clearly better than Weibull" in " ".join(life(sheet, as_json=False).out.split())


@pytest.mark.parametrize(
    ("shape", "units", "pattern"),
    [(0.5, 60, "early failure"), (1, 100, "chance"), (3, 30, "wear-out"), (1.2, 5, "undecided")],
)
def test_the_shape_is_named_only_as_far_as_its_bounds_allow(shape, units, pattern):
    ages = stats.weibull_min.ppf((np.arange(units) + 0.5) / units, shape)
    assert figures(study_of(ages))["pattern"] == pattern


def test_replacement_age_matches_brute_force(cli):
    found = worked(cli, "five-failures", "--planned-cost", "1", "--failure-cost", "8")
    law = stats.weibull_min(2.2567818, scale=187.6807)

    def cost(age):
        return (law.sf(age) + 8 * law.cdf(age)) / integrate.quad(law.sf, 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(5, 500))
    assert found["replacement"]["age"] == pytest.approx(best.x, rel=1e-4)
    assert found["replacement"]["cost_rate"] == pytest.approx(best.fun, rel=1e-6)


def test_no_replacement_age_without_wear():
    study = study_of([1, 4, 20, 90, 400, 2000], planned_cost=1, failure_cost=50)
    assert figures(study)["replacement"].age is None


def test_two_groups_are_compared_by_likelihood_ratio(life):
    a, b = [31, 42, 49, 56, 60, 67, 73], [59, 74, 86, 93, 105, 114]
    found = life(
        sheet_of(*(f"{t},A" for t in a), *(f"{t},B" for t in b), head="time,supplier")
    ).json
    laws = [stats.weibull_min(*stats.weibull_min.fit(x, floc=0)) for x in (a, b, a + b)]
    chi2 = 2 * (laws[0].logpdf(a).sum() + laws[1].logpdf(b).sum() - laws[2].logpdf(a + b).sum())
    assert found["comparison"]["p"] == pytest.approx(stats.chi2.sf(chi2, 2), rel=1e-3)
    ratio = found["comparison"]["b10_ratio"]
    assert ratio["value"] == pytest.approx(laws[1].ppf(0.1) / laws[0].ppf(0.1), rel=1e-3)
    assert ratio["low"] < ratio["value"] < ratio["high"]


def test_each_mode_is_fitted_with_the_others_as_suspensions(life):
    sheet = "time,mode / 5,seal / 30,seal / 90,seal / 100,gear / 120,gear / 130,gear"
    data = stats.CensoredData([100, 120, 130], right=[5, 30, 90])
    shape = stats.weibull_min.fit(data, floc=0)[0]
    assert life(sheet).json["modes"][1]["parameters"]["shape"] == pytest.approx(shape, rel=1e-3)
    alone = life(sheet, "--mode", "Gear").json
    assert (alone["failures"], alone["suspensions"]) == (3, 3)


def test_a_bend_suggests_two_modes():
    chance = np.random.default_rng(4)
    ages = np.minimum(4000 * chance.weibull(0.6, 120), 1000 * chance.weibull(6, 120))
    findings = METHOD.review(study_of(ages), TODAY)
    assert {"two-modes", "poor-fit"} <= {finding.rule for finding in findings}


@pytest.mark.parametrize(
    ("sheet", "counts", "why"),
    [
        ("time / 100+ / 200+ / 300+", (0, 3), "no unit has failed"),
        ("time / 100 / 200+ / 300+", (1, 2), "one failure"),
        ("time / 200 / 200 / 200", (3, 0), "same age"),
        ("from,to,failures / 0,100,3 / 100,200,4", (7, 0), "intervals"),
    ],
)
def test_too_little_gets_what_can_be_said_and_no_curve(life, sheet, counts, why):
    found = life(sheet).json
    assert (found["failures"], found["suspensions"]) == counts
    assert found["distribution"] is found["parameters"] is found["mean"] is found["b10"] is None
    assert why in found["no_curve"]
    assert "No curve is fitted" in life(sheet, as_json=False).out


def test_no_failure_still_bounds_the_mean(life):
    assert life("time / 100+ / 200+ / 300+").json["least_mean"] == pytest.approx(600 / math.log(10))


def test_json_has_the_same_keys_whatever_the_data(life):
    sheets = ("time / 1+", "time / 1 / 2 / 5", "up,down / 5,1 / 7,2")
    assert len({frozenset(life(sheet).json) for sheet in sheets}) == 1


def test_a_left_out_record_does_not_count():
    study = study_of([67, 120, 130, 220, 290, 9000])
    records = (*study.records[:5], study.records[5].edited(excluded=True))
    curve = fitted_curve(study.edited(records=records))
    assert curve.failed_by([69.240396, 187.6807]) == pytest.approx([0.1, 1 - 1 / math.e])


def test_an_empty_study_says_what_it_needs():
    for study in (Life(id="x"), Life(id="x", repairable=True)):
        with pytest.raises(Incomplete, match="Enter"):
            METHOD.summarize(study, TODAY)


def test_log_gives_mtbf_mttr_and_availability(life):
    found = life("Up (h),Down (h) / 100,2 / 250,6 / 90,3 / 160,5").json
    assert (found["mtbf"], found["mttr"]) == (150, 4)
    assert found["availability"] == pytest.approx(150 / 154)
    assert found["mtbf_bounds"] == pytest.approx(1200 / stats.chi2.ppf([0.95, 0.05], 8))
    assert found["distribution"] == "weibull"


def test_a_log_that_ends_running_has_a_wider_lower_bound(life):
    found = life("Up (h),Down (h) / 100,2 / 250,6 / 90,3 / 160,").json
    assert found["mtbf_bounds"] == pytest.approx(1200 / stats.chi2.ppf([0.95, 0.05], [8, 6]))


def test_a_trend_gets_the_power_law_and_no_life_curve(life):
    ups = np.array([900, 700, 500, 300, 200, 120, 60, 40, 30, 20])
    found = life(sheet_of(*ups, head="time between failures")).json
    times = ups.cumsum()
    u = (times[:-1].mean() - times[-1] / 2) / (times[-1] / math.sqrt(12 * 9))
    shape = 10 / np.log(times[-1] / times).sum()
    assert found["trend"] == {
        "u": pytest.approx(u),
        "p": pytest.approx(2 * stats.norm.sf(u)),
        "significant": True,
    }
    assert found["power_law"] == pytest.approx(
        {"shape": shape, "scale": times[-1] / 10 ** (1 / shape), "mtbf_now": times[-1] / 10 / shape}
    )
    assert found["distribution"] is None


def test_power_law_of_several_machines_maximises_their_likelihood():
    runs = {"a": [50, 20, 9, 5, 3, 2, 1], "b": [60, 30, 12, 6, 3, 2, 2, 1, 1]}
    log = [(name, up) for name, ups in runs.items() for up in ups]
    study = Life(
        id="x",
        repairable=True,
        log=tuple(Run(id=f"r{n}", up=up, machine=name) for n, (name, up) in enumerate(log)),
    )

    def depth(point):
        shape, scale = np.exp(point)
        clocks = [np.cumsum(ups) / scale for ups in runs.values()]
        return sum(t[-1] ** shape - np.log(shape / scale * t ** (shape - 1)).sum() for t in clocks)

    best = np.exp(optimize.minimize(depth, [0.5, 3]).x)
    law = figures(study)["power_law"]
    assert (law.shape, law.scale) == pytest.approx(best, rel=1e-4)


AGES = st.sampled_from([1e-3, 0.5, 1, 1.0000001, 2, 3, 10, 1e3, 1e9])
ROWS = st.tuples(
    AGES, st.sampled_from(["failed", "running", 0, 0.5]), st.sampled_from([1, 1, 3, 10**6])
)


@settings(max_examples=12)
@given(st.lists(ROWS, min_size=1, max_size=7), st.booleans())
def test_any_data_give_a_verdict_whatever_their_order(rows, as_log):
    records = tuple(
        Record(
            id=f"r{n}",
            time=time,
            failed=fate != "running",
            after=None if isinstance(fate, str) else fate * time,
            count=count,
        )
        for n, (time, fate, count) in enumerate(rows)
    )
    log = tuple(Run(id=r.id, up=r.time, down=r.after, failed=r.failed) for r in records)
    study = Life(id="x", records=records, log=log, repairable=as_log)
    verdict = METHOD.summarize(study, TODAY)[0]
    assert isinstance(verdict, Verdict)
    assert "nan" not in verdict.text
    if not as_log:
        assert METHOD.summarize(study.edited(records=records[::-1]), TODAY)[0] == verdict


def test_the_grid_takes_ages_as_they_are_written():
    study = Life(id="x")
    for row, text in enumerate(["950", "1200+", "100-200", "<50"]):
        study = METHOD.steps(study)[0].grid.insert(row)
        study = METHOD.steps(study)[0].grid.edit(row, 0, text)
    expected = [(950, True, None), (1200, False, None), (200, True, 100), (50, True, 0)]
    assert [(r.time, r.failed, r.after) for r in study.records] == expected
    grid = METHOD.steps(study)[0].grid
    for row in range(4):
        for column in range(len(grid.columns)):
            assert grid.edit(row, column, grid.text(row, column)) == study
    for column, text in ((0, "-5"), (0, "soon"), (0, "200-100"), (1, "maybe"), (2, "1.5")):
        with pytest.raises(InputError):
            grid.edit(0, column, text)


def test_every_form_field_takes_back_its_own_text():
    study = study_of([1, 2], ages=(10, 2500.5), confidence=0.95, distribution="lognormal")
    for field in (field for step in METHOD.steps(study) for field in step.form):
        assert field.apply(field.text) == study
