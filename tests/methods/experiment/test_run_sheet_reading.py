"""One 2³ experiment, y = 50 + 6 A − 4 B + 3 A·B, written in the ways that people write it."""

from itertools import product

import pytest

from diagnost.methods.experiment.recognition import kind_of
from diagnost.tables.reading import read_workbook

PLAN = list(product((-1, 1), repeat=3))
NOISE = [0.3, -0.2, 0.1, 0.4, -0.3, 0.2, -0.1, 0.5]
MEANS = [50 + 6 * a - 4 * b + 3 * a * b for a, b, _ in PLAN]
PAIRS = [(mean + noise, mean - noise) for mean, noise in zip(MEANS, NOISE, strict=True)]
ROWS = [[*levels, *pair] for levels, pair in zip(PLAN, PAIRS, strict=True)]
SINGLY = [[*row[:3], y] for row in ROWS for y in row[3:]]
HEAD = ["A", "B", "C", "y1", "y2"]


def lines(head, rows, mark=","):
    return "\n".join(mark.join(map(str, row)) for row in [head, *rows] if row) + "\n"


def spelt(minus, plus, *more):
    rows = [[*(plus if sign > 0 else minus for sign in row[:3]), *row[3:]] for row in ROWS]
    return lines(HEAD, [*rows, *more])


LAYOUTS = {
    "coded": lines(HEAD, ROWS),
    "signed": spelt("-1", "+1"),
    "unicode numbers": spelt("−1", "+1"),
    "signs": spelt("-", "+"),
    "unicode signs": spelt("−", "+"),
    "dashes": spelt("–", "+"),
    "0 and 1": spelt(0, 1),
    "1 and 2": spelt(1, 2),
    "low and high": spelt("Low", "high").replace("Low", "LOW", 1),
    "off and on": spelt("off", "on"),
    "none and a size": spelt("none", "1 mm"),
    "real": spelt(0.025, 0.2),
    "real with units": spelt("90 °C", "120 °C"),
    "decimal comma": spelt(0.5, 1.5).replace(",", ";").replace(".", ","),
    "centre runs": spelt(10, 30, [20, 20, 20, 50.2, ""], [20, 20, 20, 49.8, ""]),
    "centre runs by sign": spelt("-", "+", [0, 0, 0, 50.2, 49.8]),
    "centre runs with a word": lines(
        HEAD,
        [[a, b, "1 mm" if c > 0 else "none", *ys] for a, b, c, *ys in ROWS]
        + [[0, 0, "0.5 mm", y, ""] for y in (50.2, 49.8)],
    ),
    "replicates in rows": lines(["A", "B", "C", "Force (daN)"], SINGLY),
    "named replicates": lines(["A", "B", "C", "Force rep 1 (N)", "Force rep 2 (N)"], ROWS),
    "plain replicates": lines(["A", "B", "C", "Rep 1", "Rep 2"], ROWS),
    "runs as replicates": lines(["A", "B", "C", "Run 1", "Run 2"], ROWS),
    "replicates out of order": lines(["A", "B", "C", "y2", "y1"], ROWS),
    "a verdict after the results": lines(
        [*HEAD, "Check"], [[*row, "pass" if n > 1 else "fail"] for n, row in enumerate(ROWS)]
    ),
    "merged header": lines(["A", "B", "C", "Force", ""], ROWS),
    "mean and variance": lines(
        [*HEAD, "Mean", "Variance"],
        [[*row, mean, 2 * e * e] for row, mean, e in zip(ROWS, MEANS, NOISE, strict=True)],
    ),
    "bookkeeping": lines(
        ["StdOrder", "RunOrder", "CenterPt", "Blocks", "Replicate", "A", "B", "C", "Yield", "Note"],
        [[n + 1, n * 5 % 16 + 1, 1, 1, n % 2 + 1, *row, ""] for n, row in enumerate(SINGLY)],
    ),
    "unnamed order": lines(["Lfd", *HEAD], [[n * 3 % 8 + 1, *r] for n, r in enumerate(ROWS)]),
    "response first": lines(["Force", "A", "B", "C"], [[r[3], *r[:3]] for r in SINGLY]),
    "interaction columns": lines(
        ["x0", "A", "B", "C", "AB", "A*B*C", "y1", "y2"],
        [[1, a, b, c, a * b, a * b * c, *ys] for a, b, c, *ys in ROWS],
    ),
    "title": "Press trial, March\n\n" + lines(HEAD, ROWS),
    "runs in columns": lines(["Run", *range(1, 9)], zip(HEAD, *ROWS, strict=True)),
}


@pytest.fixture
def run(cli, tmp_path):
    def call(command, text, *flags):
        (tmp_path / "runs.csv").write_text(text, encoding="utf-8")
        return cli(command, tmp_path / "runs.csv", "--json", *flags)

    return call


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_model(run, layout):
    result = run("factorial", LAYOUTS[layout]).json
    assert result["equation"] == pytest.approx({"mean": 50, "A": 6, "B": -4, "A*B": 3})
    assert len(result["coefficients"]) == 8
    assert result["noise"]["df"] >= 8
    effects = {e["term"]: e["effect"] for e in run("screen", LAYOUTS[layout]).json["effects"]}
    assert effects == pytest.approx({"A": 12, "B": -8, "A*B": 6})
    assert kind_of(read_workbook(LAYOUTS[layout].encode(), "runs.csv")) == "factorial"


