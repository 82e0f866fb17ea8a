from datetime import date, timedelta

import numpy as np
import pytest
from scipy.optimize import check_grad
from sklearn import metrics
from sklearn.datasets import load_wine
from sklearn.naive_bayes import BernoulliNB

from diagnost.errors import InputError
from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.learning import fitting
from diagnost.methods.diagnosis.learning.cutting import cut_points
from diagnost.methods.diagnosis.learning.describing import confusion
from diagnost.methods.diagnosis.learning.design import Design, plain_design
from diagnost.methods.diagnosis.learning.learner import learn
from diagnost.methods.diagnosis.learning.matching import matched_cases
from diagnost.methods.diagnosis.learning.records import read_records
from diagnost.methods.diagnosis.learning.scoring import score
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table


def table(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    return first_table(read_workbook(text.encode(), "cases.csv"))


def learned(cases):
    return learn(read_records(cases, "found")[0], "cases.csv")


def scored(study, cases):
    engine = Engine(study)
    return score([(engine, matched_cases(engine, cases, "found", {})[0])])


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_few_cases_give_smoothed_frequencies_and_a_blank_is_not_a_no():
    noise = ["yes", "Y", "yes", "", "", "no", "NO", "no", "no", "yes"]
    study = learned(table(noise=noise, found=["worn"] * 5 + ["sound"] * 5)).study
    (sign,) = study.signs
    assert sign.counts == {"sound": 5, "worn": 3}
    assert sign.cells == pytest.approx(
        {"worn": (3 + 1) / (3 + 2), "sound": (1 + 1) / (5 + 2)}, abs=1e-5
    )
    assert [(d.prior, d.no_fault) for d in study.diagnoses] == [(5, True), (5, False)]


def test_ids_dates_and_giveaways_are_left_out_and_named(random):
    found = random.choice(["ok", "worn", "bent"], 90)
    cases = table(
        ticket=range(90),
        running=random.permutation(90) + 500,
        seen=[date(2026, 1, 1) + timedelta(n % 9) for n in range(90)],
        remark=[f"text {n}" for n in range(90)],
        play=random.choice(["none", "light", "heavy"], 90),
        hot=random.normal(size=90),
        repair=[f"fix {name}" for name in found],
        target=(found != "ok").astype(int),
        found=found,
    )
    records, notices = read_records(cases, "found")
    assert [feature.name for feature in records.features] == ["play", "hot"]
    assert "none" in records.features[0].categories
    said = " ".join(notices)
    assert all(name in said for name in ("ticket", "running", "seen", "remark"))
    assert said.count("gives the label away") == 2
    records, _ = read_records(cases, "found", ignore=["hot"], keep=["target"])
    assert [feature.name for feature in records.features] == ["play", "target"]


def test_a_mistyped_reading_is_refused_by_cell(random):
    readings = [*random.normal(size=30).round(3), "1O.5"]
    with pytest.raises(InputError, match="cell A32"):
        read_records(table(t=readings, found=random.choice(["a", "b"], 31)), "found")


def test_a_cut_falls_on_a_round_number_between_the_diagnoses():
    readings = np.array([71.2, 73.9, 75.1, 77.7, 82.4, 85.3, 88.8, 91.0])
    assert cut_points(readings, np.repeat([0, 1], 4)).tolist() == [80]


def test_repeated_signs_do_not_make_it_overconfident(random):
    def cases(count):
        found = random.integers(2, size=count)
        truth = found ^ (random.random(count) < 0.3)
        signs = {f"s{n}": truth ^ (random.random(count) < 0.03) for n in range(12)}
        return signs, found

    (signs, found), (new_signs, new_found) = cases(600), cases(2000)
    study = learned(table(**signs, found=found)).study
    result = scored(study, table(**new_signs, found=new_found))
    plain = BernoulliNB().fit(np.array([*signs.values()]).T, found)
    assert plain.predict_proba(np.array([*new_signs.values()]).T).max(axis=1).mean() > 0.98
    assert result.accuracy == pytest.approx(0.7, abs=0.03)
    assert result.calibration_error <= 0.05
    assert result.mean_checks <= 6
    assert result.guided_accuracy >= result.accuracy - 0.02
    assert result.guided_calibration_error <= 0.05


def test_signs_that_tell_only_together_are_joined(random):
    a, b, other = random.integers(2, size=(3, 300))
    found = np.where(a ^ b ^ (random.random(300) < 0.05), "leak", "sound")
    study = learned(table(a=a, b=b, other=other, found=found)).study
    assert [sign.joins for sign in study.signs if sign.joins] == [("a", "b")]
    assert diagnose(Engine(study), {"a": "yes", "b": "no"}).leader.name == "leak"
    result = scored(study, table(a=a, b=b, other=other, found=found))
    assert result.guided_accuracy > 0.9


def test_a_ratio_is_taken_where_it_helps(random):
    def cases(count):
        size, found = 10 ** random.uniform(0, 4, count), random.integers(2, size=count)
        share = np.exp(found + random.normal(0, 0.25, count))
        return table(first=(size * share).round(2), second=size.round(2), found=found)

    study = learned(cases(200)).study
    assert [sign.ratio for sign in study.signs if sign.ratio] == [("first", "second")]
    assert scored(study, cases(500)).guided_accuracy > 0.93


def test_the_gradient_of_the_fit_is_right(random):
    cases = table(
        a=random.normal(size=40),
        b=random.choice(["p", "q", ""], 40),
        c=random.random(40),
        found=random.integers(3, size=40),
    )
    records, _ = read_records(cases, "found")
    design = Design(plain_design(records).variables, [(0, 1), (2,)])
    loss = fitting._Loss(fitting.counted_fit(design, records), *fitting.lessons(design, records))
    start = random.normal(0, 0.3, loss.scale.size)
    assert check_grad(lambda x: loss(x)[0], lambda x: loss(x)[1], start) < 1e-3


def test_scores_are_scikit_learns_and_one_case_agrees_with_many():
    readings, found = load_wine(return_X_y=True)
    columns = {f"m{n}": column for n, column in enumerate(readings.T)} | {"found": found}
    study = learned(table(**{key: values[::2] for key, values in columns.items()})).study
    engine = Engine(study)
    result = scored(study, table(**{key: values[1::2] for key, values in columns.items()}))
    rankings = [
        diagnose(engine, dict(zip(columns, row.tolist(), strict=False))).ranking
        for row in readings[1::2]
    ]
    chances = np.array(
        [[p for _, p in sorted(r, key=lambda c: c.diagnosis.name)] for r in rankings]
    )
    assert result.accuracy == metrics.accuracy_score(found[1::2], chances.argmax(axis=1)) > 0.9
    assert result.log_loss == pytest.approx(metrics.log_loss(found[1::2], chances))
    ours = confusion(result, [diagnosis.name for diagnosis in study.diagnoses])
    theirs = metrics.confusion_matrix(found[1::2], chances.argmax(axis=1))
    assert [[ours[a][b] for b in "012"] for a in "012"] == theirs.tolist()


def test_unknown_labels_and_levels_are_told_and_count_against_it(turbine):
    cases = table(temperature=["yes", "maybe", "no"], found=["clearance", "Normal", "Bird strike"])
    engine = Engine(turbine)
    matched, names, notices = matched_cases(engine, cases, "found", {})
    result = score([(engine, matched)])
    assert (result.accuracy, names[-1]) == (pytest.approx(2 / 3), "Bird strike")
    # 6/7 said and right; 0.8 said and right; 80/93 said and wrong: all in one band.
    assert result.calibration_error == pytest.approx((6 / 7 + 0.8 + 80 / 93 - 2) / 3)
    assert all(word in " ".join(notices) for word in ("Bird strike", "maybe", "cell A3", "Spool"))
