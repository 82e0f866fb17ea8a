import math
import shutil
import subprocess
from datetime import date
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.methods.fault_tree.analysis import analyse
from diagnost.methods.fault_tree.method import METHOD
from diagnost.resources import examples

A, B, C = (f'<event name="{name}"/>' for name in "abc")
MISSION = "<system-mission-time/>"


def number(value):
    return f'<float value="{value}"/>'


def xml(formula, more="", a=None):
    values = {"a": a or number(0.1), "b": number(0.2), "c": number(0.3)}
    events = "".join(
        f'<define-basic-event name="{name}">{value}</define-basic-event>'
        for name, value in values.items()
    )
    return (
        f'<opsa-mef><define-fault-tree name="t">{gate("top", formula)}{more}'
        f"</define-fault-tree><model-data>{events}</model-data></opsa-mef>"
    )


def gate(name, formula):
    return f'<define-gate name="{name}">{formula}</define-gate>'


def parameter(name, value):
    return f'<define-parameter name="{name}">{value}</define-parameter>'


@pytest.fixture
def run(cli, tmp_path):
    def call(text, *flags, encoding="utf-8"):
        (tmp_path / "t.xml").write_bytes(text.encode(encoding))
        return cli("system", tmp_path / "t.xml", "--json", *flags)

    return call


def test_industrial_trees_give_their_known_figures(cli, corpus, truth):
    trees = [name for name in truth if name.startswith("trees/")]
    assert trees
    for name in trees:
        result = cli("system", corpus / name, "--json").json
        assert result["probability"] == pytest.approx(truth[name]["probability"], rel=1e-5, abs=0)
        assert result["cut_set_count"] == truth[name]["cut_set_count"]
        assert sum(result["cut_sets_by_order"].values()) == result["cut_set_count"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (A, 0.1),
        (f"<and><or>{A}{B}</or><or>{A}{C}</or></and>", 0.1 + 0.9 * 0.06),
        (f'<atleast min="2">{A}{B}{C}</atleast>', 0.02 + 0.03 + 0.06 - 2 * 0.006),
        (f"<and>{A}<not>{B}</not></and>", 0.08),
        (f"<xor>{A}{B}</xor>", 0.26),
        (f"<iff>{A}{B}</iff>", 0.74),
        (f"<nand>{A}{B}</nand>", 0.98),
        (f"<nor>{A}{B}</nor>", 0.72),
        (f"<imply>{A}{B}</imply>", 0.92),
        (f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>', 1 - 0.504 - 0.006),
        (f'<and>{A}<constant value="true"/></and>', 0.1),
        (f"<and>{A}<not>{A}</not></and>", 0),
    ],
)
def test_each_connective_means_what_the_format_says(run, formula, expected):
    assert run(xml(formula)).json["probability"] == pytest.approx(expected)


@pytest.mark.parametrize(("state", "expected"), [("true", 0.28), ("false", 0.2)])
def test_a_house_event_switches_a_branch(run, state, expected):
    house = f'<define-house-event name="h"><constant value="{state}"/></define-house-event>'
    formula = f'<or>{B}<and>{A}<house-event name="h"/></and></or>'
    assert run(xml(formula, house)).json["probability"] == pytest.approx(expected)


def test_a_rate_from_parameters_follows_the_mission_time(run):
    rates = parameter("base", number(1e-5))
    rates += parameter("rate", '<mul><parameter name="base"/><int value="2"/></mul>')
    text = xml(A, rates, f'<exponential><parameter name="rate"/>{MISSION}</exponential>')
    assert run(text, "--time", 1000).json["probability"] == pytest.approx(1 - math.exp(-0.02))
    assumed = run(text)
    assert assumed.json["probability"] == pytest.approx(1 - math.exp(-2e-5 * 8760))
    assert "no mission time" in assumed.err


def test_weibull_takes_scale_shape_shift_and_time(run):
    life = f"<Weibull>{number(1000)}{number(2)}{number(100)}{number(600)}</Weibull>"
    assert run(xml(A, a=life)).json["probability"] == pytest.approx(1 - math.exp(-0.25))


