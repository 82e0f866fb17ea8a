from datetime import date

import pytest

from diagnost.errors import InputError
from diagnost.methods.fmea.model import Written

HEAD = "Item|Failure mode|Effect|S|Cause|O|Controls|D|RPN|Action\n"
FIRST = "Seal|Leaks|Oil loss|8|Worn lip|3|Leak test|4|96|\n"
RATED = "severity occurrence detection"


def test_blank_means_the_same_as_above(study, fields):
    read = study(HEAD + FIRST + "||||Dry start|2||5|80\n\n|Squeals|Noise|3|No oil|2||2|12")
    assert fields(read, f"item mode effect {RATED}") == [
        ("Seal", "Leaks", "Oil loss", 8, 3, 4),
        ("Seal", "Leaks", "Oil loss", 8, 2, 5),
        ("Seal", "Squeals", "Noise", 3, 2, 2),
    ]


def test_the_rpn_proves_a_blank_rating_to_be_the_one_above(study, fields):
    read = study(HEAD + FIRST + "||||Dry start|2|||64\n||||Grit||||64")
    assert fields(read, RATED) == [(8, 3, 4), (8, 2, 4), (8, 2, 4)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("|Squeals|Noise||No oil", (None, None, None)),
        ("||||Dry start", (None, None, None)),
        ("||||Dry start||||0", (None, None, None)),
        ("|Squeals|Noise||No oil|2||5", (None, 2, 5)),
        ("|Squeals|||No oil|2||5", (None, 2, 5)),
        ("||||Dry start|2", (8, 2, None)),
        ("Seal|Leaks|Oil loss||Dry start|2||5", (8, 2, 5)),
        ("Seal|Squeals|Oil loss||Dry start|2||5", (None, 2, 5)),
        ("Shaft|Breaks", (None, None, None)),
    ],
)
def test_no_rating_is_invented(line, expected, study, fields):
    assert fields(study(HEAD + FIRST + line), RATED) == [(8, 3, 4), expected]


def test_a_new_item_takes_over_nothing(study, fields):
    read = study(HEAD + FIRST + "Shaft||||Fatigue|2||5")
    assert fields(read, "mode effect severity")[1] == ("", "", None)


def test_ditto_marks_repeat_the_cell_above(study, fields):
    read = study(HEAD + FIRST + '"|〃|Same as above|"|Dry start|2|"|"|64')
    assert fields(read, f"item mode effect control {RATED}")[1] == (
        *("Seal", "Leaks", "Oil loss", "Leak test"),
        *(8, 2, 4),
    )


def test_continuation_rows_join_the_row_above(study):
    more = "||Fire risk||||Visual|||Harder lip\n|||||||||New supplier\n||||after long storage"
    (row,) = study(HEAD + FIRST + more).rows
    assert (row.effect, row.control) == ("Oil loss\nFire risk", "Leak test\nVisual")
    assert row.cause == "Worn lip after long storage"
    assert [action.text for action in row.actions] == ["Harder lip", "New supplier"]


def test_a_staircase_gives_one_row_for_each_cause(study, fields):
    read = study(HEAD + "Seal\n|Leaks|Oil loss|8\n||||Worn lip|3||4|96\n||||Dry start|2||5|80")
    assert fields(read, f"item mode cause {RATED}") == [
        ("Seal", "Leaks", "Worn lip", 8, 3, 4),
        ("Seal", "Leaks", "Dry start", 8, 2, 5),
    ]


def test_causes_listed_in_one_cell_become_rows(study, fields):
    read = study(HEAD + "Seal|Leaks|Oil loss|8|Worn lip⏎Dry start|3⏎2|Leak test|4⏎5|96⏎80")
    assert fields(read, f"cause {RATED}") == [("Worn lip", 8, 3, 4), ("Dry start", 8, 2, 5)]


def test_a_banner_names_the_rows_under_it(xlsx, study, fields):
    text = "Failure mode|Cause|S|O|D\nHydraulics\nLeaks|Wear|8|3|4\nDrive\nBreaks|Fatigue|9|2|6"
    read = study(xlsx(F=text, merge=["A2:E2", "A4:E4"]))
    assert fields(read, "item mode") == [("Hydraulics", "Leaks"), ("Drive", "Breaks")]


def test_the_header_and_title_of_each_page_are_skipped(imported, fields):
    page = "Pump FMEA\nFMEA number:|7|Page {} of 2\n" + HEAD
    last = "||||Dry start|2||5|80"
    read = imported(page.format(1) + FIRST + "Prepared by: Quality\n" + page.format(2) + last)
    assert fields(read.studies[0], f"mode {RATED}") == [("Leaks", 8, 3, 4), ("Leaks", 8, 2, 5)]
    assert any("the header again" in notice for notice in read.notices)


