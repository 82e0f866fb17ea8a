import pytest

SCORES = "Ann,Bob,Cy\nWear,9,8,9\nHeat,7,7,5\nDust,3,4,6\nSpeed,2,1,2\nLoad,5,5,4"


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        path = tmp_path / "in.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_a_direction_that_the_answers_belie_is_not_guessed(cli, sheet):
    path = sheet(f"Name,{SCORES}")
    outcome = cli("rank", path, "--scores")
    assert outcome.code == 2 and "--set experts=columns" in outcome.err
    told = cli("rank", path, "--scores", "--set", "experts=columns", "--json").json
    headed = cli("rank", sheet(f"Factor,{SCORES}"), "--scores", "--json").json
    # The rank sums are 3, 7, 10, 10 and 15, about a mean of 9.
    assert told["s"] == headed["s"] == 78


@pytest.mark.parametrize(
    ("row", "warned"), [("5,5,3,2,2", True), ("5,4,3,1.5,1.5", False), ("5,4,2,2,2", False)]
)
def test_ranks_without_a_first_place_may_be_scores(cli, sheet, row, warned):
    outcome = cli("rank", sheet(f"Expert,a,b,c,d,e\nA,5,4,4,2,1\nB,{row}\nC,4,5,3,1,2"))
    assert ("--scores" in outcome.err, "upside down" in outcome.out) == (warned, warned)


def test_one_gates_inputs_are_no_experts_order(cli, sheet, tmp_path):
    tree = sheet("Name,Type,Inputs,Probability\nTop,2oo3,A;B;C,\nA,,,0.1\nB,,,0.2\nC,,,0.3")
    assert "fault-tree" in cli("import", tree, "-o", tmp_path / "k.json").err
