from datetime import date

import pytest

from diagnost.links.causes import LINK
from diagnost.links.linked import followed
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy
from diagnost.methods.editor import Call
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.pareto.analysis import analyse
from diagnost.resources import examples
from diagnost.store.layout import dump_base
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import load_source


def take(base, study_id, label, **answers):
    offer = next(o for o in LINK.offers(base, base.find(study_id)) if o.label == label)
    done = offer.run(Call({question.name: question.default for question in offer.ask} | answers))
    return done.changed, done.changed.find(done.show or study_id)


def counts(base, study):
    return [(c.name, c.value, c.after) for c in analyse(followed(base, study)).categories]


@pytest.fixture
def field():
    diagnoses = [
        Diagnosis(id="seal", name="Seal", repair_cost=100),
        Diagnosis(id="bearing", name="Bearing", repair_cost=900),
        Diagnosis(id="sound", name="Sound", no_fault=True),
    ]
    cases = [
        Case(id="1", diagnosis="seal", when=date(2026, 1, 1)),
        Case(id="2", diagnosis="seal", when=date(2026, 2, 1)),
        Case(id="3", diagnosis="bearing"),
        Case(id="4", diagnosis="bearing", withdrawn="Wrong machine"),
        Case(id="5", diagnosis="sound"),
    ]
    return KnowledgeBase(studies=[DiagnosisStudy(id="d", diagnoses=diagnoses, cases=cases)])


@pytest.fixture
def defects():
    return load_source(examples()["pump-defects"]).base


def test_a_pareto_of_cases_follows_each_new_case_and_stores_none(field):
    base, chart = take(field, "d", "Pareto of cases")
    assert counts(base, chart) == [("Seal", 2, None), ("Bearing", 1, None)]
    source = base.find("d")
    base = base.with_study(source.edited(cases=[*source.cases, Case(id="6", other="Cable")]))
    assert counts(base, chart)[-1] == ("Cable", 1, None)
    assert counts(base, followed(base, chart)) == counts(base, chart)
    assert chart.categories == ()


def test_cases_are_priced_by_their_repair_and_split_at_the_change(field):
    base, chart = take(field, "d", "Pareto of cases")
    chart = chart.edited(by="cost", changed_on=date(2026, 2, 1))
    assert counts(base, chart) == [("Bearing", 900, 0), ("Seal", 100, 100)]


def test_frozen_counts_outlast_the_cases(field):
    base, chart = take(field, "d", "Pareto of cases")
    base, frozen = take(base, chart.id, "Freeze counts")
    assert counts(base.without_study("d"), frozen) == [("Seal", 2, None), ("Bearing", 1, None)]


def test_the_command_counts_the_cases_of_a_file_without_a_pareto_study(cli, field, tmp_path):
    (tmp_path / "kb.json").write_bytes(dump_base(field))
    assert cli("pareto", tmp_path / "kb.json", "--json").json["vital_few"] == ["Seal", "Bearing"]
    assert "Counts 3 confirmed cases" in cli("pareto", tmp_path / "kb.json").out


def test_the_largest_defect_becomes_the_effect_of_a_diagram(defects):
    assert take(defects, "repairs", "Seek causes")[1].effect == "Seal leak"


def test_a_ranking_gets_the_deepest_causes_that_are_not_ruled_out(defects):
    names = [factor.name for factor in take(defects, "seal-leak", "Rank causes")[1].factors]
    assert "Shaft misaligned: Soft foot" in names
    assert not {"Shaft misaligned", "Shaft run-out", "Machine"} & set(names)


def test_causes_join_their_failure_mode_in_the_fmea_once(defects):
    rows = [
        Row(
            id="a",
            item="Seal",
            mode="Leaks",
            effect="Spill",
            severity=7,
            cause="flush orifice blocked",
        ),
        Row(id="b", item="Shaft", mode="Breaks"),
    ]
    base = defects.with_study(Fmea(id="f", rows=rows))
    for _ in range(2):
        base, fmea = take(
            base, "seal-leak", "Causes to FMEA", mode="leaks", which="dominant and confirmed"
        )
    assert [(row.item, row.effect, row.severity) for row in fmea.rows[:-1]] == [
        ("Seal", "Spill", 7)
    ] * 4
    assert fmea.rows[1].cause == "Shaft misaligned: Pipe strain"