def test_a_later_header_may_order_its_columns_otherwise(study, fields):
    read = study(
        HEAD + FIRST + "\nFailure mode|Cause|Detection|Occurrence|Severity\nBreaks|Fatigue|6|2|9"
    )
    assert fields(read, f"mode {RATED}") == [("Leaks", 8, 3, 4), ("Breaks", 9, 2, 6)]


@pytest.mark.parametrize(
    "footer",
    [
        "Total||||||||96",
        "||||||||96",
        "|Average||8||3||4|96",
        "|||||||Total RPN:|96",
        "\nApproved by|Plant manager\nDate|2026-01-20",
        "Signature: ________||Date: ________",
        "\nSeverity scale\n10|Injury\n1|Unnoticed",
        "\nRating|Severity|Occurrence|Detection\n1|None|Never|Sure\n10|Injury|Daily|Never",
        "\nRPN above 100 needs an action",
        "\nS = severity, O = occurrence, D = detection",
        "Note: the ratings were agreed at the review",
        "\nExported from the quality system",
        "\nName|Role|Signature|Date\nQuality lead|Reviewer||2026-01-02",
        "\nRevision|Date|Author|Change\nA|2026-01-02|Quality|First issue",
        "---|---|---|---",
    ],
)
def test_what_stands_under_the_table_is_no_row(footer, imported, fields):
    read = imported(HEAD + FIRST + footer)
    assert fields(read.studies[0], "mode effect") == [("Leaks", "Oil loss")]
    assert any(notice.startswith("Skipped") for notice in read.notices)


@pytest.mark.parametrize(
    "line", ["Key|Shears", "Pump|Total loss of flow", "|Total failure", "Seal|Source leak"]
)
def test_a_failure_that_sounds_like_a_footer_is_kept(line, study):
    assert study(HEAD + FIRST + "\n" + line).rows[1].mode == line.split("|")[1]


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_table_to_the_side_is_left_out(side, imported, fields):
    main = ["Failure mode|Cause|S|O|D", "Leaks|Wear|8|3|4", "Breaks|Fatigue|9|2|6", "||||"]
    legend = ["Severity|Meaning", "10|Injury", "9|Fire", "8|Stops"]
    pairs = zip(main, legend, strict=True) if side == "right" else zip(legend, main, strict=True)
    read = imported("\n".join("||".join(pair) for pair in pairs))
    assert fields(read.studies[0], f"{RATED} extra actions") == [
        (8, 3, 4, {}, ()),
        (9, 2, 6, {}, ()),
    ]
    assert any("beside the table" in notice for notice in read.notices)


def test_unknown_columns_are_kept(study):
    read = study("Ref|Failure mode|S|O|D|Supplier|Note|Note\nA1|Leaks|8|3|4|Acme|x|y|z")
    assert read.rows[0].extra == {
        "Ref": "A1", "Supplier": "Acme", "Note": "x", "Note (H)": "y", "Column I": "z"
    }  # fmt: skip
    assert read.extra_columns == tuple(read.rows[0].extra)


@pytest.mark.parametrize(
    "cell",
    ["8", "8.0", "8,0", "8 - High", "8: Very high", "High (8)", "8 High", "(8)", "🔴 8", "８"],
)
def test_a_rating_may_carry_its_word(cell, study):
    row = study(HEAD + FIRST + f"Shaft|Breaks|Stops|{cell}|Fatigue|2||5").rows[1]
    assert (row.severity, row.written) == (8, {})


@pytest.mark.parametrize(
    "cell", ["High", "H", "7-8", "1 in 100", "3.5", "12", "0", "-3", "#REF!", "8?", "5 years", ">8"]
)
def test_what_is_no_rating_is_kept_with_its_address(cell, study):
    first, row = study(HEAD + FIRST + f"Shaft|Breaks|Stops|{cell}|Fatigue|2||5").rows
    assert (row.severity, row.occurrence, first.severity) == (None, 2, 8)
    assert row.written == {"severity": Written(text=cell, cell="D3")}


def test_a_sheet_rated_in_words_stays_unrated(study):
    (row,) = study("Failure mode|Severity|Likelihood|Detection\nLeaks|High|Low|Medium").rows
    assert (row.severity, row.occurrence, row.detection) == (None, None, None)
    assert [each.text for each in row.written.values()] == ["High", "Low", "Medium"]


