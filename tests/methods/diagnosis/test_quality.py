from datetime import date

import pytest

from diagnost.document.blocks import Details, Paragraph, Table, Verdict, anchor_of
from diagnost.errors import Incomplete
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.guided import follow, simulated
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.methods.diagnosis.quality import Prospects, gaps_of, prospects_of
from diagnost.methods.diagnosis.review import review
from diagnost.methods.diagnosis.summary import summarize
from diagnost.methods.diagnosis.tree import drawn, printable_tree, unrolled
from diagnost.resources import examples
from diagnost.store.parsing import parse_base
from diagnost.store.sources import load_source

TODAY = date(2026, 3, 31)


def test_gaps_are_found(matrix):
    study = matrix(
        {"a": 1, "twin": 1, "hidden": 1},
        good={"a": 0.9, "twin": 0.9},
        flat={"cells": {"a": 0.3}, "background": 0.3},
    )
    gaps = gaps_of(Engine(study))
    assert [(first.id, second.id) for first, second in gaps.lookalikes] == [("a", "twin")]
    assert [item.id for item in (*gaps.useless, *gaps.signless)] == ["flat", "hidden"]
    assert {f.rule for f in review(study, TODAY)} == {"lookalike", "useless-sign", "no-sign"}


def test_expected_accuracy_is_exact_for_a_small_matrix(turbine):
    prospects = prospects_of(Engine(turbine))
    # The greatest prior × likelihood for each of the four pairs of answers.
    assert prospects.accuracy == pytest.approx(0.03 + 0.03 + 0.045 + 0.76)
    assert (prospects.checks, prospects.simulated) == (pytest.approx(2), 0)


def test_simulating_agrees_with_following_every_path(random_study):
    engine = Engine(random_study(1))
    exact, cases = prospects_of(engine), simulated(engine, 20_000)
    guided = follow(engine, cases)
    assert not exact.simulated
    right = (guided.posterior.argmax(axis=1) == cases.found).mean()
    assert right == pytest.approx(exact.accuracy, abs=0.01)
    assert guided.minutes.mean() == pytest.approx(exact.minutes, abs=0.03)


def test_the_tree_asks_what_the_program_would(turbine):
    engine = Engine(turbine)
    root = drawn(engine, unrolled(engine, 48, 12)).root
    assert "gas temperature" in root.label
    ends = {(a.edge, b.edge): b.label for a in root.children for b in a.children}
    assert ends == {
        ("yes", "yes"): "Turbine clearance grown (91%)",
        ("yes", "no"): "Likely: Turbine clearance grown (81%)",
        ("no", "yes"): "Undecided",
        ("no", "no"): "Normal (91%)",
    }


def test_a_cut_tree_still_accounts_for_every_case(random_study):
    ends = list(unrolled(Engine(random_study(2)), 7, 12).ends())
    assert len(ends) <= 7
    assert sum(end.reach for end in ends) == pytest.approx(1)


def test_the_summary_shows_expert_and_learned_and_anchors_every_item(turbine):
    study = edits.add_case(turbine, diagnosis="clearance", answers={"temperature": "yes"})
    blocks = summarize(study, TODAY)
    assert isinstance(blocks[0], Verdict)
    assert "'40%', '1 of 1', '45.5%'" in repr(blocks)
    for item in (*study.diagnoses, *study.signs, *study.cases):
        assert repr(blocks).count(f"anchor='{anchor_of(study.id, item.id)}'") == 1


def test_a_half_finished_study_says_what_it_needs(turbine):
    with pytest.raises(Incomplete, match="two diagnoses"):
        summarize(DiagnosisStudy(id="x"), TODAY)
    with pytest.raises(Incomplete, match="list the signs"):
        summarize(turbine.edited(signs=()), TODAY)


def test_the_printed_tree_beats_one_that_is_just_cut_short():
    path = examples()["centrifugal-pump"]
    engine = Engine(parse_base(path.read_bytes(), path.name).find("diagnosis"))
    printed = list(printable_tree(engine)[0].ends())
    cut_short = unrolled(engine, 64, 12, short=True).ends()
    assert len(printed) <= 64
    assert sum(end.reach for end in printed) == pytest.approx(1)
    assert sum(end.right for end in printed) > sum(end.right for end in cut_short)


def test_ranges_carry_their_unit_on_the_tree_and_in_the_matrix(matrix):
    levels = ["up to 15", "15 to 60 °C", "over 60"]
    cells = {"a": [0.9, 0.05, 0.05], "b": [0.05, 0.05, 0.9]}
    heat = {"unit": "°C", "cuts": [15, 60], "levels": levels, "cells": cells}
    blocks = summarize(matrix({"a": 1, "b": 1}, heat=heat), TODAY)
    wanted = ["up to 15 °C", "15 to 60 °C", "over 60 °C"]
    grid = next(b for b in blocks if isinstance(b, Table))
    tree = next(b for b in blocks if isinstance(b, Details)).blocks[-1]
    assert [row[0] for row in grid.rows] == [f"heat: {level}" for level in wanted]
    assert [child.edge for child in tree.root.children] == wanted


def test_least_loss_on_the_tree_gives_its_figures(matrix):
    study = matrix({"a": 1, "b": 1}, noise={"a": 0.8, "b": 0.2})
    a, b = study.diagnoses
    costly = (a.edited(repair_cost=10, miss_cost=100), b.edited(repair_cost=20, miss_cost=1000))
    engine = Engine(study.edited(diagnoses=costly))
    noisy = drawn(engine, printable_tree(engine)[0]).root.children[0]
    # 20 + 0.8 × 100, and 10 + 0.2 × 1000.
    assert "treat it as b (20%); 100 against 210" in noisy.detail


def test_simulated_figures_can_be_redone_and_a_short_tree_warns_first():
    base = load_source(examples()["hydraulic-power-unit"]).base
    blocks = summarize(next(s for s in base.studies if s.kind == "diagnosis"), TODAY)
    basis = next(b.text for b in blocks if isinstance(b, Paragraph))
    assert "seed 0" in basis
    assert "±" in basis
    firsts = [b.blocks[0] for b in blocks if isinstance(b, Details)]
    assert any(isinstance(b, Paragraph) and "right diagnosis in" in b.text for b in firsts)
    assert Prospects(0.5, 0, 0, 0, 96).margin == pytest.approx(1.96 * 0.05)
