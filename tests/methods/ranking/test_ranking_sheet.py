import pytest

from diagnost.methods.contract import Hints
from diagnost.methods.ranking.method import METHOD
from diagnost.methods.ranking.model import Ranking
from diagnost.resources import examples
from diagnost.store.sources import load_source
from diagnost.tables.reading import read_workbook
from diagnost.tables.writing import write_workbook

FACTORS = ["Oil", "Seal", "Weight", "Speed"]
PEOPLE = ["Design", "Quality", "Service", "Test", "Buying"]
RANKS = [[1, 2, 4, 3], [2, 1, 4, 3], [1, 3, 4, 2], [1, 2, 3, 4], [1, 2, 4, 3]]
SUMS = [("Oil", 6), ("Seal", 10), ("Speed", 15), ("Weight", 19)]
STAMP = "2026/03/01 10:15:00"


def lines(head, rows, mark=","):
    return "\n".join(mark.join(map(str, row)) for row in [head, *rows]) + "\n"


def in_rows(head=("Expert", *FACTORS), spell=str, before=(), after=()):
    rows = zip(PEOPLE, RANKS, strict=True)
    return lines(head, [[*before, name, *map(spell, ranks), *after] for name, ranks in rows])


def by_name(ranks):
    return [name for _, name in sorted(zip(ranks, FACTORS, strict=True))]


TURNED = [[name, *ranks] for name, *ranks in zip(FACTORS, *RANKS, strict=True)]
LAYOUTS = {
    "experts in rows": in_rows(),
    "no labels": lines(FACTORS, RANKS),
    "numbered experts": lines(["No.", *FACTORS], [[n, *r] for n, r in enumerate(RANKS, 1)]),
    "numbers under a blank corner": lines(
        ["", *FACTORS], [[n, *r] for n, r in enumerate(RANKS, 1)]
    ),
    "experts in columns": lines(["Factor", *PEOPLE], TURNED),
    "experts in columns, blank corner": lines(["", *PEOPLE], TURNED),
    "numbered experts in columns": lines(["Cause", 1, 2, 3, 4, 5], TURNED),
    "columns with a number and a sum": lines(
        ["No", "Name", *PEOPLE, "Sum"], [[n, *r, sum(r[1:])] for n, r in enumerate(TURNED, 1)]
    ),
    "title and totals": "Review of the pump\n\n" + in_rows() + "Total,6,10,19,15\n",
    "survey": in_rows(["Timestamp", "Your name", *FACTORS], before=[STAMP]),
    "survey with a question and comments": in_rows(
        ["Timestamp", "Email Address", "Name", *(f"Rank these [{f}]" for f in FACTORS), "Comments"],
        before=[STAMP, "a@example.org"],
        after=[""],
    ),
    "survey with two header rows": in_rows(
        ["StartDate,Progress,Q1,Q2_1,Q2_2,Q2_3,Q2_4\nStart Date", "Progress", "Name"]
        + [f"Rank the causes - {name}" for name in FACTORS],
        before=[STAMP, 100],
    ),
    "anonymous survey": lines(["ID", "Email", "Name", *FACTORS], [[9, "", "", *r] for r in RANKS]),
    "ordinals": in_rows(spell=lambda rank: ["1st", "2nd", "3rd", "4th"][rank - 1]),
    "words": in_rows(spell=lambda rank: ["First", "second", "Third choice", "FOURTH"][rank - 1]),
    "annotated": in_rows(spell=lambda rank: ["1 - most important", 2, 3, "4 (least)"][rank - 1]),
    "grades": in_rows(spell=lambda rank: ["Critical", "High", "Medium", "Low"][rank - 1]),
    "ordered list": lines(
        ["ID", "Start time", "Name", "Order the causes"],
        [[n, STAMP, PEOPLE[n], f'"{";".join(by_name(r))};"'] for n, r in enumerate(RANKS)],
    ),
    "choices": lines(
        ["Name", "1st choice", "2nd choice", "3rd choice", "4th choice"],
        [[name, *by_name(ranks)] for name, ranks in zip(PEOPLE, RANKS, strict=True)],
    ),
    "one answer in a row": lines(
        ["Expert", "Factor", "Rank"],
        [[PEOPLE[i], FACTORS[j], RANKS[i][j]] for i in range(5) for j in range(4)],
    ),
}


@pytest.fixture
def rank(cli, tmp_path):
    def call(text, *flags):
        (tmp_path / "panel.csv").write_text(text, encoding="utf-8")
        return cli("rank", tmp_path / "panel.csv", "--json", *flags)

    return call