def test_of_several_tops_the_first_is_taken_and_the_rest_are_named(run):
    text = xml(f"<and>{A}{B}</and>", gate("other", f"<or>{A}{C}</or>"))
    first = run(text)
    assert first.json["probability"] == pytest.approx(0.02)
    assert '"other"' in first.err
    assert run(text, "--top", "other").json["probability"] == pytest.approx(0.37)


def test_a_private_name_is_found_in_its_own_component_first(run):
    own = f'<define-basic-event name="a">{number(0.5)}</define-basic-event>'
    component = f'<define-component name="k" role="private">{gate("g", A)}{own}</define-component>'
    text = xml(f'<and>{A}<gate name="k.g"/></and>', component)
    assert run(text).json["probability"] == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("reference", "expected"),
    [('<basic-event name="a"/>', 0.1), ('<event name="a" type="basic-event"/>', 0.1), (A, 0.3)],
)
def test_a_reference_of_one_sort_passes_over_a_private_name_of_another(run, reference, expected):
    inner = gate("g", reference) + gate("a", C)
    component = f'<define-component name="k" role="private">{inner}</define-component>'
    assert run(xml('<gate name="k.g"/>', component)).json["probability"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("utf-16", "Насос"), ("windows-1251", "Насос"), ("gbk", "水泵"), ("shift_jis", "ポンプ")],
)
def test_any_declared_encoding_is_read(run, encoding, word):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + xml(A).replace('"a"', f'"{word}"')
    assert run(text, encoding=encoding).json["single_points"] == [word]


def test_formulas_thousands_of_levels_deep_are_solved_and_drawn():
    text = xml(f"<or>{A}<and>{B}" * 1000 + C + "</and></or>" * 1000)
    study = METHOD.parse(text.encode(), "t.xml").studies[0]
    assert analyse(study).probability == pytest.approx(0.1 + 0.9 * 0.06)
    assert "0.154" in METHOD.summarize(study, date.today())[0].text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            xml('<gate name="g"/>', gate("g", f'<or>{A}<gate name="top"/></or>')),
            "top → g → top",
        ),
        (xml(f'<or>{A}<basic-event name="ghost"/></or>'), '"ghost" is not defined'),
        (xml(A, a=number(1.5)), 'basic event "a": the probability is 1.5'),
        (xml(A, a=number("nan")), '"nan" is not a number'),
        (xml(A, a=f"<lognormal-deviate>{number(1)}</lognormal-deviate>"), "<lognormal-deviate>"),
        (xml(A, '<define-CCF-group name="pumps"/>'), '<define-CCF-group name="pumps">'),
        (xml(f"<majority>{A}</majority>"), "<majority> is not supported"),
        (xml(f'<atleast min="3">{A}{B}</atleast>'), 'min="3"'),
        (xml(A, gate("a", B)), '"a" is defined twice'),
        (xml(A, parameter("p", '<parameter name="p"/>'), '<parameter name="p"/>'), "p → p"),
        (xml(A, a=f"<div>{number(1)}{number(0)}</div>"), "<div> has no value"),
        (xml(A, a="<label>x</label>"), '"a" has no failure figure'),
        ('<!DOCTYPE x [<!ENTITY e "text">]>' + xml(A), "entities"),
        (xml(A)[:-5], "line 1"),
        (xml('<gate name="a"/>'), 'There is a basic event "a"'),
        (xml(f'<atleast min="1" max="1">{A}{B}</atleast>'), 'max="1" is not supported'),
        (xml('<event name="a" negated="true"/>'), 'negated="true" is not supported'),
        (xml(f'<event name="a">{B}</event>'), "<event> holds <event>"),
        (xml(f"<or>{A} c {B}</or>"), 'the text "c"'),
        (xml(A, a="0.1"), 'the text "0.1"'),
        (xml(A, a='<float value="5" unit="fit"/>'), 'unit="fit" is not supported on <float>'),
        (
            xml(A, a=f'<exponential>{number(1)}<system-mission-time unit="years"/></exponential>'),
            'unit="years"',
        ),
        (xml(A, a=f"<sub>{number(0.5)}</sub>"), "<sub> has one argument"),
        (xml(A, a=f"<pow>{number(0.5) * 3}</pow>"), "<pow> has 3 arguments"),
        (xml(A, '<define-component name="k" role="hidden"/>'), '"hidden", not private or public'),
        (xml(A, '<define-gate name="top" role="private"/>'), '"t.top" is defined twice'),
        ("<html/>", "not Open-PSA"),
    ],
)
def test_bad_input_is_refused_by_name(run, text, message):
    outcome = run(text)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_tree_past_the_node_limit_is_refused_with_the_limit(run):
    outcome = run(xml(f'<atleast min="2">{A}{B}{C}</atleast>'), "--node-limit", 4)
    assert outcome.code == 2
    assert "limit of 4 " in outcome.err