def test_a_wrong_rpn_is_kept_for_the_review(study):
    read = study(HEAD + FIRST + "Shaft|Breaks|Stops|9|Fatigue|2||5|80")
    assert read.rows[1].written == {"rpn": Written(text="80", cell="I3")}


def test_a_sheet_without_detection_has_no_rpn_to_dispute(study, fields):
    read = study("Failure mode|Severity|Probability|RPN\nLeaks|8|3|24\nBreaks|9|2|18")
    assert fields(read, f"{RATED} written")[0] == (8, 3, None, {})
    assert read.rows[0].extra == {"RPN": "24"}


def test_a_sheet_that_is_mostly_off_the_scale_is_refused_by_cell(study):
    with pytest.raises(
        InputError, match="cell D2: severity is 12, but the scale runs from 1 to 10"
    ):
        study(HEAD + "Seal|Leaks|Oil loss|12|Worn lip|3||4|144")


def test_dates_of_doubtful_order_are_kept_as_written(study):
    head = "Failure mode|S|O|D|Action|Due|Status\n"
    doubtful = "Leaks|8|3|4|Reseal|03/04/2026|Waiting on parts\n"
    (row,) = study(head + doubtful).rows
    assert (row.actions[0].due, row.written["due"].cell) == (None, "F2")
    assert row.written["status"].text == "Waiting on parts"
    settled = study(head + doubtful + "Breaks|9|2|6|Fillet|04/25/2026|Closed")
    assert settled.rows[0].actions[0].due == date(2026, 3, 4)


def test_no_action_with_a_reason_is_a_reason(study):
    (row,) = study(HEAD + FIRST.strip() + "None: accepted by the customer").rows
    assert (row.actions, row.reason) == ((), "None: accepted by the customer")


SHIFTING = "Failure mode,Cause,Effect,S,O,D,RPN,Action\nBreaks,Fatigue,Stops,9,2,6,108,Fillet\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Leaks,Wear, grit,Oil loss,8,3,4,96,Reseal", "Wear, grit"),
        ("Leaks,Wear,8,3,4,96,Reseal", "Wear"),
        ("Leaks,Wear,8,3,4,96,Reseal,", "Wear"),
        ("Leaks,Wear,Oil loss,,8,3,4,96,Reseal", "Wear"),
    ],
)
def test_a_shifted_row_is_put_right_and_named(line, cause, study, fields):
    read = study((SHIFTING + line).encode())
    assert fields(read, f"cause {RATED}")[1] == (cause, 8, 3, 4)
    assert read.rows[1].actions[0].text == "Reseal"
    assert list(read.rows[1].written) == ["row"]


def test_a_shift_that_happens_to_look_rated_is_still_seen(study, fields):
    read = study((SHIFTING + "Leaks,Wear,2,1,3,6,Reseal").encode())
    assert fields(read, RATED)[1] == (2, 1, 3)


def test_without_an_rpn_the_length_of_the_row_shows_the_shift(study, fields):
    text = "Failure mode,Cause,S,O,D\nBreaks,Fatigue,9,2,6\nLeaks,Wear, grit,8,3,4\nJams,7,2,5"
    assert fields(study(text.encode()), RATED) == [(9, 2, 6), (8, 3, 4), (7, 2, 5)]


def test_a_row_beyond_repair_is_left_unrated_and_loses_nothing(study, fields):
    read = study((SHIFTING + "Leaks,224,Fit a gauge,6").encode())
    assert fields(read, RATED)[1] == (None, None, None)
    assert "224, Fit a gauge, 6" in read.rows[1].written["row"].text


def test_a_status_column_that_tells_of_something_else_is_an_extra(study):
    read = study("Failure mode|S|O|D|Action|Status\n" + "Leaks|8|3|4|Reseal|Acceptable\n" * 3)
    assert (read.rows[0].extra, read.rows[0].written) == ({"Status": "Acceptable"}, {})


def test_look_alike_columns_do_not_take_a_role(study, fields):
    read = study("""
        FM#|Part name|Part function|Failure mode|Mechanism|Cause|Detection|S|O|Detection
        F1|Seal|Keep oil in|Leaks|Abrasion|Grit|Leak test|8|3|4
    """)
    assert fields(read, "item function mode cause control detection") == [
        ("Seal", "Keep oil in", "Leaks", "Grit", "Leak test", 4)
    ]


def test_a_legend_that_touches_the_table_is_left_out(study, fields):
    read = study("""
        Failure mode|Cause|S|O|D|Rating|Meaning
        Leaks|Wear|8|3|4|1|None
        |||||2|Slight
        |||||3|Minor
    """)
    assert fields(read, f"{RATED} extra") == [(8, 3, 4, {})]
