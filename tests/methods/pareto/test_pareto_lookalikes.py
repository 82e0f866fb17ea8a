"""Rows that are no defect, figures that are easy to miss, and check sheets."""

import pytest

CRACK_DENT = {"Dent": 9, "Crack": 3}


@pytest.fixture
def run(cli, tmp_path):
    def on(text, *flags):
        (tmp_path / "d.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return cli("pareto", tmp_path / "d.csv", *flags)

    return on


@pytest.mark.parametrize(
    ("sheet", "wanted"),
    [
        ("Count,Defect / 3,Crack / 9,Dent / 12,Total", CRACK_DENT),
        ("Line,Defect,Count / A,Crack,3 / A,Subtotal,3 / B,Dent,9 / B,Subtotal,9", CRACK_DENT),
        ("Defect,Count / Crack,1 / Crack,2 / Crack Total,3 / Dent,9 / Dent Total,9", CRACK_DENT),
        ("Wada;Liczba / Crack;3 / Dent;9 / Razem;12", CRACK_DENT),
        ("Defect,Pcs / Crack,3 / Dent,9 / All,12", CRACK_DENT),
        ("Defect,Count / Crack,3 / Dent,9 / ,12", CRACK_DENT),
        ("Defect,Count / Total loss,9 / Crack,3", {"Total loss": 9, "Crack": 3}),
        ("Details,Values / Defect,Count / Crack,3 / Dent,9", CRACK_DENT),
        ("Defect,Percent,Cumulative % / Dent,70%,70% / Crack,30%,100%", {"Dent": 70, "Crack": 30}),
        ("Defect,Parts affected / Crack,2 / Dent,9 / Crack,1", CRACK_DENT),
        ("Defect,Scrapped / Dent,yes / Dent,no / Crack,no", {"Dent": 2, "Crack": 1}),
        ("Result,Defect / OK,none / OK, / OK,none / NOK,Crack", {"Crack": 1}),
        ("不良項目,件数 / その他,90 / 割れ,12", {"割れ": 12, "その他": 90}),
        ("Date,Inspected,Crack,Dent,Total / 2024-01-01,50,1,5,6 / 2024-01-02,50,2,4,6", CRACK_DENT),
        ("Dent,Crack,Date,Note / 5,1,2024-01-01,seen / 4,2,2024-01-02,seen", CRACK_DENT),
        ("Day,Crack,Dent / Mon,1,5 / Tue,2,4 / Total,3,9", CRACK_DENT),
        ("Defect,Mon,Tue,Wed / Crack,1,,2 / Dent,3,3,3", CRACK_DENT),
        (
            "Date,Alarm code / 2024-01-01,101 / 2024-01-02,101 / 2024-01-03,205",
            {"101": 2, "205": 1},
        ),
    ],
)
def test_only_defects_are_counted_and_all_of_them(run, sheet, wanted):
    found = run(sheet, "--json").json["categories"]
    assert [(each["name"], each["value"]) for each in found] == list(wanted.items())


def test_other_columns_are_added_up_when_told(run):
    sheet = "Defect,North,South / Crack,1,2 / Dent,4,5"
    assert "--set add-up=rows" in run(sheet).err
    assert run(sheet, "--set", "add-up=rows", "--json").json["total"] == 12


def test_words_beside_a_block_of_counts_must_be_explained(run):
    sheet = "Date,What,Crack,Dent / 2024-01-01,x,1,5 / 2024-01-02,x,2,4"
    assert "--map category=B, or --set add-up=columns" in run(sheet).err
    assert run(sheet, "--set", "add-up=columns", "--json").json["total"] == 12


def test_a_last_row_that_may_be_a_total_is_pointed_out(run):
    assert "as much as all the rest" in run("Defect,Count / Crack,3 / Dent,9 / Yhteensä,12").err


def test_a_log_says_what_comes_first_by_its_cost(run):
    outcome = run("Reason,Downtime (min) / Jam,10 / Jam,5 / Motor,120")
    assert "By cost, Motor comes first, with 89% (120 min)" in outcome.out
    assert "--set by=cost" in outcome.err


def test_a_blank_after_is_pointed_out_but_not_what_a_log_lacks(run):
    assert "After is blank for Leak" in run("Defect,Before,After / Dent,25,20 / Leak,5,").out
    assert "blank" not in run("Defect,Period / Dent,before / Leak,before / Dent,after").out