def test_export_then_import_keeps_names_models_and_time(cli, tmp_path):
    (tmp_path / "t.csv").write_text(
        "Name,Type,Parent,Failure model,Mission time\nНет воды,2 of 3,,,500\n"
        "Pump <A>,,Нет воды,weibull 2 900 10,\nPump (A),,Нет воды,mtbf 90 mttr 10,\n"
        "g,XOR,Нет воды,,\nx,,g,rate 1e-3,\nPump <A>,,g,,\n",
        encoding="utf-8",
    )
    assert cli("export", tmp_path / "t.csv", "-o", tmp_path / "t.xml").code == 0
    assert (
        cli("system", tmp_path / "t.xml", "--json").json
        == cli("system", tmp_path / "t.csv", "--json").json
    )


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_scram_reads_our_export_and_agrees(cli, tmp_path):
    source = (examples()["pump-station"], "--study", "no-water")
    assert cli("export", *source, "-o", tmp_path / "t.xml").code == 0
    flags = ["--probability", "true", "--importance", "true", "--mission-time", "2000"]
    report = subprocess.run(["scram", *flags, tmp_path / "t.xml"], capture_output=True, check=True)
    theirs, ours = ElementTree.fromstring(report.stdout), cli("system", *source, "--json").json
    products = theirs.find(".//sum-of-products")
    assert ours["probability"] == pytest.approx(float(products.get("probability")), rel=1e-5)
    assert ours["cut_set_count"] == int(products.get("products"))
    for row in ours["importance"]:
        name = row["name"].replace(" ", "-")
        other = theirs.find(f".//importance/basic-event[@name='{name}']")
        figures = [row[key] for key in ("birnbaum", "criticality", "risk_achievement_worth")]
        expected = [float(other.get(key)) for key in ("MIF", "CIF", "RAW")]
        assert figures == pytest.approx(expected, rel=1e-5)


@settings(max_examples=150)
@given(st.data())
def test_a_mutated_file_gives_a_result_or_a_clear_error(data):
    life = f'<exponential><parameter name="p"/>{MISSION}</exponential>'
    formula = f'<atleast min="2">{A}<not>{B}</not>{C}</atleast>'
    root = ElementTree.fromstring(xml(formula, parameter("p", number(1e-5)), life))
    elements = list(root.iter())
    for element in data.draw(st.lists(st.sampled_from(elements), min_size=1, max_size=3)):
        change = data.draw(st.sampled_from(["tag", "clear", "name", "value", "min"]))
        if change == "tag":
            element.tag = data.draw(st.sampled_from(elements)).tag
        elif change == "clear":
            element.clear()
        else:
            element.set(change, data.draw(st.sampled_from(["", "a", "top", "-1", "0", "1e308"])))
    try:
        study = METHOD.parse(ElementTree.tostring(root), "t.xml").studies[0]
        assert METHOD.summarize(study, date.today())[0].text
    except InputError as error:
        assert error.problem
