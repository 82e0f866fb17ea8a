"""The right columns are taken for the ratings, and the right number from each cell."""

import pytest

from diagnost.methods.fmea.sheet.ratings import figure_in

RATED = "severity occurrence detection"


@pytest.mark.parametrize(
    "text",
    [
        "S.No|Failure mode|Sev.|Probability|DET\n2|Leaks|8|3|4",
        "Failure mode|Action(s)|Impact|Occurrence|Detection\nLeaks||8|3|4",
        "Failure mode|S|O|D|Action|S|O|D|RPN\nLeaks|8|3|4|Change seal|8|1|2|16",
        "Failure mode|Criticality|Likelihood|DET|Action|S|O|D|RPN\nLeaks|8|3|4|Reseal|7|1|2|14",
        "Failure mode|Effect|Rating|Cause|Rating|Controls|Rating\nLeaks|Spill|8|Wear|3|Look|4",
        "Failure mode|SR|OR|DR\nLeaks|8|3|4",
        "Failure mode|Severity|Failure rate|Effectiveness\nLeaks|8|3|4",
        "Hazard|P1|P2|Probability of harm|Severity of harm|Detectability\nLeaks|2|5|3|8|4",
        "Failure mode|Severity||Occurrence||Detection\n|Before|After|Before|After|Before|After\n"
        "Leaks|8|7|3|2|4|1",
        "Failure mode|Severity||Occurrence||Detection\n|Description|Score|Description|Score|"
        "Description|Score\nLeaks|A bad spill|8|Once a year|3|Seen on rounds|4",
        "Failure mode|Severity|||Occurrence|Detection|RPN\n|Safety|Plant|Worst\nLeaks|2|5|8|3|4|96",
        "Failure|Severity|Occurrence|Detection\nmode|of effect|rate|#|Risk priority number\n"
        "Leaks|8|3|4|96",
        "Risiko|Eintrittswahrscheinlichkeit|Schadensausmaß|Entdeckung\nLeck|3|8|4",
        "Možná vada|Význam|Výskyt|Odhalitelnost\nÚnik|8|3|4",
        "Felsätt|Sannolikhet|Allvarlighet|Upptäckbarhet\nLäcka|3|8|4",
        "Dạng sai lỗi|Mức độ nghiêm trọng|Tần suất|Khả năng phát hiện\nRò rỉ|8|3|4",
        "失效模式|嚴重度|發生度|難檢度\n漏油|8|3|4",
        "What could go wrong?|How bad?|How likely?|How hard to detect?\nLeaks|8|3|4",
        "Failure mode|Effect|S|O|Controls|D|RPN\nLeaks|Spill⏎Noise|8⏎5|3|Look⏎Test|7⏎4|96",
    ],
)
def test_the_first_ratings_are_found(study, fields, text):
    assert fields(study(text), RATED) == [(8, 3, 4)]


def test_a_merged_header_stands_over_its_filled_column(study, fields, xlsx):
    text = "Failure mode|Severity||Occurrence||Detection\nLeaks||8||3||4"
    assert fields(study(xlsx(["B1:C1", "D1:E1", "F1:G1"], FMEA=text)), RATED) == [(8, 3, 4)]


def test_a_column_that_may_be_the_missing_rating_is_pointed_out(imported):
    notices = imported("Failure mode|Severity|Occurrence|Zeta\nLeaks|8|3|4").notices
    assert "If there is one, name it, like --map detection=D." in notices


@pytest.mark.parametrize(
    "rows",
    ["Leaks||8|3 → 1|4->2|96 → 16", "Leaks|Before|8|3|4|96\n|After|8|1|2|16"],
)
def test_ratings_after_the_action_are_the_revised_ones(study, fields, rows):
    read = study(f"Failure mode|Assessed|S|O|D|RPN\n{rows}")
    assert fields(read, RATED) == [(8, 3, 4)]
    assert [(each.occurrence, each.detection) for each in read.rows[0].actions] == [(1, 2)]


def test_each_rpn_in_a_cell_is_a_row(study, fields):
    read = study("Failure mode|Effect|S|O|D|RPN\nLeaks|Spill⏎Noise|8⏎5|3|4|96⏎60")
    assert fields(read, "effect severity") == [("Spill", 8), ("Noise", 5)]


def test_a_failure_written_beside_its_middle_cause_covers_those_above(study, fields):
    read = study("""
        Failure mode|S|Cause|O|D|RPN
        Leaks|8|Worn seal|3|4|96
        ||Dust|6|3|90
        Stalls|5|Ice|2|2|20
    """)
    assert fields(read, "mode severity") == [("Leaks", 8), ("Stalls", 5), ("Stalls", 5)]


def test_a_blank_severity_is_no_shifted_row(study, fields):
    read = study("Failure mode|Cause|S|O|D|RPN|Week\nLeaks|Wear|3|2|2|12|1\n|Dust||1|1|3|3")
    assert fields(read, RATED) == [(3, 2, 2), (3, 1, 1)]


def test_the_range_in_one_header_does_not_bind_the_others(study, fields):
    read = study("Failure mode|Severity (1-5)|Occurrence|Detection\nLeaks|4|3|2\nStalls|5|2|8")
    assert fields(read, "detection") == [(2,), (8,)]


@pytest.mark.parametrize("text", ["7分", "(7) Major", "Moderate 7", "7 (1 in 100)", "7 High risk"])
def test_a_rating_may_come_with_words(text):
    assert figure_in(text) == 7


@pytest.mark.parametrize("text", ["7 (9)", "7 days", "Class 7", "1 in 7", "7?"])
def test_a_doubtful_figure_is_no_rating(text):
    assert figure_in(text) is None
