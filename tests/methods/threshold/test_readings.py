"""Fits against scipy, the ROC area against scikit-learn, and sheets as people save them."""

from datetime import date

import numpy as np
import pytest
from scipy import stats

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call
from diagnost.methods.threshold import evidence
from diagnost.methods.threshold.analysis import analyse, readings_of
from diagnost.methods.threshold.fitting import fit_readings
from diagnost.methods.threshold.method import METHOD
from diagnost.methods.threshold.model import Lognormal, Normal, Reading, Threshold
from diagnost.store.exports import export_study
from diagnost.tables.reading import read_workbook


def labelled(sound, faulty, /, **more):
    pairs = [(v, "sound") for v in sound] + [(v, "faulty") for v in faulty]
    readings = (Reading(id=f"r{n}", value=v, state=s) for n, (v, s) in enumerate(pairs, 1))
    return Threshold(id="threshold", readings=tuple(readings), **more)


def workbook(text):
    return read_workbook(text.replace("|", "\n").encode(), "oil.csv")


def read(text, **hints):
    return METHOD.read(workbook(text), Hints(**hints)).studies[0]


def test_fits_agree_with_scipy():
    x = stats.weibull_min(2.5, scale=30).rvs(80, random_state=1)
    shape, _, scale = stats.weibull_min.fit(x, floc=0)
    weibull = fit_readings(tuple(x), "weibull", "sound").distribution
    assert (weibull.shape, weibull.scale) == pytest.approx((shape, scale), 1e-4)
    for family, values in (("normal", x), ("lognormal", np.log(x))):
        expected = stats.goodness_of_fit(stats.norm, values, statistic="ad", n_mc_samples=1)
        fit = fit_readings(tuple(x), family, "sound")
        assert fit.anderson_darling == pytest.approx(expected.statistic)


def test_skewed_readings_get_another_family_and_mixed_ones_a_warning():
    random = np.random.default_rng(0)
    mixed = np.append(random.normal(20, 1, 40), random.normal(40, 1, 40))
    study = labelled(random.lognormal(1, 0.8, 200), mixed)
    assert analyse(study).fits["sound"].family == "lognormal"
    poor = [f.message for f in METHOD.review(study, date.today()) if f.rule == "poor-fit"]
    assert len(poor) == 1
    assert "faulty" in poor[0]


def test_counted_errors_roc_area_and_interval():
    from sklearn.metrics import roc_auc_score

    random = np.random.default_rng(2)
    sound, faulty = random.normal(4.2, 0.3, 300).round(1), random.normal(3.1, 0.5, 100).round(1)
    result = analyse(labelled(sound, faulty, fault_share=0.05, miss_cost=50, alarm_cost=2))
    limit, counted = result.best.limit, evidence.counted_errors(result, result.best)
    assert (counted.false_alarms, counted.misses) == (sum(sound < limit), sum(faulty > limit))
    area = roc_auc_score([0] * 300 + [1] * 100, -np.append(sound, faulty))
    assert evidence.roc_curve(result).area == pytest.approx(area)
    interval = evidence.bootstrap_interval(result)
    assert interval.low < 3.7557538 < interval.high < interval.low + 0.15


def test_readings_without_spread_are_refused():
    with pytest.raises(InputError, match=r"faulty readings.*spread of zero"):
        analyse(labelled([1, 2], [5, 5, 5]))


@pytest.mark.parametrize(
    "text",
    [
        "iron,state|9.5,sound|11,sound|19,faulty|22.5,faulty",
        "Oil survey||Machine;Iron (g/t);Zustand|1;9,5;i.O.|2;11;I.O.||3;19;defekt|4;22,5;Defekt",
        "No,Date,Result,Fe|1,2026-01-01,OK,9.5|2,2026-01-02,ok,11|3,,NOT OK,19|4,,NG,22.5",
        "x,failed|9.5,0|11,0|19,1|22.5,1",
        "iron,Healthy?|9.5,yes|11,yes|19,no|22.5,no",
        "iron,finding|9.5,normal|11,normal|19,pitting|22.5,pitting",
        "Faulty gearboxes,Sound gearboxes|19,9.5|22.5,11",
        "Iron (good),Iron (bad)|9.5,19|11,|,22.5",
        "9.5,good|11,good|19,bad|22.5,bad",
    ],
)
def test_every_layout_gives_the_same_readings(text):
    study = read(text)
    assert (readings_of(study, "sound"), readings_of(study, "faulty")) == ((9.5, 11), (19, 22.5))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("iron,state|9,sound|11,soudn|19,faulty", r'(?s)cell B3.*Did you mean "sound"'),
        ("iron,state|9,sound|10,sound|lost,faulty|19,faulty", "cell A4"),
        ("iron,copper,state|9,1.5,sound|19,2.5,faulty", "--map reading=A"),
        ("iron,state", "no reading under it"),
        ("a,b|1.5,2|3,4", "no column says"),
        ("sound (bar),faulty (psi)|4,40|5,45", "different units"),
    ],
)
def test_a_doubtful_sheet_is_refused_by_place(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_labels_and_columns_can_be_named():
    text = "iron,copper,kind|9,1.5,A|19,2.5,B|20,3.5,C"
    study = read(text, columns={"reading": "copper"}, settings={"sound_label": "a"})
    assert readings_of(study, "faulty") == (2.5, 3.5)


@pytest.mark.parametrize(
    ("text", "claimed"),
    [
        ("iron,state|9,sound|19,faulty", True),
        ("sound,faulty|9,19|10,20", True),
        ("hours,state|900,ok|1900,faulty", False),
        ("load,status|900,failed|1900,working", False),
        ("name,count|a,3|b,4", False),
    ],
)
def test_only_plain_sheets_of_readings_are_claimed(text, claimed):
    assert METHOD.recognizes(workbook(text)) is claimed


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".md"])
@pytest.mark.parametrize("count", [0, 2, 30])
def test_export_then_import_loses_nothing(ending, count):
    study = labelled(
        [n + 0.125 for n in range(count)],
        [n + 9.5 for n in range(count)],
        title="Oil",
        note="From the lab.",
        unit="g/t",
        sound=Normal(mean=1.125, sd=2),
        faulty=Lognormal(mu=3, sigma=0.25),
        fault_share=0.125,
        miss_cost=1500,
        rule="neyman_pearson",
        limit_in_use=-3,
    )
    book = read_workbook(export_study(study, ending), f"t{ending}")
    assert METHOD.recognizes(book)
    assert METHOD.read(book, Hints()).studies == [study]


def test_a_study_can_be_built_in_the_steps_and_a_cost_moves_the_limit():
    study = Threshold(id="t")

    def typed(label, text):
        fields = (field for step in METHOD.steps(study) for field in step.form)
        return next(field for field in fields if field.label == label).apply(text)

    study = typed("Sound machines", "10 ± 2")
    study = typed("Faulty machines", "Normal(20, 3)")
    study = typed("Fault share", "10%")
    assert "above 15.5" in METHOD.steps(study)[1].result()[0].text
    study = typed("Miss cost", "20")
    assert "above 13.8" in METHOD.steps(study)[1].result()[0].text
    study = METHOD.steps(study)[0].commands[0].run(Call(workbook=workbook("ok,bad|9,19|8,18")))
    study = METHOD.steps(study.changed)[3].grid.edit(0, 1, "f")
    assert readings_of(study, "faulty") == (9, 19, 18)
