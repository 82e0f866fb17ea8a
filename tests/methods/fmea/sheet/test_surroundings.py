"""What stands around a worksheet is not read as failures, and no failure is lost to it."""

import pytest

HEAD = "Item|Failure mode|Effect|Severity|Cause|Occurrence|Controls|Detection|RPN|Action"
PUMP = "Pump|Leaks|Spill|8|Worn seal|3|Look|4|96|Change seal"
FAN = "Fan|Stalls|Heat|5|Dust|6|Listen|3|90|"
TABLE = f"{HEAD}\n{PUMP}\n{FAN}"
RATINGS = [(8, 3, 4), (5, 6, 3)]
RATED = "severity occurrence detection"
LEGEND = "Severity|Effect|Occurrence|Cause frequency|Detection|Control\n" + "\n".join(
    f"{n}|Bad enough|{n}|Now and then|{n}|Found late" for n in range(10, 0, -1)
)
MATRIX = "\n".join(f"||{a}|" + "|".join(str(a * b) for b in range(1, 6)) for a in range(1, 6))


@pytest.mark.parametrize(
    "text",
    [
        f"{LEGEND}\n\n{TABLE}",
        f"{TABLE}\n\n{LEGEND}",
        f"{TABLE}\n\n{MATRIX}",
        f"{TABLE}\n\nNo|Action|Owner|Priority|Note|Weeks|Who|Cost\n1|Buy seal|QA|1|x|2|QA|5",
        f"{TABLE}\n||Maximum|8||6||4|96\n||Threshold|5||5||5|125",
        f"{TABLE}\n|||1||1||1|1\n|||1||1||1|1",
        f"{HEAD}\n1. Wet end\n{PUMP}\n2. Cooling\n{FAN}",
        f"{HEAD}\n1|2|3|4|5|6|6a|7|8|9\n{PUMP}\n{FAN}",
        f"{HEAD}\n-1|-2|-3|-4|-5|-6|-7|-8|-9|-10\n{PUMP}\n{FAN}",
        f"{HEAD}\n{PUMP}\n1|2|3|4|5|6|7|8|9|10\n{FAN}",
        f"S = Severity|O = Occurrence|D = Detection|RPN = Risk Priority Number\n{TABLE}",
        f"Part:|Pump\n{HEAD}\n{PUMP}\n\nPart:|Fan||3||2\n{HEAD}\n{FAN}",
        f"{HEAD}\n{PUMP}\n\nCooling|||S||O||D|RPN\n{FAN}",
        f"{HEAD}\n{PUMP}\n\nPrepared by: QA\n\n|Stalls||5||6||3",
        f"{HEAD}\n{PUMP}\n{'|' * 11}Rating|Severity|Occurrence\n{FAN}||1|None|Rare",
        f"{HEAD}||Rating|Meaning\n1|2|3|4|5|6|7|8|9|10||1|None\n{PUMP}||2|Minor\n{FAN}||3|Major",
    ],
)
def test_only_the_failures_are_read(study, fields, text):
    assert fields(study(text), RATED) == RATINGS


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Scales", LEGEND),
        ("Example", f"{HEAD}\n{PUMP}\n{PUMP}\n{PUMP}"),
        ("Summary", "Failure mode|S|O|D|RPN\nLeaks|8|3|4|96"),
        ("Hazards", "Failure mode|Effect|Severity\nLeaks|Spill|8"),
    ],
)
def test_the_teams_own_sheet_comes_first(study, fields, xlsx, name, text):
    assert fields(study(xlsx(**{name: text, "Pumps": TABLE})), RATED) == RATINGS


def test_a_specimen_row_does_not_outrank_a_full_sheet(study, xlsx):
    assert len(study(xlsx(One=f"{HEAD}\n{PUMP}", Two=f"{TABLE}\n{PUMP}\n{FAN}")).rows) == 4


def test_failures_sorted_by_risk_are_no_legend(study):
    lines = "".join(f"\nPump|Worn seal|Spill|{n}|{n}|{n}" for n in (9, 7, 4, 1))
    assert len(study(f"Component|Cause|Effect|Severity|Occurrence|Detection{lines}").rows) == 4


def test_a_sheet_on_its_side_is_turned_and_its_cells_keep_their_names(imported, fields):
    rows = [line.split("|") for line in (HEAD, PUMP, FAN, PUMP.replace("|8|", "|12|"))]
    read = imported("\n".join("|".join(cells) for cells in zip(*rows, strict=True)))
    assert fields(read.studies[0], RATED) == [*RATINGS, (None, 3, 4)]
    last = read.studies[0].rows[-1]
    assert (last.origin, last.written["severity"].cell) == ("column D", "D4")
    assert "turned" in read.notices[0]
