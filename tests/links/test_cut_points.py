"""The limits are the worked ones of Zhuk & Malyshev 2007, and their mirror image."""

from datetime import date

import pytest

from diagnost.document.spans import words_of
from diagnost.errors import InputError
from diagnost.links.cut_points import LINK
from diagnost.links.linked import followed
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.editor import Call
from diagnost.methods.threshold.model import Normal, Threshold
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase

IRON = Threshold(
    id="t",
    title="Iron limit",
    unit="g/t",
    sound=Normal(mean=10, sd=2),
    faulty=Normal(mean=20, sd=3),
    fault_share=0.1,
    miss_cost=20,
    alarm_cost=1,
)


def base_with(threshold=IRON, answers=(), **fields):
    matrix = DiagnosisStudy(
        id="d",
        diagnoses=(Diagnosis(id="worn", name="Worn"), Diagnosis(id="ok", name="Fine")),
        signs=(Sign(id="fe", name="Iron", cells={"worn": 0.95}, **fields),),
        cases=(Case(id="c", answers=dict(answers)),),
    )
    return KnowledgeBase(studies=(matrix, threshold))


def taken(base, side, label="Set a sign's cut point", sign="Iron"):
    offer = next(each for each in LINK.offers(base, base.find(side)) if each.label == label)
    return offer.run(Call({"sign": sign})).changed


def sign_in(base):
    return followed(base, base.find("d")).signs[-1]


def rules(base):
    return [finding.rule for finding in LINK.review(base, base.find("d"), date.today())]


@pytest.mark.parametrize("side", ["d", "t"])
def test_a_tied_sign_follows_the_study(side, cli, tmp_path):
    base = taken(base_with(), side)
    assert (sign_in(base).cuts, sign_in(base).unit) == ((13.7618,), "g/t")
    assert "13.7618 g/t, is the limit of “Iron limit”" in words_of(
        LINK.describe(base, base.find(side))[0].text
    )
    for miss_cost, worn in ((20, 0.95), (1, 0.05)):
        path = tmp_path / "base.json"
        path.write_bytes(dump_base(base.with_study(IRON.edited(miss_cost=miss_cost))))
        result = cli("diagnose", path, "--sign", "Iron=14.5", "--json").json
        assert result["posterior"]["Worn"] == pytest.approx(worn)


@pytest.mark.parametrize("name", ["Iron", "(a new sign)"])
def test_yes_is_the_side_of_the_fault(name):
    base = taken(base_with(IRON.edited(faulty=Normal(mean=0, sd=3))), "t", sign=name)
    sign = sign_in(base)
    assert sign.cuts == pytest.approx([20 - 13.761811], 1e-5)
    assert sign.levels[sign.level_of(2)] == "yes"
    assert sign.chances("worn")[0] == pytest.approx(0.95 if name == "Iron" else 0.05)
    assert rules(base) == []


def test_levels_named_after_a_figure_are_renamed_with_their_cases():
    named = base_with(answers={"fe": "over 16"}, cuts=(16,), levels=("up to 16", "over 16"))
    base = taken(named, "d").with_study(IRON.edited(miss_cost=1))
    assert sign_in(base).levels == ("low", "high")
    assert base.find("d").cases[0].answers == {"fe": "high"}


def test_without_a_limit_the_stored_cut_stands_and_that_is_said():
    base = taken(base_with(), "d").with_study(IRON.edited(miss_cost=0))
    assert (sign_in(base).cuts, rules(base)) == ((13.7618,), ["cut-not-followed"])


def test_another_unit_is_refused_and_a_stale_question_is_found():
    with pytest.raises(InputError, match="is in %, but the study is in g/t"):
        taken(base_with(unit="%"), "d")
    assert rules(taken(base_with(question="Over 16 g/t?"), "d")) == ["stale-question"]
    assert rules(taken(base_with(question="Over 13.8 g/t?"), "d")) == []


def test_untying_keeps_the_present_cut():
    base = taken(base_with(), "d").with_study(IRON.edited(miss_cost=1))
    sign = sign_in(taken(base, "t", "Untie Iron"))
    assert (sign.threshold, sign.cuts) == (None, (15.4714,))


def test_a_new_study_starts_from_the_present_cut():
    base = taken(base_with(unit="g/t", cuts=(16,)), "d", "Study a cut point")
    assert base.find(sign_in(base).threshold.study).limit_in_use == 16
    assert sign_in(base).cuts == (16,)
