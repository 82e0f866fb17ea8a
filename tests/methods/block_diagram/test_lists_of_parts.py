"""The figures 0.8624 and 0.8076 are those of Davchev 1992; the others are worked by hand."""

import math

import pytest

from diagnost.methods.block_diagram.analysis import DIALECT
from diagnost.methods.block_diagram.model import Block, BlockDiagram
from diagnost.methods.system.editing import Editor

PARTS = ["A,0.9", "B,0.8", "C,0.7", "D,0.6"]


@pytest.fixture
def solve(cli, tmp_path):
    def call(*lines, flags=("--json",)):
        path = tmp_path / "parts.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return cli("system", path, *flags)

    return call


def with_column(header, cells):
    rows = (f"{part},{cell}" for part, cell in zip(PARTS, cells, strict=True))
    return [f"Part,Reliability,{header}", *rows]


@pytest.mark.parametrize(
    ("header", "cells", "reliability"),
    [
        ("Redundant group", ["Pumps", "pumps", "Valves", "Valves"], 0.8624),
        ("Parallel group", ["1", "-", "1", "none"], 0.97 * 0.8 * 0.6),
        ("In parallel with", ["B", "A", "D", "C"], 0.8624),
        ("In parallel with", ["B", "C", "", ""], 0.994 * 0.6),
        ("Stage", ["1", "2", "3", "4"], 0.3024),
        ("Redundant", ["no"] * 4, 0.3024),
    ],
)
def test_a_column_of_spares_is_honoured(solve, header, cells, reliability):
    assert solve(*with_column(header, cells)).json["reliability"] == pytest.approx(reliability)


@pytest.mark.parametrize(
    ("header", "cells", "place"),
    [
        ("Stage", ["1", "1", "2", "2"], "column C"),
        ("Redundancy", ["1oo2", "1oo2", "", ""], "column C"),
        ("Redundant group", ["yes", "yes", "", ""], "C2"),
        ("In parallel with", ["", "E", "", ""], "C3"),
    ],
)
def test_spares_that_are_unclear_are_never_taken_as_series(solve, header, cells, place):
    outcome = solve(*with_column(header, cells))
    assert outcome.code == 2 and place in outcome.err


@pytest.mark.parametrize(
    ("before", "after", "reliability"),
    [
        ([], ["works if,(A or B) and (C or D)"], 0.8624),
        ([], ["", "The system works if: (a AND c) OR (b AND d)"], 0.8076),
        (["Fails if (A and B) or (C and D)", ""], [], 0.8624),
        (
            [],
            ["E,0.5", "works if,A and C or B and D or A and E and D or B and E and C"],
            0.835,
        ),
    ],
)
def test_a_condition_gives_the_structure(solve, before, after, reliability):
    found = solve(*before, "Part,Reliability", *PARTS, *after).json
    assert found["reliability"] == pytest.approx(reliability)


@pytest.mark.parametrize(
    ("condition", "said"),
    [("A or B or C or X", '"X"'), ("A or B or C", '"D"'), ("(A or B) (C or D)", "cannot be read")],
)
def test_a_faulty_condition_is_refused_by_its_cell(solve, condition, said):
    outcome = solve("Part,Reliability", *PARTS, f"works if,{condition}")
    assert outcome.code == 2 and "B6" in outcome.err and said in outcome.err


def test_inputs_may_have_a_column_each(solve):
    gates = ["Top,OR,G1,G2,", "G1,AND,A,B,", "G2,AND,C,D,"]
    events = ["A,,,,0.1", "B,,,,0.2", "C,,,,0.3", "D,,,,0.4"]
    found = solve("Gate,Type,Input 1,Input 2,Probability", *gates, *events).json
    assert found["probability"] == pytest.approx(0.1376)


@pytest.mark.parametrize(
    ("gate", "said"), [("PAND,A B", 'B2: "PAND"'), ("OR,A Bx", 'C2: "Bx" is an input')]
)
def test_a_faulty_gate_is_refused_by_its_cell(solve, gate, said):
    outcome = solve("Name,Type,Inputs,Probability", f"Top,{gate},", "A,,,0.1", "B,,,0.1")
    assert said in outcome.err


def test_a_rate_may_name_its_unit(solve):
    rows = ["Name,Type,Parent,Figure", "S,series,,", "A,,S,1e-4/h", "B,,S,rate 0.0024 per day"]
    found = solve(*rows, flags=("--time", "1000", "--json")).json
    assert found["reliability"] == pytest.approx(math.exp(-0.2))


def test_an_event_whose_mending_adds_risk_is_not_offered_for_improving(solve):
    rows = ["Name,Type,Inputs,Probability", "Top,NOT,A,", "A,,,0.1"]
    outcome = solve(*rows, flags=())
    assert outcome.code == 0 and "What to improve first" not in outcome.out


def test_a_name_typed_under_a_groups_type_names_the_new_part():
    group = Block(id="g", name="Fans", type="parallel")
    study = Editor(BlockDiagram(id="d", items=[group]), DIALECT).insert(1)
    part = Editor(study, DIALECT).retype(1, "P1").items[1]
    assert (part.name, part.type, part.parent) == ("P1", "part", "g")
