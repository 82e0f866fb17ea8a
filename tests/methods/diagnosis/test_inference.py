import math
from itertools import product

import numpy as np
import pytest

from diagnost.errors import InputError
from diagnost.methods.diagnosis import edits, wording
from diagnost.methods.diagnosis.analysis import diagnose
from diagnost.methods.diagnosis.answers import parse_answer, parse_answers
from diagnost.methods.diagnosis.engine import Engine, entropy, information
from diagnost.methods.diagnosis.model import Sign
from diagnost.methods.diagnosis.oddness import fit

# Zhuk & Malyshev 2007, after Birger.
TURBINE = [
    ("yes", "yes", [0.090909091, 0.90909091, 0.0], "decided"),
    ("yes", "no", [0.18918919, 0.81081081, 0.0], "likely"),
    ("yes", None, [0.14285714, 0.85714286, 0.0], "likely"),
    ("no", "yes", [0.12371134, 0.46391753, 0.41237113], "undecided"),
    ("no", "no", [0.033613445, 0.054021609, 0.91236495], "decided"),
    ("no", None, [0.043010753, 0.096774194, 0.86021505], "likely"),
    (None, "yes", [0.11538462, 0.57692308, 0.30769231], "likely"),
    (None, "no", [0.040229885, 0.086206897, 0.87356322], "likely"),
    (None, None, [0.05, 0.15, 0.8], "likely"),
]


def posterior(study, answers):
    chances = {d.id: p for d, p in diagnose(Engine(study), answers).ranking}
    return [chances[diagnosis.id] for diagnosis in study.diagnoses]


@pytest.mark.parametrize(("hot", "slow", "expected", "verdict"), TURBINE)
def test_unchecked_sign_is_not_an_absent_sign(turbine, hot, slow, expected, verdict):
    answers = {key: said for key, said in (("temperature", hot), ("spool-up", slow)) if said}
    assert posterior(turbine, answers) == pytest.approx(expected, abs=1e-6)
    assert diagnose(Engine(turbine), answers).verdict == verdict


def test_information_is_the_books(turbine, valves):
    engine = Engine(turbine)
    assert entropy(engine.priors) == pytest.approx(0.88418372)
    assert [c.bits for c in diagnose(engine, {}).next] == pytest.approx([0.18418466, 0.13425607])
    engine = Engine(valves)
    told = information(engine.priors, engine.figures.signs[0].learned)
    assert told.total == pytest.approx(0.56238204)
    assert told.by_diagnosis == pytest.approx([0.33260488, 0.97087478])
    assert told.by_level == pytest.approx([0.64385619, 0.056062121, 0.85371593])


def brute_force(study, answers):
    """P(diagnosis, answers), by adding up the whole joint distribution."""
    s0, s1, s2, s3, joined = study.signs
    total = np.zeros(len(study.diagnoses))
    for said in product(*(sign.levels for sign in (s0, s1, s2, s3))):
        if all(answers.get(f"s{n}", level) == level for n, level in enumerate(said)):
            terms = ((joined, f"{said[0]} + {said[1]}"), (s2, said[2]), (s3, said[3]))
            total += [
                d.prior * math.prod(s.chances(d.id)[s.levels.index(level)] for s, level in terms)
                for d in study.diagnoses
            ]
    return total


def bits_of(weights):
    return -sum(w / sum(weights) * math.log2(w / sum(weights)) for w in weights)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "answers", [{}, {"s0": "b"}, {"s1": "c", "s3": "a"}, {"s0": "a", "s1": "b"}]
)
def test_joined_signs_match_brute_force_when_partly_answered(random_study, seed, answers):
    study = random_study(seed)
    now = brute_force(study, answers)
    assert posterior(study, answers) == pytest.approx(now / now.sum(), abs=1e-12)
    checks = diagnose(Engine(study), answers).next
    assert {check.sign.id for check in checks} == {"s0", "s1", "s2", "s3"} - answers.keys()
    for sign, bits, _ in checks:
        after = [brute_force(study, answers | {sign.id: level}) for level in sign.levels]
        left = sum(each.sum() / now.sum() * bits_of(each) for each in after)
        assert bits == pytest.approx(bits_of(now) - left, abs=1e-10)


def test_checks_are_ranked_by_bits_per_minute_and_skipped_ones_stay_out(turbine):
    slow = edits.edit_sign(turbine, "temperature", cost=10)
    assert [c.sign.id for c in diagnose(Engine(slow), {}).next] == ["spool-up", "temperature"]
    assert [c.sign.id for c in diagnose(Engine(slow), {}, {"spool-up"}).next] == ["temperature"]
    free = edits.edit_sign(turbine, "spool-up", cost=0)
    assert diagnose(Engine(free), {}).next[0].sign.id == "spool-up"


def test_five_hundred_answers_do_not_underflow(matrix):
    study = matrix({"a": 1, "b": 1}, **{f"s{n}": {"a": 0.01, "b": 0.01002} for n in range(500)})
    odds = 1.002**500
    assert posterior(study, {f"s{n}": "yes" for n in range(500)})[1] == pytest.approx(
        odds / (1 + odds)
    )


