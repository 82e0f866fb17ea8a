import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.errors import InputError
from diagnost.methods.contract import Hints
from diagnost.methods.fmea import sheet
from diagnost.methods.fmea.analysis import limits_for, risk_of
from diagnost.methods.fmea.model import starter_scales
from diagnost.tables.cells import Sheet, Workbook

SHEET = "Failure mode|Cause|S|O|D\nLeaks|Wear|8|3|4\nBreaks|Fatigue|9|2|6"
SHORT = "Failure mode|Cause|S|O|D\nLeaks|Wear|4|3|2\nBreaks|Fatigue|3|2|1"
SCALES = """
    Rating|Severity|Occurrence|Detection
    4|Somebody is hurt|1 in 10|Never found
    3|It stops|1 in 100|Found by luck
    2|It annoys|1 in 1,000|Mostly found
    1|Unnoticed|1 in 10,000|Always found
"""
UNCLEAR = "Failure mode|Cause|p|q|r\nLeaks|Wear|8|3|4\nBreaks|Fatigue|9|2|6"


def test_each_worksheet_is_a_study_and_the_rest_are_named(xlsx, imported):
    read = imported(xlsx(Cover="Pump FMEA\nIssue 3", Design=SHEET, Assembly=SHORT))
    assert [(s.id, s.title) for s in read.studies] == [("fmea", "Design"), ("assembly", "Assembly")]
    assert any('"Assembly" is another FMEA' in notice for notice in read.notices)
    assert any('Skipped sheet "Cover"' in notice for notice in read.notices)


def test_an_empty_template_does_not_come_before_a_filled_sheet(xlsx, study):
    assert len(study(xlsx(Template=SHEET.split("\n")[0], Ours=SHEET)).rows) == 2


@pytest.mark.parametrize("chosen", [None, "FMEA"])
def test_the_workbooks_own_scales_are_taken(chosen, xlsx, study):
    scales = study(xlsx(Criteria=SCALES, FMEA=SHORT), chosen).scales
    assert [step.label for step in scales.severity][::3] == ["Unnoticed", "Somebody is hurt"]
    assert [step.rate for step in scales.occurrence] == [0.0001, 0.001, 0.01, 0.1]
    assert '"Criteria"' in scales.origin


def test_a_scale_in_bands_is_taken_and_the_missing_ones_are_starters(xlsx, study):
    bands = "Rank|Effect|Criteria\n9-10|Hazard|It hurts\n4-8|Major|It stops\n1-3|Minor|It annoys"
    scales = study(xlsx(FMEA=SHEET, Severity=bands)).scales
    assert (scales.severity[4].label, scales.severity[4].criterion) == ("Major", "It stops")
    assert scales.detection == starter_scales().detection
    assert "starter" in scales.origin


def test_a_legend_under_the_worksheet_is_its_scale(study):
    read = study(SHORT + "\n" + SCALES.replace("    ", ""))
    assert (len(read.rows), read.scales.top) == (2, 4)


def test_scales_alone_are_no_fmea(xlsx, study):
    with pytest.raises(InputError, match="rating scales, but no FMEA"):
        study(xlsx(Criteria=SCALES))


def test_ratings_that_stop_at_five_are_a_short_scale_unless_told(imported):
    read = imported(SHORT)
    assert (read.studies[0].scales.top, read.studies[0].limits) == (5, limits_for(5))
    assert any("--scale 10" in notice for notice in read.notices)
    assert imported(SHORT, scale="1-10").studies[0].scales.top == 10


def test_the_header_may_state_the_scale(study):
    assert study(SHORT.replace("|S|", "|S (1-10)|")).scales.top == 10
    assert study("Severity:|1 = none|10 = hazard\n" + SHORT).scales.top == 10
    slipped = study(SHORT.replace("|S|", "|S (1–5)|") + "\nJams|Grit|7|2|2")
    assert (slipped.scales.top, slipped.rows[2].written["severity"].text) == (5, "7")


def test_a_scale_that_the_ratings_exceed_is_refused(study):
    with pytest.raises(InputError, match="cell C2: severity is 8, but the scale runs from 1 to 5"):
        study(SHEET, scale="5")


