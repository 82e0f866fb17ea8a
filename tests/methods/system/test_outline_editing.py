import contextlib
import random
from datetime import date

import pytest

from diagnost.errors import InputError
from diagnost.methods.block_diagram.analysis import analyse as analyse_diagram
from diagnost.methods.fault_tree.analysis import analyse
from diagnost.methods.fault_tree.model import FaultTree
from diagnost.methods.registry import KINDS

NAME, TYPE, FIGURE = range(3)


class Hands:
    """Edits as the grid does."""

    def __init__(self, kind):
        self.method, self.study = KINDS[kind].method, KINDS[kind].model(id="x")

    @property
    def grid(self):
        return self.method.steps(self.study)[0].grid

    def add(self, *cells, out=0):
        row = self.grid.row_count
        self.study = self.grid.insert(row)
        for _ in range(out):
            self.study = self.grid.indent(row, -1)
        for column, text in enumerate(cells):
            if text:
                self.study = self.grid.edit(row, column, text)
        return self

    def lines(self):
        grid = self.grid
        return ["." * grid.depth(row) + grid.text(row, NAME) for row in range(grid.row_count)]


@pytest.fixture
def tree():
    hands = Hands("fault_tree").add("Top", "and").add("Left", "or").add("a", "", "0.1")
    hands.add("b", "", "20%").add("Right", "or", out=1).add("A").add("c", "", "0,3")
    return hands


def test_a_name_typed_again_is_the_same_event(tree):
    assert tree.lines() == ["Top", ".Left", "..a", "..b", ".Right", "..a", "..c"]
    assert analyse(tree.study).probability == pytest.approx(0.154)
    assert analyse(tree.grid.edit(5, FIGURE, "0.5")).probability == pytest.approx(0.53)


def test_the_second_line_of_a_tree_is_a_cause_of_the_first():
    hands = Hands("fault_tree").add("Top").add("a", "", "0.5").add("b", "", "0.5")
    assert analyse(hands.study).probability == 0.75


def test_deleting_a_branch_keeps_what_is_used_elsewhere(tree):
    tree.study = tree.grid.remove(1)
    assert tree.lines() == ["Top", ".Right", "..a", "..c"]
    assert analyse(tree.study).probability == pytest.approx(0.37)


def test_a_branch_moves_with_all_under_it(tree):
    tree.study, row = tree.grid.move(1, 1)
    assert (tree.lines(), row) == (["Top", ".Right", "..a", "..c", ".Left", "..a", "..b"], 4)


def test_indenting_and_back_loses_no_figure(tree):
    before = tree.study
    tree.study = tree.grid.indent(3, 1)
    assert tree.grid.text(2, TYPE) == "OR"
    assert tree.grid.indent(3, -1) == before


def test_a_cycle_is_refused_with_its_path(tree):
    with pytest.raises(InputError, match="Top → Right → Top"):
        tree.add("Top")


def test_a_stored_line_under_an_undefined_gate_is_refused_by_name():
    with pytest.raises(InputError, match='"ghost", which is not defined'):
        FaultTree.checked(id="x", items=[{"id": "a", "parent": "ghost"}])


def test_a_bridge_can_be_typed_in():
    hands = Hands("block_diagram").add("Bridge", "network")
    links = ["in - a", "in-b", "a > out", "b -> OUT", "a, b"]
    for name, figure, link in zip("ABCDE", (0.9, 0.8, 0.7, 0.6, 0.5), links, strict=True):
        hands.add(name, "", str(figure), link)
    assert analyse_diagram(hands.study).reliability == pytest.approx(0.835)


@pytest.mark.parametrize("kind", ["fault_tree", "block_diagram"])
@pytest.mark.parametrize(
    "text",
    ["0.9", "0.999999", "rate 2e-5", "mtbf 3000", "weibull 1.8 12000", "mtbf 5000 mttr 8"],
)
def test_a_figure_is_shown_as_it_was_typed(kind, text):
    assert Hands(kind).add("a", "", text).grid.text(0, FIGURE) == text


@pytest.mark.parametrize("kind", ["fault_tree", "block_diagram", "logic"])
def test_any_run_of_edits_gives_a_result_or_a_clear_error(kind):
    words = [*"abcdef", "", "a, b", "0", "1", "0.5", "rate 0", "rate 1", "mtbf 9 mttr 1", "in-out"]
    words += ["and", "not", "xor", "true", "2 of 3", "parallel", "standby", "network", "wire"]
    for seed in range(12):
        chance, hands = random.Random(seed), Hands(kind)
        for _ in range(120):
            grid = hands.grid
            row = chance.randrange(grid.row_count or 1)
            action = chance.choice("iieeeeeeeeeeedmr") if grid.row_count else "i"
            with contextlib.suppress(InputError):
                if action == "i":
                    hands.study = grid.insert(chance.randint(0, grid.row_count))
                elif action == "e":
                    column = chance.randrange(len(grid.columns))
                    hands.study = grid.edit(row, column, chance.choice(words))
                elif action == "d" and grid.indent:
                    hands.study = grid.indent(row, chance.choice((-1, 1)))
                elif action == "m":
                    hands.study = grid.move(row, chance.choice((-1, 1)))[0]
                elif action == "r":
                    hands.study = grid.remove(row)
                assert hands.method.write(hands.study)
                assert hands.method.summarize(hands.study, date.today())[0].text
                hands.method.review(hands.study, date.today())