def sums(outcome):
    return [(factor["name"], factor["rank_sum"]) for factor in outcome.json["factors"]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_answer_and_says_how_it_was_read(rank, layout):
    outcome = rank(LAYOUTS[layout])
    assert sums(outcome) == SUMS
    assert outcome.json["w"] == pytest.approx(12 * 97 / (25 * 60))
    assert "5 experts in" in outcome.err
    assert METHOD.recognizes(read_workbook(LAYOUTS[layout].encode(), "panel.csv"))


def test_scores_are_not_taken_for_ranks(rank):
    scores = in_rows(spell=lambda rank: 100 - 20 * rank)
    refusal = rank(scores)
    assert refusal.code == 2
    assert "cell B2" in refusal.err
    assert "--scores" in refusal.err
    assert sums(rank(scores, "--scores")) == SUMS


def test_scores_with_experts_in_columns_are_told_by_their_labels(rank):
    rows = [[name, *(50 - 10 * rank for rank in ranks)] for name, *ranks in TURNED]
    assert sums(rank(lines(["Factor", *PEOPLE], rows), "--scores")) == SUMS
    unlabelled = lines(["", *PEOPLE], rows)
    assert "--set experts=columns" in rank(unlabelled, "--scores").err
    assert sums(rank(unlabelled, "--scores", "--set", "experts=columns")) == SUMS


def test_a_last_column_of_weights_is_no_factor(rank):
    outcome = rank("Expert,A,B,C,Weight\nP,1,2,3,2\nQ,2,1,3,1\nR,1,3,2,1.5\n")
    assert [expert["weight"] for expert in outcome.json["experts"]] == [2, 1, 1.5]
    assert outcome.json["factors"][0]["weighted_rank_sum"] == 5.5


def test_a_factor_may_be_named_like_a_surveys_own_column(rank):
    assert sums(rank("Expert,A,Progress,N\nP,3,1,2\nQ,3,1,2\n")) == [
        ("Progress", 2),
        ("N", 4),
        ("A", 6),
    ]


def test_a_last_factor_named_weight_is_no_weight(rank):
    outcome = rank("Expert,A,B,Weight\nP,2,3,1\nQ,1,3,2\nR,2,3,1\n")
    assert sums(outcome)[0] == ("Weight", 4)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (in_rows().replace("Quality,2,1", "Quality,2,"), ["cell C3", "blanks=drop", "blanks=last"]),
        (in_rows().replace("Quality,2,1", "Quality,2,dunno"), ["cell C3", "dunno"]),
        (in_rows().replace("Quality,2,1", "Quality,2,high"), ["cell C3", "high"]),
        (in_rows().replace("Quality,2,1", "Quality,2,0"), ["cell C3", "no rank"]),
        (LAYOUTS["experts in columns"].replace("Seal,2,1", "Seal,2,"), ["cell C3", "Quality"]),
        ("Expert,A,B,C\nP,1,2,3\n", ["only one expert"]),
        ("Factor,P\nA,1\nB,2\nC,3\n", ["only one expert"]),
        ("Expert,A\nP,1\nQ,1\nR,1\n", ["only one factor"]),
        ("Expert,A,A,C\nP,1,2,3\nQ,1,2,3\n", ["cell C2", "twice"]),
    ],
)
def test_bad_input_is_named_by_cell(rank, text, said):
    outcome = rank(text)
    assert outcome.code == 2
    assert [words for words in said if words not in outcome.err] == []


def test_a_blank_can_drop_its_expert(rank):
    outcome = rank(in_rows().replace("Quality,2,1", "Quality,2,"), "--set", "blanks=drop")
    assert outcome.json["left_out"] == ["Quality"]


@pytest.mark.parametrize("changes", [{}, {"scale": "scores", "blanks": "last"}])
def test_export_then_import_loses_nothing(changes):
    study = load_source(examples()["shock-absorber"]).base.all_of(Ranking)[0].edited(**changes)
    workbook = read_workbook(write_workbook(METHOD.write(study), ".xlsx"), "panel.xlsx")
    assert METHOD.read(workbook, Hints()).studies[0] == study.edited(id="ranking")


@pytest.mark.parametrize(
    "text", ["Part,Mass,Price\nA,12,3.5\nB,7,9\nC,30,1\n", "A,B,y\n1,1,5\n1,2,6\n2,1,7\n2,2,9\n"]
)
def test_other_tables_are_not_claimed(text):
    assert not METHOD.recognizes(read_workbook(text.encode(), "other.csv"))
