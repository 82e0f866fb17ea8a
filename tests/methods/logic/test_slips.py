import pytest

from diagnost.methods.logic.model import Block, LogicModel
from diagnost.methods.logic.sheet import recognizes
from diagnost.methods.logic.slips import likely_slips
from diagnost.tables.reading import read_workbook


@pytest.mark.parametrize(
    ("known", "typed", "asked"),
    [
        ("Amp", "Ampp", True),
        ("Filter", "Fitler", True),
        ("Pump 1", "Pump 2", False),
        ("Line A fuse", "Line B fuse", False),
        ("PumpA", "PumpB", False),
    ],
)
def test_a_bare_block_one_letter_off_another_is_questioned(known, typed, asked):
    study = LogicModel(id="l", blocks=[Block(id="a", name=known), Block(id="b", name=typed)])
    assert [block.name for block, _ in likely_slips(study)] == [typed] * asked


def test_a_fault_tree_is_no_logic_model():
    tree = b"Name,Type,Inputs,Probability\nTop,OR,A B,\nA,,,0.1\nB,,,0.2"
    assert not recognizes(read_workbook(tree, "tree.csv"))
    assert recognizes(read_workbook(b"Name,Inputs\nOut,A B\nA,\nB,A", "blocks.csv"))