def test_terms_keep_the_sheets_own_headers(run):
    text = lines(["Heat (°C)", '"Time, min"', "Feed [mm]", "y1", "y2"], ROWS)
    assert run("factorial", text).json["significant"] == [
        "Heat (°C)",
        "Time, min",
        "Heat (°C)*Time, min",
    ]


def test_of_several_responses_the_first_is_taken_and_the_others_named(run):
    text = lines(["A", "B", "C", "Force", "Wear"], [[*r, r[3] / 100 + r[2]] for r in SINGLY])
    first = run("factorial", text)
    assert first.json["response"] == "Force"
    assert '"Wear"' in first.err
    assert run("factorial", text, "--response", "wear").json["coefficients"]["C"] == pytest.approx(
        1
    )


def test_numbered_responses_of_different_sizes_are_not_replicates(run):
    outcome = run("factorial", lines(HEAD, [[*row, row[3] * 100] for row in SINGLY]))
    assert outcome.json["coefficients"]["mean"] == pytest.approx(50)


def test_results_with_few_distinct_values_are_no_factor(run):
    result = run("factorial", "A,B,Defects\n-,-,2\n+,-,2\n-,+,6\n+,+,6\n").json
    assert result["coefficients"] == {"mean": 4, "A": 0, "B": 2, "A*B": 0}


def test_a_factor_may_be_named_like_a_response(run):
    text = spelt(10, 30).replace("A,B,C,y1,y2", "X,Z,Y,Force 1,Force 2")
    assert list(run("factorial", text).json["coefficients"])[1:4] == ["X", "Z", "Y"]


def test_a_level_can_be_reversed(run):
    result = run("factorial", LAYOUTS["real"], "--set", "reverse=A").json
    assert result["coefficients"]["A"] == pytest.approx(-6)


def changed(row, column, value, rows=ROWS, head=HEAD):
    copy = [list(each) for each in rows]
    copy[row][column] = value
    return lines(head, copy)


ONCE = [row[:4] for row in ROWS]


@pytest.mark.parametrize("command", ["screen", "factorial"])
@pytest.mark.parametrize(
    ("text", "said"),
    [
        (lines(["K", *HEAD], [[1, *row] for row in ROWS]), ["column A", "never changes"]),
        (lines([*"ABCK", "y"], [[*r[:3], 5, r[3]] for r in ROWS]), ["column D", "never changes"]),
        (lines(["K", *HEAD], [[row[1], *row] for row in ROWS]), ["column C", "identical"]),
        (lines(["K", *HEAD], [[-row[1], *row] for row in ROWS]), ["column C", "opposites"]),
        (changed(2, 1, 2), ["cell B4", "third level"]),
        (changed(2, 1, 0), ["cell B4", "third level"]),
        (changed(2, 2, 0.5), ["cell C4", "third level"]),
        (changed(2, 2, "x"), ["cell C4", "third level"]),
        (spelt(10, 30).replace("10,30,10", "10,30,12"), ["cell C4", "third level"]),
        (spelt("low", "high").replace("low,high,low", "low,hihg,low"), ["cell B4", "third level"]),
        (changed(2, 1, ""), ["cell B4", "no level"]),
        (changed(2, 3, "", ONCE, HEAD[:4]), ["cell D4", "no result", "lost"]),
        (changed(7, 3, "", ONCE, HEAD[:4]), ["cell D9", "no result"]),
        (changed(2, 3, "broke", ONCE, HEAD[:4]), ["cell D4", "not a number"]),
        (lines(["A", "y"], [[row[0], row[3]] for row in ROWS]), ["only one factor"]),
        (lines(["A", "B", "C"], PLAN), ["no column of results"]),
        (lines([*"ABC", "y"], [[*levels, 7] for levels in PLAN]), ["same in every run"]),
    ],
)
def test_bad_input_is_named_by_cell_or_column(run, command, text, said):
    outcome = run(command, text)
    assert outcome.code == 2
    assert [words for words in said if words not in outcome.err] == []


@pytest.mark.parametrize(
    "text", [changed(2, 4, ""), changed(5, 3, "", SINGLY, [*"ABC", "y"]), changed(2, 4, "lost")]
)
def test_a_lost_replicate_is_left_out(run, text):
    assert run("factorial", text).json["noise"]["df"] == 7


def test_half_filled_sheet_is_saved_and_says_what_it_needs(cli, tmp_path):
    rows = [[*row[:3], row[3] if n < 2 else ""] for n, row in enumerate(ROWS)]
    (tmp_path / "runs.csv").write_text(lines([*"ABC", "Force"], rows))
    assert cli("import", tmp_path / "runs.csv", "-o", tmp_path / "kb.json").code == 0
    assert "6 of 8 runs still need a result" in cli("factorial", tmp_path / "kb.json").err


@pytest.mark.parametrize(
    "text",
    [
        "Part,Mass,Price\nA,12,3.5\nB,7,9\nC,30,1\n",
        "Hours,Failed\n10,1\n20,0\n35,1\n50,0\n",
        "Noise,Hot,Fault\n1,0,seal\n0,1,bearing\n1,1,shaft\n0,0,none\n",
    ],
)
def test_other_tables_are_not_claimed(text):
    assert kind_of(read_workbook(text.encode(), "other.csv")) is None
