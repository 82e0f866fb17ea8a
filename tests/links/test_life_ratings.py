import math
from datetime import date

import pytest

from diagnost.links.life_ratings import LINK
from diagnost.links.linked import result_blocks
from diagnost.links.occurrence import rating_for_rate
from diagnost.methods.editor import Call
from diagnost.methods.fmea.model import Fmea, Row, Service, starter_scales
from diagnost.methods.life.model import Life, Record
from diagnost.resources import examples
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import load_source

TODAY = date(2026, 1, 1)


def base_with(unit="h", design_life=None, ages=(67, 120, 130, 220, 290)):
    """Davchev's five failures: B10 is 69.24, and 10% is nearest to rating 8's 1 in 8."""
    records = tuple(Record(id=f"r{n}", time=age) for n, age in enumerate(ages))
    rows = (Row(id="a", cause="Wear", occurrence=2), Row(id="b", cause="Rust", occurrence=2))
    fmea = Fmea(id="fmea", rows=rows, service=Service(design_life=design_life))
    return KnowledgeBase(studies=(fmea, Life(id="life", unit=unit, records=records)))


def offer(base, start, study="fmea"):
    return next(o for o in LINK.offers(base, base.find(study)) if o.label.startswith(start))


def tied(base, study="fmea", **answers):
    command = offer(base, "Use life" if study == "fmea" else "Back an FMEA row", study)
    assert [question.name for question in command.ask] == ["row", *answers]
    return command.run(Call({"row": command.ask[0].choices[0], **answers}))


def findings(base):
    return LINK.review(base, base.find("fmea"), TODAY)


def test_the_nearest_step_is_nearest_in_logs():
    scales = starter_scales()
    rates = [step.rate for step in scales.occurrence]
    between = math.sqrt(rates[3] * rates[4])
    assert [rating_for_rate(scales, rate) for rate in rates] == list(range(1, 11))
    assert [rating_for_rate(scales, between * f) for f in (0.99, 1.01)] == [4, 5]
    assert [rating_for_rate(scales, rate) for rate in (0, 1, 40)] == [1, 10, 10]
    assert rating_for_rate(starter_scales(top=7), 0.1) is None


@pytest.mark.parametrize("study", ["fmea", "life"])
def test_a_life_study_proposes_a_rating_and_changes_nothing(study):
    done = tied(base_with(), study, design_life="69.24")
    fmea = done.changed.find("fmea")
    assert (fmea.service.design_life, fmea.rows[0].occurrence) == (69.24, 2)
    (finding,) = findings(done.changed)
    assert finding.item == "a"
    assert "10% fail within 69.24 h" in finding.message
    assert "2 → 8" in finding.message


def test_the_fmeas_verdict_tells_of_a_higher_rating_until_it_is_decided():
    base = load_source(examples()["air-compressor"]).base
    fmea = base.all_of(Fmea)[0]
    verdict = result_blocks(base, fmea, TODAY)[0]
    assert verdict.tone == "warn"
    assert "(3 → 6, for an RPN of 180)" in verdict.text
    base = offer(base, "Proposal", fmea.id).run(Call({"decision": "Decline"})).changed
    assert "life data" not in result_blocks(base, base.find(fmea.id), TODAY)[0].text


def test_accepting_sets_the_rating():
    base = tied(base_with(design_life=69.24)).then.run(Call({"decision": "Accept"})).changed
    assert [row.occurrence for row in base.find("fmea").rows] == [8, 2]
    assert findings(base) == []


def test_a_declined_proposal_returns_only_with_another_rating():
    base = tied(base_with(design_life=69.24)).changed
    base = offer(base, "Proposal").run(Call({"decision": "Decline"})).changed
    fmea = base.find("fmea")
    assert (fmea.rows[0].occurrence, findings(base)) == (2, [])
    longer = base.with_study(fmea.edited(service=Service(design_life=300)))
    assert "2 → 10" in findings(longer)[0].message


def test_hours_are_converted_to_the_life_studys_unit():
    base = tied(base_with("days", design_life=69.24 * 24)).changed
    assert "10% fail" in findings(base)[0].message


def test_hours_are_never_taken_for_kilometres():
    base = tied(base_with("km", design_life=5000), design_life="69.24").changed
    assert base.find("fmea").service.design_life == 5000
    assert "10% fail within 69.24 km" in findings(base)[0].message


def test_data_without_a_curve_propose_nothing():
    (finding,) = findings(tied(base_with(design_life=50, ages=[70])).changed)
    assert (finding.level, finding.rule) == ("note", "life-without-rating")


def test_a_link_can_be_removed():
    base = offer(tied(base_with(design_life=50)).changed, "Unlink").run(Call()).changed
    assert base.find("fmea").rows[0].life is None


def test_the_report_cites_the_life_study_with_a_link(cli, tmp_path):
    assert cli("report", examples()["air-compressor"], "-o", tmp_path / "r.html").code == 0
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    cited = page[page.rindex("Ratings backed by life data") :]
    assert 'href="#belts"' in cited
    assert 'id="belts"' in page
