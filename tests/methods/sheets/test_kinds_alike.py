"""What holds for the sheets of every kind."""

from datetime import date
from functools import cache

import pytest

from diagnost.errors import InputError
from diagnost.links.linked import followed
from diagnost.methods.contract import Hints
from diagnost.methods.registry import KINDS
from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.sources import load_source

TODAY = date(2026, 3, 31)


@cache
def studies():
    bases = {name: load_source(path).base for name, path in examples().items()}
    return {
        f"{name}/{s.id}": followed(base, s) for name, base in bases.items() for s in base.studies
    }


def first(kind):
    return next(study for study in studies().values() if study.kind == kind)


def verdict(study):
    try:
        return KINDS[study.kind].method.summarize(study, TODAY)[0]
    except InputError as error:
        return error.problem


@pytest.fixture
def exported(tmp_path):
    def export(study, ending=".csv", change=lambda content: content):
        path = tmp_path / f"export{ending}"
        path.write_bytes(change(export_study(study, ending)))
        return path

    return export


def imported(path):
    return load_source(path).base.studies[0]


def test_the_examples_hold_every_kind():
    assert {study.kind for study in studies().values()} == set(KINDS)


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".md"])
@pytest.mark.parametrize("name", studies())
def test_an_export_is_known_for_its_kind_and_gives_the_same_verdict(exported, name, ending):
    study = studies()[name]
    back = imported(exported(study, ending))
    assert (back.kind, verdict(back)) == (study.kind, verdict(study))


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("life", {"distribution": "lognormal", "ages": (1000.5, 2000), "confidence": 0.8}),
        ("wear", {"trend": "line", "running_in": 10, "parameter": "=Play, axial"}),
        ("pareto", {"vital_share": 1.0, "note": "Two\nlines"}),
        ("threshold", {"rule": "minimax", "alpha": 0.01, "readings": ()}),
        ("factorial", {"aim": "min", "seed": 123456789012345}),
        ("ranking", {"question": "Which; and why?"}),
        ("ishikawa", {"title": "Leak"}),
    ],
)
def test_an_export_carries_the_settings(exported, kind, changes, ending):
    back = imported(exported(first(kind).edited(**changes), ending))
    assert {field: getattr(back, field) for field in changes} == changes


def test_a_csv_carries_the_assessors_that_the_weights_depend_on(exported):
    study = first("ranking")
    assert study.assessors
    assert imported(exported(study)).assessors == study.assessors


def test_sorting_a_csv_keeps_each_experts_rank(exported):
    def reversed_rows(content):
        lines, count = content.splitlines(keepends=True), len(study.experts)
        return b"".join([*lines[:-count], *reversed(lines[-count:])])

    def ranks(ranking):
        return {e.name: [a.answers[e.id] for a in ranking.assessors] for e in ranking.experts}

    study = first("ranking")
    assert ranks(imported(exported(study, change=reversed_rows))) == ranks(study)


def test_a_study_with_the_usual_settings_exports_a_bare_table(exported):
    study = first("pareto").edited(title="", note="", by="count", unit="")
    assert exported(study).read_text("utf-8-sig").startswith("Category,")


@pytest.mark.parametrize(
    ("line", "problem"),
    [(b"by,weight", 'there is no by "weight"'), (b"bye,cost", 'Did you mean "by"')],
)
def test_a_slip_in_a_setting_is_refused_by_its_cell(exported, line, problem):
    study = first("pareto").edited(by="cost")
    with pytest.raises(InputError, match=f"(?s)cell B2.*{problem}"):
        load_source(exported(study, change=lambda content: content.replace(b"by,cost", line)))


def test_a_limit_changed_in_the_table_outweighs_the_settings(exported):
    study = first("wear").edited(limit=777)
    path = exported(study, change=lambda content: content.replace(b",,777,", b",,888,"))
    assert imported(path).limit == 888


def test_links_between_numbered_junctions_are_no_list_of_factors(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("Name,From,To,Reliability\nA,in,1,0.9\nB,1,2,0.8\nC,2,out,0.9\n")
    assert imported(path).kind == "block_diagram"


@pytest.mark.parametrize("kind", KINDS)
def test_a_mistyped_role_is_refused_alike(exported, kind):
    with pytest.raises(InputError, match=r'(?s)--map.*there is no role "nmae".*Allowed: '):
        load_source(exported(first(kind)), [kind], Hints(columns={"nmae": "A"}))
