from datetime import date

import pytest

from diagnost.links.linked import study_findings
from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.engine import Engine
from diagnost.resources import examples
from diagnost.store.parsing import parse_base


@pytest.fixture(params=["centrifugal-pump", "three-phase-motor", "hydraulic-power-unit"])
def base(request):
    return parse_base(examples()[request.param].read_bytes(), request.param)


def test_it_is_complete_and_marked_as_illustrative(base):
    study = base.find("diagnosis")
    faults = [each for each in study.diagnoses if not each.no_fault]
    assert len(faults) >= 12
    assert len(study.signs) >= 18
    assert all(each.remedy and each.repair_cost and each.miss_cost for each in faults)
    assert all(sign.question and sign.how and sign.cost for sign in study.signs)
    assert "illustrative" in study.note
    assert not study.cases
    assert [f for f in study_findings(base, study, date.today()) if f.level != "note"] == []


def test_its_typical_signs_lead_to_each_fault(base):
    engine = Engine(base.find("diagnosis"))
    for fault in engine.study.diagnoses:
        answers = {}
        while not (result := diagnose(engine, answers)).stop:
            sign = result.next[0].sign
            answers[sign.id] = max(zip(sign.chances(fault.id), sign.levels, strict=True))[1]
        assert (result.verdict, result.leader, result.poor_fit) == ("decided", fault, False)
