from datetime import date

import pytest

from diagnost.errors import InputError
from diagnost.methods.diagnosis import edits
from diagnost.methods.diagnosis.engine import Engine
from diagnost.methods.diagnosis.model import Diagnosis, Sign
from diagnost.methods.diagnosis.review import review


@pytest.mark.parametrize(
    ("written", "chance"), [(0.3, 0.3), ("30%", 0.3), ("0,3", 0.3), ("Usually", 0.8), ("never", 0)]
)
def test_a_cell_may_be_a_number_a_percent_or_a_word(written, chance):
    assert Sign(id="s", cells={"d": written}).cells == {"d": chance}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"cells": {"d": 1.2}}, "cells.d: the probability is 1.2"),
        ({"background": "usualy"}, 'Did you mean "usually"'),
        ({"levels": ["a", "b", "c"], "cells": {"d": [0.5, 0.2, 0.2]}}, "add up to 0.9"),
        ({"levels": ["a", "b", "c"], "cells": {"d": 0.5}}, "3 probabilities are needed"),
        ({"cost": -1}, "cost is -1"),
        ({"cuts": [2, 1]}, "cuts: each cut point"),
    ],
)
def test_bad_figures_are_refused_by_place(fields, words):
    with pytest.raises(InputError, match=words):
        Sign.checked(id="s", **fields)


def test_priors_as_counts_are_normalised_and_that_is_said(valves):
    assert Engine(valves).priors == pytest.approx([0.64, 0.36])
    assert "add up to 100" in valves.scaling_notice()[0]
    assert Diagnosis(id="d", prior="5%").prior == 0.05


@pytest.fixture
def with_case(turbine):
    return edits.add_case(turbine, diagnosis="clearance", answers={"spool-up": "yes"})


def test_deleting_keeps_what_the_case_said(with_case):
    (case,) = edits.remove_sign(edits.remove_diagnosis(with_case, "clearance"), "spool-up").cases
    assert (case.diagnosis, case.other) == (None, "Turbine clearance grown")
    assert (case.answers, case.retired) == ({}, {"Spool-up over 5 s slow": "yes"})


@pytest.mark.parametrize(("levels", "name"), [(["quick", "slow"], "slow"), (["yes", "no"], "yes")])
def test_renaming_or_reordering_levels_changes_no_figure(with_case, levels, name):
    study = edits.set_levels(with_case, "spool-up", levels)
    assert study.cases[0].answers == {"spool-up": name}
    learned = Engine(study).figures.signs[1].learned[:, levels.index(name)]
    assert learned == pytest.approx([0.3, 6 / 11, 0.05])


def test_a_joined_sign_follows_its_parts(random_study):
    study = random_study(0)
    turned = edits.set_levels(study, "s1", ["c", "a", "b"])
    answers = {"s0": "b", "s1": "c"}
    before, after = (e.posterior(e.levels(answers)) for e in map(Engine, (study, turned)))
    assert after == pytest.approx(before)
    assert [sign.id for sign in edits.remove_sign(study, "s0").signs] == ["s1", "s2", "s3"]


def test_ids_that_a_merge_left_behind_are_findings_and_not_faults(with_case):
    merged = with_case.edited(diagnoses=with_case.diagnoses[::2], signs=with_case.signs[:1])
    found = {(f.level, f.rule) for f in review(merged, date.today())}
    assert found >= {
        ("error", "unknown-diagnosis"),
        ("warning", "unknown-diagnosis"),
        ("warning", "unknown-sign"),
    }