def test_a_conflict_names_only_the_answers_at_fault(matrix):
    study = matrix({"a": 1, "b": 1}, x={"a": 0, "b": 1}, other={"a": 0.5}, y={"a": 1, "b": 0})
    result = diagnose(Engine(study), {"x": "yes", "other": "no", "y": "yes"})
    assert (result.verdict, result.stop, result.leader) == ("conflict", "conflict", None)
    assert [sign.id for sign in result.conflict] == ["x", "y"]
    assert [chance for _, chance in result.ranking] == [0, 0]
    assert '"x: yes" and "y: yes"' in wording.verdict_text(result)


def test_a_rare_costly_fault_decides_the_action(matrix):
    study = matrix({"seal": 0.8, "shaft": 0.2}, x={"seal": 0.5})
    study = edits.edit_diagnosis(study, "seal", repair_cost=50, miss_cost=100)
    study = edits.edit_diagnosis(study, "shaft", repair_cost=300, miss_cost=5000)
    result = diagnose(Engine(study), {})
    assert [(a.diagnosis.id, a.loss) for a in result.actions] == [("shaft", 380), ("seal", 1050)]
    assert "seal is more likely" in wording.action_text(result)


def test_why_gives_the_likelihood_ratio_in_words(turbine):
    result = diagnose(Engine(turbine), {"spool-up": "yes"})
    assert wording.why(result) == [
        '"Spool-up over 5 s slow: yes" is 10 times as likely with Turbine clearance grown '
        "as with Normal."
    ]


def test_answers_that_no_fault_explains_are_a_poor_fit(matrix):
    signs = {f"{key}{n}": {key: 0.9} for key in "ab" for n in range(3)}
    engine = Engine(matrix({"a": 1, "b": 1}, **signs))
    assert diagnose(engine, dict.fromkeys(signs, "yes")).poor_fit
    assert not diagnose(engine, {key: "yes" if key < "b" else "no" for key in signs}).poor_fit
    levels = engine.levels({"a0": "yes", "b0": "yes", "b1": "yes"})
    # Under b, only "a0: yes" is odd: 5% of its cases show it, and 1% of the rest lack both signs.
    assert fit(engine, levels[0], engine.posterior(levels)[0]) == pytest.approx(0.05 + 0.95 * 0.01)


def test_a_ratio_needs_both_readings(matrix):
    study = matrix(
        {"a": 1, "b": 1}, top={"cells": {}, "unit": "ppm"}, low={"cells": {}, "unit": "ppm"}
    )
    study = edits.add_ratio(study, "top", "low", [2])
    study = edits.edit_sign(study, study.signs[-1].id, cells={"a": 0.9, "b": 0.1})
    assert posterior(study, {"top": 9.0}) == [0.5, 0.5]
    assert posterior(study, {"top": 9.0, "low": 3.0}) == pytest.approx([0.9, 0.1])
    assert posterior(study, {"top": 9.0, "low": 0.0}) == pytest.approx([0.9, 0.1])
    assert posterior(study, {"top": 0.0, "low": 0.0}) == [0.5, 0.5]
    assert diagnose(Engine(study), {"top": 9.0}).next[0].bits == pytest.approx(1 - bits_of([9, 1]))
    assert diagnose(Engine(study), {}, skipped={"top"}).stop == "exhausted"


def test_cases_move_the_figures_and_withdrawing_restores_them(turbine):
    study = edits.add_case(turbine, diagnosis="clearance", answers={"temperature": "yes"})
    figures = Engine(study).figures
    assert figures.priors.learned == pytest.approx([0.5 / 11, 2.5 / 11, 8 / 11])
    assert figures.signs[0].learned[:, 1] == pytest.approx([0.2, 5 / 11, 0])
    assert figures.signs[1].learned[:, 1].tolist() == [0.3, 0.5, 0.05]
    withdrawn = edits.withdraw_case(study, study.cases[0].id, "wrong engine")
    assert posterior(withdrawn, {"temperature": "yes"}) == posterior(
        turbine, {"temperature": "yes"}
    )


def test_learning_never_gives_an_exact_zero(turbine):
    study = turbine
    for _ in range(50):
        study = edits.add_case(study, diagnosis="normal", answers={"temperature": "no"})
    assert 0 < Engine(study).figures.signs[0].learned[2, 1] < 0.001


@pytest.mark.parametrize(
    ("typed", "level"), [("9,5", 0), ("10", 1), ("20 g/t", 1), ("20.1", 2), ("OVER 20", 2)]
)
def test_a_reading_finds_its_level(valves, typed, level):
    sign = valves.signs[0]
    assert sign.level_of(parse_answer(sign, typed)) == level


def test_a_reading_on_the_limit_is_not_beyond_it():
    for levels in (("no", "yes"), ("yes", "no")):
        assert levels[Sign(id="s", cuts=(2,), levels=levels).level_of(2.0)] == "no"


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (["Spool up over 5 s slw=yes"], 'Did you mean "Spool-up over 5 s slow"'),
        (["spool-up=yess"], 'Did you mean "yes"? Allowed: no, yes.'),
        (["spool-up=yes", "SPOOL-UP=no"], "two different answers"),
    ],
)
def test_bad_answers_say_what_is_allowed(turbine, typed, words):
    with pytest.raises(InputError) as caught:
        parse_answers(turbine, typed)
    assert words in str(caught.value)
