from datetime import date

import pytest

from diagnost.document.blocks import Details, Span, Table, anchor_of
from diagnost.document.charts import BarChart, Matrix
from diagnost.errors import Incomplete
from diagnost.methods.fmea.model import Action, Fmea, Row
from diagnost.methods.fmea.summary import summarize
from diagnost.methods.fmea.wording import action_text
from diagnost.resources import examples
from diagnost.store.sources import load_source

TODAY = date(2026, 6, 1)


@pytest.fixture(scope="module")
def valve():
    return load_source(examples()["oil-pump-valve"]).base.studies[0]


def blocks_of(study, sort):
    blocks = summarize(study, TODAY)
    inner = [b for block in blocks if isinstance(block, Details) for b in block.blocks]
    return [block for block in [*blocks, *inner] if isinstance(block, sort)]


def table(study, title):
    return next(block for block in blocks_of(study, Table) if block.title == title)


def test_verdict_counts_high_risks_and_names_the_first(valve):
    verdict = summarize(valve, TODAY)[0]
    assert verdict.tone == "bad"
    assert verdict.text.startswith("7 of 9 causes are high risks; 6 with no action")
    assert '"Fitted in reverse" (RPN 450' in verdict.text


def test_verdict_gives_the_risks_of_today_once_actions_are_done():
    def row(name, occurrence, status):
        action = Action(id="a", text="Redesign", status=status, occurrence=1, detection=1)
        ratings = {"severity": 8, "occurrence": occurrence, "detection": 6}
        return Row(id=name, cause=name, actions=(action,), **ratings)

    study = Fmea(id="f", rows=(row("mended", 8, "done"), row("waiting", 5, "open")))
    text = summarize(study, TODAY)[0].text
    assert text.startswith("2 of 2 causes are high risks")
    assert '1 high risk remains today. First now comes "waiting" (RPN 240' in text


def test_top_risks_and_chart_get_whole_labels():
    long = "The seal runs dry after a long stop " * 5 + "in winter"
    row = Row(id="a", mode=long, cause=long, severity=8, occurrence=5, detection=6)
    study = Fmea(id="f", rows=(row,))
    line = table(study, "Top risks").rows[0]
    assert (line[1], line[2].text) == (long, long)
    assert blocks_of(study, BarChart)[0].bars[0].label == f"1. {long}"


def test_matrices_count_causes_before_and_after(valve):
    before, after = blocks_of(valve, Matrix)
    nine = before.rows.index("9")
    assert [text for text, _ in before.cells[nine][:5]] == ["", "8", "", "", "1"]
    assert [text for text, _ in after.cells[nine][:5]] == ["2", "7", "", "", ""]


def test_pareto_shares_are_of_the_sum_in_the_book(valve):
    (chart,) = blocks_of(valve, BarChart)
    assert [(bar.value, bar.second) for bar in chart.bars[:2]] == [(450, 9), (180, 180)]
    assert chart.cumulative[0] == pytest.approx(450 / 1476)
    assert chart.cumulative[-1] == pytest.approx(1)


def test_every_row_of_the_worksheet_can_be_linked_to(valve):
    sheet = table(valve, "Worksheet")
    anchors = [c.anchor for line in sheet.rows for c in line if isinstance(c, Span) and c.anchor]
    assert anchors == [anchor_of("fmea", row.id) for row in valve.rows]
    assert sheet.landscape


def test_severe_rare_failure_outranks_a_larger_rpn():
    rows = (
        Row(id="a", cause="Common", severity=3, occurrence=6, detection=6),
        Row(id="b", cause="Severe", severity=10, occurrence=4, detection=2),
    )
    assert table(Fmea(id="f", rows=rows), "Top risks").rows[0][2].text == "Severe"


def test_no_open_action_is_left_out_of_the_record():
    rows = tuple(Row(id=f"r{n}", actions=(Action(id="a", text=f"Fix {n}"),)) for n in range(40))
    tables = [t for t in blocks_of(Fmea(id="f", rows=rows), Table) if "Open actions" in t.title]
    assert [line[2] for t in tables for line in t.rows] == [f"Fix {n}" for n in range(40)]


def test_unrated_sheet_is_not_called_safe():
    verdict = summarize(Fmea(id="f", rows=(Row(id="a", cause="Wear"),)), TODAY)[0]
    assert verdict.tone == "warn"
    assert "No risk can be ranked" in verdict.text


def test_empty_worksheet_says_how_to_start():
    with pytest.raises(Incomplete, match="Name an item"):
        summarize(Fmea(id="f"), TODAY)


def test_command_prints_the_verdict_and_a_line_on_findings(cli):
    outcome = cli("fmea", examples()["oil-pump-valve"])
    assert outcome.code == 0
    assert "7 of 9 causes are high risks" in outcome.out
    assert "The review finds 6 errors" in outcome.out


def test_each_action_names_the_ratings_that_it_revises():
    action = Action(id="a", text="Coat", owner="Designer", occurrence=2, detection=3)
    assert action_text(action) == "Coat (Designer; open; O → 2, D → 3)"
