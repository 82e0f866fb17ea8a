import itertools
import random

import pytest

from diagnost.methods.logic.analysis import detecting_tests, fault_table, locating_tests
from diagnost.methods.logic.model import Block, LogicModel
from diagnost.resources import examples


def outputs_that_fail(blocks, faulty):
    """By simulation: an output is bad if its block is faulty, or an input is bad."""
    bad = {faulty}
    for _ in blocks:
        bad |= {block.id for block in blocks if bad & set(block.inputs)}
    return frozenset(bad)


@pytest.mark.parametrize("seed", range(40))
def test_the_tests_are_the_cheapest_of_all_subsets(seed):
    chance = random.Random(seed)
    ids = "abcdefgh"
    blocks = [
        Block(
            id=each,
            name=each,
            inputs=[o for o in ids if o != each and chance.random() < (0.3 if o < each else 0.04)],
            cost=chance.choice([None, 0, 1, 2, 3, 5]) if each != "h" else 2,
        )
        for each in ids
    ]
    costs = {block.id: block.cost for block in blocks if block.cost is not None}
    patterns = {outputs_that_fail(blocks, each) & set(costs) for each in ids} | {frozenset()}
    subsets = [set(s) for size in range(9) for s in itertools.combinations(costs, size)]
    detecting = [s for s in subsets if all(pattern & s for pattern in patterns if pattern)]
    locating = [s for s in subsets if len({pattern & s for pattern in patterns}) == len(patterns)]
    table = fault_table(LogicModel(id="x", blocks=blocks))
    for found, good in ((detecting_tests(table), detecting), (locating_tests(table), locating)):
        assert {block.id for block in table.among(found)} in good
        best = min((sum(costs[each] for each in s), len(s)) for s in good)
        assert (table.cost(found), found.bit_count()) == best


@pytest.mark.parametrize(
    "text",
    [
        'Block,Fed by\nA,\nB,"A, C"\nC,B\nD,c\n',
        "Block;Feeds;Test cost (min)\nA;B;1,0\nB;C;\nC;B, D;1\nD;-;1\n",
        "From,To\nA,B\nB,C\nC,B\nC,D\n",
    ],
)
def test_blocks_in_a_loop_cannot_be_told_apart(cli, tmp_path, text):
    (tmp_path / "m.csv").write_text(text)
    assert cli("import", tmp_path / "m.csv", "-o", tmp_path / "m.json").code == 0
    result = cli("logic", tmp_path / "m.json", "--json").json
    assert result["indistinguishable"] == [["B", "C"]]
    assert result["detect"]["tests"] == ["D"]
    assert result["locate"]["cost"] == 3
    assert result["fault_table"]["C"] == ["B", "C", "D"]


def test_a_block_that_no_test_sees_is_named(cli, tmp_path):
    (tmp_path / "m.csv").write_text("Block,Fed by,Cost\nA,,2\nB,A,no\n")
    assert cli("logic", tmp_path / "m.csv", "--json").json["undetectable"] == ["B"]


def test_an_undefined_block_is_refused_by_name_and_cell(cli, tmp_path):
    (tmp_path / "m.csv").write_text("Block,Fed by\nMotor,\nPump,Moter\n")
    outcome = cli("logic", tmp_path / "m.csv")
    assert outcome.code == 2
    assert 'cell B3: the block "Moter" is not defined' in outcome.err


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_export_then_import_gives_the_same_result(cli, tmp_path, ending):
    example, sheet = examples()["pump-station"], tmp_path / f"m{ending}"
    assert cli("export", example, "--study", "test-points", "-o", sheet).code == 0
    assert cli("logic", sheet, "--json").json == cli("logic", example, "--json").json
