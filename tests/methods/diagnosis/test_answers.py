import pytest

from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.answers import parse_answer
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Sign
from diagnost.methods.diagnosis.wording import ruled_out


@pytest.mark.parametrize(
    ("levels", "typed", "meant"),
    [
        (("no", "yes"), "absent", "no"),
        (("no", "yes"), "Present", "yes"),
        (("no", "yes"), "not present", "no"),
        (("absent", "present"), "yes", "present"),
    ],
)
def test_present_and_absent_mean_yes_and_no(levels, typed, meant):
    assert parse_answer(Sign(id="hot", levels=levels), typed) == meant


def test_the_answer_that_rules_a_fault_out_is_named(matrix):
    study = matrix({"a": 1, "b": 1, "c": 1}, slips={"c": 1.0}, hot={"a": 0.8})
    result = diagnose(Engine(study), {"slips": "no", "hot": "yes"})
    assert ruled_out(result, study.signs) == ['"slips: no" rules out c.']
