import random
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.editor import Call
from diagnost.methods.pareto.analysis import analyse
from diagnost.methods.pareto.method import METHOD
from diagnost.methods.pareto.model import Category, Pareto
from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.sources import load_source
from diagnost.tables.reading import read_workbook

TODAY = date(2026, 3, 31)


def tally(counts, **more):
    named = enumerate(counts.items())
    return Pareto(
        id="p", categories=[Category(id=f"c{n}", name=k, count=v) for n, (k, v) in named], **more
    )


@pytest.fixture
def run(cli, tmp_path):
    def on(text, *flags):
        (tmp_path / "d.csv").write_text(text, encoding="utf-8")
        return cli("pareto", tmp_path / "d.csv", "--json", *flags)

    return on


def values(outcome, key="value"):
    return [(each["name"], each[key]) for each in outcome.json["categories"]]


def test_the_worked_example_of_davchev_1992(cli):
    result = cli("pareto", examples()["pump-defects"], "--json").json
    order = ["Deformation", "Scratch", "Pinholes", "Crack", "Stain", "Cavity", "Other"]
    assert [each["name"] for each in result["categories"]] == order
    shares = [each["cumulative"] for each in result["categories"]]
    assert shares == pytest.approx([0.52, 0.73, 0.83, 0.88, 0.91, 0.93, 1.0])
    assert result["vital_few"] == order[:3]


def test_a_raw_log_agrees_with_pandas(run):
    pandas = pytest.importorskip("pandas")
    chance = random.Random(1)
    names = chance.choices(["Burr", "Crack", "Dent", "Pore", "Rust"], [9, 5, 3, 2, 1], k=500)
    log = pandas.DataFrame({"No": range(500), "Defect": names})
    log["Cost"] = [chance.randrange(1, 9000) / 100 for _ in names]
    expected = log.groupby("Defect")["Cost"].sum().sort_values(ascending=False)
    outcome = run(log.to_csv(index=False), "--by", "cost")
    assert values(outcome, "cumulative") == [
        (k, pytest.approx(v)) for k, v in (expected.cumsum() / expected.sum()).items()
    ]
    assert dict(values(run(log.to_csv(index=False)))) == log["Defect"].value_counts().to_dict()


def test_the_vital_few_stop_at_exactly_the_share():
    assert [
        each.name for each in analyse(tally({"a": 0.7, "b": 0.1, "c": 0.1, "d": 0.1})).vital
    ] == ["a", "b"]


@given(st.permutations([("b", 5), ("a", 5), ("Other", 99), ("c", 7), ("z", 0)]))
def test_row_order_changes_nothing_and_other_is_last(pairs):
    assert [each.name for each in analyse(tally(dict(pairs))).categories] == [*"cabz", "Other"]


@pytest.mark.parametrize(
    "text",
    [
        "Defect,Count\nDent,2\nCrack,5\n",
        "\ufeffWeek 12\n\nFehlerart;Anzahl (Stk)\nDent;2,0\n\nCrack;5,0\nSumme;7,0\n",
        "Dent,2\nCrack,5\n",
        "No.,What,How many,%,Cumulative %\n1,Crack,5,71,71\n2,Dent,2,29,100\n",
        "Dent,Crack\n2,5\n",
        "Defect\nCrack\nDent\ncrack\nCrack\nCRACK\nDent\n Crack \n",
        "Crack\nDent\nCrack\nCrack\nCrack\nDent\nCrack\n",
        "Date,Operator,Defect,Qty\n2026-01-05,A,Crack,3\n2026-01-06,B,Dent,2\n2026-01-07,A,Crack,2\n",
        "Line,Defect\n1,Crack\n2,Dent\n2,Crack\n1,Crack\n3,Crack\n1,Dent\n2,Crack\n",
        "Defect,Number of defects\nDent,2\nCrack,5\n",
        "Category,Defects\nDent,2\nCrack,5\n",
        "Defect,Cost,Total\nDent,9,2\nCrack,1,5\n",
        "缺陷,数量\nDent,2\nCrack,5\n",
    ],
)
def test_every_layout_gives_the_same_tally(run, text):
    assert values(run(text)) == [("Crack", 5), ("Dent", 2)]


def test_a_short_log_with_serial_numbers_is_not_a_tally(run):
    outcome = run("Serial no,Defect\n5012,Crack\n5047,Dent\n5101,Burr\n5102,Pore\n5110,Crack\n")
    assert values(outcome) == [("Crack", 2), ("Burr", 1), ("Dent", 1), ("Pore", 1)]