def test_ratings_that_nothing_names_are_asked_about(study, workbook, fields):
    with pytest.raises(sheet.AmbiguousColumns, match="--map"):
        study(UNCLEAR)
    proposal = sheet.propose(workbook(UNCLEAR), Hints())
    assert [column.role for column in proposal.columns] == ["mode", "cause", None, None, None]
    assert (proposal.columns[2].header, proposal.columns[2].samples) == ("p", ["8", "9"])
    assert "hold ratings" in proposal.doubts[0]
    read = study(UNCLEAR, severity="E", occurrence="q", detection="C")
    assert fields(read, "severity occurrence detection")[0] == (4, 3, 8)


def test_two_columns_for_one_rating_are_asked_about(study):
    with pytest.raises(sheet.AmbiguousColumns, match="could each be the severity"):
        study("Failure mode|Severity plant|Severity user|O|D\nLeaks|3|8|3|4\nBreaks|5|9|2|6")


def test_a_role_mapped_to_nothing_stays_an_extra_column(study):
    row = study(SHEET, detection="-", cause="").rows[0]
    assert (row.detection, row.cause, row.extra) == (None, "", {"Cause": "Wear", "D": "4"})


def test_single_letters_in_a_map_may_be_headers(study, fields):
    read = study(SHEET, severity="S", occurrence="O", detection="D")
    assert fields(read, "severity occurrence detection")[0] == (8, 3, 4)


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"severty": "C"}, 'Did you mean "severity"'), ({"mode": "Failur mode"}, "Did you mean")],
)
def test_a_slip_in_the_map_is_named(columns, message, study):
    with pytest.raises(InputError, match=message):
        study(SHEET, **columns)


@pytest.mark.parametrize(
    ("table", "message"),
    [("Town|People\nAton|300\nBeeton|900", "not an FMEA"), (SHEET.split("\n")[0], "no failure")],
)
def test_what_is_no_fmea_is_refused(table, message, study):
    with pytest.raises(InputError, match=message):
        study(table)


WORDS = ["Failure mode", "Cause", "Effect", "Item", "S", "O", "D", "RPN", "Action", "Owner", "Due"]
WORDS += ["Severity", "New S", "S/O/D", "Total", "Leaks", "worn", '"', "1/2/3", "3\n4", "a\nb", "²"]
WORDS += ["Status", "Actions taken", "Date:", "Rating", "9-10", "1 in 0", "2026-02-30", "N/A", "⁂"]
CELLS = st.none() | st.sampled_from(WORDS) | st.integers(-1, 12).map(float) | st.dates()


@given(
    st.lists(st.lists(CELLS, max_size=11), min_size=1, max_size=9),
    st.sampled_from([[], [WORDS[:11]], [["Mode", "S", "Cause", "O", "D", "RPN"]]]),
)
def test_any_cells_give_a_study_or_a_clear_error(rows, head):
    book = Workbook("any", [Sheet("any", "", [*head, *rows, ["end"]])])
    assert sheet.propose(book, Hints()).columns
    try:
        read = sheet.read(book, Hints())
    except InputError as error:
        assert error.where.startswith("any")
    else:
        assert read.studies[0].rows


REAL = "camel-case.csv chinese-design.csv chinese-short.csv home-server.ods merged-header.xlsx"


@pytest.mark.parametrize(
    "name", [*REAL.split(), "portuguese.xlsx", "supply-chain.csv", "transmission.csv"]
)
def test_real_sheets_give_their_true_reading(name, corpus, truth, workbook, study):
    right, content = truth[f"fmea/{name}"], (corpus / "fmea" / name).read_bytes()
    letters = {c.role: c.letter for c in sheet.propose(workbook(content), Hints()).columns}
    assert (
        letters["severity"] + letters["occurrence"] + letters["detection"] == right["s_o_d_columns"]
    )
    read = study(content)
    rpns = [risk_of(row, read).rpn for row in read.rows[: right.get("first_rows_only")]]
    assert len(list(filter(None, rpns))) == right["rated_rows"]
    assert sum(filter(None, rpns)) == right["rpn_sum"]
    assert sheet.recognizes(workbook(content))


def test_no_row_of_the_shifted_real_sheet_is_lost_or_misread_in_silence(corpus, study):
    content = (corpus / "fmea/supply-chain.csv").read_bytes()
    records = list(csv.reader(content.decode("utf-8-sig").splitlines()))
    read = study(content)
    assert len(read.rows) == len(records) - 2
    for row in read.rows:
        record = records[int(row.origin.split()[1]) - 1]
        if not row.written:
            assert [str(r) for r in (row.severity, row.occurrence, row.detection)] == record[6:9]
