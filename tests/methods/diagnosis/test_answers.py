import pytest

from diagnost.methods.diagnosis.answers import parse_answer
from diagnost.methods.diagnosis.model import Sign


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