def test_near_misses_are_pointed_out_and_never_joined(run):
    outcome = run(
        "Defect,Count\nScratch,9\nScrach,2\nPin holes,3\npinholes,1\nLine 1,1\nLine 2,1\n"
    )
    assert values(outcome)[:3] == [("Scratch", 9), ("Pin holes", 4), ("Scrach", 2)]
    assert '"Scrach" is spelt almost like "Scratch"' in outcome.err
    assert outcome.err.count("almost") == 1


def test_a_large_other_is_warned_of():
    def rules(other):
        return [f.rule for f in METHOD.review(tally({"a": 50, "b": 40, "Other": other}), TODAY)]

    assert (rules(45), rules(10)) == (["large-other"], [])


def test_cost_is_the_count_times_the_cost_of_one(run):
    text = "Defect,Qty,Unit cost (EUR)\nDent,10,2\nCrack,1,50\nDent,1,5\n"
    assert values(run(text, "--by", "cost")) == [("Crack", 50), ("Dent", 25)]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Defect,Before,After\nCrack,2,1\nDent,1,0\n", ()),
        ("Defect,Count (after),Count (before)\nCrack,1,2\nDent,0,1\n", ()),
        ("Defect,2024,2025\nCrack,2,1\nDent,1,0\n", ("--map", "count=B,after=C")),
        ("Defect,Period\nCrack,after\nCrack,before\nDent,Before\nCrack,before\n", ()),
        (
            "Date,Defect\n2026-01-05,Crack\n2026-01-09,Dent\n2026-01-31,Crack\n2026-02-01,Crack\n",
            ("--set", "changed-on=2026-02-01"),
        ),
    ],
)
def test_before_and_after_are_read_from_columns_periods_or_dates(run, text, flags):
    outcome = run(text, *flags)
    assert values(outcome) == [("Crack", 2), ("Dent", 1)]
    assert values(outcome, "after") == [("Crack", 1), ("Dent", 0)]


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("Defect,Count\nCrack,5\nDent,-2\n", (), "cell B3"),
        ("Defect,Count\nCrack,5\nDent,many\nRust,1\n", (), "cell B3"),
        ("Defect,Count\nCrack,many\nDent,few\n", (), "cell B2"),
        ("Defect,Count\nCrack,0\nDent,0\n", (), "every count is zero"),
        ("Date,Qty\n2026-01-05,3\n2026-01-06,2\n", (), "no column names the defects"),
        ("Defect,Count\n", (), "no row of defects"),
        ("Defect,Jan,Feb\nCrack,5,9\nDent,7,3\n", (), "--map count=B"),
        ("Defect,Count,Unit cost\nCrack,5,1\nDent,2,\n", ("--by", "cost"), 'no cost for "Dent"'),
        ("Defect,Count\nCrack,5\n", ("--by", "weight"), "count, cost"),
    ],
)
def test_bad_input_is_refused_with_its_cause(run, text, flags, cause):
    outcome = run(text, *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_export_then_import_loses_no_figure(tmp_path, ending):
    study = load_source(examples()["pump-defects"]).base.find("repairs")
    (path := tmp_path / f"out{ending}").write_bytes(export_study(study, ending))
    (back,) = load_source(path).base.studies
    assert [c.edited(id="c") for c in back.categories] == [
        c.edited(id="c") for c in study.categories
    ]
    assert back.unit == "EUR"
    assert ending == ".csv" or (back.by, back.title, back.note) == (
        study.by,
        study.title,
        study.note,
    )


def test_an_unrelated_table_is_not_claimed():
    assert not METHOD.recognizes(read_workbook(b"Name,Count\nApples,3\nPears,4\n", "a.csv"))


@given(
    st.lists(
        st.lists(
            st.sampled_from(
                ["Defect", "Count", "After", "Period", "Cost", "a", "", "1", "-1", "1e400"]
            ),
            max_size=4,
        ),
        max_size=5,
    )
)
def test_any_sheet_gives_a_result_or_a_clear_error(rows):
    try:
        workbook = read_workbook("\n".join(map(",".join, rows)).encode(), "a.csv")
        METHOD.recognizes(workbook)
        (study,) = METHOD.read(workbook, Hints()).studies
        assert METHOD.summarize(study, TODAY)[0].text
    except InputError as error:
        assert error.problem


def test_a_study_is_filled_from_empty_on_the_shared_screen():
    study = METHOD.steps(Pareto(id="p"))[0].grid.insert(0)
    for column, text in enumerate(["Crack", "4"]):
        study = METHOD.steps(study)[0].grid.edit(0, column, text)
    study = METHOD.steps(study)[0].commands[1].run(Call(row=0)).changed
    log = read_workbook(b"Defect\nDent\ncrack\nDent\n", "log.csv")
    study = METHOD.steps(study)[0].commands[0].run(Call(workbook=log)).changed
    assert [(c.name, c.value) for c in analyse(study).categories] == [("Crack", 6), ("Dent", 2)]
